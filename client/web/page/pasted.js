// Reads sequences as people paste them: bare, as FASTA, from GenBank, a spreadsheet or a paper.
// Whatever it leaves out, it says so; and what it cannot make sense of, it refuses.

import { visible } from "./words.js";

/** @typedef {{sequences: string[], warnings: string[]}} Pasted */

const LONGEST_PATTERN = 150;
// Beside a sequence, a shorter word is a name, even if it could be bases.
const SHORTEST_BESIDE_NAMES = 10;
// Primers are shorter than the lines of a wrapped sequence.
const SHORTEST_LINE = 50;
const MARKED = /(?<![\w'])([53])(?:'-?|-) *([^'\n]*?)(?: *-? *[53]'|-[53](?!\w))/g;

/** @param {string} text */
function inAscii(text) {
  return text
    .replace(/[\p{Cf}"“”]/gu, "")
    .replace(/[′‘’`´ʹʼ]/g, "'")
    .replace(/[‐-―−]/g, "-")
    .replace(/\r\n?/g, "\n")
    .replace(/[^\S\n\t]/g, " ")
    .trim();
}

/**
 * The place of the first character that no sequence has, or -1.
 * @param {string} word
 * @param {boolean} nucleotides
 */
function oddPlace(word, nucleotides) {
  return word.search(nucleotides ? /[^ACGTUIRYSWKMBDHVNX*.-]/i : /[^A-Z*.-]/i);
}

/**
 * Whether all have one length, but for a shorter last one.
 * @param {string[]} pieces
 */
function areEven(pieces) {
  const { length } = pieces[0];
  return pieces.every(
    (piece, i) => piece.length === length || (i === pieces.length - 1 && piece.length < length),
  );
}

/**
 * The words of a line, in which codons or blocks of ten count as one.
 * @param {string} line
 */
function wordsOf(line) {
  return line.split(/[\t,;:=]/).flatMap((cell) => {
    const words = cell.split(" ").filter(Boolean);
    const first = words.findIndex(
      (word, i) =>
        i < 3 &&
        word.length <= 10 &&
        words.length - i > (word.length === 10 ? 1 : 2) &&
        areEven(words.slice(i)),
    );
    return first < 0 ? words : [...words.slice(0, first), words.slice(first).join("")];
  });
}

/**
 * @param {string} text
 * @param {boolean} nucleotides
 * @returns {{sequences: string[], names: string[]}}
 */
function takeApart(text, nucleotides) {
  if (text.startsWith(">")) return { sequences: text.split(/^[ \t]*>.*$/m).slice(1), names: [] };
  const records = [...text.matchAll(/^ORIGIN\b.*\n([^/]*)/gm)].map(([, letters]) => letters);
  if (records.length === 0 && /^\d+ +[a-z]{10} /i.test(text))
    records.push(text.replace(/\/\/$/, ""));
  if (records.length > 0)
    return { sequences: records.map((letters) => letters.replace(/^ *\d+ /gm, "")), names: [] };

  const marked = [...text.matchAll(MARKED)].map(([, end, letters]) =>
    end === "3" ? [...letters].reverse().join("") : letters,
  );
  if (marked.length > 0)
    return {
      sequences: marked,
      names: text
        .replace(MARKED, " ")
        .split(/[\s,;:=]+/)
        .filter(Boolean),
    };

  const lines = text
    .split("\n")
    .map(wordsOf)
    .filter((words) => words.length > 0);
  /** @param {string} word */
  const isLong = (word) => word.length >= SHORTEST_BESIDE_NAMES && oddPlace(word, nucleotides) < 0;
  const start = lines.findIndex((words) => words.length === 1 && words[0].length >= SHORTEST_LINE);
  const wrapped = lines.slice(start).map((words) => words.join(""));
  if (
    start >= 0 &&
    areEven(wrapped) &&
    !lines.slice(0, start).flat().some(isLong) &&
    wrapped.join("").length > 2 * SHORTEST_LINE
  ) {
    return { sequences: [wrapped.join("")], names: lines.slice(0, start).flat() };
  }
  const words = lines.flat();
  if (!words.some(isLong)) return { sequences: words, names: [] };
  // A long word that is mostly bases is a sequence with a fault in it, rather than a name.
  /** @param {string} word */
  const isSequence = (word) => isLong(word) || /[ACGTU]{10}/i.test(word);
  return { sequences: words.filter(isSequence), names: words.filter((word) => !isSequence(word)) };
}

/**
 * @param {string} pasted
 * @param {boolean} nucleotides
 * @returns {Pasted} In upper case.
 */
function read(pasted, nucleotides) {
  const { sequences, names } = takeApart(inAscii(pasted), nucleotides);
  const checked = sequences.map((spaced) => {
    const sequence = spaced.replace(/\s/g, "");
    if (!sequence) throw new Error("a sequence here has no letters");
    const odd = oddPlace(sequence, nucleotides);
    if (odd < 0) return sequence.toUpperCase();
    const around = visible(sequence.slice(Math.max(odd - 15, 0), odd + 15));
    throw new Error(
      `“${visible(sequence[odd])}” in “${around}” is no ${nucleotides ? "base" : "letter"}; leave out any label or dye`,
    );
  });
  const left = visible(names.join(" ").slice(0, 200));
  return {
    sequences: checked,
    warnings: names.length > 0 ? [`This was taken for names, and left out: ${left}`] : [],
  };
}

/**
 * @param {string} pasted
 * @param {boolean} nucleotides
 */
export function readSequence(pasted, nucleotides) {
  const { sequences, warnings } = read(pasted, nucleotides);
  if (sequences.length === 1) return { sequence: sequences[0], warnings };
  throw new Error(
    `this is ${sequences.length} sequences; the page takes one at a time or a primer pair, and the API any number`,
  );
}

/** @param {string} pasted */
export function readPrimers(pasted) {
  const primers = read(pasted, true);
  if (primers.sequences.length === 2) return primers;
  throw new Error(
    "give two primers, each from 5′ to 3′: the forward one, and the reverse one after a space or on the next line",
  );
}

/**
 * @param {string} pasted
 * @param {boolean} nucleotides
 * @returns {"pattern" | "primers" | "gene"}
 */
export function guessMode(pasted, nucleotides) {
  const { sequences } = takeApart(inAscii(pasted), nucleotides);
  if (sequences.join("").replace(/\s/g, "").length > LONGEST_PATTERN) return "gene";
  return sequences.length === 2 ? "primers" : "pattern";
}
