// Saves rows as a file of tab-separated columns.

import { element } from "./dom.js";
import { visible } from "./words.js";

/** @typedef {(string | number)[]} Cells */

/**
 * @typedef {object} Download
 * @property {string} name The end of the file's name.
 * @property {(add: (rows: Cells[]) => void) => unknown} collect Gives all rows, in portions.
 */

/** @param {string | number} cell */
function escaped(cell) {
  return visible(
    String(cell).replace(/[\\\t\n]/g, (character) => JSON.stringify(character).slice(1, -1)),
  );
}

/**
 * For spreadsheets and CSV readers. A spreadsheet would run text that starts as a formula does, even in
 * quotes, so that gets an apostrophe before it.
 * @param {string | number} cell
 */
function inTable(cell) {
  const text = escaped(cell).replace(/^(?= *[=+\-@'])/, typeof cell === "string" ? "'" : "");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Saves nothing unless all rows came.
 * @param {string} indexName
 * @param {Download} download
 */
export async function save(indexName, { name, collect }) {
  /** @type {Blob[]} */
  const parts = [];
  const format = name.endsWith(".bed") ? escaped : inTable;
  await collect((rows) =>
    parts.push(new Blob(rows.map((row) => `${row.map(format).join("\t")}\n`))),
  );
  const link = element("a");
  link.href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  link.download = `${indexName.replace(/[^\w-]+/g, "_")}-${name}`;
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * The whole answer to a query, whatever part of it the page shows.
 * @template Row
 * @param {import("./api.js").Client} client
 * @param {string} name
 * @param {[verb: string, parameters: import("./api.js").Parameters]} query
 * @param {(row: Row) => Cells} cells
 * @param {Cells[]} header
 * @returns {Download}
 */
export function wholeAnswer(client, name, [verb, parameters], cells, header = []) {
  return {
    name,
    collect(add) {
      add(header);
      return client.stream(verb, parameters, (/** @type {Row[]} */ rows) => add(rows.map(cells)));
    },
  };
}
