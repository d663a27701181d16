// The selected nodes or group, and what that lights up: neighbours, a path, or members.

import { data, unpack } from "./data.js";
import { hasFilters, remaining } from "./filters.js";
import { BOTH, eachTie, OUT, tiesOf } from "./graph.js";
import { shortestPath } from "./paths.js";
import { announce, listen, state } from "./state.js";
import { bringIntoView } from "./view.js";

export const lit = {
  rows: [], // Of the selected nodes that are in the picture.
  neighbours: [], // Of a single node, the most central first: each has a row, a tie and a way.
  path: null, // Between two nodes.
  isCutByFilters: false, // There would be a path without them.
  members: [], // Of a group, the most central first.
};

// A node that has just become the focus dims nothing, since the new rings are about all the others.
export function isDimmed() {
  if (state.selected.length === 1 && state.selected[0] === state.focus) return false;
  return lit.rows.length + lit.members.length > 0;
}

// A node that joins the selection for a second time leaves it.
export function select(id, joins = state.adding) {
  const others = joins ? state.selected.filter((other) => other !== id) : [];
  const leaves = joins && !state.adding && others.length < state.selected.length;
  const selected = leaves ? others : [...others, id];
  Object.assign(state, { selected, group: null, adding: false });
  announce("selection");
}

export function selectGroup(key) {
  Object.assign(state, { selected: [], group: key, adding: false });
  announce("selection");
}

export const clearSelection = () => selectGroup(null);

export function hoverRow(row) {
  if (row === state.hovered) return;
  state.hovered = row;
  announce("hover");
}

// Select a node from outside the picture, and bring it into view.
export function goTo(id, joins) {
  select(id, joins);
  bringIntoView(state.layout.rowOf[id]);
}

// Why a node is not in the picture, or "" if it is.
export function absenceOf(id) {
  const row = state.layout.rowOf[id];
  if (row < 0) return `not in ${state.layout.name}`;
  return state.shown[row] ? "" : "hidden by a filter";
}

export const absenceNote = (id) => `${data.names[id]} is ${absenceOf(id)}.`;

// The selected group's place among the wedges' entries, or -1.
export const groupPlace = () =>
  state.layout.wedges?.entries.findIndex(({ key }) => key === state.group) ?? -1;

export function membersOf(place) {
  const classes = unpack(state.layout.wedges.classes);
  return state.layout.order.filter((row) => classes[row] === place);
}

export function neighboursOf(row, { layout, ties, shown }) {
  const found = [];
  eachTie(layout, ties, row, (other, tie, way) => {
    if (!shown || shown[other]) found.push({ row: other, tie, way });
  });
  return found.sort((a, b) => layout.rank[a.row] - layout.rank[b.row]);
}

export const wholeNetwork = () => ({ layout: state.layout, ties: tiesOf(state.layout) });

// Along the arrows if it can be, or else against some.
function pathBetween([source, target], network) {
  const along = shortestPath(source, target, network, OUT);
  if (along || !state.layout.graph.ways) return along;
  return shortestPath(source, target, network, BOTH);
}

listen("selection", () => {
  const { layout, selected, shown } = state;
  const rows = selected.map((id) => layout.rowOf[id]).filter((row) => shown[row]);
  Object.assign(lit, { rows, neighbours: [], path: null, isCutByFilters: false, members: [] });
  if (groupPlace() >= 0) lit.members = membersOf(groupPlace()).filter((row) => shown[row]);
  // Without a node in the picture, the card has no button that could show it to be waiting.
  if (selected.length < 2 && !rows.length) state.adding = false;
  if (rows.length < selected.length) return;
  if (rows.length === 1) lit.neighbours = neighboursOf(rows[0], remaining());
  if (rows.length !== 2) return;
  lit.path = pathBetween(rows, remaining());
  if (!lit.path && hasFilters()) lit.isCutByFilters = Boolean(pathBetween(rows, wholeNetwork()));
});
