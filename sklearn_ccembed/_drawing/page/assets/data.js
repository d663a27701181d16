// The page's data, unpacked when it is first needed.
//
// A node has one id in the whole page, and a row in each layout that has it. Arrays go by rows.

import { byId, digitsFor, spelled } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);

const TYPES = {
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  i2: Int16Array,
  f4: Float32Array,
  f8: Float64Array,
};
const buffers = [];

function bytesOf(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < binary.length; k++) bytes[k] = binary.charCodeAt(k);
  return bytes;
}

export function unpack(packed) {
  if (!packed) return null;
  const [type, place] = packed;
  buffers[place] ??= bytesOf(data.arrays[place]).buffer;
  return new TYPES[type](buffers[place]);
}

function loadLayout(raw) {
  const layout = { ...raw };
  for (const key of ["ids", "xy", "values", "order", "squares"]) layout[key] = unpack(raw[key]);
  const { order, values, ids, xy } = layout;
  layout.rank = new Uint32Array(order.length);
  layout.rowOf = new Int32Array(data.names.length).fill(-1);
  layout.radius = new Float32Array(order.length);
  for (let k = 0; k < order.length; k++) {
    const row = order[k];
    const equalsLast = k && values[order[k - 1]] === values[row];
    layout.rank[row] = equalsLast ? layout.rank[order[k - 1]] : k + 1;
    layout.rowOf[ids[k]] = k;
    layout.radius[k] = Math.sqrt(xy[2 * k] ** 2 + xy[2 * k + 1] ** 2);
  }
  return layout;
}

const loaded = [];
export const layoutAt = (index) => (loaded[index] ??= loadLayout(data.layouts[index]));
export const allLayouts = () => data.layouts.map((_, index) => layoutAt(index));
export const nameOf = (layout, row) => data.names[layout.ids[row]];

// NaN if the layout lacks the node.
export const rankIn = (layout, id) => layout.rank[layout.rowOf[id]] ?? NaN;

// What the user's own data calls each node.
export const nodeLabels = data.labels ?? data.names;

// A column of attributes: its title, and functions from a row to its value and to its text.
export function loadColumn(column) {
  const { title, numbers, texts, codes } = column;
  const values = unpack(numbers ?? codes);
  const at = (row) => (texts ? texts[values[row]] : values[row]);
  const text = (row) => (texts ? at(row) : spelled(at(row), (column.digits ??= digitsFor(values))));
  return { title, at, text };
}
