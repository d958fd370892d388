// The search for one pattern, in sequences or in a graph.

import { allelesPanel } from "./alleles_panel.js";
import { align, marked, reverseComplement } from "./differences.js";
import { MANY_DOCUMENTS, documentsFor } from "./documents.js";
import { element, table } from "./dom.js";
import { wholeAnswer } from "./download.js";
import { readSequence } from "./pasted.js";
import { MOST_PLACES, PLACE_COLUMNS, positionsPanel } from "./positions_panel.js";
import { allSamples, samplesPanel } from "./samples_panel.js";
import { counted, number, plural, visible } from "./words.js";

/** @typedef {import("./positions_panel.js").Place & {distance: number, context?: string}} Hit */

const FLANK = 24;
const MOST_LISTED = 500;
const MANY_HITS = 20_000_000;

/**
 * @param {Hit} hit
 * @param {import("./differences.js").Comparison} comparison
 */
function inContext({ context = "", start, end, strand, distance }, comparison) {
  const begin = Math.min(FLANK, start);
  const parts = [
    context.slice(0, begin),
    context.slice(begin, begin + end - start),
    context.slice(begin + end - start),
  ];
  const [before, match, after] = strand === "-" ? parts.reverse().map(reverseComplement) : parts;
  return element(
    "span",
    "",
    element("span", "soft", before.padStart(FLANK)),
    marked(align(comparison, match, distance), "match"),
    element("span", "soft", after),
  );
}

/**
 * @param {import("./api.js").Client} client
 * @param {import("./api.js").Parameters} parameters
 * @param {import("./differences.js").Comparison} comparison
 * @param {number} total
 * @returns {Promise<import("./search.js").Content>}
 */
async function hitsPanel(client, parameters, comparison, total) {
  const context = client.has("extract") ? FLANK : 0;
  /** @type {{rows: Hit[]}} */
  const { rows } = await client.ask("locate", {
    ...parameters,
    limit: MOST_LISTED,
    context,
    sort: total <= MOST_LISTED,
  });
  /** @type {import("./dom.js").Column<Hit>[]} */
  const columns = [...PLACE_COLUMNS];
  if (context > 0)
    columns.push(["In the query's direction", "sequence", (hit) => inContext(hit, comparison)]);
  else columns.push(["Diff.", "number", ({ distance }) => String(distance)]);
  /** @param {Hit} hit */
  const bed = ({ document, start, end, distance, strand }) => [
    document,
    start,
    end,
    "query",
    distance,
    strand,
  ];
  const some =
    total > rows.length
      ? `${number(rows.length)} of the hits, with the fewest differences; the download has all, as BED. `
      : "";
  return {
    children: [
      element("p", "caption", `${some}Positions here count from 1.`),
      table(columns, rows, 10),
    ],
    download: wholeAnswer(client, "hits.bed", ["locate", parameters], bed),
  };
}

/** @param {import("./search.js").Search} search */
export async function searchPattern(search) {
  const { client, values } = search;
  const { nucleotides } = client.index;
  const { sequence: pattern, warnings: leftOut } = await readSequence(search);
  const errors = search.number("errors");
  const kind = values.get("kind") ?? "mismatches";
  const parameters = {
    pattern,
    label: "query",
    [kind]: errors,
    "exact-end": search.number("exact-end"),
    "both-strands": values.has("both-strands"),
    iupac: nucleotides,
    in: search.globs,
  };
  const comparison = { pattern, iupac: nucleotides, gaps: kind === "edits" };
  const { rows, warnings } = await client.ask("count", parameters);
  const total = rows[0].count;
  const nearness =
    errors > 0
      ? `with up to ${counted(errors, kind === "edits" ? "edit" : "mismatch")}`
      : "with no difference";
  search.headline(total, `${plural(total, "hit")} ${nearness}`, [...leftOut, ...warnings]);
  if (total === 0) {
    return search.suggest(
      "No document has this.",
      [`Allow ${counted(errors + 1, "difference")}`, { errors: String(errors + 1) }],
      nucleotides &&
        !values.has("both-strands") && ["Search both strands", { "both-strands": "1" }],
      pattern.length > 60 &&
        client.has("locate") && ["Look for its parts, as a gene", { mode: "gene" }],
    );
  }

  if (values.has("both-strands") && pattern === reverseComplement(pattern)) {
    search.remark("This is its own reverse complement, so each site is a hit on both strands.");
  }
  search.panel("Alleles", () => allelesPanel(client, parameters, comparison), {
    full: !client.has("locate"),
  });
  if (!client.has("locate"))
    return search.remark("This index was built to count only, so it cannot tell where.");
  const slow =
    (total > MANY_HITS || client.index.documents > MANY_DOCUMENTS) &&
    "With so many hits or documents, this takes a while.";
  const samples = async () => {
    const [documents, docs] = await Promise.all([
      documentsFor(search),
      client.ask("docs", { ...parameters, by: search.by }),
    ]);
    const counts = new Map(docs.rows.map((row) => [row.document, row.occurrences]));
    return samplesPanel(search, allSamples(search, documents, counts), { title: "Hits", least: 1 });
  };
  const positions = async () => {
    const [documents, hits] = await Promise.all([
      documentsFor(search),
      client.ask("locate", { ...parameters, limit: MOST_PLACES }),
    ]);
    return positionsPanel(documents, hits.rows, total > hits.rows.length);
  };
  search.panel("Samples", samples, { slow });
  search.panel("Positions", positions, { full: true, slow });
  search.panel("Hits", () => hitsPanel(client, parameters, comparison, total), { full: true });
}

/** @param {import("./search.js").Search} search */
export async function searchGraph(search) {
  const { client } = search;
  const parameters = { pattern: search.text.trim() };
  const { rows, warnings } = await client.ask("count", parameters);
  const total = rows[0].count;
  search.headline(total, `${plural(total, "vertex")} reached`, warnings);
  if (total === 0) return search.suggest("No path spells this.");
  if (!client.has("locate")) return;
  const vertices = async () => {
    const found = await client.ask("locate", { ...parameters, limit: MOST_LISTED });
    return {
      children: [
        total > found.rows.length &&
          element(
            "p",
            "caption",
            `${number(found.rows.length)} of the vertices; the download has all.`,
          ),
        table([["Vertex", "name", ({ vertex }) => visible(vertex)]], found.rows, 20),
      ],
      download: wholeAnswer(client, "vertices.txt", ["locate", parameters], ({ vertex }) => [
        vertex,
      ]),
    };
  };
  search.panel("Vertices", vertices, { full: true });
}
