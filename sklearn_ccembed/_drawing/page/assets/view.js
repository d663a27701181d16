// From a layout's coordinates to pixels.

import { data, unpack } from "./data.js";
import { announce, sizing, state } from "./state.js";

// The rim's arcs lie between these radii, where the outermost ring has 1.
export const RIM_INSIDE = 1.036;
export const RIM_OUTSIDE = 1.06;
// In pixels: the room for the rim's names if they are level, and if they run along the rim.
const BESIDE_RIM = 135;
const ABOVE_RIM = 30;
const ALONG_RIM = 17;
// Level names are easier to read, as long as they leave the disc this share of its full size.
const LEAST_DISC_SHARE = 0.85;
const LEAST_ZOOM = 0.3;
const MOST_ZOOM = 2000;

const halfSide = () => Math.min(state.width, state.height) / 2;
const levelRadius = () => Math.min(state.height / 2 - ABOVE_RIM, state.width / 2 - BESIDE_RIM);
export const namesRunAlongRim = () => levelRadius() < LEAST_DISC_SHARE * halfSide();

// Pixels to the outer radius when the whole picture is in view.
function fittedUnit() {
  if (!state.layout.wedges) return 0.94 * halfSide();
  const radius = namesRunAlongRim() ? halfSide() - ALONG_RIM : levelRadius();
  return Math.max(20, radius) / RIM_OUTSIDE;
}

export function projection() {
  const unit = fittedUnit() * state.zoom;
  const left = state.width / 2 - state.centreX * unit;
  const top = state.height / 2 + state.centreY * unit;
  const { xy } = state;
  const { step, codes } = sizing();
  const widths = unpack(codes);
  // Markers grow far more slowly than the view, so that zooming in parts them.
  const scale = Math.max(0.7, fittedUnit() / data.discPoints) * Math.min(state.zoom, 40) ** 0.35;
  return {
    unit,
    left,
    top,
    scale,
    x: (row) => left + xy[2 * row] * unit,
    y: (row) => top - xy[2 * row + 1] * unit,
    reach: (row) => Math.max(0.6, (widths[row] * step * scale) / 2),
  };
}

export const isInView = (x, y) => x >= 0 && y >= 0 && x <= state.width && y <= state.height;

const allowedZoom = (zoom) => Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, zoom));

export function look(changes) {
  Object.assign(state, changes);
  state.zoom = allowedZoom(state.zoom);
  announce("view");
}

// A close view moves to the node's final place. A wide one that has lost it goes back to the middle.
export function bringIntoView(row) {
  if (!state.shown[row]) return;
  const [x, y] = state.target.subarray(2 * row, 2 * row + 2);
  const { left, top, unit } = projection();
  if (state.zoom > 1) look({ centreX: x, centreY: y });
  else if (!isInView(left + x * unit, top - y * unit)) look({ centreX: 0, centreY: 0 });
}

export function panBy(x, y) {
  const { unit } = projection();
  look({ centreX: state.centreX - x / unit, centreY: state.centreY + y / unit });
}

// The given point stays where it is.
export function zoomBy(factor, x = state.width / 2, y = state.height / 2) {
  const zoom = allowedZoom(state.zoom * factor);
  const shift = (1 - state.zoom / zoom) / projection().unit;
  look({
    zoom,
    centreX: state.centreX + (x - state.width / 2) * shift,
    centreY: state.centreY - (y - state.height / 2) * shift,
  });
}
