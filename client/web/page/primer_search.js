// The search for the products of a primer pair.

import { allelesPanel } from "./alleles_panel.js";
import { MANY_DOCUMENTS, documentsFor, tally } from "./documents.js";
import { element, table } from "./dom.js";
import { wholeAnswer } from "./download.js";
import { readPrimers } from "./pasted.js";
import { PLACE_COLUMNS, positionsPanel } from "./positions_panel.js";
import { allSamples, samplesPanel } from "./samples_panel.js";
import { counted, number, plural } from "./words.js";

/** @typedef {import("./positions_panel.js").Place & {name: string, mismatches: number}} Product */

const MOST_PRODUCTS = 1_000_000;
const LONGEST_WITHOUT_TAIL = 35;

/** @param {Product[]} products */
function lengthsOf(products) {
  const lengths = products.map(({ start, end }) => end - start);
  const least = lengths.reduce((one, other) => Math.min(one, other));
  const most = lengths.reduce((one, other) => Math.max(one, other));
  return ` of ${least === most ? "" : `${number(least)} to `}${number(most)} bases`;
}

/**
 * @param {import("./api.js").Client} client
 * @param {import("./api.js").Parameters} parameters
 * @param {Product[]} products
 * @returns {import("./search.js").Content}
 */
function productsPanel(client, parameters, products) {
  /** @type {import("./dom.js").Column<Product>[]} */
  const columns = [
    ...PLACE_COLUMNS,
    ["Length", "number", ({ start, end }) => number(end - start)],
    ["Diff.", "number", ({ mismatches }) => String(mismatches)],
  ];
  /** @param {Product} product */
  const bed = ({ document, start, end, name, mismatches, strand }) => [
    document,
    start,
    end,
    name,
    mismatches,
    strand,
  ];
  return {
    children: [
      element("p", "caption", "With both primers. Positions here count from 1."),
      table(columns, products),
    ],
    download: wholeAnswer(client, "products.bed", ["amplicon", parameters], bed),
  };
}

/** @param {import("./search.js").Search} search */
export async function searchPrimers(search) {
  const { client } = search;
  const { sequences, warnings: leftOut } = await readPrimers(search);
  const primers = sequences.map((primer) => primer.slice(-search.number("anneal")));
  const mismatches = search.number("errors");
  const tolerance = { mismatches, "exact-end": search.number("exact-end"), in: search.globs };
  const parameters = { ...tolerance, pattern: primers, "max-length": search.number("max-length") };
  /** @type {import("./api.js").Origin & {rows: Product[], cut: boolean}} */
  const { rows, cut, warnings } = await client.ask("amplicon", parameters, MOST_PRODUCTS);
  if (cut)
    throw new Error(
      `this pair has over ${number(MOST_PRODUCTS)} products; allow fewer mismatches, or only shorter products`,
    );
  search.headline(
    rows.length,
    plural(rows.length, "product") + (rows.length > 0 ? lengthsOf(rows) : ""),
    [...leftOut, ...warnings],
  );

  for (const [place, which] of ["Forward", "Reverse"].entries()) {
    const pattern = primers[place];
    const sites = { ...tolerance, pattern, iupac: true, "both-strands": true };
    search.panel(`${which} primer's sites`, () =>
      allelesPanel(
        client,
        sites,
        { pattern, iupac: true, gaps: false },
        `${which.toLowerCase()}-alleles.tsv`,
      ),
    );
  }
  if (rows.length === 0) {
    return search.suggest(
      `No two sites face each other within ${counted(parameters["max-length"], "base")}. Below are those of each primer, which must be written from 5′ to 3′.`,
      [`Allow ${counted(mismatches + 1, "difference")}`, { errors: String(mismatches + 1) }],
      primers.some(({ length }) => length > LONGEST_WITHOUT_TAIL) && [
        "Leave out their tails",
        { anneal: "18" },
      ],
    );
  }
  const slow =
    client.index.documents > MANY_DOCUMENTS && "With so many documents, this takes a while.";
  const samples = async () => {
    const documents = await documentsFor(search);
    return samplesPanel(search, allSamples(search, documents, tally(search, documents, rows)), {
      title: "Products",
      least: 1,
    });
  };
  search.panel("Samples", samples, { slow });
  search.panel("Products", async () => productsPanel(client, parameters, rows));
  search.panel("Positions", async () => positionsPanel(await documentsFor(search), rows, false), {
    full: true,
    slow,
  });
}
