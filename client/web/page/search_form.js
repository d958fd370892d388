// The form, and its state as the part of the URL after #. That part is sent to no server, so it may
// hold a whole gene.

import { byId, element, fill } from "./dom.js";
import { counted, visible } from "./words.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const PLACEHOLDERS = {
  pattern: "Paste a pattern, a primer pair or a gene",
  primers: "FORWARD REVERSE, each from 5′ to 3′",
  gene: "A gene or a read, bare or as FASTA",
  text: "Text to find",
  graph: "The labels along a path",
};

/** @param {Control} control */
function isCheckbox(control) {
  return control instanceof HTMLInputElement && control.type === "checkbox";
}

/** @param {Control} control */
function defaultOf(control) {
  if (control instanceof HTMLSelectElement)
    return [...control.options].find((option) => option.defaultSelected)?.value;
  if (control instanceof HTMLInputElement && isCheckbox(control))
    return control.defaultChecked ? "1" : "0";
  return control.defaultValue;
}

export class SearchForm {
  element = byId("search", HTMLFormElement);
  query = byId("query", HTMLTextAreaElement);
  indexChoice = byId("index", HTMLSelectElement);
  #modes = byId("modes", HTMLFieldSetElement);
  #radios = [...this.#modes.querySelectorAll("input")];
  #options = /** @type {Control[]} */ ([...this.element.querySelectorAll(".options [name]")]);
  /** @type {import("./api.js").Index[]} */
  #indexes = [];

  /** @param {import("./api.js").Index[]} indexes At least one. */
  offer(indexes) {
    this.#indexes = indexes;
    fill(
      this.indexChoice,
      ...indexes.map(({ name }) =>
        Object.assign(element("option", "", visible(name)), { value: name }),
      ),
    );
    this.element.hidden = false;
  }

  /** @param {import("./api.js").Index[]} indexes Newer descriptions of those on offer. */
  update(indexes) {
    this.#indexes = this.#indexes.map(
      (old) => indexes.find(({ name }) => name === old.name) ?? old,
    );
    this.adapt();
  }

  get index() {
    return this.#indexes[Math.max(this.indexChoice.selectedIndex, 0)];
  }

  /** @returns {keyof typeof PLACEHOLDERS} */
  get mode() {
    const { kind } = this.index;
    if (kind !== "sequences") return kind === "graph" ? "graph" : "text";
    const chosen = this.#radios.find((radio) => radio.checked && !radio.disabled)?.value;
    return chosen === "primers" || chosen === "gene" ? chosen : "pattern";
  }

  /** @param {string} mode */
  choose(mode) {
    for (const radio of this.#radios) radio.checked = radio.value === mode;
    this.adapt();
  }

  /** Shows what applies to the index and the mode. */
  adapt() {
    const { kind, features, nucleotides, documents, vertices, n } = this.index;
    const traits = [kind, ...features, nucleotides ? "nucleotides" : ""];
    this.#modes.hidden = kind !== "sequences";
    for (const radio of this.#radios) {
      radio.disabled =
        radio.value !== "pattern" &&
        (!traits.includes("locate") || (radio.value === "primers" && !nucleotides));
      if (radio.parentElement) radio.parentElement.hidden = radio.disabled;
    }
    const { mode } = this;
    for (const radio of this.#radios) radio.checked = radio.value === mode;
    for (const part of this.element.querySelectorAll("label, span")) {
      if (!(part instanceof HTMLElement) || !part.dataset.modes) continue;
      const needs = part.dataset.needs?.split(" ") ?? [];
      part.hidden =
        !part.dataset.modes.split(" ").includes(mode) ||
        !needs.every((need) => traits.includes(need));
    }
    for (const control of this.#options)
      control.disabled = Boolean(control.closest("label")?.hidden);
    this.query.placeholder = PLACEHOLDERS[mode];
    const [item, unit] = {
      sequences: ["sequence", "letter"],
      lines: ["line", "byte"],
      files: ["file", "byte"],
      graph: ["vertex", "edge"],
    }[kind];
    fill(
      byId("about-index", HTMLElement),
      `${counted(documents || vertices, item)}, ${counted(n, unit)}`,
    );
  }

  /** Those of the controls that apply. A box that is not ticked is left out. */
  values() {
    return new URLSearchParams(
      [...new FormData(this.element)].map(([name, value]) => [
        name,
        name === "q" ? this.query.value : String(value),
      ]),
    );
  }

  /** What differs from the defaults. */
  toHash() {
    const hash = new URLSearchParams({ index: this.index.name });
    if (!this.#modes.hidden) hash.set("mode", this.mode);
    for (const control of [this.query, ...this.#options]) {
      const value =
        control instanceof HTMLInputElement && isCheckbox(control)
          ? String(Number(control.checked))
          : control.value;
      if (!control.disabled && value !== defaultOf(control)) hash.set(control.name, value);
    }
    return `#${hash}`;
  }

  /**
   * Throws if a value is none that its control offers, since the search would then be another.
   * @param {URLSearchParams} hash
   */
  load(hash) {
    const name = hash.get("index") ?? this.index.name;
    const place = this.#indexes.findIndex((index) => index.name === name);
    if (place >= 0) this.indexChoice.selectedIndex = place;
    const faults = place < 0 ? [`no index here is named “${visible(name)}”; choose another`] : [];
    for (const control of [this.query, ...this.#options]) {
      const value = hash.get(control.name) ?? defaultOf(control) ?? "";
      if (control instanceof HTMLInputElement && isCheckbox(control)) {
        control.checked = !["0", "false"].includes(value);
        continue;
      }
      control.value = value;
      if (control === this.query || control.value === value) continue;
      faults.push(`the link has “${visible(value)}” for ${control.name}, which cannot be`);
      control.value = defaultOf(control) ?? "";
    }
    this.choose(hash.get("mode") ?? "pattern");
    for (const key of hash.keys()) {
      if (!this.element.querySelector(`[name="${CSS.escape(key)}"]`) && key !== "index")
        faults.push(`the link has “${visible(key)}”, which is no option of this page`);
    }
    if (hash.has("mode") && hash.get("mode") !== this.mode)
      faults.push("this index cannot answer that kind of search");
    if (faults.length > 0) throw new Error(faults[0]);
  }
}
