// What the pointer, the search box, the slider and the layout switch do.
// Names reach the page through textContent and the canvas only, never as markup.

const tooltip = byId("tooltip"), search = byId("search"), matches = byId("matches");
const peel = byId("peel"), chooser = byId("layout"), play = byId("play");
const count = (n) => n.toLocaleString("en");

function report() {
  const { layout, selected, neighbours } = state;
  const nodes = state.count < layout.order.length ? `${count(state.count)} of ` : "";
  let text = `${nodes}${count(layout.order.length)} nodes, ${count(layout.edges.length / 2)} edges. Rings: ${layout.measure}.`;
  if (selected >= 0) text += ` ${names[selected]} has ${count(neighbours.length)} neighbour${neighbours.length === 1 ? "" : "s"}.`;
  byId("status").textContent = text;
}

function select(id) {
  const { edges, value } = state.layout;
  state.selected = id >= 0 && isShown(id) ? id : -1;
  state.neighbours = [];
  for (let k = 0; k < edges.length && state.selected >= 0; k++) {
    if (edges[k] === id) state.neighbours.push(edges[k ^ 1]);
  }
  state.neighbours.sort((a, b) => value[b] - value[a]);
  stage.classList.toggle("selecting", state.selected >= 0);
  report();
  redraw(false);
}

function applyPeel() {
  const { outer, inner, order } = state.layout;
  state.limit = outer - (peel.value / 100) * (outer - inner) + 1e-9;
  state.count = order.reduce((sum, id) => sum + isShown(id), 0);
  select(state.selected);
  redraw();
}

function nodeAt(x, y) {
  let best = -1, least = 10 ** 2;
  for (const id of state.layout.order) {
    const square = (screenX(id) - x) ** 2 + (screenY(id) - y) ** 2;
    if (square < least && isShown(id)) [best, least] = [id, square];
  }
  return best;
}

function hover(id) {
  tooltip.hidden = id < 0;
  stage.style.cursor = id < 0 ? "" : "pointer";
  if (id >= 0) {
    const { measure, value, rank, order } = state.layout;
    tooltip.textContent = `${names[id]}\n${measure}: ${Number(value[id].toPrecision(4))}\nrank ${count(rank[id])} of ${count(order.length)}`;
    tooltip.style.left = `${Math.max(0, Math.min(screenX(id) + 12, state.width - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${Math.max(0, Math.min(screenY(id) + 12, state.height - tooltip.offsetHeight - 4))}px`;
  }
  if (id !== state.hovered) redraw(false);
  state.hovered = id;
}

function zoomAt(x, y, factor) {
  const zoom = Math.min(2000, Math.max(0.3, state.zoom * factor)), change = zoom / state.zoom;
  state.panX = (state.panX - (x - state.width / 2)) * change + x - state.width / 2;
  state.panY = (state.panY - (y - state.height / 2)) * change + y - state.height / 2;
  state.zoom = zoom;
  hover(-1);
  viewChanged();
}

const pointers = new Map();
let dragged = 0;

function pointOf(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

stage.addEventListener("pointerdown", (event) => {
  stage.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pointOf(event));
  dragged = 0;
});
stage.addEventListener("pointermove", (event) => {
  const [x, y] = pointOf(event), last = pointers.get(event.pointerId);
  if (!last) return hover(nodeAt(x, y));
  const other = [...pointers.values()].find((point) => point !== last);
  pointers.set(event.pointerId, [x, y]);
  dragged += Math.hypot(x - last[0], y - last[1]);
  if (other) {
    const from = (px, py) => Math.hypot(px - other[0], py - other[1]) || 1;
    return zoomAt(...other, from(x, y) / from(...last));
  }
  state.panX += x - last[0];
  state.panY += y - last[1];
  hover(-1);
  viewChanged();
});
stage.addEventListener("pointerup", (event) => {
  if (pointers.delete(event.pointerId) && dragged < 4) select(nodeAt(...pointOf(event)));
});
stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
stage.addEventListener("pointerleave", () => hover(-1));
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoomAt(...pointOf(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
}, { passive: false });

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
let plainNames;

function goTo(id) {
  if (!isShown(id)) peel.value = 0;
  applyPeel();
  state.panX = -state.x[id] * unit() * (state.zoom > 1);
  state.panY = state.y[id] * unit() * (state.zoom > 1);
  matches.replaceChildren();
  select(id);
  hover(id);
}

search.addEventListener("input", () => {
  plainNames ??= names.map(plain);
  const wanted = plain(search.value.trim());
  const found = wanted ? [...state.layout.order.filter((id) => plainNames[id].includes(wanted))] : [];
  found.sort((a, b) => (plainNames[b] === wanted) - (plainNames[a] === wanted));
  matches.replaceChildren(...found.slice(0, 10).map((id) =>
    Object.assign(document.createElement("button"), { textContent: names[id], onclick: () => goTo(id) })));
  if (wanted && !found.length) {
    matches.append(Object.assign(document.createElement("div"), { textContent: "No such node" }));
  }
});
search.addEventListener("keydown", (event) => event.key === "Enter" && matches.firstChild?.click());
document.addEventListener("keydown", (event) => event.key === "Escape" && select(-1));
peel.addEventListener("input", applyPeel);

byId("reset").addEventListener("click", () => {
  Object.assign(state, { zoom: 1, panX: 0, panY: 0, selected: -1 });
  peel.value = 0;
  applyPeel();
});

let timer = 0;

function showLayout(index) {
  chooser.selectedIndex = index;
  hover(-1);
  matches.replaceChildren();
  startMove(layoutAt(index));
  applyPeel();
}

function stop() {
  clearInterval(timer);
  timer = 0;
  play.textContent = "Play";
}

function step() {
  showLayout((chooser.selectedIndex + 1) % data.layouts.length);
  if (chooser.selectedIndex === data.layouts.length - 1) stop();
}

chooser.append(...data.layouts.map((layout) => new Option(layout.name)));
chooser.addEventListener("change", () => {
  stop();
  showLayout(chooser.selectedIndex);
});
play.addEventListener("click", () => {
  if (timer) return stop();
  play.textContent = "Pause";
  timer = setInterval(step, MOVE_MS + 500);
  step();
});
byId("switch").hidden = data.layouts.length < 2;

new ResizeObserver(() => {
  state.width = stage.clientWidth;
  state.height = stage.clientHeight;
  for (const layer of [edgeLayer, nodeLayer, markLayer]) {
    layer.canvas.width = state.width * devicePixelRatio;
    layer.canvas.height = state.height * devicePixelRatio;
    layer.scale(devicePixelRatio, devicePixelRatio);
  }
  redraw();
}).observe(stage);
applyPeel();
