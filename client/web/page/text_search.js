// The search in files or lines of text.

import { MANY_DOCUMENTS, documentsFor, tally } from "./documents.js";
import { linesPanel } from "./lines_panel.js";
import { allSamples, samplesPanel } from "./samples_panel.js";
import { plural } from "./words.js";

/** @param {import("./search.js").Search} search */
export async function searchText(search) {
  const { client, values } = search;
  const isFiles = client.index.kind === "files";
  // As in grep, each line is a pattern.
  const pattern = [...new Set(search.text.split("\n").filter(Boolean))];
  const anywhere = { pattern, "ignore-case": values.has("ignore-case"), in: search.globs };
  const query = { ...anywhere, word: values.has("word") };
  const listFiles = () => client.ask("grep", { ...query, "files-with-matches": true });

  // The index cannot count whole words, but it can list where they are.
  const answer = await (query.word ? listFiles() : client.ask("count", anywhere));
  const total = query.word
    ? answer.rows.length
    : answer.rows.reduce((sum, { count }) => sum + count, 0);
  const rest = query.word
    ? `${plural(total, isFiles ? "file" : "line")} with this word`
    : plural(total, "occurrence");
  search.headline(total, rest, answer.warnings);
  if (pattern.length > 1)
    search.remark(`Each of the ${pattern.length} lines is looked for by itself.`);
  if (total === 0) {
    return search.suggest(
      "No line has this. It is taken as plain text, not as a regular expression.",
      !query["ignore-case"] && ["Ignore case", { "ignore-case": "1" }],
      query.word && ["Look within words too", { word: "0" }],
    );
  }
  if (!client.has("locate", "extract"))
    return search.remark("This index lacks the parts that would show the lines.");

  const samples = async () => {
    const [documents, files] = await Promise.all([
      documentsFor(search),
      query.word ? answer : listFiles(),
    ]);
    return samplesPanel(
      search,
      allSamples(search, documents, tally(search, documents, files.rows)),
      { title: "Files", least: 1 },
    );
  };
  const slow = client.index.documents > MANY_DOCUMENTS && "With so many files, this takes a while.";
  search.panel("Lines", () => linesPanel(search, query), { full: !isFiles });
  if (isFiles) search.panel("Samples", samples, { slow });
}
