// The view in the address's fragment, so that a link reopens it.
//
// Nodes go by their labels, layouts by their names, and communities by their leaders.
// Those hold if the data changes.

import { data, layoutAt, nodeLabels, unpack } from "./data.js";
import { legendIn } from "./filters.js";
import { finishMove, showLayout } from "./motion.js";
import { listen, noFilters, state } from "./state.js";
import { look } from "./view.js";

// Browsers limit how often an address may change.
const ADDRESS_DELAY_MS = 100;

// A community's number is chance, so it goes by a member, in a layout that has the community.
// Returns what the field is about, and its value. Null for any other kind of wedge.
function communityField(key) {
  const hasKey = (entry) => entry.key === key && !entry.isGrey;
  const placeIn = ({ wedges }) => (wedges?.areCommunities ? wedges.entries.findIndex(hasKey) : -1);
  const index = [state.index, ...data.layouts.keys()].find((k) => placeIn(data.layouts[k]) >= 0);
  if (index === undefined) return null;
  const layout = layoutAt(index);
  const classes = unpack(layout.wedges.classes);
  const place = placeIn(layout);
  // A table's clusters are named after features, and have no leader.
  const leader =
    layout.wedges.entries[place].leader ?? layout.order.find((row) => classes[row] === place);
  const subject = index === state.index ? "community" : `community in ${layout.name}`;
  return [subject, nodeLabels[layout.ids[leader]]];
}

function writeClass(fields, verb, id, key) {
  const [subject, value] = (id === "wedges" && communityField(key)) || [id, key];
  fields.append(`${verb} ${subject}`, value);
}

function writeFilters(fields) {
  const { classes, peel, weight, nodes } = state.filters;
  for (const [id, { alone, keys }] of classes) {
    for (const key of keys) writeClass(fields, alone ? "only" : "hide", id, key);
  }
  if (peel) fields.set("peel", peel.value);
  if (peel && !data.sequence) fields.set("of", data.layouts[peel.index].name);
  if (weight !== null) fields.set("weight", weight);
  for (const id of nodes) fields.append("without", nodeLabels[id]);
}

function fragment() {
  const fields = new URLSearchParams();
  const { zoom, centreX, centreY, color, size, group } = state;
  if (zoom !== 1 || centreX || centreY) {
    const rounded = [zoom, centreX, centreY].map((value) => Number(value.toPrecision(6)));
    fields.set("view", rounded.join("_"));
  }
  const named = {
    layout: state.index ? state.layout.name : null,
    from: data.layouts[state.baseline]?.name,
    focus: nodeLabels[state.focus],
    color,
    size,
    column: state.askedFor,
  };
  for (const [key, value] of Object.entries(named)) {
    if (typeof value === "string") fields.set(key, value);
  }
  if (state.sortSign < 0) fields.set("descending", state.sortedBy);
  else if (state.sortedBy !== "rank") fields.set("ascending", state.sortedBy);
  if (group !== null) writeClass(fields, "select", "wedges", group);
  writeFilters(fields);
  for (const id of state.selected) fields.append("node", nodeLabels[id]);
  return fields.toString();
}

// What a link names and the page lacks is passed over.
const numberIn = (text) => (text && Number.isFinite(Number(text)) ? Number(text) : null);

function indexNamed(name) {
  const index = data.layouts.findIndex((layout) => layout.name === name);
  return index < 0 ? null : index;
}

function idsIn(fields, key) {
  const ids = fields.getAll(key).map((label) => nodeLabels.indexOf(label));
  return [...new Set(ids)].filter((id) => id >= 0);
}

// The key of the wedge that a node is in, or undefined.
function wedgeKeyOf(label, index) {
  if (index === null) return undefined;
  const { wedges, rowOf } = layoutAt(index);
  const row = rowOf[nodeLabels.indexOf(label)];
  return wedges?.entries[unpack(wedges.classes)[row]]?.key;
}

// A link may give only the title of a legend whose ranges are the opened layout's own.
function legendIdFor(subject, key, index) {
  const hasKey = (layout, id) => legendIn(layout, id)?.entries.some((entry) => entry.key === key);
  if (data.layouts.some((layout) => hasKey(layout, subject))) return subject;
  const own = `${subject} in ${data.layouts[index].name}`;
  return hasKey(data.layouts[index], own) ? own : subject;
}

// The classes that a link names, each with its verb, the id of its legend, and its key.
function classesIn(fields, index) {
  const found = [];
  for (const [field, value] of fields) {
    const [, verb, subject] = field.match(/^(only|hide|select) (.*)$/s) ?? [];
    if (!verb) continue;
    const [isCommunity, name] = subject.match(/^community(?: in (.*))?$/s) ?? [];
    if (isCommunity) {
      const key = wedgeKeyOf(value, name === undefined ? index : indexNamed(name));
      if (key !== undefined) found.push({ verb, id: "wedges", key });
    } else {
      found.push({ verb, id: legendIdFor(subject, value, index), key: value });
    }
  }
  return found;
}

function readFilters(fields, classes) {
  const filters = noFilters();
  for (const { verb, id, key } of classes) {
    if (verb === "select") continue;
    if (!filters.classes.has(id))
      filters.classes.set(id, { alone: verb === "only", keys: new Set() });
    filters.classes.get(id).keys.add(key);
  }
  const value = numberIn(fields.get("peel"));
  const index = data.sequence ? 0 : indexNamed(fields.get("of"));
  if (value !== null && index !== null) filters.peel = { index, value };
  filters.weight = numberIn(fields.get("weight"));
  filters.nodes = new Set(idsIn(fields, "without"));
  return filters;
}

export function openAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const index = indexNamed(fields.get("layout")) ?? 0;
  const classes = classesIn(fields, index);
  Object.assign(state, {
    color: fields.get("color"),
    size: fields.get("size"),
    // Links of earlier releases give the group's key.
    group: classes.find(({ verb }) => verb === "select")?.key ?? fields.get("group"),
    adding: false,
    sortedBy: fields.get("descending") ?? fields.get("ascending") ?? "rank",
    sortSign: fields.has("descending") ? -1 : 1,
    askedFor: fields.get("column"),
    baseline: indexNamed(fields.get("from")),
    focus: idsIn(fields, "focus")[0] ?? null,
    selected: idsIn(fields, "node"),
    filters: readFilters(fields, classes),
  });
  showLayout(index);
  finishMove();
  const [zoom, x, y] = (fields.get("view") ?? "").split("_").map(numberIn);
  look({ zoom: zoom ?? 1, centreX: x ?? 0, centreY: y ?? 0 });
}

let addressTimer = 0;

listen("view style selection table", () => {
  clearTimeout(addressTimer);
  // A page inside a notebook has no address of its own.
  if (location.protocol === "about:") return;
  addressTimer = setTimeout(() => {
    if (fragment() !== location.hash.slice(1)) history.replaceState(null, "", `#${fragment()}`);
  }, ADDRESS_DELAY_MS);
});
addEventListener("hashchange", openAddress);
