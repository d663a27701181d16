// The card of one node: its rank, its history, its ties to each group, and its neighbours.

import { nodeColumns, textIn } from "./columns.js";
import { data, loadColumn, nodeLabels, unpack } from "./data.js";
import { button, byId, counted, element } from "./dom.js";
import { tieText } from "./edge-texts.js";
import { remaining } from "./filters.js";
import { setFocus } from "./focus.js";
import { BOTH, IN, OUT, strengthSign, weightOf } from "./graph.js";
import { historyOf } from "./history.js";
import { absenceNote, absenceOf, lit, neighboursOf, wholeNetwork } from "./selection.js";
import { grouping, state } from "./state.js";
import {
  actions,
  addingButton,
  cardTitle,
  countOf,
  factList,
  groupName,
  heading,
  hidingButton,
  longList,
  note,
  rowButton,
  tally,
} from "./widgets.js";

// So few that the rest of the card stays in sight.
const LINES_AT_FIRST = 5;

function intervalText(row) {
  const [best, worst] = state.layout.interval.map((column) => counted(loadColumn(column).at(row)));
  return best === worst ? `rank ${best}` : `rank ${best} to ${worst}`;
}

function nodeFacts(id, row) {
  const { wedges, interval } = state.layout;
  const facts = [];
  for (const column of nodeColumns()) {
    if (column.id === "node" || column.kind === "interval") continue;
    let value = textIn(column, row);
    if (column.id === "wedge")
      value = groupName(wedges, wedges.entries[unpack(wedges.classes)[row]]);
    if (value) facts.push([column.fullTitle ?? column.title, value]);
    if (column.id === "rank" && interval.length) facts.push(["when resampled", intervalText(row)]);
  }
  const labelTitle = data.rowIds ? "row" : "id";
  if (nodeLabels[id] !== data.names[id]) facts.push([labelTitle, nodeLabels[id]]);
  return factList(facts);
}

// On an upright phone the picture may have scrolled away, or lie under the card.
function revealPicture() {
  const stage = byId("stage");
  if (stage.getBoundingClientRect().top >= 0) return;
  delete byId("card").dataset.dock;
  scrollTo(0, 0);
}

function focusButton(id) {
  if (state.focus === id) return button("Leave the focus", () => setFocus(null), { id: "focus" });
  const title = "Make the rings show the distance from this node";
  const focus = () => {
    setFocus(id);
    revealPicture();
  };
  return button("Focus", focus, { id: "focus", title });
}

function tiesToGroups() {
  const groups = grouping();
  if (!groups || !lit.neighbours.length) return [];
  const classes = unpack(groups.classes);
  const counts = groups.entries.map((entry) => ({ entry, count: 0 }));
  for (const { row } of lit.neighbours) counts[classes[row]].count++;
  const tied = counts.filter(({ count }) => count).sort((a, b) => b.count - a.count);
  const partsOf = ({ entry, count }) => [groupName(groups, entry), countOf(count)];
  const list = longList(tied, partsOf, "list");
  list.id = "group-ties";
  return [heading(`Ties by ${groups.title}`), list];
}

// The strongest tie first, and among equals the most central neighbour.
function neighbourList(own, title, way) {
  const { layout, ties } = remaining();
  const found = lit.neighbours.filter((neighbour) => neighbour.way & way);
  if (!found.length) return [];
  let order = "";
  if (layout.graph.weights) {
    const strength = ({ tie }) => strengthSign(layout) * weightOf(ties, tie, own, way);
    found.sort((a, b) => strength(b) - strength(a));
    order = strengthSign(layout) > 0 ? ", strongest first" : ", nearest first";
  }
  const hasTexts = layout.graph.weights || layout.graph.listed;
  const partsOf = ({ row, tie }) => [rowButton(row), tally(tieText(tie, own, way))];
  const list = hasTexts
    ? longList(found, partsOf, "lines", LINES_AT_FIRST)
    : longList(found, partsOf, "list");
  const words = heading(`${title} (${counted(found.length)})${order}`);
  return [element("div", { className: "neighbours" }, words, list)];
}

function neighbourLists(row) {
  const parts = state.layout.graph.ways
    ? [...neighbourList(row, "Points to", OUT), ...neighbourList(row, "Pointed to by", IN)]
    : neighbourList(row, "Neighbours", BOTH);
  const lost = neighboursOf(row, wholeNetwork()).length - lit.neighbours.length;
  if (lost) parts.push(note(`The filters hide ${counted(lost)} more.`));
  return parts;
}

export function nodeCard(id) {
  const row = state.layout.rowOf[id];
  const title = cardTitle(data.names[id]);
  if (row < 0) return [title, note(absenceNote(id)), ...historyOf(id)];
  if (absenceOf(id)) return [title, note(absenceNote(id)), nodeFacts(id, row), ...historyOf(id)];
  const history = historyOf(id);
  const ties = [...neighbourLists(row), ...tiesToGroups()];
  return [
    title,
    actions(focusButton(id), addingButton("Path to\u2026"), hidingButton("Hide")),
    nodeFacts(id, row),
    ...(data.sequence ? [...history, ...ties] : [...ties, ...history]),
  ];
}
