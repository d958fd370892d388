// Which samples have the query, and which lack it.

import { groupOf, unsearchedGroups } from "./documents.js";
import { bar, element, fill, table } from "./dom.js";
import { counted, inNaturalOrder, number, percent, visible } from "./words.js";

/** @typedef {[name: string, value: number, allSearched: boolean]} Sample */

/**
 * @typedef {object} Measure
 * @property {string} title
 * @property {number} least A sample has the query from this value on.
 * @property {number} [whole] The value is a part of this.
 */

/**
 * @param {import("./search.js").Search} search
 * @param {import("./documents.js").Document[]} documents
 * @param {Map<string, number>} values Of the groups that have any.
 * @returns {Sample[]} Those of all groups, the highest first, and equals by name.
 */
export function allSamples(search, documents, values) {
  const unsearched = unsearchedGroups(search, documents);
  const names = new Set([...documents.map(groupOf(search)), ...values.keys(), ...unsearched]);
  return Array.from(
    names,
    (name) => /** @type {Sample} */ ([name, values.get(name) ?? 0, !unsearched.has(name)]),
  ).sort((one, other) => other[1] - one[1] || inNaturalOrder(one[0], other[0]));
}

/**
 * @param {import("./search.js").Search} search
 * @param {Sample[]} samples
 * @param {Measure} measure
 * @returns {import("./search.js").Content}
 */
export function samplesPanel({ groupNoun, client }, samples, { title, least, whole }) {
  const having = samples.filter(([, value]) => value >= least);
  const lacking = samples.filter(([, value, allSearched]) => value < least && allSearched);
  const unknown = samples.filter(([, value, allSearched]) => value < least && !allSearched);
  let chosen = having.length > 0 ? having : lacking;

  /** @type {import("./dom.js").Column<Sample>[]} */
  const columns = [
    ["Name", "name", ([name]) => visible(name)],
    [
      title,
      "number",
      ([, value, allSearched]) =>
        value === 0 && !allSearched ? "?" : whole ? percent(value / whole) : number(value),
    ],
  ];
  if (whole) columns.push(["", "share", ([, value]) => bar(value / whole)]);

  const list = element("div");
  const filter = Object.assign(element("input"), {
    type: "search",
    placeholder: "Filter names",
    ariaLabel: "Filter names",
  });
  const show = () => {
    const wanted = filter.value.toLowerCase();
    const kept = wanted ? chosen.filter(([name]) => name.toLowerCase().includes(wanted)) : chosen;
    fill(
      list,
      kept.length > 0
        ? table(columns, kept, 6)
        : element("p", "soft", wanted ? "No name here has that." : "None."),
    );
  };
  filter.oninput = show;
  /** @type {(these: Sample[], verb: string[], className: string) => HTMLElement} */
  const choice = (these, [one, several], className) => {
    const input = Object.assign(element("input"), {
      type: "radio",
      name: "presence",
      checked: these === chosen,
    });
    input.onchange = () => {
      chosen = these;
      show();
    };
    return element(
      "label",
      "",
      input,
      element("span", className, `${number(these.length)} ${these.length === 1 ? one : several}`),
    );
  };
  show();

  const share = having.length / samples.length;
  // With a shard missing, those known to have it are no fair sample of the rest.
  const caption = client.version?.missing
    ? `Present in at least ${counted(having.length, groupNoun)}. The missing shards may hold more.`
    : `Present in ${percent(share)} of ${counted(samples.length, groupNoun)}.`;
  const choices = element(
    "fieldset",
    "choices",
    element("legend", "unseen", "Which to list"),
    choice(having, ["has it", "have it"], "legend"),
    choice(lacking, ["lacks it", "lack it"], "legend lack"),
    unknown.length > 0 && choice(unknown, ["not searched", "not searched"], "legend unknown"),
  );
  return {
    children: [
      element("p", "caption", caption),
      !client.version?.missing && bar(share, "split"),
      element("div", "actions", choices, filter),
      list,
    ],
    download: {
      name: "samples.tsv",
      collect: (add) =>
        add([
          ["name", "present", title.toLowerCase()],
          ...samples.map(([name, value, allSearched]) => [
            name,
            value >= least ? "yes" : allSearched ? "no" : "not searched",
            value,
          ]),
        ]),
    },
  };
}
