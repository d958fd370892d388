// Searches to click, made from the index's own text so that each has hits.

import { reverseComplement } from "./differences.js";
import { element } from "./dom.js";
import { visible } from "./words.js";

/** @typedef {{title: string, about: string, values: Record<string, string>}} Example */

const DOCUMENTS_LOOKED_AT = 200;
const PIECE = 2000;

/**
 * From the middles of a few long documents.
 * @param {import("./api.js").Client} client
 * @returns {Promise<string[]>}
 */
async function somePieces(client) {
  if (!client.has("extract")) return [];
  /** @type {{rows: import("./documents.js").Document[]}} */
  const { rows } = await client.ask("list", { documents: true }, DOCUMENTS_LOOKED_AT);
  const longest = rows
    .filter(({ length }) => length > 0)
    .sort((one, other) => other.length - one.length)
    .slice(0, 5);
  const region = longest.map(({ document, length }) => {
    const start = Math.max(Math.floor((length - PIECE) / 2), 0);
    return `{${document}}:${start + 1}-${Math.min(start + PIECE, length)}`;
  });
  return region.length > 0
    ? (await client.ask("extract", { region })).rows.map(({ text }) => text)
    : [];
}

/**
 * @param {import("./api.js").Client} client
 * @returns {Promise<Example[]>}
 */
async function examplesFor(client) {
  const { kind, nucleotides } = client.index;
  const text = (await somePieces(client)).join("\n");
  /** @param {RegExp} piece */
  const longest = (piece) =>
    (text.match(piece) ?? []).reduce((one, other) => (other.length > one.length ? other : one), "");
  if (kind === "graph")
    return [
      {
        title: "A pattern",
        about: "The vertices that its paths reach",
        values: { q: nucleotides ? "GAT" : "A" },
      },
    ];
  if (kind !== "sequences") {
    const q = longest(/\b\w{3,20}\b/g) || longest(/[!-~]{1,20}/g) || "the";
    return [{ title: "A word", about: "The lines that have it", values: { q } }];
  }
  const stretch = longest(nucleotides ? /[ACGTU]+/g : /[A-WYZ]+/g) || "GATTACA";
  /** @type {Example[]} */
  const examples = [
    {
      title: "A pattern",
      about: "Its variants, and the samples that have it",
      values: {
        mode: "pattern",
        q: stretch.slice(0, 24),
        errors: String(Math.min(Math.floor(stretch.length / 12), 2)),
      },
    },
  ];
  if (stretch.length < 60 || !client.has("locate")) return examples;
  if (nucleotides) {
    const q = `${stretch.slice(0, 20)} ${reverseComplement(stretch.slice(0, 200).slice(-20))}`;
    examples.push({
      title: "A primer pair",
      about: "What it amplifies, and where it would fail",
      values: { mode: "primers", q, errors: "2" },
    });
  }
  examples.push({
    title: "A gene",
    about: "How much of it each sample has",
    values: { mode: "gene", q: stretch.slice(0, 1000) },
  });
  return examples;
}

/** @param {import("./api.js").Client} client */
export async function exampleLinks(client) {
  const links = (await examplesFor(client)).map(({ title, about, values }) => {
    const link = element(
      "a",
      "card",
      element("strong", "", title),
      element("span", "soft", about),
      element("code", "", visible(values.q.slice(0, 60))),
    );
    link.href = `#${new URLSearchParams({ index: client.index.name, ...values })}`;
    return link;
  });
  return element("div", "examples", ...links);
}
