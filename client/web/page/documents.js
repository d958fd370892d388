// The documents of an index, and the groups that they form.

import { Client } from "./api.js";

/** @typedef {{document: string, length: number, source?: string}} Document */

/** Above this many, the list is fetched only on request. */
export const MANY_DOCUMENTS = 500_000;

/** @type {{key: string, documents: Promise<Document[]>} | null} */
let last = null;

/**
 * The last list is kept, since one search after another needs it.
 * @param {import("./search.js").Search} search
 * @param {string} identity
 */
export function documentsFor({ client, globs, by }, identity) {
  const parameters = { documents: true, long: by === "source", in: globs };
  const key = JSON.stringify([client.index.name, identity, parameters]);
  if (last?.key !== key) {
    const documents = new Client(client.index, null)
      .ask("list", parameters)
      .then(({ rows }) => rows);
    last = { key, documents };
    documents.catch(() => {
      if (last?.key === key) last = null;
    });
  }
  return last.documents;
}

/**
 * As the server groups them.
 * @param {import("./search.js").Search} search
 * @returns {(document: Document) => string}
 */
export function groupOf({ client, by }) {
  if (by === "source") return ({ source }) => source ?? "";
  if (by === "document") return ({ document }) => document;
  const mark = client.index.kind === "files" ? "/" : "#";
  return ({ document }) => document.split(mark, 1)[0] || document;
}

/**
 * Counts rows by the group of their document.
 * @param {import("./search.js").Search} search
 * @param {Document[]} documents
 * @param {{document: string}[]} rows
 */
export function tally(search, documents, rows) {
  const group = groupOf(search);
  const groups = new Map(documents.map((each) => [each.document, group(each)]));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { document } of rows) {
    const name = groups.get(document) ?? document;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}
