// What is known of each node, for its card, the table and the CSV.
//
// A column has an id, a title, and a function from a row to its value. It may also have its own way
// to write a row's value, and say that it is first sorted with the greatest on top.

import { allLayouts, data, layoutAt, loadColumn, nameOf, rankIn, unpack } from "./data.js";
import { counted, spelled } from "./dom.js";
import { focused } from "./focus.js";
import { state } from "./state.js";

export const textIn = (column, row) => column.text?.(row) ?? spelled(column.at(row));

// The layout that ranks are compared with, or null. The first measure is compared with the second.
export function baselineLayout() {
  let index = state.baseline ?? state.index - 1;
  if (index < 0 && !data.sequence) index = 1;
  const exists = index !== state.index && index in data.layouts;
  return exists ? layoutAt(index) : null;
}

// Positive for a node that rose.
function changeColumn(layout, baseline) {
  const at = (row) => rankIn(baseline, layout.ids[row]) - layout.rank[row];
  const text = (row) => {
    const change = at(row);
    if (Number.isNaN(change)) return "new";
    if (change === 0) return "0";
    return `${change > 0 ? "+" : "\u2212"}${counted(Math.abs(change))}`;
  };
  const fullTitle = `change of rank from ${baseline.name}`;
  return { id: "change", title: "change", fullTitle, at, text, descends: true };
}

function distanceColumn() {
  const { distances } = focused;
  const at = (row) => (Number.isFinite(distances[row]) ? distances[row] : NaN);
  const fullTitle = `distance from ${data.names[state.focus]}`;
  return { id: "distance", title: "distance", fullTitle, at };
}

function firmColumn({ rows, top }) {
  const firm = new Set(rows);
  const at = (row) => (firm.has(row) ? "yes" : "no");
  return { id: "firm", title: "firm", fullTitle: `firm in the top ${top}`, at, descends: true };
}

function wedgeColumn({ title, entries, classes }) {
  const codes = unpack(classes);
  return { id: "wedge", title, at: (row) => entries[codes[row]].text };
}

function otherRanks(layout) {
  if (data.sequence) return [];
  const others = allLayouts().filter((other) => other !== layout);
  return others.map((other) => ({
    id: `rank by ${other.name}`,
    title: `rank by ${other.name}`,
    at: (row) => rankIn(other, layout.ids[row]),
  }));
}

// The most telling first, since a narrow table shows only those.
export function nodeColumns() {
  const { layout } = state;
  const stored = (kind, column) => ({ id: `${kind} ${column.title}`, kind, ...loadColumn(column) });
  const columns = [
    { id: "rank", title: "rank", at: (row) => layout.rank[row] },
    { id: "node", title: "node", at: (row) => nameOf(layout, row) },
    { id: "measure", title: layout.measure, at: (row) => layout.values[row] },
  ];
  if (focused.distances) columns.push(distanceColumn());
  if (baselineLayout()) columns.push(changeColumn(layout, baselineLayout()));
  columns.push(...layout.interval.map((column) => stored("interval", column)));
  if (layout.firm) columns.push(firmColumn(layout.firm));
  columns.push(...otherRanks(layout));
  if (layout.wedges) columns.push(wedgeColumn(layout.wedges));
  return [...columns, ...layout.columns.map((column) => stored("attribute", column))];
}
