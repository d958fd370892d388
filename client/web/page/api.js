// The routes under api/, whose rows are read as they arrive.

/**
 * @typedef {object} Index
 * @property {string} name
 * @property {"sequences" | "lines" | "files" | "graph"} kind
 * @property {number} n
 * @property {number} documents
 * @property {number} vertices
 * @property {string[]} features
 * @property {boolean} nucleotides
 * @property {string} identity
 */

/** @typedef {Record<string, string | string[] | number | boolean | null>} Parameters */

/**
 * @typedef {object} Origin
 * @property {string} identity The version of the index that answered.
 * @property {string} missing The shards that the answer lacks; empty if it is whole.
 * @property {string[]} notes
 * @property {string[]} warnings Those of the notes that the page always shows.
 */

const TOKEN_KEY = "rif-token";

export class ApiError extends Error {
  /** @param {{code: string, message: string}} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

/** @param {string} token It is kept for as long as the tab is open. */
export function useToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token.trim());
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function send(path, options) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  if (token && /[^ -~]/.test(token)) {
    throw new ApiError({ code: "UNAUTHENTICATED", message: "a token is printable ASCII" });
  }
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(path, { ...options, headers }).catch(() => {
    options.signal?.throwIfAborted();
    throw new ApiError({ code: "UNAVAILABLE", message: "the server cannot be reached" });
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  throw new ApiError(
    body?.error?.message
      ? body.error
      : { code: "UNKNOWN", message: `the server answered ${response.status}` },
  );
}

/**
 * @template Row
 * @param {Response} response
 * @param {(rows: Row[]) => unknown} take Returns false if it has had enough.
 * @param {AbortSignal | null} signal
 */
async function readRows(response, take, signal) {
  const cutOff = new ApiError({ code: "UNAVAILABLE", message: "the answer was cut off" });
  if (!response.body) throw cutOff;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  while (true) {
    const piece = await reader.read().catch(() => null);
    signal?.throwIfAborted();
    if (!piece || (piece.done && rest)) throw cutOff;
    if (piece.done) return;
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    // The line before an error may be unfinished.
    if (lines.at(-1)?.startsWith('{"error":'))
      throw new ApiError(JSON.parse(lines[lines.length - 1]).error);
    if (take(lines.map((line) => parseRow(line, cutOff))) === false) return reader.cancel();
  }
}

/**
 * @param {string} line
 * @param {Error} fault
 */
function parseRow(line, fault) {
  try {
    return JSON.parse(line);
  } catch {
    throw fault;
  }
}

export async function listIndexes() {
  /** @type {Index[]} */
  const indexes = [];
  await readRows(await send("api/indexes", {}), (rows) => indexes.push(...rows), null);
  return indexes;
}

/** @param {Headers} headers Of a partial answer. */
function partialWarning(headers) {
  const missing = (headers.get("Rif-Missing-Shards") ?? "").split(",").length;
  const all = headers.get("Rif-Shards");
  const share = all ? `${missing} of ${all} shards` : `${missing} of the shards`;
  return `warning: ${share} ${missing === 1 ? "is" : "are"} missing, so part of the collection was not searched`;
}

/** Asks one index, until the signal ends that. All its answers come from one version of the index. */
export class Client {
  /** @type {{identity: string, missing: string} | null} That of the first answer. */
  version = null;

  /**
   * @param {Index} index
   * @param {AbortSignal | null} signal
   * @param {() => unknown} onChange Is called if a later answer is from another version.
   */
  constructor(index, signal, onChange = () => {}) {
    this.onChange = onChange;
    this.index = index;
    this.signal = signal;
  }

  /** @param {...string} parts */
  has(...parts) {
    return parts.every((part) => this.index.features.includes(part));
  }

  /**
   * @template Row
   * @param {string} verb
   * @param {Parameters} parameters
   * @param {(rows: Row[]) => unknown} take Returns false if it has had enough.
   * @returns {Promise<Origin>}
   */
  async stream(verb, parameters, take) {
    const path = `api/${encodeURIComponent(this.index.name)}/${verb}`;
    const response = await send(path, {
      method: "POST",
      body: JSON.stringify(parameters),
      signal: this.signal,
    });
    const identity = response.headers.get("Rif-Identity") ?? "";
    const missing = response.headers.get("Rif-Missing-Shards") ?? "";
    this.version ??= { identity, missing };
    if (this.version.identity !== identity || this.version.missing !== missing) {
      await response.body?.cancel();
      this.onChange();
      const change =
        this.version.missing === missing
          ? "the index was replaced"
          : "a shard was lost or came back";
      throw new ApiError({
        code: "ABORTED",
        message: `${change} since this search began; search again`,
      });
    }
    /** @type {string[]} */
    const early = JSON.parse(response.headers.get("Rif-Notes") ?? "[]");
    /** @type {string[]} */
    let late = [];
    await readRows(
      response,
      (/** @type {(Row & {notes?: string[]})[]} */ rows) => {
        late = rows.at(-1)?.notes ?? late;
        return take(rows);
      },
      this.signal,
    );
    const notes = [...early, ...late].filter((note) => !note.includes("the answer is partial"));
    if (missing && verb !== "read") notes.push(partialWarning(response.headers));
    const sentences = [...new Set(notes)].map((note) =>
      `${note[0].toUpperCase()}${note.slice(1)}`
        .replace("--in ", "")
        .replace("'query'", "the query"),
    );
    return {
      identity,
      missing,
      notes: sentences,
      warnings: sentences.filter((note) => note.startsWith("Warning: ")),
    };
  }

  /**
   * @template Row
   * @param {string} verb
   * @param {Parameters} parameters
   * @param {number} most It stops reading after this many rows.
   * @returns {Promise<Origin & {rows: Row[], cut: boolean}>}
   */
  async ask(verb, parameters, most = Number.POSITIVE_INFINITY) {
    /** @type {Row[]} */
    const rows = [];
    const origin = await this.stream(verb, parameters, (/** @type {Row[]} */ more) => {
      for (const row of more) rows.push(row);
      return rows.length <= most;
    });
    return { ...origin, rows: rows.slice(0, most), cut: rows.length > most };
  }
}
