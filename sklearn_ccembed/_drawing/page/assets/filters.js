// The filters, which all apply together, and the nodes and ties that pass them.

import { data, layoutAt, unpack } from "./data.js";
import { BOTH, edgesOfTie, IN, listedOf, OUT, strengthSign, tiesOf } from "./graph.js";
import { announce, state } from "./state.js";

export function hasFilters() {
  const { classes, nodes, peel, weight } = state.filters;
  return classes.size + nodes.size > 0 || peel !== null || weight !== null;
}

export const legendIn = ({ colorings, wedges, edgeKey }, id) =>
  [...colorings, wedges, edgeKey].find((legend) => legend?.id === id);

// This layout if it has the legend, or else the first that does. Null if none does.
export function layoutWithLegend(id) {
  if (legendIn(state.layout, id)) return state.layout;
  const index = data.layouts.findIndex((layout) => legendIn(layout, id));
  return index < 0 ? null : layoutAt(index);
}

export function isSwitchedOff(legend, entry) {
  const filter = state.filters.classes.get(legend.id);
  return Boolean(filter) && filter.keys.has(entry.key) !== filter.alone;
}

// For each entry of the edge legend, whether it is switched off. Null if that legend has no filter.
export function edgeClassesOff() {
  const { edgeKey } = state.layout;
  if (!edgeKey || !state.filters.classes.has(edgeKey.id)) return null;
  return edgeKey.entries.map((entry) => isSwitchedOff(edgeKey, entry));
}

// In a sequence a threshold applies to each state. Otherwise it stays with its own measure.
export const peeledLayout = () =>
  data.sequence ? state.layout : layoutAt(state.filters.peel.index);

function peelOff(shown) {
  const { ids } = state.layout;
  const { values, rowOf, lowIsCentral } = peeledLayout();
  const sign = lowIsCentral ? -1 : 1;
  const least = sign * state.filters.peel.value;
  for (let row = 0; row < shown.length; row++) {
    const stays = sign * values[rowOf[ids[row]]] >= least;
    if (!stays) shown[row] = 0;
  }
}

// The legend of another layout hides the same nodes as it does there.
function hideClasses(shown, id, { alone }) {
  const home = layoutWithLegend(id);
  const legend = home && legendIn(home, id);
  if (!legend?.classes) return;
  const off = legend.entries.map((entry) => isSwitchedOff(legend, entry));
  const classes = unpack(legend.classes);
  state.layout.ids.forEach((node, row) => {
    const homeRow = home.rowOf[node];
    if (homeRow < 0 ? alone : off[classes[homeRow]]) shown[row] = 0;
  });
}

function shownNodes() {
  const { layout, filters } = state;
  const shown = new Uint8Array(layout.ids.length).fill(1);
  for (const [id, filter] of filters.classes) hideClasses(shown, id, filter);
  for (const id of filters.nodes) {
    if (layout.rowOf[id] >= 0) shown[layout.rowOf[id]] = 0;
  }
  if (filters.peel) peelOff(shown);
  return shown;
}

// One weight for several edges, by the rule that the network was made with.
function merged(weights, { kind, repeats }) {
  if (repeats === "closest") {
    const closer = kind === "length" ? Math.min : Math.max;
    return weights.reduce((a, b) => closer(a, b), weights[0]);
  }
  const sum = weights.reduce((a, b) => a + b, 0);
  return repeats === "mean" ? sum / weights.length : sum;
}

// A tie that loses some of its edges has the ways and the weights of the rest.
function dropEdgeClasses(ties, off) {
  const listed = listedOf(state.layout);
  const rule = state.layout.graph.weights;
  const weigh = (edges) =>
    merged(
      edges.map((edge) => listed.weights[edge]),
      rule,
    );
  for (let tie = 0; tie < ties.ways.length; tie++) {
    const all = edgesOfTie(listed, tie);
    const kept = all.filter((edge) => !off[listed.classes[edge]]);
    if (kept.length === all.length) continue;
    ties.ways[tie] = kept.reduce((ways, edge) => ways | listed.ways[edge], 0);
    if (!listed.weights || !kept.length) continue;
    ties.weights[tie] = weigh(kept);
    if (!ties.forward) continue;
    ties.forward[tie] = weigh(kept.filter((edge) => listed.ways[edge] & OUT));
    ties.backward[tie] = weigh(kept.filter((edge) => listed.ways[edge] & IN));
  }
}

export const filtersWeights = () =>
  state.filters.weight !== null && Boolean(state.layout.graph.weights);

export function isTooWeak(weight) {
  if (!filtersWeights()) return false;
  const sign = strengthSign(state.layout);
  return sign * weight < sign * state.filters.weight;
}

// One of several parallel edges goes by its own weight, unless they are summed or averaged.
export const isWeakParallel = (weight) =>
  isTooWeak(weight) && state.layout.graph.weights.repeats === "closest";

// A function that tells whether a listed edge remains, given that its tie does.
export function edgeFilter() {
  const { classes, weights } = listedOf(state.layout);
  const off = edgeClassesOff();
  return (edge) => !off?.[classes[edge]] && !(weights && isWeakParallel(weights[edge]));
}

// Each arc goes by its own weight. A tie that loses one of its two has the weight of the other.
function dropWeakTies({ ways, weights, forward, backward }) {
  for (let tie = 0; tie < ways.length; tie++) {
    const ranBothWays = ways[tie] === BOTH;
    if (isTooWeak((forward ?? weights)[tie])) ways[tie] &= ~OUT;
    if (isTooWeak((backward ?? weights)[tie])) ways[tie] &= ~IN;
    if (ranBothWays && ways[tie] === OUT) weights[tie] = forward[tie];
    if (ranBothWays && ways[tie] === IN) weights[tie] = backward[tie];
  }
}

// A tie that fails a filter runs no way.
function filteredTies() {
  const all = tiesOf(state.layout);
  const off = edgeClassesOff();
  if (!off && !filtersWeights()) return all;
  const ties = { ...all, ways: all.ways.slice() };
  for (const key of ["weights", "forward", "backward"]) {
    ties[key] &&= Float64Array.from(all[key]);
  }
  if (off) dropEdgeClasses(ties, off);
  if (filtersWeights()) dropWeakTies(ties);
  return ties;
}

let passingTies = null;

// What the filters leave. The ties are worked out on demand, since the first picture needs none.
export function remaining() {
  passingTies ??= filteredTies();
  return { layout: state.layout, ties: passingTies, shown: state.shown };
}

export function refilter(changes = {}) {
  Object.assign(state.filters, changes);
  passingTies = null;
  state.shown = shownNodes();
  state.count = state.shown.length;
  if (hasFilters()) state.count = state.shown.reduce((sum, isShown) => sum + isShown, 0);
  announce("filter");
  announce("style");
  announce("selection");
}

// Switches a legend's entry off or on again.
export function toggleClass(legend, key) {
  const { classes } = state.filters;
  const filter = classes.get(legend.id) ?? { alone: false, keys: new Set() };
  if (!filter.keys.delete(key)) filter.keys.add(key);
  // To switch off the last class that is shown alone is to hide it.
  if (filter.alone && !filter.keys.size) {
    filter.alone = false;
    filter.keys.add(key);
  }
  if (filter.keys.size) classes.set(legend.id, filter);
  else classes.delete(legend.id);
  refilter();
}

export function isolateClass(legend, key) {
  state.filters.classes.set(legend.id, { alone: true, keys: new Set([key]) });
  refilter();
}
