// The words under the picture: the caption, what the filters leave, and what is selected.

import { data, nameOf } from "./data.js";
import { byId, counted, plural, someOf } from "./dom.js";
import { hasFilters, remaining } from "./filters.js";
import { focusCaption, focused } from "./focus.js";
import { pathSummary } from "./path-card.js";
import { piecesOf } from "./paths.js";
import { absenceNote, absenceOf, lit } from "./selection.js";
import { isRecolored, isResized, listen, state } from "./state.js";
import { addsEdges } from "./strokes.js";

function sizeText() {
  const { ids, graph, isTable } = state.layout;
  if (isTable) return `${plural(ids.length, "row")}.`;
  return `${plural(ids.length, "node")}, ${plural(graph.count, graph.noun)}.`;
}

function remainderText() {
  const { ids, graph, isTable } = state.layout;
  const nodes = `${counted(state.count)} of ${plural(ids.length, isTable ? "row" : "node")}`;
  if (isTable) return `${nodes}.`;
  const { tieCount, count, largest } = piecesOf(remaining());
  let text = `${nodes}, ${counted(tieCount)} of ${plural(graph.count, graph.noun)}`;
  if (addsEdges()) text += " (all drawn)";
  text += `, in ${plural(count, "piece")}.`;
  if (count > 1) text += ` The largest has ${plural(largest, "node")}.`;
  return text;
}

function selectionText() {
  const { selected } = state;
  if (selected.length === 2) return pathSummary();
  if (selected.length !== 1) return "";
  const [id] = selected;
  if (absenceOf(id)) return absenceNote(id);
  return `${data.names[id]} has ${plural(lit.neighbours.length, "neighbour")}.`;
}

let countText = "";

listen("filter", () => {
  const { captions, measure } = state.layout;
  countText = "";
  // A map's caption gives the sizes and the rings already.
  if (hasFilters()) countText = remainderText();
  else if (!captions.own || focused.distances) countText = sizeText();
  byId("remainder").textContent = countText;
  if (!captions.own && !focused.distances) countText += ` Rings: ${measure}.`;
});

function layoutCaption() {
  const { captions } = state.layout;
  if (isRecolored()) return isResized() ? captions.both : captions.recolored;
  return isResized() ? captions.resized : captions.own;
}

// A map's caption explains the whiskers already.
function uncertaintyText() {
  const { layout } = state;
  const sentences = layout.captions.own ? [] : [layout.aboutWhiskers];
  const names = layout.firm?.rows.map((row) => nameOf(layout, row));
  if (names?.length) sentences.push(`Firm: ${someOf(names, data.leaders)}.`);
  return sentences.filter(Boolean).join(" ");
}

listen("style", () => {
  const parts = focused.distances ? [focusCaption()] : [layoutCaption(), uncertaintyText()];
  byId("caption").textContent = parts.filter(Boolean).join(" ");
});

listen("selection", () => {
  byId("status").textContent = `${countText} ${selectionText()}`.trim();
});
