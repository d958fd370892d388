// One search in progress: what was asked, and the places where its results go.

import { button, element, errorBox, fill } from "./dom.js";
import { save } from "./download.js";
import { number, visible } from "./words.js";

/** @typedef {import("./dom.js").Child} Child */

/**
 * @typedef {object} Content
 * @property {Child[]} children
 * @property {import("./download.js").Download} [download]
 */

export class Search {
  /**
   * @param {import("./api.js").Client} client
   * @param {URLSearchParams} values Of the form's controls that apply.
   * @param {{summary: HTMLElement, panels: HTMLElement}} places
   * @param {(changes: Record<string, string>) => void} retry Starts another search like it.
   */
  constructor(client, values, places, retry) {
    this.client = client;
    this.values = values;
    this.places = places;
    this.retry = retry;
    this.text = values.get("q") ?? "";
    this.by = values.get("by") ?? "sample";
    this.globs = values.getAll("in").filter(Boolean);
    this.groupNoun = this.by === "source" ? "input file" : this.by;
  }

  /** @param {string} name */
  number(name) {
    return Number(this.values.get(name));
  }

  /**
   * Also takes away the last search's results, which stay until now so that nothing flickers.
   * @param {number} total
   * @param {string} rest
   * @param {string[]} warnings
   */
  headline(total, rest, warnings) {
    this.client.signal?.throwIfAborted();
    const line = element("p", "headline", element("strong", "", number(total)), ` ${rest}`);
    fill(
      this.places.summary,
      line,
      ...warnings.map((text) => element("p", "warning", visible(text))),
    );
    fill(this.places.panels);
  }

  /** @param {...Child} children */
  remark(...children) {
    this.places.summary.append(element("div", "actions soft", ...children));
  }

  /**
   * For a search that found nothing.
   * @param {string} explanation
   * @param {([label: string, changes: Record<string, string>] | false)[]} offers
   */
  suggest(explanation, ...offers) {
    if (this.globs.length > 0) offers.push(["Search all documents", { in: "" }]);
    this.remark(
      this.client.version?.missing
        ? `In the shards that were searched: ${explanation}`
        : explanation,
      ...offers.map((offer) => offer && button(offer[0], () => this.retry(offer[1]))),
    );
  }

  /**
   * Adds a panel, which fills or fails by itself. One that would be slow first says why, and waits.
   * @param {string} title
   * @param {() => Promise<Content>} load
   * @param {{full?: boolean, slow?: string | false}} options
   */
  panel(title, load, { full = false, slow = false } = {}) {
    const head = element("div", "panel-head", element("h2", "", title));
    const body = element("div", "panel-body");
    const section = element("section", full ? "card full" : "card", head, body);
    section.setAttribute("aria-label", title);
    const start = async () => {
      fill(body, element("p", "busy", "Searching…"));
      try {
        const { children, download } = await load();
        fill(body, ...children);
        if (download) head.append(this.#downloadButton(title, download, body));
      } catch (error) {
        if (!this.client.signal?.aborted) fill(body, errorBox(error), button("Try again", start));
      }
    };
    if (slow) fill(body, element("p", "soft", slow), button("Show it anyway", start));
    else start();
    this.places.panels.append(section);
  }

  /**
   * @param {string} title
   * @param {import("./download.js").Download} download
   * @param {HTMLElement} body
   */
  #downloadButton(title, download, body) {
    const made = button("Download", async () => {
      if (made.classList.contains("busy")) return;
      made.classList.add("busy");
      await save(this.client.index.name, download).catch((error) => body.prepend(errorBox(error)));
      made.classList.remove("busy");
    });
    made.setAttribute("aria-label", `Download: ${title}`);
    return made;
  }
}
