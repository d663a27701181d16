// Which edges are drawn: those of the picture that pass the filters, and perhaps more.

import { unpack } from "./data.js";
import { edgeClassesOff, edgeFilter, filtersWeights, isWeakParallel, remaining } from "./filters.js";
import { focused } from "./focus.js";
import { BOTH, edgesOfTie, IN, listedOf, OUT, tieBetween } from "./graph.js";
import { isRecolored, listen, state, theme, tone } from "./state.js";

// Added edges share this much ink: the opacity of each is this over the root of their number.
const ADDED_INK = 10;
const MOST_ADDED_OPACITY = 0.4;
const LEAST_ADDED_OPACITY = 0.04;
// Grey needs only this share of the opacity of a colour.
const GREY_SHARE = 0.5;

export function withOpacity(color, opacity) {
  const byte = Math.min(255, Math.round(255 * opacity));
  return color.slice(0, 7) + byte.toString(16).padStart(2, "0");
}

export const opacityOf = (color) => parseInt(color.slice(7), 16) / 255;

// The tie of each edge in the picture.
function drawnTies(layout) {
  const ends = unpack(layout.edges.ends);
  const tieOf = (_, k) => tieBetween(layout, ends[2 * k], ends[2 * k + 1]);
  layout.drawnTies ??= Uint32Array.from({ length: ends.length / 2 }, tieOf);
  return layout.drawnTies;
}

function passingStrokes() {
  const { layout } = state;
  const off = edgeClassesOff();
  if (!off && !filtersWeights()) return null;
  const { ways } = remaining().ties;
  const classes = unpack(layout.edges.classes);
  const ends = unpack(layout.edges.ends);
  const weights = unpack(layout.edges.weights);
  const wayOf = (k) => {
    if (!layout.edges.arrows) return BOTH;
    return ends[2 * k] < ends[2 * k + 1] ? OUT : IN;
  };
  const isDropped = (k) => off?.[classes[k]] || (weights && isWeakParallel(weights[k]));
  return drawnTies(layout).map((tie, k) => ways[tie] & wayOf(k) && !isDropped(k));
}

// The colours of the wedges would drown any others that the nodes are given.
function ownPalette() {
  const { colors, byWedge } = state.layout.edges;
  const palette = colors.palette.map(tone);
  if (!byWedge || !isRecolored()) return palette;
  return palette.map((color) => withOpacity(theme().edge, GREY_SHARE * opacityOf(color)));
}

function ownStrokes() {
  const { ends, colors, widths, bends, bundled, labels } = state.layout.edges;
  // Bundles were made for other places than those round a focus.
  const isBent = bends && !(bundled && focused.distances);
  return {
    ends: unpack(ends),
    passing: passingStrokes(),
    palette: ownPalette(),
    colors: unpack(colors.codes),
    widths: unpack(widths.codes),
    widthStep: widths.step,
    bends: isBent ? { ...bends, offsets: unpack(bends.offsets) } : null,
    labels: labels && { texts: labels.texts, codes: unpack(labels.codes) },
  };
}

// A backbone hides the very edges that peeling, or a filter of edges, asks about.
export function addsEdges() {
  const asks = state.filters.peel || filtersWeights() || edgeClassesOff();
  return Boolean(state.layout.edges.thinned && asks);
}

// The colours that the picture would give to added edges, and a function from a tie to its own.
function addedColors({ lower, higher }) {
  const { edgeKey, edges, wedges } = state.layout;
  const colorsOf = (legend) => legend.entries.map((entry) => tone(entry.color));
  if (edgeKey) {
    const listed = listedOf(state.layout);
    const passes = edgeFilter();
    const of = (tie) => listed.classes[edgesOfTie(listed, tie).find(passes)];
    return { palette: colorsOf(edgeKey), of };
  }
  if (!edges.byWedge || isRecolored()) return { palette: [theme().edge], of: () => 0 };
  const classes = unpack(wedges.classes);
  const isInside = (tie) => classes[lower[tie]] === classes[higher[tie]];
  const palette = [theme().edge, ...colorsOf(wedges)];
  return { palette, of: (tie) => (isInside(tie) ? 1 + classes[lower[tie]] : 0) };
}

// The remaining ties that the backbone leaves out, as thin straight lines.
function addedStrokes() {
  const { layout, ties, shown } = remaining();
  const isDrawn = new Uint8Array(ties.ways.length);
  for (const tie of drawnTies(layout)) isDrawn[tie] = 1;
  const coloring = addedColors(ties);
  const ends = [];
  const colors = [];
  const add = (source, target, tie) => {
    ends.push(source, target);
    colors.push(coloring.of(tie));
  };
  ties.ways.forEach((way, tie) => {
    const lower = ties.lower[tie];
    const higher = ties.higher[tie];
    if (!way || isDrawn[tie] || !shown[lower] || !shown[higher]) return;
    if (!layout.edges.arrows || way & OUT) add(lower, higher, tie);
    if (layout.edges.arrows && way & IN) add(higher, lower, tie);
  });
  const share = ADDED_INK / Math.sqrt(colors.length);
  const opacity = Math.max(LEAST_ADDED_OPACITY, Math.min(MOST_ADDED_OPACITY, share));
  const palette = coloring.palette.map((color) => withOpacity(color, opacity));
  return { ends, colors, palette, widths: [0], widthStep: 0, isAdded: true };
}

let currentSets = null;

// Sets of edges, each with its ends and styles. A style has a value for each edge, or one for all.
export function strokeSets() {
  currentSets ??= addsEdges() ? [ownStrokes(), addedStrokes()] : [ownStrokes()];
  return currentSets;
}

export const edgeCount = () => strokeSets().reduce((sum, { ends }) => sum + ends.length / 2, 0);

listen("filter style", () => (currentSets = null));
