// The data, the state of the view, and the drawing of its three canvases.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const names = data.names;
const stage = byId("stage");
const [edgeLayer, nodeLayer, markLayer] = ["edges", "nodes", "marks"].map((id) => byId(id).getContext("2d"));

// A frame draws this much and leaves the rest to the next, so that a large graph never holds up input.
const EDGES_PER_FRAME = 1000;
const NODES_PER_FRAME = 30000;
const MOVE_MS = 900;

const SHADES = (() => {
  const stops = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [240, 215, 30]];
  return Array.from({ length: 65 }, (_, k) => {
    const low = Math.min(3, k >> 4), t = k / 16 - low;
    return `rgb(${stops[low].map((c, i) => Math.round(c + t * (stops[low + 1][i] - c)))})`;
  });
})();

function unpack(text, Type) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let k = 0; k < binary.length; k++) bytes[k] = binary.charCodeAt(k);
  return new Type(bytes.buffer);
}

// Arrays are indexed by a node's number on the page. A node that a layout lacks has radius NaN.
function loadLayout(raw) {
  const ids = unpack(raw.ids, Uint32Array), xy = unpack(raw.xy, Float32Array);
  const radii = unpack(raw.radii, Float32Array), values = unpack(raw.centrality, Float64Array);
  const blank = () => new Float64Array(names.length).fill(NaN);
  const layout = { ...raw, x: blank(), y: blank(), radius: blank(), value: blank(), rank: blank() };
  ids.forEach((id, k) => {
    layout.x[id] = xy[2 * k];
    layout.y[id] = xy[2 * k + 1];
    layout.radius[id] = radii[k];
    layout.value[id] = values[k];
  });
  layout.order = ids.sort((a, b) => layout.value[b] - layout.value[a]);
  layout.order.forEach((id, k) => {
    const before = layout.order[k - 1];
    layout.rank[id] = k && layout.value[before] === layout.value[id] ? layout.rank[before] : k + 1;
  });
  layout.edges = unpack(raw.edges, Uint32Array);
  layout.outer = radii.reduce((a, b) => Math.max(a, b));
  layout.inner = radii.reduce((a, b) => Math.min(a, b));
  return layout;
}

const layouts = [];
const layoutAt = (index) => (layouts[index] ??= loadLayout(data.layouts[index]));

const state = {
  layout: layoutAt(0),
  x: layoutAt(0).x.slice(),
  y: layoutAt(0).y.slice(),
  move: null,
  limit: Infinity, // Nodes on larger rings are peeled away.
  count: 0, // How many are left.
  zoom: 1, panX: 0, panY: 0, width: 0, height: 0,
  selected: -1, neighbours: [], hovered: -1,
  nodesDrawn: 0, edgesDrawn: 0, marksDrawn: false, scheduled: false, drawnView: null, resting: 0,
};

const unit = () => 0.47 * Math.min(state.width, state.height) * state.zoom;
const screenX = (id) => state.width / 2 + state.panX + state.x[id] * unit();
const screenY = (id) => state.height / 2 + state.panY - state.y[id] * unit();
const isShown = (id) => state.layout.radius[id] <= state.limit;

function dotRadius(id) {
  const base = Math.min(6, Math.max(0.8, 22 / state.layout.order.length ** 0.3 * state.zoom ** 0.4));
  return state.layout.rank[id] <= 12 && state.layout.radius[id] < state.layout.outer ? Math.max(base, 3.5) : base;
}

function shade(id) {
  const { value, order } = state.layout, high = value[order[0]], low = value[order[order.length - 1]];
  return Math.round(high > low ? (64 * (value[id] - low)) / (high - low) : 32);
}

function redraw(everything = true) {
  if (everything) {
    state.nodesDrawn = state.edgesDrawn = 0;
    state.drawnView = { zoom: state.zoom, panX: state.panX, panY: state.panY };
    clearTimeout(state.resting);
    state.resting = 0;
  }
  state.marksDrawn = false;
  stage.setAttribute("aria-busy", "true");
  if (!state.scheduled) requestAnimationFrame(drawFrame);
  state.scheduled = true;
}

