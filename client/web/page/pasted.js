// The sequences in the search box. The server reads them, by the rules that it has for files.

import { ApiError } from "./api.js";

/** @typedef {{sequences: string[], warnings: string[]}} Pasted */

const LONGEST_PATTERN = 150;
const LONGEST_PEPTIDE = 50;

/** @type {{key: string, pasted: Pasted} | null} Guessing the mode and searching read one text. */
let last = null;

/**
 * @param {import("./api.js").Client} client
 * @param {string} text
 * @returns {Promise<Pasted>} In upper case.
 */
async function read(client, text) {
  const key = JSON.stringify([client.index.identity, text]);
  if (last?.key === key) return last.pasted;
  const { rows, notes } = await client.ask("read", { text }).catch((error) => {
    if (!(error instanceof ApiError) || error.code !== "INVALID_ARGUMENT") throw error;
    throw new Error(error.message.replace(/'([^']*)'/g, "“$1”"));
  });
  const sequences = rows.map(({ sequence }) => sequence.toUpperCase());
  last = { key, pasted: { sequences, warnings: notes } };
  return last.pasted;
}

/** @param {import("./search.js").Search} search */
export async function readSequence({ client, text }) {
  const { sequences, warnings } = await read(client, text);
  if (sequences.length === 1) return { sequence: sequences[0], warnings };
  throw new Error(
    `this is ${sequences.length} sequences; the page takes one at a time or a primer pair, and the API any number`,
  );
}

/** @param {import("./search.js").Search} search */
export async function readPrimers({ client, text }) {
  const primers = await read(client, text);
  if (primers.sequences.length === 2) return primers;
  throw new Error(
    "give two primers, each from 5′ to 3′: the forward one, and the reverse one after a comma or on the next line",
  );
}

/**
 * @param {import("./api.js").Client} client
 * @param {string} text
 * @returns {Promise<"pattern" | "primers" | "gene">}
 */
export async function guessMode(client, text) {
  const { sequences } = await read(client, text);
  if (sequences.join("").length > (client.index.nucleotides ? LONGEST_PATTERN : LONGEST_PEPTIDE))
    return "gene";
  return sequences.length === 2 ? "primers" : "pattern";
}
