// The distinct strings that matched, with their differences and frequencies.

import { align, marked } from "./differences.js";
import { bar, element, table } from "./dom.js";
import { wholeAnswer } from "./download.js";
import { counted, number, percent } from "./words.js";

/** @typedef {{text: string, distance: number, occurrences: number}} Allele */

const MOST_ALLELES = 1000;

/**
 * @param {import("./api.js").Client} client
 * @param {import("./api.js").Parameters} parameters
 * @param {import("./differences.js").Comparison} comparison
 * @returns {Promise<import("./search.js").Content>}
 */
export async function allelesPanel(client, parameters, comparison, fileName = "alleles.tsv") {
  /** @type {{rows: Allele[], cut: boolean}} */
  const { rows, cut } = await client.ask(
    "alleles",
    { ...parameters, limit: MOST_ALLELES + 1 },
    MOST_ALLELES,
  );
  if (rows.length === 0) return { children: [element("p", "soft", "It has no site.")] };
  const total = cut
    ? (await client.ask("count", parameters)).rows[0].count
    : rows.reduce((sum, { occurrences }) => sum + occurrences, 0);
  const amount = cut
    ? `The ${number(MOST_ALLELES)} most frequent`
    : counted(rows.length, "distinct sequence");
  /** @type {import("./dom.js").Column<Allele>[]} */
  const columns = [
    ["Sequence", "sequence", ({ text, distance }) => marked(align(comparison, text, distance))],
    ["Diff.", "number", ({ distance }) => String(distance)],
    ["Hits", "number", ({ occurrences }) => number(occurrences)],
    ["Share", "number", ({ occurrences }) => percent(occurrences / total)],
    ["", "share", ({ occurrences }) => bar(occurrences / total)],
  ];
  /** @param {Allele} allele */
  const cells = ({ text, distance, occurrences }) => [text, distance, occurrences];
  return {
    children: [
      element("p", "caption", `${amount}, read in the query's direction.`),
      table(columns, rows, 9),
    ],
    download: wholeAnswer(client, fileName, ["alleles", parameters], cells, [
      ["text", "distance", "occurrences"],
    ]),
  };
}
