// The search for how much of a gene each sample has.

import { MANY_DOCUMENTS, documentsFor } from "./documents.js";
import { bar, element, table } from "./dom.js";
import { readSequence } from "./pasted.js";
import { allSamples, samplesPanel } from "./samples_panel.js";
import { counted, number, plural } from "./words.js";

// With twenty letters in place of four, a much shorter match is no longer chance.
const SHORTEST_MATCH = 31;
const SHORTEST_PEPTIDE = 9;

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
 * @param {import("./samples_panel.js").Sample[]} samples
 * @param {number} length
 * @param {number} shortest
 * @returns {import("./search.js").Content}
 */
function coveragePanel(samples, length, shortest) {
  const grades = GRADES.map(([label, least]) => ({ label, least, count: 0 }));
  const unknown = { label: "Not searched", least: 0, count: 0 };
  for (const [, covered, allSearched] of samples) {
    const grade = grades.find(({ least }) => 100 * covered >= least * length);
    (grade && (allSearched || covered >= length) ? grade : unknown).count++;
  }
  if (unknown.count > 0) grades.push(unknown);
  /** @type {import("./dom.js").Column<(typeof grades)[0]>[]} */
  const columns = [
    ["Of the gene", "", ({ label }) => label],
    ["How many", "number", ({ count }) => number(count)],
    ["", "share", ({ count }) => bar(count / samples.length)],
  ];
  const caption = `A position counts if it lies in an exact match of at least ${counted(shortest, "letter")}.`;
  return { children: [element("p", "caption", caption), table(columns, grades, grades.length)] };
}

/**
 * The gene as it can match exactly: without gaps, and with the index's own T or U. An N would match
 * the gaps of poor assemblies, so it is made to match nothing, and is no part of the length.
 * @param {import("./search.js").Search} search
 */
async function readGene(search) {
  const { client } = search;
  const { nucleotides } = client.index;
  const { sequence, warnings: ofText } = await readSequence(search);
  const warnings = [...ofText];
  let gene = sequence.replace(/[-.]/g, "");
  if (nucleotides) {
    const [t, u] = (await client.ask("count", { pattern: ["T", "U"] })).rows.map(
      ({ count }) => count,
    );
    gene = gene.replaceAll("N", "!");
    if (t === 0 || u === 0) gene = gene.replace(/[TU]/g, u > 0 ? "U" : "T");
  }
  const length = gene.replaceAll("!", "").length;
  if (length < sequence.length)
    warnings.push(
      `Gaps${nucleotides ? " and Ns" : ""} are left out: ${number(sequence.length - length)} of ${number(sequence.length)} positions.`,
    );
  return { gene, length, leftOut: warnings };
}

/** @param {import("./search.js").Search} search */
export async function searchGene(search) {
  const { client, values } = search;
  const { gene, length, leftOut } = await readGene(search);
  const isProtein = !client.index.nucleotides && /[EFLPQ]/.test(gene);
  const shortest = search.number("min-length") || (isProtein ? SHORTEST_PEPTIDE : SHORTEST_MATCH);
  if (length < shortest)
    throw new Error(
      `this has ${counted(length, "letter")}, fewer than the shortest match; search for it as a pattern`,
    );
  const { rows, warnings } = await client.ask("cover", {
    pattern: gene,
    label: "query",
    "both-strands": values.has("both-strands"),
    "min-length": shortest,
    by: search.by,
    in: search.globs,
  });
  const least = Math.ceil((length * search.number("percent")) / 100);
  const total = rows.filter(({ covered }) => covered >= least).length;
  const rest = `${plural(total, search.groupNoun)} with at least ${search.number("percent")}% of these ${counted(length, "letter")}`;
  search.headline(total, rest, [...leftOut, ...warnings]);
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
  /** @type {import("./samples_panel.js").Sample[] | undefined} Both panels show them. */
  let known;
  const samples = async () => {
    const documents = await documentsFor(search);
    known ??= allSamples(
      search,
      documents,
      new Map(rows.map((row) => [row.document, row.covered])),
    );
    return known;
  };
  search.panel("Coverage", async () => coveragePanel(await samples(), length, shortest), {
    slow,
  });
  search.panel(
    "Samples",
    async () => samplesPanel(search, await samples(), { title: "Covered", least, whole: length }),
    { slow },
  );
}
