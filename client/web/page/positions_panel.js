// Where hits fall along the documents: all together, and a track for each document.

import { element, paged } from "./dom.js";
import { counted, number, visible } from "./words.js";

/** @typedef {{document: string, start: number, end: number, strand: string}} Place */

/** @type {import("./dom.js").Column<Place>[]} */
export const PLACE_COLUMNS = [
  ["Document", "name", ({ document }) => visible(document)],
  ["Position", "number", ({ start, end }) => `${number(start + 1)}–${number(end)}`],
  ["Strand", "", ({ strand }) => strand],
];

export const MOST_PLACES = 200_000;
const BINS = 100;
// Hits that are closer than a track's length divided by this share a tick.
const TICKS = 300;

/**
 * @param {Place[]} places
 * @param {number} span
 */
function histogram(places, span) {
  const width = span / Math.min(BINS, span);
  const bins = new Array(Math.min(BINS, span)).fill(0);
  for (const { start } of places) bins[Math.min(Math.floor(start / width), bins.length - 1)]++;
  const most = Math.max(...bins);
  /** @param {number} bin */
  const describe = (bin) =>
    `${counted(bins[bin], "hit")} starting from ${number(Math.ceil(bin * width) + 1)} to ${number(Math.min(Math.ceil((bin + 1) * width), span))}`;
  const columns = bins.map((count, bin) => {
    const column = Object.assign(element("div"), { title: describe(bin) });
    column.style.height = count > 0 ? `max(2px, ${(100 * count) / most}%)` : "0";
    return column;
  });
  const peak = `The peak is ${describe(bins.indexOf(most))}.`;
  return {
    peak,
    chart: Object.assign(element("div", "histogram", ...columns), { role: "img", ariaLabel: peak }),
  };
}

/**
 * @param {Place[]} places
 * @param {number} length
 * @param {number} span
 */
function track(places, length, span) {
  const extent = element("div", "extent");
  extent.style.width = `${(100 * length) / span}%`;
  const distinct = new Map(
    places.map((place) => [`${Math.round((TICKS * place.start) / span)}${place.strand}`, place]),
  );
  const ticks = Array.from(distinct.values(), ({ start, end, strand }) => {
    const tick = element("i", strand === "-" ? "reverse" : "");
    tick.style.left = `${(100 * start) / span}%`;
    tick.title = `${number(start + 1)}–${number(end)} (${strand})`;
    return tick;
  });
  const ariaLabel = `${counted(places.length, "hit")} in ${counted(length, "letter")}`;
  return Object.assign(element("div", "track", extent, ...ticks), { role: "img", ariaLabel });
}

/**
 * @param {import("./documents.js").Document[]} documents
 * @param {Place[]} places
 * @param {boolean} cut Whether there are more.
 * @returns {import("./search.js").Content}
 */
export function positionsPanel(documents, places, cut) {
  /** @type {Map<string, Place[]>} */
  const byDocument = new Map();
  for (const place of places) {
    const known = byDocument.get(place.document);
    if (known) known.push(place);
    else byDocument.set(place.document, [place]);
  }
  const hit = documents.filter(({ document }) => byDocument.has(document));
  const span = hit.reduce((longest, { length }) => Math.max(longest, length), 1);
  const { peak, chart } = histogram(places, span);
  const axis = element(
    "div",
    "axis",
    ...[1, Math.round(span / 2), span].map((at) => element("span", "", number(at))),
  );
  const tracks = element(
    "div",
    "tracks",
    element(
      "span",
      "soft",
      cut
        ? `${counted(hit.length, "document")} with these hits`
        : `All ${counted(hit.length, "document")} with hits`,
    ),
    chart,
    element("span"),
    axis,
  );
  /** @param {import("./documents.js").Document} each */
  const row = ({ document, length }) => [
    Object.assign(element("span", "name", visible(document)), { title: visible(document) }),
    track(byDocument.get(document) ?? [], length, span),
  ];
  const more = paged(tracks, hit, row, 5);
  const legend =
    places.some(({ strand }) => strand === "-") &&
    element(
      "p",
      "actions caption",
      element("span", "legend", "forward strand"),
      element("span", "legend lack", "reverse strand"),
    );
  const warning =
    cut &&
    element(
      "p",
      "warning",
      `This shows only ${number(places.length)} of the hits, which are not a random choice.`,
    );
  return { children: [warning || element("p", "caption", peak), tracks, legend, more] };
}
