// The documents of an index, and the groups that they form.

import { Client } from "./api.js";

/** @typedef {{document: string, length: number, source?: string}} Document */

/** Above this many, the list is fetched only on request. */
export const MANY_DOCUMENTS = 500_000;

/** @type {{key: string, documents: Promise<Document[]>} | null} */
let last = null;
/** @type {{key: string, documents: Document[]} | null} The last list that lacked no shard. */
let lastWhole = null;

/** @param {import("./search.js").Search} search */
function listing({ client, globs, by }) {
  const parameters = { documents: true, long: by === "source", in: globs };
  return {
    parameters,
    key: JSON.stringify([client.index.name, client.version?.identity, parameters]),
  };
}

/**
 * Those that were searched. The last list is kept, since one search after another needs it.
 * @param {import("./search.js").Search} search
 */
export function documentsFor(search) {
  const { index, version, onChange } = search.client;
  const { parameters, key: wholeKey } = listing(search);
  const key = wholeKey + version?.missing;
  if (last?.key !== key) {
    const documents = Object.assign(new Client(index, null, onChange), { version })
      .ask("list", parameters)
      .then(({ rows, missing }) => {
        if (!missing) lastWhole = { key: wholeKey, documents: rows };
        return rows;
      });
    last = { key, documents };
    documents.catch(() => {
      if (last?.key === key) last = null;
    });
  }
  return last.documents;
}

/**
 * The groups that have, or may have, a document in a shard that is missing.
 * @param {import("./search.js").Search} search
 * @param {Document[]} searched
 * @returns {Set<string>}
 */
export function unsearchedGroups(search, searched) {
  if (!search.client.version?.missing) return new Set();
  const group = groupOf(search);
  // Without the whole list, only a group that is one document is known to be complete.
  if (lastWhole?.key !== listing(search).key)
    return new Set(searched.filter((each) => group(each) !== each.document).map(group));
  const names = new Set(searched.map(({ document }) => document));
  return new Set(lastWhole.documents.filter(({ document }) => !names.has(document)).map(group));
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