// While a large graph is panned or zoomed its last picture is stretched, and drawn anew on a pause.
function viewChanged() {
  if (state.layout.edges.length <= 6 * EDGES_PER_FRAME || state.move) return redraw();
  const view = state.drawnView, scale = state.zoom / view.zoom;
  const shift = `${state.panX - scale * view.panX}px, ${state.panY - scale * view.panY}px`;
  for (const layer of [edgeLayer, nodeLayer]) layer.canvas.style.transform = `translate(${shift}) scale(${scale})`;
  state.nodesDrawn = state.edgesDrawn = Infinity;
  clearTimeout(state.resting);
  state.resting = setTimeout(redraw, 150);
  redraw(false);
}

function clear(layer) {
  layer.canvas.style.transform = "";
  layer.clearRect(0, 0, state.width, state.height);
}

function drawFrame(now) {
  if (state.move) advanceMove(now);
  const { order, edges } = state.layout;
  if (state.nodesDrawn < order.length) drawNodes();
  if (state.edgesDrawn <= edges.length) drawEdges();
  if (!state.marksDrawn) drawMarks();
  state.scheduled = Boolean(state.move) || state.nodesDrawn < order.length || state.edgesDrawn <= edges.length;
  if (state.scheduled) requestAnimationFrame(drawFrame);
  else stage.setAttribute("aria-busy", String(state.resting > 0));
}

function startMove(layout) {
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  state.move = { x: state.x.slice(), y: state.y.slice(), start: performance.now() - (still ? MOVE_MS : 0) };
  state.layout = layout;
  redraw();
}

