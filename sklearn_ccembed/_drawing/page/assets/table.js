// The ranked table: the nodes in view, sorted by any column, and tied to the selection.

import { keepingStill } from "./card.js";
import { baselineLayout, nodeColumns, textIn } from "./columns.js";
import { data } from "./data.js";
import { button, byId, element } from "./dom.js";
import { goTo, hoverRow } from "./selection.js";
import { announce, listen, state } from "./state.js";

const ROWS_AT_FIRST = 25;
const ROW_GROWTH = 4;
// The rank and the name stay, however narrow the table is.
const FIXED_COLUMNS = 2;

const table = byId("table");
const listing = { length: ROWS_AT_FIRST, rows: [] };
const collator = new Intl.Collator("en", { numeric: true });

export const tableRows = () => listing.rows;

// Missing values come last either way, and equal ones in the order of rank.
function sortRows() {
  const { layout, shown } = state;
  const column = nodeColumns().find(({ id }) => id === state.sortedBy);
  listing.rows = layout.order.filter((row) => shown[row]);
  if (!column || (column.id === "rank" && state.sortSign > 0)) return;
  const keys = Array.from(layout.ids, (_, row) => column.at(row));
  const isText = typeof keys[0] === "string";
  const isMissing = (row) => keys[row] === "" || Number.isNaN(keys[row]);
  const compare = (a, b) => (isText ? collator.compare(keys[a], keys[b]) : keys[a] - keys[b]);
  listing.rows.sort((a, b) => {
    const byValue = isMissing(a) - isMissing(b) || state.sortSign * compare(a, b);
    return byValue || layout.rank[a] - layout.rank[b];
  });
}

function sortBy(column) {
  const firstSign = column.descends ? -1 : 1;
  const sign = column.id === state.sortedBy ? -state.sortSign : firstSign;
  Object.assign(state, { sortedBy: column.id, sortSign: sign });
  listing.length = ROWS_AT_FIRST;
  announce("table");
  table.querySelector("[aria-sort] button").focus({ preventScroll: true });
}

function headCell(column) {
  const sorter = button(column.title, () => sortBy(column), { title: column.fullTitle ?? "" });
  const cell = element("th", { scope: "col" }, sorter);
  if (column.id === state.sortedBy) cell.ariaSort = state.sortSign > 0 ? "ascending" : "descending";
  return cell;
}

// The name is a button for the keyboard's sake. Its click reaches the row like any other.
function tableLine(row, columns) {
  const nodeId = state.layout.ids[row];
  const cells = columns.map((column) => {
    const text = textIn(column, row);
    return element("td", {}, column.id === "node" ? button(text, null) : text);
  });
  const line = element("tr", { nodeId }, ...cells);
  line.onclick = (event) => keepingStill(line, () => goTo(nodeId, event.shiftKey || state.adding));
  line.onpointerenter = () => hoverRow(row);
  line.onpointerleave = () => hoverRow(-1);
  return line;
}

function markRows() {
  for (const line of table.tBodies[0].rows) line.ariaCurrent = state.selected.includes(line.nodeId);
}

// Hides the columns that do not fit, the last first, and returns them. The ends of the rank
// interval outlast all that the reader did not choose, and go together: one alone would mislead.
function hideColumns(columns, askedFor) {
  const isEnd = ({ kind }) => kind === "interval";
  const ends = columns.filter(isEnd);
  const priority = (column) => {
    const ids = (isEnd(column) ? ends : [column]).map(({ id }) => id);
    if (ids.includes(askedFor)) return 3;
    if (ids.includes(state.sortedBy)) return 2;
    return isEnd(column) ? 1 : 0;
  };
  const places = [...columns.keys()].slice(FIXED_COLUMNS);
  places.sort((a, b) => priority(columns[b]) - priority(columns[a]));
  for (const cell of table.querySelectorAll("[hidden]")) cell.hidden = false;
  const leftOut = [];
  const isTooWide = () => table.offsetWidth > table.parentElement.clientWidth;
  const splitsInterval = () => leftOut.some(isEnd) && places.some((k) => isEnd(columns[k]));
  while ((places.length > 1 && isTooWide()) || splitsInterval()) {
    const place = places.pop();
    for (const line of table.rows) line.cells[place].hidden = true;
    leftOut.unshift(columns[place]);
  }
  return leftOut;
}

// The menu is the same whichever column is chosen in it, so that arrow keys can step through it.
function fitColumns(columns) {
  const leftOut = hideColumns(columns, null);
  const isAsked = leftOut.some(({ id }) => id === state.askedFor);
  if (isAsked) hideColumns(columns, state.askedFor);
  const menu = byId("other-columns");
  const options = leftOut.map(({ id, title }) => new Option(title, id));
  menu.replaceChildren(new Option("Other columns\u2026", ""), ...options);
  menu.value = isAsked ? state.askedFor : "";
  menu.hidden = !leftOut.length;
}

function fillTable() {
  const columns = nodeColumns();
  const rows = [...listing.rows.slice(0, listing.length)];
  const buttons = () => [...table.querySelectorAll("button")];
  const focusedPlace = buttons().indexOf(document.activeElement);
  table.tHead.replaceChildren(element("tr", {}, ...columns.map(headCell)));
  table.tBodies[0].replaceChildren(...rows.map((row) => tableLine(row, columns)));
  byId("more").hidden = listing.length >= listing.rows.length;
  markRows();
  fitColumns(columns);
  buttons()[focusedPlace]?.focus({ preventScroll: true });
}

function offerBaselines() {
  const options = data.layouts.map(({ name }, index) => new Option(name, index));
  if (data.sequence) options.unshift(new Option("the one before", ""));
  const menu = byId("baseline");
  menu.replaceChildren(...options);
  menu.value = state.baseline ?? "";
  if (!data.sequence && state.baseline === null && baselineLayout()) {
    menu.value = data.layouts.findIndex(({ name }) => name === baselineLayout().name);
  }
  byId("baseline-row").hidden = data.layouts.length < 2;
}

listen("layout", offerBaselines);
listen("filter table", () => {
  sortRows();
  fillTable();
});
listen("selection", markRows);

byId("baseline").addEventListener("change", ({ target: { value } }) => {
  state.baseline = value ? Number(value) : null;
  sortRows();
  fillTable();
  announce("selection");
});
byId("other-columns").addEventListener("change", (event) => {
  state.askedFor = event.target.value || null;
  announce("table");
});
byId("more").addEventListener("click", () => {
  const firstNew = listing.length;
  listing.length *= ROW_GROWTH;
  fillTable();
  table.tBodies[0].rows[firstNew].querySelector("button").focus({ preventScroll: true });
});

let tableWidth = 0;

new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width !== tableWidth) requestAnimationFrame(fillTable);
  tableWidth = contentRect.width;
}).observe(table.parentElement);
