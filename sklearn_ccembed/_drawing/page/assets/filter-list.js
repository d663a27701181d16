// The sliders that filter, and the list of the filters that are on, each of which a click clears.

import { data } from "./data.js";
import { button, byId, someOf, thresholdBetween } from "./dom.js";
import {
  filtersWeights,
  hasFilters,
  isTooWeak,
  layoutWithLegend,
  legendIn,
  peeledLayout,
  refilter,
} from "./filters.js";
import { setFocus } from "./focus.js";
import { IN, listedOf, OUT, strengthSign, tiesOf } from "./graph.js";
import { absenceOf } from "./selection.js";
import { listen, noFilters, state } from "./state.js";

const peelSlider = byId("peel");
const weightSlider = byId("weight");

function peelText() {
  const { measure, lowIsCentral } = peeledLayout();
  return `${measure} at ${lowIsCentral ? "most" : "least"} ${state.filters.peel.value}`;
}

function weightText() {
  const { layout, filters } = state;
  const bound = strengthSign(layout) > 0 ? "least" : "most";
  return `${layout.graph.weights.title} at ${bound} ${filters.weight}`;
}

function classesText(id, { alone, keys }) {
  const home = layoutWithLegend(id) ?? state.layout;
  const legend = legendIn(home, id);
  const textIn = (layout, key) =>
    legendIn(layout, id)?.entries.find((entry) => entry.key === key)?.text;
  const absentText = (key) => {
    const name = data.layouts.map((layout) => textIn(layout, key)).find(Boolean) ?? key;
    return `${name} (not in ${state.layout.name})`;
  };
  const texts = [...keys].map((key) => textIn(home, key) ?? absentText(key));
  return `${legend?.title || "colour"}: ${alone ? "only" : "without"} ${someOf(texts)}`;
}

// Each has its text, and a function that clears it.
export function activeFilters() {
  const { classes, peel, nodes } = state.filters;
  const active = [];
  for (const [id, filter] of classes) {
    const rest = new Map([...classes].filter(([other]) => other !== id));
    active.push({ text: classesText(id, filter), clear: () => refilter({ classes: rest }) });
  }
  if (peel) active.push({ text: peelText(), clear: () => refilter({ peel: null }) });
  if (filtersWeights())
    active.push({ text: weightText(), clear: () => refilter({ weight: null }) });
  for (const id of nodes) {
    const rest = () => new Set([...nodes].filter((other) => other !== id));
    active.push({ text: `without ${data.names[id]}`, clear: () => refilter({ nodes: rest() }) });
  }
  return active;
}

function focusItem() {
  const absence = absenceOf(state.focus);
  const text = `focus on ${data.names[state.focus]}`;
  return { text: absence ? `${text} (${absence})` : text, clear: () => setFocus(null) };
}

function listFilters() {
  const items = activeFilters();
  if (state.focus !== null) items.push(focusItem());
  const buttons = items.map(({ text, clear }) =>
    button(text, clear, { ariaLabel: `Clear: ${text}` }),
  );
  if (items.length > 1) {
    const clearAll = () => {
      state.focus = null;
      refilter(noFilters());
    };
    buttons.push(button("Clear all", clearAll, { id: "clear-all" }));
  }
  const focusedPlace = [...byId("active").children].indexOf(document.activeElement);
  byId("active").replaceChildren(...buttons);
  byId("filters").hidden = !items.length;
  byId("remainder").hidden = !hasFilters();
  if (focusedPlace < 0) return;
  // The keyboard moves on to the filter that takes the place of the cleared one.
  const next = buttons[Math.min(focusedPlace, items.length - 1)] ?? peelSlider;
  next.focus({ preventScroll: true });
}

// The peeling slider moves through the radii, so that it takes away ring after ring.
function peelShareOf(row) {
  const { radius, order } = state.layout;
  const outer = radius[order.at(-1)];
  return (100 * (outer - radius[row])) / (outer - radius[order[0]] || 1);
}

function peelTo(share) {
  const { order, values } = state.layout;
  const slack = 1e-4;
  const last = order.findLast((row) => peelShareOf(row) >= share - slack) ?? order[0];
  const firstGone = order.slice(order.indexOf(last)).find((row) => values[row] !== values[last]);
  const value = thresholdBetween(values[last], values[firstGone]);
  refilter({ peel: share ? { index: state.index, value } : null });
}

function placePeelSlider() {
  const { layout, filters } = state;
  peelSlider.value = 0;
  if (!filters.peel || peeledLayout() !== layout) return;
  const sign = layout.lowIsCentral ? -1 : 1;
  const stays = (row) => sign * layout.values[row] >= sign * filters.peel.value;
  peelSlider.value = peelShareOf(layout.order.findLast(stays) ?? layout.order[0]);
}

// Those of the ties or of their arcs, and of the edges that may be all that is left of a tie.
function filterableWeights(layout) {
  const { ways, weights, forward, backward } = tiesOf(layout);
  const running = (values, way) => values.filter((_, tie) => ways[tie] & way);
  const parts = forward ? [running(forward, OUT), running(backward, IN)] : [weights];
  if (layout.graph.listed?.classes) parts.push(listedOf(layout).weights ?? []);
  return Float64Array.from(parts.flatMap((part) => Array.from(part)));
}

// The weights that occur, the weakest first. Their slider steps through them, however skewed.
function weightLevels() {
  const { layout } = state;
  if (!layout.weightLevels) {
    const sorted = filterableWeights(layout).sort();
    layout.weightLevels = sorted.filter((weight, k) => weight !== sorted[k - 1]);
    if (strengthSign(layout) < 0) layout.weightLevels.reverse();
  }
  return layout.weightLevels;
}

function placeWeightSlider() {
  const { layout } = state;
  const { weights } = layout.graph;
  const isOffered = Boolean(weights) && !layout.isTable && weightLevels().length > 1;
  byId("weight-row").hidden = !isOffered;
  if (!isOffered) return;
  const sign = strengthSign(layout);
  byId("weight-label").textContent = `${sign > 0 ? "Least" : "Most"} ${weights.title}`;
  weightSlider.max = weightLevels().length - 1;
  weightSlider.value = weightLevels().filter(isTooWeak).length;
}

// While a slider is being moved, it stays where the reader has it.
let movedSlider = null;

function onSlide(slider, action) {
  slider.addEventListener("input", () => {
    movedSlider = slider;
    action(Number(slider.value));
    movedSlider = null;
  });
}

onSlide(peelSlider, peelTo);
onSlide(weightSlider, (place) => {
  const levels = weightLevels();
  refilter({ weight: place ? thresholdBetween(levels[place], levels[place - 1]) : null });
});

listen("filter", () => {
  listFilters();
  if (movedSlider !== peelSlider) placePeelSlider();
  if (movedSlider !== weightSlider) placeWeightSlider();
  peelSlider.ariaValueText = state.filters.peel ? peelText() : "all nodes";
  weightSlider.ariaValueText = filtersWeights() ? weightText() : "all edges";
});
