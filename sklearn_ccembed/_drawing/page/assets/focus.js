// A node as the focus: the rings become the distance from it, and each node keeps its direction.

import { data, unpack } from "./data.js";
import { plural, spelled } from "./dom.js";
import { hasFilters, refilter, remaining } from "./filters.js";
import { slideTo, wrapped } from "./motion.js";
import { hasLengths, searchFrom } from "./paths.js";
import { listen, state } from "./state.js";
import { bringIntoView } from "./view.js";

const MOST_RINGS = 7;
// If some nodes are out of reach they lie on the rim, and the others within this radius.
const IN_REACH = 0.88;
// If the median distance is under this share of the greatest, a few far nodes would squeeze the
// rest into the middle. The radius is then the root of the distance.
const LEAST_MEDIAN_SHARE = 0.4;
// The room that a node asks for on its ring, as a share of the outer radius.
const NODE_GAP = 0.035;

// The distances are null unless the focus is in the picture.
export const focused = { distances: null, rings: [], outOfReach: 0 };

export function setFocus(id) {
  const moved = id ?? state.focus;
  state.focus = id;
  refilter();
  bringIntoView(state.layout.rowOf[moved]);
}

// At the least of 1, 2 and 5 times a power of ten that needs few enough rings.
function ringDistances(farthest, isSkewed) {
  if (!farthest) return [];
  const power = 10 ** Math.floor(Math.log10(farthest / MOST_RINGS));
  const steps = [1, 2, 5, 10].map((digit) => digit * power);
  let step = steps.find((size) => size * MOST_RINGS >= farthest) ?? steps.at(-1);
  if (!hasLengths(state.layout)) step = Math.max(1, step);
  const count = Math.floor(farthest / step + 1e-9);
  const distances = Array.from({ length: count }, (_, k) => (count - k) * step);
  // The root widens the middle, which then has room for more.
  if (isSkewed && hasLengths(state.layout)) distances.push(step / 2, step / 10);
  return distances;
}

// Sorted angles, pushed up until they are a gap apart, and then back down below a limit.
function pushedApart(angles, gap, limit) {
  const pushed = [...angles];
  for (let k = 1; k < pushed.length; k++) pushed[k] = Math.max(pushed[k], pushed[k - 1] + gap);
  for (let k = pushed.length - 1; k >= 0; k--) {
    pushed[k] = Math.min(pushed[k], k + 1 < pushed.length ? pushed[k + 1] - gap : limit);
  }
  return pushed;
}

// Parts the nodes of one sector on one ring. The mean of a push each way favours neither.
function partOnRing(rows, angles, { start, stop }, radius) {
  rows.sort((a, b) => angles[a] - angles[b]);
  const gap = Math.min(NODE_GAP / radius, (stop - start) / rows.length);
  const mirrored = (values) => values.map((value) => -value).reverse();
  const own = rows.map((row) => angles[row]);
  const up = pushedApart(own, gap, stop);
  const down = mirrored(pushedApart(mirrored(own), gap, -start));
  rows.forEach((row, k) => (angles[row] = (up[k] + down[k]) / 2));
}

// Each node keeps its angle, within its wedge, unless another is in the way on its new ring.
function anglesOnRings(radii) {
  const { xy, wedges } = state.layout;
  const classes = unpack(wedges?.classes);
  const sectors = wedges?.entries ?? [{ start: -Math.PI, stop: Math.PI }];
  const crowds = sectors.map(() => new Map());
  const angles = radii.map((radius, row) => {
    const place = classes?.[row] ?? 0;
    if (!crowds[place].has(radius)) crowds[place].set(radius, []);
    crowds[place].get(radius).push(row);
    const { start, stop } = sectors[place];
    const middle = (start + stop) / 2;
    const angle = middle + wrapped(Math.atan2(xy[2 * row + 1], xy[2 * row]) - middle);
    return Math.max(start, Math.min(stop, angle));
  });
  sectors.forEach((sector, place) => {
    for (const [radius, rows] of crowds[place]) {
      if (rows.length > 1) partOnRing(rows, angles, sector, radius);
    }
  });
  return angles;
}

function placeRoundFocus(source) {
  const { distances } = searchFrom(source, remaining());
  const isOutOfReach = (distance, row) => distance === Infinity && state.shown[row];
  const outOfReach = distances.filter(isOutOfReach).length;
  const known = distances.filter(Number.isFinite).sort();
  const farthest = known.at(-1);
  const isSkewed = known[known.length >> 1] < LEAST_MEDIAN_SHARE * farthest;
  const radiusOf = (distance) => {
    const share = (distance / (farthest || 1)) ** (isSkewed ? 0.5 : 1);
    return Math.min(1, share * (outOfReach ? IN_REACH : 1));
  };
  const rings = ringDistances(farthest, isSkewed).map((at) => [radiusOf(at), spelled(at)]);
  Object.assign(focused, { distances, outOfReach, rings });
  const xy = new Float32Array(2 * distances.length);
  const radii = distances.map(radiusOf);
  anglesOnRings(radii).forEach((angle, row) => {
    xy[2 * row] = radii[row] * Math.cos(angle);
    xy[2 * row + 1] = radii[row] * Math.sin(angle);
  });
  return xy;
}

// It takes the place of the layout's caption, which describes other rings.
export function focusCaption() {
  const { graph, measure, edges } = state.layout;
  let rings = `Rings: distance from ${data.names[state.focus]} ${graph.unit}`;
  if (graph.ways) rings += ", whichever way the edges run";
  if (hasFilters()) rings += ", through what the filters leave";
  const sentences = [`${rings}.`, `Ranks are still by ${measure}.`];
  if (focused.outOfReach) {
    const count = plural(focused.outOfReach, "node");
    sentences.push(`On the rim, at no true distance: ${count} out of reach.`);
  }
  if (edges.thinned) sentences.push("Distances use all edges, drawn or not.");
  return sentences.join(" ");
}

listen("filter", () => {
  const source = state.layout.rowOf[state.focus];
  focused.distances = null;
  slideTo(state.shown[source] ? placeRoundFocus(source) : state.layout.xy);
});
