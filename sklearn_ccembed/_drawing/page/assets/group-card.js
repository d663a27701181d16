// The card of a wedge: its size, its leaders, its ties to the others, and who carries those.

import { unpack } from "./data.js";
import { button, counted, element, plural, spelled } from "./dom.js";
import { hasFilters, isolateClass, isSwitchedOff, toggleClass } from "./filters.js";
import { tiesOf } from "./graph.js";
import { groupPlace, membersOf } from "./selection.js";
import { state } from "./state.js";
import {
  actions,
  cardTitle,
  chips,
  factList,
  groupName,
  heading,
  longList,
  note,
  rowButton,
  swatch,
  tally,
} from "./widgets.js";

const MOST_LEADERS = 5;
const MOST_CARRIERS = 3;

// For each wedge: the ties from this one to it, their summed weight, and each own node's number.
function tiesFrom(place) {
  const { wedges } = state.layout;
  const classes = unpack(wedges.classes);
  const { lower, higher, weights } = tiesOf(state.layout);
  const found = wedges.entries.map((entry) => ({ entry, count: 0, sum: 0, carriers: new Map() }));
  const add = (own, other, tie) => {
    const toGroup = found[classes[other]];
    toGroup.count++;
    toGroup.sum += weights?.[tie] ?? 0;
    toGroup.carriers.set(own, (toGroup.carriers.get(own) ?? 0) + 1);
  };
  for (let tie = 0; tie < lower.length; tie++) {
    if (classes[lower[tie]] === place) add(lower[tie], higher[tie], tie);
    else if (classes[higher[tie]] === place) add(higher[tie], lower[tie], tie);
  }
  return found;
}

// Lengths do not add up to anything.
function tieCountText({ count, sum }) {
  const { weights } = state.layout.graph;
  if (weights?.kind !== "strength" || !count) return plural(count, "tie");
  return `${plural(count, "tie")}, ${weights.title} ${spelled(sum)}`;
}

const countedNode = (row, text) => element("span", {}, rowButton(row), tally(text));

function carrierList(carriers) {
  const { rank } = state.layout;
  const sorted = [...carriers].sort(([a, ofA], [b, ofB]) => ofB - ofA || rank[a] - rank[b]);
  const partsOf = ([row, count]) => [countedNode(row, `(${counted(count)})`)];
  const list = longList(sorted, partsOf, "list carriers", MOST_CARRIERS);
  list.prepend(element("li", {}, tally("through")));
  return list;
}

function tiesToOthers(others) {
  if (!others.length) return [];
  const partsOf = (toGroup) => [
    groupName(state.layout.wedges, toGroup.entry),
    tally(tieCountText(toGroup)),
    carrierList(toGroup.carriers),
  ];
  const list = longList(others, partsOf);
  list.id = "group-ties";
  return [heading("Ties to the other groups"), list];
}

export function groupCard() {
  const { wedges, rank, ids } = state.layout;
  const place = groupPlace();
  if (place < 0) return [cardTitle("Group"), note(`This group is not in ${state.layout.name}.`)];
  const entry = wedges.entries[place];
  const members = membersOf(place);
  const ties = tiesFrom(place);
  const others = ties.filter(({ count }, k) => count && k !== place);
  others.sort((a, b) => b.count - a.count);
  const outside = {
    count: others.reduce((total, { count }) => total + count, 0),
    sum: others.reduce((total, { sum }) => total + sum, 0),
  };
  const leaders = [...members.slice(0, MOST_LEADERS)];
  const leaderList = chips(...leaders.map((row) => countedNode(row, `rank ${counted(rank[row])}`)));
  leaderList.id = "leaders";
  const toggling = isSwitchedOff(wedges, entry) ? "Show" : "Hide";
  return [
    cardTitle(swatch(entry), `${wedges.title}: ${entry.text}`),
    actions(
      button("Show alone", () => isolateClass(wedges, entry.key), { id: "alone" }),
      button(toggling, () => toggleClass(wedges, entry.key), { id: "hide" }),
    ),
    factList([
      ["size", `${counted(members.length)} of ${plural(ids.length, "node")}`],
      ["inside", tieCountText(ties[place])],
      ["to others", tieCountText(outside)],
    ]),
    ...(hasFilters() ? [note("These figures ignore the filters.")] : []),
    heading("Leaders"),
    leaderList,
    ...tiesToOthers(others),
  ];
}
