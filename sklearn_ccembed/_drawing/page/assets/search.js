// Finding a node by its name or its id, whatever the case, accents and punctuation.

import { data, nodeLabels, rankIn } from "./data.js";
import { button, byId, element } from "./dom.js";
import { absenceOf, goTo } from "./selection.js";
import { listen, state } from "./state.js";
import { tally } from "./widgets.js";

const MOST_MATCHES = 10;
// The looseness of a match that is exact but for punctuation: more than the place of any text.
const NEAR_MATCH = 3;

const searchBox = byId("search");
const matchList = byId("matches");
let searchable = null;
let activeMatch = 0;

// Letters that Unicode does not split into a plain one and an accent, as people type them.
const PLAIN_LETTERS = {
  "\u00f8": "o",
  "\u0142": "l",
  "\u0111": "d",
  "\u00f0": "d",
  "\u0127": "h",
  "\u0131": "i",
  "\u0167": "t",
  "\u014b": "n",
  "\u0259": "e",
  "\u00df": "ss",
  "\u00e6": "ae",
  "\u0153": "oe",
  "\u00fe": "th",
  "\u03c2": "\u03c3",
};

function lowered(text) {
  const bare = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return bare.replace(/[^ -~]/gu, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

const lettersOf = (text) => lowered(text).replace(/[^\p{L}\p{N}]/gu, "");

// What a node goes by, the user's own first. A table's label may be only the number of its row.
const textsOf = (id) => [data.rowIds?.[id], data.names[id], nodeLabels[id]].filter(Boolean);

// Each word must occur. A query of punctuation alone is looked for as it is.
function matchingIds(query) {
  const ids = [...data.names.keys()];
  const words = query.split(/\s+/).map(lettersOf).filter(Boolean);
  if (!words.length) return ids.filter((id) => data.names[id].includes(query));
  searchable ??= ids.map((id) => [...new Set(textsOf(id))].map(lettersOf).join(" "));
  return ids.filter((id) => words.every((word) => searchable[id].includes(word)));
}

// Exact matches come first, then those exact but for punctuation, and then the most central.
function bestMatches(query) {
  const typed = query.toLowerCase();
  const letters = lettersOf(query);
  const matches = matchingIds(query).map((id) => {
    const texts = textsOf(id);
    let looseness = texts.findIndex((text) => text.toLowerCase() === typed);
    if (looseness < 0) {
      looseness = searchable?.[id].split(" ").includes(letters) ? NEAR_MATCH : NEAR_MATCH + 1;
    }
    return { id, looseness, rank: rankIn(state.layout, id) || data.names.length };
  });
  matches.sort((a, b) => a.looseness - b.looseness || a.rank - b.rank);
  return matches.slice(0, MOST_MATCHES).map(({ id }) => id);
}

function showMatches(items) {
  matchList.replaceChildren(...items);
  searchBox.ariaExpanded = items.length > 0;
  markMatch(0);
}

function markMatch(place) {
  const options = [...matchList.querySelectorAll("button")];
  activeMatch = (place + options.length) % options.length;
  options.forEach((option, k) => (option.ariaSelected = k === activeMatch));
  searchBox.setAttribute("aria-activedescendant", options[activeMatch]?.id ?? "");
}

function clearSearch() {
  searchBox.value = "";
  showMatches([]);
}

function matchOption(id, place) {
  const choose = (event) => {
    clearSearch();
    goTo(id, event.shiftKey || state.adding);
  };
  const option = button(data.names[id], choose, {
    id: `match-${place}`,
    role: "option",
    tabIndex: -1,
  });
  const ownId = data.rowIds?.[id] || nodeLabels[id];
  const label = ownId === data.names[id] ? "" : ownId;
  option.append(tally([label, absenceOf(id)].filter(Boolean).join(", ")));
  return option;
}

searchBox.addEventListener("input", () => {
  const query = searchBox.value.trim();
  const items = query ? bestMatches(query).map(matchOption) : [];
  if (query && !items.length) items.push(element("div", {}, "No such node"));
  showMatches(items);
});

searchBox.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    markMatch(activeMatch + step);
  }
  if (event.key === "Enter") matchList.children[activeMatch]?.onclick?.(event);
  if (event.key === "Escape") {
    event.stopPropagation(); // Elsewhere it clears the selection.
    clearSearch();
  }
});

searchBox.addEventListener("focus", () => searchBox.select());
addEventListener("pointerdown", (event) => {
  if (!byId("finder").contains(event.target)) showMatches([]);
});
listen("layout", () => showMatches([]));
