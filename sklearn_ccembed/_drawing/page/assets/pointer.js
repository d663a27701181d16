// What the mouse, fingers and keys do in the picture.

import { stage, targetOfNameAt } from "./canvas.js";
import { nameOf } from "./data.js";
import { byId, counted, spelled } from "./dom.js";
import { nodeAt } from "./nodes.js";
import { clearSelection, goTo, hoverRow, select, selectGroup } from "./selection.js";
import { listen, state } from "./state.js";
import { panBy, projection, zoomBy } from "./view.js";

export const ZOOM_STEP = 1.5;
// In pixels: by how much a mouse or a finger may miss a node or a name, and slip in a click.
const MOUSE_SLACK = { node: 10, name: 0 };
const FINGER_SLACK = { node: 22, name: 5 };
const LEAST_DRAG = 6;
const PAN_STEP = 50;

function hover(row) {
  const tooltip = byId("tooltip");
  const { layout } = state;
  tooltip.hidden = row < 0;
  if (row >= 0) {
    const view = projection();
    const place = (at, room) => `${Math.max(0, Math.min(at + 12, room - 4))}px`;
    tooltip.textContent = [
      nameOf(layout, row),
      `${layout.measure}: ${spelled(layout.values[row])}`,
      `rank ${counted(layout.rank[row])} of ${counted(layout.ids.length)}`,
    ].join("\n");
    tooltip.style.left = place(view.x(row), state.width - tooltip.offsetWidth);
    tooltip.style.top = place(view.y(row), state.height - tooltip.offsetHeight);
  }
  hoverRow(row);
}

function pointOf(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

// A row or a group: a name that is hit, unless a marker of some size is, or else a node close by.
function targetOf(event) {
  const slack = event.pointerType === "touch" ? FINGER_SLACK : MOUSE_SLACK;
  const [x, y] = pointOf(event);
  const view = projection();
  const row = nodeAt(view, x, y, slack.node);
  const reach = view.reach(row);
  const isHit = reach > 2 && Math.hypot(view.x(row) - x, view.y(row) - y) <= reach;
  const named = isHit ? null : targetOfNameAt(x, y, slack.name);
  return named ?? (row < 0 ? null : { row });
}

function pointAtTarget(target) {
  stage.style.cursor = target ? "pointer" : "";
  hover(target?.row ?? -1);
}

function clickTarget(target, joins) {
  if (target?.group !== undefined) selectGroup(target.group);
  else if (target) select(state.layout.ids[target.row], joins);
  else if (!joins) clearSelection();
}

const pointers = new Map();
let dragged = 0;

stage.addEventListener("pointerdown", (event) => {
  // Another button may open a menu, which swallows its release.
  if (event.button !== 0) return;
  stage.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pointOf(event));
  dragged = pointers.size > 1 ? Infinity : 0;
});
stage.addEventListener("pointermove", (event) => {
  const [x, y] = pointOf(event);
  if (event.pointerType === "mouse" && !event.buttons) pointers.delete(event.pointerId);
  const last = pointers.get(event.pointerId);
  if (!last) return pointAtTarget(targetOf(event));
  const other = [...pointers.values()].find((point) => point !== last);
  pointers.set(event.pointerId, [x, y]);
  dragged += Math.hypot(x - last[0], y - last[1]);
  if (!other) return panBy(x - last[0], y - last[1]);
  const spanFrom = (px, py) => Math.hypot(px - other[0], py - other[1]) || 1;
  zoomBy(spanFrom(x, y) / spanFrom(...last), ...other);
});
stage.addEventListener("pointerup", (event) => {
  if (!pointers.delete(event.pointerId) || dragged >= LEAST_DRAG) return;
  clickTarget(targetOf(event), event.shiftKey || state.adding);
});
// After a tap the browser sends a click, which must not land on a card that has just opened there.
stage.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
stage.addEventListener("pointerleave", () => hover(-1));

// Inside another page, such as a notebook, the wheel scrolls that page until this one is clicked.
const isEmbedded = window.parent !== window;
let ownsWheel = !isEmbedded;
addEventListener("pointerdown", () => (ownsWheel = true));
addEventListener("blur", () => (ownsWheel = !isEmbedded));

function zoomByWheel(event) {
  // A pinch on a touchpad arrives as the wheel with the control key.
  if (!ownsWheel && !event.ctrlKey) return;
  event.preventDefault();
  const countsLines = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL;
  zoomBy(Math.exp(-event.deltaY * (countsLines ? 0.05 : 0.002)), ...pointOf(event));
}

stage.addEventListener("wheel", zoomByWheel, { passive: false });

function stepRanking(step) {
  const { order, ids, rowOf } = state.layout;
  const rows = order.filter((row) => state.shown[row]);
  const place = rows.indexOf(rowOf[state.selected.at(-1)]);
  // With nothing selected, a step forward starts at the top and a step back at the bottom.
  const next = place < 0 ? Math.min(step, 0) : place + step;
  if (rows.length) goTo(ids[rows.at(next % rows.length)]);
}

const KEYS = {
  arrowleft: () => panBy(PAN_STEP, 0),
  arrowright: () => panBy(-PAN_STEP, 0),
  arrowup: () => panBy(0, PAN_STEP),
  arrowdown: () => panBy(0, -PAN_STEP),
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  n: () => stepRanking(1),
  p: () => stepRanking(-1),
};

stage.addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  if (!action || hasModifier) return;
  event.preventDefault();
  action();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") clearSelection();
});
listen("view layout filter", () => hover(-1));
