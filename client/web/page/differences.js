// Marks how a matched text differs from its pattern.

import { element } from "./dom.js";

/**
 * A column of an alignment. A gap is the empty string.
 * @typedef {{pattern: string, text: string, same: boolean}} Pair
 */

/**
 * @typedef {object} Comparison
 * @property {string} pattern
 * @property {boolean} iupac
 * @property {boolean} gaps
 */

// A code's place here has a bit for each of its bases: A, C, G and T.
const CODES = "-ACMGRSVTWYHKDBN";
const COMPLEMENTS = "-TGKCYSBAWRDMHVN";
const LONGEST_SHOWN_WHOLE = 60;
const SHOWN_BESIDE_A_CUT = 8;

/** @param {string} letter */
function basesOf(letter) {
  return Math.max(CODES.indexOf({ U: "T", I: "N" }[letter] ?? letter), 0);
}

/** @param {string} sequence */
export function reverseComplement(sequence) {
  const complement = [...sequence]
    .reverse()
    .map((letter) => (basesOf(letter) ? COMPLEMENTS[basesOf(letter)] : letter))
    .join("");
  return sequence.includes("U") ? complement.replaceAll("T", "U") : complement;
}

/**
 * @param {Comparison} comparison
 * @param {string} text
 * @param {number} distance Only this many diagonals on each side need looking at.
 * @returns {Pair[]}
 */
export function align({ pattern, iupac, gaps }, text, distance) {
  /** @type {(i: number, j: number) => Pair} */
  const pair = (i, j) => {
    const bases = iupac ? basesOf(text[j]) : 0;
    const same = pattern[i] === text[j] || (bases !== 0 && (bases & ~basesOf(pattern[i])) === 0);
    return { pattern: pattern[i], text: text[j], same };
  };
  const band = gaps ? distance : 0;
  const width = 2 * band + 1;
  // The edits between the first i letters of the pattern and the first j of the text.
  const costs = new Uint16Array((pattern.length + 1) * width);
  /** @type {(i: number, j: number) => number} */
  const cost = (i, j) =>
    i < 0 || j < 0 || Math.abs(j - i) > band
      ? Number.POSITIVE_INFINITY
      : costs[i * width + j - i + band];
  /** @type {(i: number, j: number) => number} */
  const diagonal = (i, j) =>
    i > 0 && j > 0
      ? cost(i - 1, j - 1) + (pair(i - 1, j - 1).same ? 0 : 1)
      : Number.POSITIVE_INFINITY;
  for (let i = 0; i <= pattern.length; i++) {
    for (let j = Math.max(i - band, i === 0 ? 1 : 0); j <= Math.min(i + band, text.length); j++) {
      costs[i * width + j - i + band] = Math.min(
        diagonal(i, j),
        cost(i - 1, j) + 1,
        cost(i, j - 1) + 1,
      );
    }
  }
  const pairs = [];
  for (let i = pattern.length, j = text.length; i > 0 || j > 0; ) {
    if (i > 0 && j > 0 && cost(i, j) === diagonal(i, j)) pairs.push(pair(--i, --j));
    else if (j === 0 || cost(i, j) === cost(i - 1, j) + 1)
      pairs.push({ pattern: pattern[--i], text: "", same: false });
    else pairs.push({ pattern: "", text: text[--j], same: false });
  }
  return pairs.reverse();
}

/**
 * The text with its differences marked. In a long one, long stretches without any are left out.
 * @param {Pair[]} pairs
 */
export function marked(pairs, className = "") {
  const shown = element("span", className);
  let run = "";
  let position = 0;
  const endRun = () => {
    const cut = pairs.length > LONGEST_SHOWN_WHOLE && run.length > 3 * SHOWN_BESIDE_A_CUT;
    const left = element("span", "soft", `…${run.length - 2 * SHOWN_BESIDE_A_CUT}…`);
    shown.append(
      ...(cut ? [run.slice(0, SHOWN_BESIDE_A_CUT), left, run.slice(-SHOWN_BESIDE_A_CUT)] : [run]),
    );
    run = "";
  };
  for (const { pattern, text, same } of pairs) {
    if (pattern) position++;
    if (same) {
      run += text;
      continue;
    }
    endRun();
    const mark = element("mark", pattern ? "" : "inserted", text || "-");
    mark.title = pattern
      ? `${pattern} at ${position} is ${text || "deleted"}`
      : `${text} is inserted after ${position}`;
    shown.append(mark);
  }
  endRun();
  return shown;
}
