// What a card says of a tie: its weight, and the attributes of its edges.

import { someOf, spelled } from "./dom.js";
import { edgeFilter, remaining } from "./filters.js";
import { BOTH, edgesOfTie, listedOf, reversed, weightOf } from "./graph.js";
import { state } from "./state.js";

const MOST_VALUES = 4;

// The edge legend counts as an attribute, unless the page holds the one that it shows.
function edgeColumns(listed) {
  const { edgeKey } = state.layout;
  if (!edgeKey || listed.columns.some(({ title }) => title === edgeKey.title))
    return listed.columns;
  const text = (edge) => edgeKey.entries[listed.classes[edge]].text;
  return [...listed.columns, { title: edgeKey.title || "colour", text }];
}

// Of the remaining edges that run out of a row or into it, or with BOTH of all in the tie.
export function tieText(tie, row, way) {
  const { layout, ties } = remaining();
  const { weights } = layout.graph;
  const parts = [];
  if (weights) parts.push(`${weights.title} ${spelled(weightOf(ties, tie, row, way))}`);
  const listed = listedOf(layout);
  if (!listed) return parts.join("");

  const passes = edgeFilter();
  let wanted = ties.lower[tie] === row ? way : reversed(way);
  if (!layout.graph.ways) wanted = BOTH;
  const counts = (edge) => listed.ways[edge] & wanted & ties.ways[tie] && passes(edge);
  const edges = edgesOfTie(listed, tie).filter(counts);
  for (const { title, text } of edgeColumns(listed)) {
    const values = new Set(edges.map(text).filter(Boolean));
    const part = `${title} ${someOf([...values], MOST_VALUES)}`;
    if (values.size && !parts.includes(part)) parts.push(part);
  }
  return parts.join(" \u00b7 ");
}
