// The parts that cards and legends are made of.

import { data } from "./data.js";
import { button, counted, element } from "./dom.js";
import { refilter } from "./filters.js";
import { clearSelection, goTo, selectGroup } from "./selection.js";
import { announce, state, tone } from "./state.js";

const LISTED_AT_FIRST = 12;
const LIST_GROWTH = 5;

export const heading = (text) => element("h3", {}, text);
export const note = (text) => element("p", { className: "note" }, text);
export const actions = (...buttons) => element("div", { className: "actions" }, ...buttons);
export const chips = (...items) => element("div", { className: "list" }, ...items);
export const tally = (text) => element("span", { className: "tally" }, text);

export const countOf = (count) => tally(`(${counted(count)})`);

export function cardTitle(...parts) {
  const close = button("\u00d7", clearSelection, { id: "close", ariaLabel: "Close the card" });
  return element("header", {}, element("h2", {}, ...parts), close);
}

export function swatch({ color, size, mark }) {
  const made = element("span", { className: "swatch" });
  const side = `${Math.max(2, 1.5 * size)}px`;
  Object.assign(made.style, {
    background: tone(color),
    width: mark === "-" ? "18px" : side,
    height: side,
    borderRadius: mark === "o" ? "50%" : "0",
  });
  return made;
}

export function nodeButton(id) {
  const onclick = (event) => goTo(id, event.shiftKey || state.adding);
  return button(data.names[id], onclick, { className: "node" });
}

export const rowButton = (row) => nodeButton(state.layout.ids[row]);

// A wedge's name opens its card. Other classes have none.
export function groupName(legend, entry) {
  const isWedge = legend === state.layout.wedges;
  const made = isWedge ? button("", () => selectGroup(entry.key)) : element("span");
  made.className = "group";
  made.append(swatch(entry), entry.text);
  return made;
}

export function addingButton(text) {
  const toggle = () => {
    state.adding = !state.adding;
    announce("selection");
  };
  return button(state.adding ? "Now choose a node" : text, toggle, { id: "add" });
}

export function hidingButton(text) {
  const hide = () => {
    const nodes = new Set([...state.filters.nodes, ...state.selected]);
    state.selected = [];
    refilter({ nodes });
  };
  return button(text, hide, { id: "hide" });
}

// From pairs of a term and its value.
export function factList(facts) {
  const parts = facts.flatMap(([term, value]) => [
    element("dt", {}, term),
    element("dd", {}, value),
  ]);
  return element("dl", {}, ...parts);
}

// A list that shows a few of its items, and more on request. partsOf gives the elements of one.
export function longList(items, partsOf, className = "lines", atFirst = LISTED_AT_FIRST) {
  const list = element("ul", { className });
  const extend = (begin) => {
    const end = LIST_GROWTH * begin + atFirst;
    list.append(...items.slice(begin, end).map((item) => element("li", {}, ...partsOf(item))));
    if (end >= items.length) return;
    const more = button(`and ${counted(items.length - end)} more`, () => {
      more.parentElement.remove();
      const firstNew = list.children.length;
      extend(end);
      list.children[firstNew].querySelector("button")?.focus();
    });
    list.append(element("li", {}, more));
  };
  extend(0);
  return list;
}
