// Making elements, and writing numbers.

export const byId = (id) => document.getElementById(id);

// Users' text reaches the page through textContent and the canvas only, never as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

export const counted = (n) => n.toLocaleString("en");
export const plural = (n, noun) => `${counted(n)} ${noun}${n === 1 ? "" : "s"}`;

const DIGITS = 4;
// Enough for a latitude to ten centimetres. A column of computed values would take all 17.
const MAX_DIGITS = 8;

export function spelled(value, digits = DIGITS) {
  if (typeof value === "string") return value;
  if (Number.isNaN(value)) return "";
  if (Math.abs(value) >= 10 ** digits) return String(Math.round(value));
  return String(Number(value.toPrecision(digits)));
}

// How many digits it takes to tell these numbers apart.
export function digitsFor(numbers) {
  const sorted = numbers.filter(Number.isFinite).sort();
  let digits = DIGITS;
  for (let k = 1; k < sorted.length && digits < MAX_DIGITS; k++) {
    if (sorted[k] === sorted[k - 1]) continue;
    const readAlike = () => spelled(sorted[k], digits) === spelled(sorted[k - 1], digits);
    while (digits < MAX_DIGITS && readAlike()) digits++;
  }
  return digits;
}

// A short number that parts the last value that stays from the first that goes, if one does.
export function thresholdBetween(stays, goes) {
  if (!Number.isFinite(stays - goes) || Number.isInteger(stays)) return stays;
  const sign = Math.sign(stays - goes);
  const exponent = Math.floor(Math.log10(Math.abs(stays)));
  for (let digits = DIGITS; digits < 16; digits++) {
    const lastPlace = 10 ** (exponent - digits + 1);
    const rounded = [stays, stays - sign * lastPlace].map((x) => Number(x.toPrecision(digits)));
    const found = rounded.find((x) => sign * goes < sign * x && sign * x <= sign * stays);
    if (found !== undefined) return found;
  }
  return stays;
}

export function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  return `${letters
    .slice(0, most - 1)
    .join("")
    .trimEnd()}\u2026`;
}

// The first few names, and how many more there are.
export function someOf(names, most = 3) {
  const listed = names.slice(0, most).join(", ");
  if (names.length <= most) return listed;
  return `${listed} and ${counted(names.length - most)} more`;
}
