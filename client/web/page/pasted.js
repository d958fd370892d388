// Reads sequences as people paste them: bare, as FASTA, from GenBank, or marked 5'-…-3'.

import { visible } from "./words.js";

const LONGEST_PATTERN = 150;
const PRIMER_LENGTHS = { least: 12, most: 45 };

/** @param {string} text */
function cleaned(text) {
  const bare = text.replace(/[\s\p{Cf}]/gu, "").replace(/^["“]|["”]$/g, "");
  const [, first, inner, last] =
    /^(?:([53])(?:['′’`´][-‐-―−]?|[-‐-―−]))?(.*?)(?:(?:[-‐-―−]([53])['′’`´]?)|([53])['′’`´])?$/su.exec(
      bare,
    ) ?? [];
  const backwards = first === "3" || last === "5" || /5['′’`´]$/.test(bare);
  return (backwards ? [...inner].reverse().join("") : inner).replace(/[a-z]+/g, (letters) =>
    letters.toUpperCase(),
  );
}

/**
 * The records of FASTA; or else null.
 * @param {string} text
 */
function recordsOf(text) {
  if (!text.startsWith(">")) return null;
  return text
    .split(/^[ \t]*>.*$/m)
    .slice(1)
    .map(cleaned);
}

/**
 * Two records, lines or words, which may be no sequences yet.
 * @param {string} text
 */
function partsOf(text) {
  const lines = text.split(/\s*[\n,;]\s*/);
  return recordsOf(text) ?? (lines.length > 1 ? lines : text.split(/\s+/)).map(cleaned);
}

/**
 * @param {string} sequence
 * @param {string} what
 */
function checked(sequence, what) {
  if (!sequence) throw new Error(`${what} has no letters`);
  const odd = /[^A-Z*.-]/u.exec(sequence);
  if (odd)
    throw new Error(
      `${what} has “${visible(odd[0])}” at position ${odd.index + 1}, which is no letter`,
    );
  return sequence;
}

/** @param {string} pasted */
export function readSequence(pasted) {
  const text = pasted.trim();
  const records = recordsOf(text);
  if (records && records.length > 1) {
    throw new Error(
      `this is ${records.length} records; the page takes one at a time, and the API any number`,
    );
  }
  // GenBank starts each line with its position.
  const unnumbered = text.replace(/^ORIGIN\s*\n|^\s*\d+\s+(?=[a-z])|\n\s*\/\/$/gim, "");
  return checked(records?.[0] ?? cleaned(unnumbered), "the sequence");
}

/** @param {string} pasted */
export function readPrimers(pasted) {
  const parts = partsOf(pasted.trim());
  if (parts.length !== 2) {
    throw new Error(
      "give two primers, each from 5′ to 3′: the forward one, and the reverse one after a space or on the next line",
    );
  }
  return [checked(parts[0], "the forward primer"), checked(parts[1], "the reverse primer")];
}

/**
 * @param {string} pasted
 * @returns {"pattern" | "primers" | "gene"}
 */
export function guessMode(pasted) {
  const parts = partsOf(pasted.trim());
  const { least, most } = PRIMER_LENGTHS;
  if (parts.length === 2 && parts.every(({ length }) => length >= least && length <= most))
    return "primers";
  return parts.join("").length > LONGEST_PATTERN ? "gene" : "pattern";
}
