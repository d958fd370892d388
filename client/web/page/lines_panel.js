// Matching lines, grouped by file.

import { button, element, errorBox, fill, retire } from "./dom.js";
import { wholeAnswer } from "./download.js";
import { inNaturalOrder, number, visible } from "./words.js";

/**
 * @typedef {object} Line
 * @property {string} document
 * @property {number} line
 * @property {string} text
 * @property {boolean} matches
 * @property {number} [cut_before]
 * @property {number} [cut_after]
 * @property {string[]} [samples]
 */

/** @typedef {{pattern: string[], "ignore-case": boolean, word: boolean, in: string[]}} Query */

const FIRST_LINES = 100;
const MOST_LINES = 6400;
const LONGEST_LINE = 500;

/**
 * @param {Line} line
 * @param {Query} query
 */
function withHitsMarked({ text: whole, matches, cut_before, cut_after }, query) {
  const text = whole.replace(/\r$/, "");
  /** @param {string} own */
  const folded = (own) =>
    query["ignore-case"] ? own.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : own;
  const searched = folded(text);
  const isHit = new Uint8Array(text.length);
  for (const pattern of matches ? query.pattern.map(folded) : []) {
    for (let at = searched.indexOf(pattern); at >= 0; at = searched.indexOf(pattern, at + 1)) {
      const end = at + pattern.length;
      if (!query.word || !/\w/.test(text.charAt(at - 1) + text.charAt(end))) isHit.fill(1, at, end);
    }
  }
  const code = element("code", matches ? "" : "soft", Boolean(cut_before) && "…");
  for (let begin = 0, end = 0; begin < text.length; begin = end) {
    while (end < text.length && isHit[end] === isHit[begin]) end++;
    const part = visible(text.slice(begin, end));
    code.append(isHit[begin] ? element("mark", "", part) : part);
  }
  if (cut_after) code.append("…");
  return code;
}

/**
 * @param {Line[]} lines
 * @param {Query} query
 * @param {boolean} areDocuments Each line is a document, named by its number.
 */
function grouped(lines, query, areDocuments) {
  const files = [];
  let last = { path: "", line: 0 };
  for (const line of lines) {
    const { document } = line;
    const samples = [...(line.samples ?? [])].sort(inNaturalOrder);
    const path = areDocuments
      ? ""
      : document.slice(line.samples?.length ? line.samples[0].length + 1 : 0);
    const isNew = files.length === 0 || path !== last.path;
    if (isNew)
      files.push(element("div", "file", !areDocuments && element("h3", "", visible(path))));
    const versions =
      samples.length > 0 &&
      element(
        "span",
        "versions",
        samples.length > 2 ? `${samples.length} versions` : visible(samples.join(", ")),
      );
    if (versions) versions.title = visible(samples.join(", "));
    const afterGap = !isNew && line.line > last.line + 1;
    const label = element("span", "number", areDocuments ? visible(document) : String(line.line));
    files[files.length - 1].append(
      element(
        "div",
        afterGap ? "line after-gap" : "line",
        label,
        withHitsMarked(line, query),
        versions,
      ),
    );
    last = { path, line: line.line };
  }
  return files;
}

/**
 * @param {import("./search.js").Search} search
 * @param {Query} query
 * @returns {Promise<import("./search.js").Content>}
 */
export async function linesPanel({ client, values }, query) {
  const parameters = { ...query, collapse: values.get("show") === "collapsed" };
  const shown = {
    ...parameters,
    context: values.get("show") === "context" ? 2 : null,
    "max-line-bytes": LONGEST_LINE,
  };
  const list = element("div", "panel-body");
  const footer = element("p", "caption");
  let limit = FIRST_LINES;
  const load = async () => {
    /** @type {{rows: Line[]}} */
    const { rows } = await client.ask("grep", { ...shown, limit: limit + 1 });
    const surplus = rows.filter(({ matches }) => matches)[limit];
    fill(
      list,
      ...grouped(
        surplus ? rows.slice(0, rows.indexOf(surplus)) : rows,
        query,
        client.index.kind === "lines",
      ),
    );
    fill(footer, surplus && `The first ${number(limit)} matching lines; the download has all.`);
    if (!surplus || limit >= MOST_LINES) retire(more, list);
  };
  const more = button(
    "Show more",
    () => {
      limit = Math.min(4 * limit, MOST_LINES);
      load().catch((error) => fill(footer, errorBox(error)));
    },
    "more",
  );
  await load();
  /** @param {Line} line */
  const cells = ({ document, line, text, samples }) => [
    document,
    line,
    text,
    ...(samples ? [samples.join(",")] : []),
  ];
  const header = ["document", "line", "text", ...(parameters.collapse ? ["samples"] : [])];
  return {
    children: [list, footer, more],
    download: wholeAnswer(client, "lines.tsv", ["grep", parameters], cells, [header]),
  };
}
