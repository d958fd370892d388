// The search for how much of a gene each sample has.

import { MANY_DOCUMENTS, documentsFor } from "./documents.js";
import { bar, element, table } from "./dom.js";
import { readSequence } from "./pasted.js";
import { allSamples, samplesPanel } from "./samples_panel.js";
import { counted, number, plural } from "./words.js";

/** @type {[label: string, leastPercent: number][]} */
const GRADES = [
  ["All", 100],
  ["99% to 100%", 99],
  ["95% to 99%", 95],
  ["90% to 95%", 90],
  ["75% to 90%", 75],
  ["50% to 75%", 50],
  ["Under 50%", Number.MIN_VALUE],
  ["None", 0],
];

/**
 * @param {import("./search.js").Search} search
 * @param {import("./samples_panel.js").Sample[]} samples
 * @param {number} length
 * @returns {import("./search.js").Content}
 */
function coveragePanel(search, samples, length) {
  const grades = GRADES.map(([label, least]) => ({ label, least, count: 0 }));
  for (const [, covered] of samples) {
    const grade = grades.find(({ least }) => 100 * covered >= least * length);
    if (grade) grade.count++;
  }
  /** @type {import("./dom.js").Column<(typeof grades)[0]>[]} */
  const columns = [
    ["Of the gene", "", ({ label }) => label],
    ["How many", "number", ({ count }) => number(count)],
    ["", "share", ({ count }) => bar(count / samples.length)],
  ];
  const caption = `A position counts if it lies in an exact match of at least ${counted(search.number("min-length"), "letter")}.`;
  return { children: [element("p", "caption", caption), table(columns, grades)] };
}

/** @param {import("./search.js").Search} search */
export async function searchGene(search) {
  const { client, values } = search;
  const gene = readSequence(search.text);
  const shortest = search.number("min-length");
  const { rows, warnings, identity } = await client.ask("cover", {
    pattern: gene,
    label: "query",
    "both-strands": values.has("both-strands"),
    "min-length": shortest,
    by: search.by,
    in: search.globs,
  });
  const least = Math.ceil((gene.length * search.number("percent")) / 100);
  const total = rows.filter(({ covered }) => covered >= least).length;
  const rest = `${plural(total, search.groupNoun)} with at least ${search.number("percent")}% of these ${counted(gene.length, "letter")}`;
  search.headline(total, rest, warnings);
  if (rows.length === 0) {
    return search.suggest(
      `No document shares ${counted(shortest, "letter")} in a row with this.`,
      shortest > 21 && ["Try matches of 21", { "min-length": "21" }],
      client.index.nucleotides &&
        !values.has("both-strands") && ["Search both strands", { "both-strands": "1" }],
    );
  }
  const slow =
    client.index.documents > MANY_DOCUMENTS && "With so many documents, this takes a while.";
  const samples = async () =>
    allSamples(
      search,
      await documentsFor(search, identity),
      new Map(rows.map((row) => [row.document, row.covered])),
    );
  search.panel("Coverage", async () => coveragePanel(search, await samples(), gene.length), {
    slow,
  });
  search.panel(
    "Samples",
    async () =>
      samplesPanel(search, await samples(), { title: "Covered", least, whole: gene.length }),
    { slow },
  );
}
