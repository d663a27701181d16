// What the reader has chosen. Each change is announced, and the parts of the page listen.

import { data, layoutAt } from "./data.js";

export function noFilters() {
  return {
    // By the id of a legend: the keys of the entries that are hidden, or that alone are shown.
    classes: new Map(),
    peel: null, // The least central value that stays, and the index of the layout that has it.
    weight: null, // That of the weakest tie that stays.
    nodes: new Set(), // The ids of those that were hidden one by one.
  };
}

export const state = {
  theme: 0,
  index: 0,
  layout: layoutAt(0),
  baseline: null, // The index of the layout that ranks are compared with, or else the one before.
  xy: layoutAt(0).xy, // Where the nodes are now, which during a move is on their way.
  target: layoutAt(0).xy,
  move: null,
  zoom: 1,
  centreX: 0,
  centreY: 0,
  width: 0,
  height: 0,
  // Titles from the menus, which hold from layout to layout.
  color: null,
  size: null,
  filters: noFilters(),
  shown: null, // For each row, whether it passes the filters,
  count: 0, // and how many do.
  focus: null, // The id of the node from which the rings measure distance.
  selected: [], // Ids, which stay selected while their nodes are absent or hidden.
  group: null, // The key of the selected wedge.
  adding: false, // The next node that is chosen joins the selection.
  hovered: -1,
  // The table: the id of the column that sorts it, 1 or -1 for the way, and a column asked for.
  sortedBy: "rank",
  sortSign: 1,
  askedFor: null,
};

const EVENTS = ["layout", "filter", "style", "view", "selection", "hover", "table"];
const listeners = Object.fromEntries(EVENTS.map((event) => [event, []]));

export function listen(events, listener) {
  for (const event of events.split(" ")) listeners[event].push(listener);
}

export function announce(event) {
  for (const listener of listeners[event]) listener();
}

const chosen = (options, title) => options.find((option) => option.title === title) ?? options[0];
export const coloring = () => chosen(state.layout.colorings, state.color);
export const sizing = () => chosen(state.layout.sizings, state.size);
export const isRecolored = () => coloring() !== state.layout.colorings[0];
export const isResized = () => sizing() !== state.layout.sizings[0];

export function restyle(changes) {
  Object.assign(state, changes);
  announce("style");
}

// The groups that cards count ties to: the wedges, or else the classes that colour the nodes.
export function grouping() {
  if (state.layout.wedges) return state.layout.wedges;
  return coloring().areGroups ? coloring() : null;
}

export const theme = () => data.themes[state.theme];

// The data gives each colour for every theme: the one that was chosen, or else light and dark.
export const tone = (colors) => colors[state.theme];

if (data.themes.length > 1) {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  state.theme = Number(prefersDark.matches);
  prefersDark.addEventListener("change", () => restyle({ theme: Number(prefersDark.matches) }));
}
