// Starts the page, and runs a search whenever the form or the URL changes.

import { ApiError, Client, listIndexes, useToken } from "./api.js";
import { button, byId, element, errorBox, fill } from "./dom.js";
import { exampleLinks } from "./examples.js";
import { searchGene } from "./gene_search.js";
import { guessMode } from "./pasted.js";
import { searchGraph, searchPattern } from "./pattern_search.js";
import { searchPrimers } from "./primer_search.js";
import { Search } from "./search.js";
import { SearchForm } from "./search_form.js";
import { searchText } from "./text_search.js";
import { visible } from "./words.js";

const SEARCHES = {
  pattern: searchPattern,
  primers: searchPrimers,
  gene: searchGene,
  text: searchText,
  graph: searchGraph,
};
const TYPING_PAUSE_MS = 250;
const LEAST_TYPED = 3;

const form = new SearchForm();
const places = { summary: byId("summary", HTMLElement), panels: byId("panels", HTMLElement) };
let running = new AbortController();
let typing = 0;
// Whether the user has picked the mode for this query, so that it is not to be guessed.
let modeIsPicked = false;
let modeIsToBeGuessed = false;

function askForToken() {
  const token = Object.assign(element("input"), { type: "password", required: true });
  const entry = element(
    "form",
    "actions",
    element("label", "actions", "Token", token),
    element("button", "primary", "Go on"),
  );
  entry.onsubmit = (event) => {
    event.preventDefault();
    useToken(token.value);
    start();
  };
  places.summary.append(entry);
  token.focus();
}

/** @param {unknown} error */
function showFailure(error) {
  fill(places.panels);
  fill(places.summary, errorBox(error));
  if (!(error instanceof ApiError)) return;
  if (error.code === "UNAUTHENTICATED") askForToken();
  else if (error.code !== "INVALID_ARGUMENT") places.summary.append(button("Try again", start));
}

/** @param {Record<string, string>} changes */
function retry(changes) {
  location.hash = String(
    new URLSearchParams({
      ...Object.fromEntries(new URLSearchParams(form.toHash().slice(1))),
      ...changes,
    }),
  );
  form.query.focus({ preventScroll: true });
}

/** Brings the header up to date. If that fails, the next search tells why. */
function followIndexes() {
  listIndexes().then(
    (indexes) => form.update(indexes),
    () => {},
  );
}

/** Ends the search in progress, and with it the server's work. */
function stop() {
  window.clearTimeout(typing);
  running.abort();
  running = new AbortController();
}

/** @param {"pushState" | "replaceState" | null} how The way to put the search into the history. */
async function run(how) {
  stop();
  const { signal } = running;
  const client = new Client(form.index, signal, followIndexes);
  const isEmpty = form.query.value.trim() === "";
  document.title = `${isEmpty ? "" : `${visible(form.query.value.slice(0, 40))} · `}${visible(form.index.name)} · rif`;
  fill(places.summary, element("p", "headline busy", isEmpty ? "" : "Searching…"));
  places.panels.inert = true;
  try {
    try {
      if (modeIsToBeGuessed && !isEmpty && form.index.kind === "sequences")
        form.choose(await guessMode(client, form.query.value));
      modeIsToBeGuessed = false;
    } finally {
      if (how && !signal.aborted && form.toHash() !== location.hash)
        history[how](null, "", form.toHash());
    }
    if (isEmpty) {
      fill(places.panels);
      fill(
        places.summary,
        element("p", "soft", "Or try an example from this index:"),
        await exampleLinks(client),
      );
      return;
    }
    const invalid = form.element.querySelector("input:invalid");
    if (invalid instanceof HTMLInputElement)
      throw new Error(`${invalid.name}: ${invalid.validationMessage}`);
    await SEARCHES[form.mode](new Search(client, form.values(), places, retry));
    places.panels.inert = false;
    const { identity, missing } = client.version ?? { ...client.index, missing: "" };
    if (identity === client.index.identity) return;
    followIndexes();
    if (!missing)
      places.summary.append(
        element(
          "p",
          "warning",
          "The index has changed since the page last asked. These results are from the new version.",
        ),
      );
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

/** @param {"pushState" | "replaceState"} how */
function submit(how = "pushState") {
  form.adapt();
  run(how);
}

function followUrl() {
  try {
    const hash = new URLSearchParams(location.hash.slice(1));
    form.load(hash);
    modeIsPicked = false;
    modeIsToBeGuessed = !hash.has("mode");
    run(null);
  } catch (error) {
    stop();
    showFailure(error);
  }
}

async function start() {
  stop();
  fill(places.summary, element("p", "headline busy", "Loading…"));
  try {
    const indexes = await listIndexes();
    if (indexes.length === 0)
      throw new ApiError({ code: "NOT_FOUND", message: "the server has no index yet" });
    form.offer(indexes);
    window.onhashchange = followUrl;
    followUrl();
    if (!form.query.value) form.query.focus();
  } catch (error) {
    showFailure(error);
  }
}

form.element.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
form.element.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLInputElement && target.name === "mode") {
    modeIsPicked = true;
    modeIsToBeGuessed = false;
  }
  if (target !== form.query) submit();
});
form.indexChoice.addEventListener("change", () => submit());
form.query.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  submit();
});
form.query.addEventListener("paste", () => {
  const { selectionStart, selectionEnd, value } = form.query;
  if (value && selectionEnd - selectionStart === value.length) modeIsPicked = false;
});
form.query.addEventListener("input", (event) => {
  modeIsToBeGuessed = !modeIsPicked;
  window.clearTimeout(typing);
  const { length } = form.query.value.trim();
  if (length === 0 || (event instanceof InputEvent && event.inputType === "insertFromPaste"))
    return submit();
  if (form.mode !== "text") return;
  if (length >= LEAST_TYPED) {
    typing = window.setTimeout(() => submit("replaceState"), TYPING_PAUSE_MS);
    return;
  }
  stop();
  fill(places.panels);
  fill(places.summary, element("p", "soft", "Type more, or press Enter."));
});
document.addEventListener("keydown", (event) => {
  if (
    event.key !== "/" ||
    (event.target instanceof Element && event.target.matches("input, select, textarea"))
  )
    return;
  event.preventDefault();
  form.query.select();
  form.query.focus();
});
start();