// Nodes travel round the centre and not through it, so that they stay near their rings.
function advanceMove(now) {
  const { move, layout } = state, linear = Math.min(1, Math.max(0, (now - move.start) / MOVE_MS));
  const t = linear * linear * (3 - 2 * linear);
  state.x.set(layout.x);
  state.y.set(layout.y);
  for (const id of linear < 1 ? layout.order : []) {
    const x = move.x[id], y = move.y[id];
    if (Number.isNaN(x)) continue;
    const radius = Math.hypot(x, y) * (1 - t) + Math.hypot(layout.x[id], layout.y[id]) * t;
    const from = Math.atan2(y, x), turn = Math.atan2(layout.y[id], layout.x[id]) - from;
    const angle = from + t * (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
    state.x[id] = radius * Math.cos(angle);
    state.y[id] = radius * Math.sin(angle);
  }
  if (linear === 1) state.move = null;
  redraw();
}

function drawDot(layer, id, radius) {
  const x = screenX(id), y = screenY(id);
  if (x < -9 || y < -9 || x > state.width + 9 || y > state.height + 9) return;
  if (radius < 2) return layer.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  layer.beginPath();
  layer.arc(x, y, radius, 0, 2 * Math.PI);
  layer.fill();
}

// The most central come first, and each later batch slides in underneath.
function drawNodes() {
  const { order } = state.layout, begin = state.nodesDrawn;
  if (!begin) clear(nodeLayer);
  nodeLayer.globalCompositeOperation = begin ? "destination-over" : "source-over";
  state.nodesDrawn = Math.min(order.length, begin + NODES_PER_FRAME);
  const common = dotRadius(order[order.length - 1]);
  for (let k = state.nodesDrawn - 1, current = -1; k >= begin; k--) {
    const id = order[k];
    if (!isShown(id)) continue;
    if (shade(id) !== current) nodeLayer.fillStyle = SHADES[(current = shade(id))];
    drawDot(nodeLayer, id, k < 100 ? dotRadius(id) : common);
  }
}

function drawLine(layer, a, b) {
  const ax = screenX(a), ay = screenY(a), bx = screenX(b), by = screenY(b);
  if (Math.max(ax, bx) < 0 || Math.max(ay, by) < 0) return 0;
  if (Math.min(ax, bx) > state.width || Math.min(ay, by) > state.height) return 0;
  layer.beginPath();
  layer.moveTo(ax, ay);
  layer.lineTo(bx, by);
  layer.stroke();
  return 1;
}

function drawEdges() {
  const { edges, opacity, order } = state.layout;
  if (!state.edgesDrawn) clear(edgeLayer);
  const thinned = Math.min(4, Math.sqrt(order.length / Math.max(1, state.count)));
  edgeLayer.strokeStyle = `rgba(69,79,97,${Math.min(0.55, 0.7 * opacity * thinned * state.zoom ** 0.5)})`;
  // Strokes cannot get fainter than a byte allows, so the densest pictures fade as a whole.
  stage.style.setProperty("--edges", Math.min(1, 0.1 + 8 * opacity * thinned));
  edgeLayer.lineWidth = Math.min(1, 1 / devicePixelRatio + (edges.length < 4000));
  let k = state.edgesDrawn, room = edges.length <= 6 * EDGES_PER_FRAME ? Infinity : EDGES_PER_FRAME;
  for (; k < edges.length && room; k += 2) {
    if (isShown(edges[k]) && isShown(edges[k + 1])) room -= drawLine(edgeLayer, edges[k], edges[k + 1]);
  }
  state.edgesDrawn = k < edges.length ? k : Infinity;
}

function drawText(text, x, y, color) {
  Object.assign(markLayer, { strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", fillStyle: color });
  markLayer.strokeText(text, x, y);
  markLayer.fillText(text, x, y);
}

function drawMarks() {
  const layer = markLayer, x = state.width / 2 + state.panX, y = state.height / 2 + state.panY;
  const taken = [];
  clear(layer);
  Object.assign(layer, { font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  for (const [radius, text] of state.layout.rings) {
    Object.assign(layer, { strokeStyle: "#8a8f9870", lineWidth: 1 });
    layer.beginPath();
    layer.arc(x, y, radius * unit(), 0, 2 * Math.PI);
    layer.stroke();
    drawText(text, x, y - radius * unit(), "#555b66");
    taken.push([x - 20, y - radius * unit(), 40]);
  }
  const chosen = state.selected >= 0 ? [state.selected, ...state.neighbours].filter(isShown) : [];
  Object.assign(layer, { strokeStyle: "#d9480f99", lineWidth: 1 });
  for (const id of chosen) drawLine(layer, state.selected, id);
  for (const id of state.hovered >= 0 ? [...chosen, state.hovered] : chosen) {
    layer.fillStyle = id === state.selected || id === state.hovered ? "#d9480f" : SHADES[shade(id)];
    drawDot(layer, id, Math.max(3, dotRadius(id) + 1));
  }
  drawNames(state.selected >= 0 ? chosen : state.layout.order, taken);
  state.marksDrawn = true;
}

function drawNames(candidates, taken) {
  Object.assign(markLayer, { font: "12px system-ui, sans-serif", textAlign: "left" });
  const most = taken.length + (state.selected >= 0 ? 40 : Math.min(80, 12 * state.zoom));
  let tried = 0;
  for (const id of candidates) {
    const x = screenX(id) + dotRadius(id) + 3, y = screenY(id);
    if (!isShown(id) || x < 0 || y < 0 || x > state.width || y > state.height) continue;
    if (taken.length >= most || ++tried > 3 * most) break;
    const text = names[id].length > 40 ? names[id].slice(0, 39) + "\u2026" : names[id];
    const width = markLayer.measureText(text).width;
    if (taken.some(([tx, ty, tw]) => Math.abs(ty - y) < 14 && x < tx + tw + 4 && tx < x + width + 4)) continue;
    taken.push([x, y, width]);
    drawText(text, x, y, "#1a1a1a");
  }
}
