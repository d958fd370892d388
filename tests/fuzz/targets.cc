// The fuzz targets. RIF_FUZZ_TARGET chooses one.
#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>

#include "client/web/fasta/byte_range.h"
#include "client/web/parameters.h"
#include "core/base/descriptor.h"
#include "core/format/layout.h"
#include "core/graph/labelled_graph.h"
#include "core/index.h"
#include "core/input/documents/collection_reader.h"
#include "core/input/documents/path_list.h"
#include "core/input/queries/bed_reader.h"
#include "core/input/queries/pasted_text.h"
#include "core/input/queries/pattern_reader.h"
#include "core/input/queries/primer_reader.h"
#include "core/input/queries/region_expression.h"
#include "core/lz77/lz77.h"

namespace rif::fuzz {
namespace {

void Require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "violated: %s\n", what);
  std::abort();
}

// A small input may rightly stand for a huge output, so each run has an allowance.
class Allowance {
 public:
  absl::Status Spend(uint64_t amount) {
    return (spent_ += amount) < (1 << 18) ? absl::OkStatus() : absl::CancelledError("enough");
  }

 private:
  uint64_t spent_ = 0;
};

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : file_(memfd_create("fuzz", 0)) {
    Require(write(file_.get(), bytes.data(), bytes.size()) == std::ssize(bytes),
            "the input is written");
  }
  std::string path() const { return "/proc/self/fd/" + std::to_string(file_.get()); }

 private:
  Descriptor file_;
};

// The decompressors, archives, text decoding, format detection, and FASTA, FASTQ and line
// documents.
void FuzzCollection(std::string_view bytes) {
  struct Sink : DocumentSink {
    absl::Status BeginSource(std::string_view /*name*/) override { return absl::OkStatus(); }
    absl::Status BeginDocument(std::string_view /*name*/, std::string_view /*header*/) override {
      return allowance.Spend(16);
    }
    absl::Status Append(std::string_view text) override {
      Require(!sequences || text.find_first_of("acgt \r\n>") == std::string_view::npos,
              "sequences are clean");
      return allowance.Spend(text.size());
    }
    bool sequences = false;
    Allowance allowance;
  };
  const MemoryFile file(bytes);
  const std::string inputs[] = {file.path()};
  for (const InputFormat format : {InputFormat::kAuto, InputFormat::kFasta, InputFormat::kLines}) {
    const Naming naming = format == InputFormat::kAuto ? Naming::kQualified : Naming::kWord;
    const auto reader = CollectionReader::Open(inputs, {.format = format, .reading = {naming}}, "");
    if (!reader.ok()) continue;
    Sink sink;
    sink.sequences = (*reader)->kind() == IndexKind::kSequences;
    (*reader)->ReadInto(sink).IgnoreError();
  }
}

// Pattern files, tables, BED, regions, lists of paths and LZ77 phrases.
void FuzzQueries(std::string_view bytes) {
  const MemoryFile file(bytes);
  for (const PatternFileOptions& options : {PatternFileOptions{PatternKind::kText},
                                            {PatternKind::kLabels},
                                            {PatternKind::kSequences},
                                            {.syntax = {Residues::kAminoAcids}},
                                            {.columns = {.column = "2", .name_column = "name"}}}) {
    const auto reader = PatternReader::Open(file.path(), options);
    Allowance allowance;
    for (NamedPattern next; reader.ok() && (*reader)->Next(next) && allowance.Spend(16).ok();) {
      Require(!next.pattern.empty() || !next.name.empty(), "only a record may be empty");
      Require(options.kind == PatternKind::kText ||
                  next.pattern.find_first_of(" \t\n") == std::string_view::npos,
              "sequences have no blanks");
    }
  }
  if (const auto reader = PatternReader::Open(file.path(), {.syntax = {.pairs = true}});
      reader.ok()) {
    for (const NamedPrimers& pair :
         ReadPrimers(**reader, nullptr).value_or(std::vector<NamedPrimers>()))
      Require(!pair.name.empty() && !pair.forward.empty() && !pair.reverse.empty(),
              "a pair is whole");
  }
  for (const Residues residues : {Residues::kNucleotides, Residues::kAminoAcids}) {
    for (const Oligo& oligo :
         ReadPasted(bytes, residues, [](std::string_view) {}).value_or(std::vector<Oligo>()))
      Require(!oligo.letters.empty(), "a pasted sequence has letters");
  }
  for (const BedRecord& region : ReadBed(file.path()).value_or(std::vector<BedRecord>())) {
    Require(region.start <= region.end, "regions run forwards");
    for (const auto& [start, end] : region.blocks)
      Require(region.start <= start && start <= end && end <= region.end,
              "blocks lie in their region");
  }
  const RegionExpression region = RegionExpression::Parse(bytes);
  Require(!region.valid || region.first >= 1, "regions count from 1");
  ReadNullSeparatedPaths(file.path()).IgnoreError();
  ReadPathList(file.path()).IgnoreError();
  Allowance allowance;
  DecodeLz77(file.path(), [&](std::string_view text) {
    return allowance.Spend(text.size());
  }).IgnoreError();
}

void FuzzDot(std::string_view bytes) {
  absl::StatusOr<LabelledGraph> graph = ParseDot(bytes, [](uint64_t) { return absl::OkStatus(); });
  if (!graph.ok() || !SortIntoWheelerOrder(*graph).ok()) return;
  Require(std::ranges::is_sorted(graph->edges, {}, &Edge::to), "the order is a Wheeler order");
  std::vector<uint64_t> identifiers = NumberAlongPaths(*graph);
  std::ranges::sort(identifiers);
  for (uint64_t i = 0; i < graph->vertices; ++i)
    Require(identifiers[i] == i, "identifiers are distinct");
}

// Lets a mutated file reach the checks that come after the checksums.
std::string WithChecksumsRepaired(std::string_view bytes) {
  std::string file(bytes);
  FileHeader header;
  if (file.size() < sizeof header) return file;
  std::memcpy(&header, file.data(), sizeof header);
  if (header.table_offset < sizeof header ||
      header.table_offset > file.size() - sizeof(SectionEntry))
    return file;
  std::vector<SectionEntry> table((file.size() - header.table_offset) / sizeof(SectionEntry));
  const size_t table_bytes = table.size() * sizeof(SectionEntry);
  std::memcpy(table.data(), &file[header.table_offset], table_bytes);
  for (SectionEntry& entry : table) {
    if (entry.offset > file.size() || entry.StoredBytes() > file.size() - entry.offset) continue;
    entry.checksum = Checksum(&file[entry.offset], entry.StoredBytes());
  }
  std::memcpy(&file[header.table_offset], table.data(), table_bytes);
  header.file_bytes = file.size();
  header.identity = TableIdentity(table);
  header.checksum = HeaderChecksum(header);
  std::memcpy(file.data(), &header, sizeof header);
  return file;
}

void RunEveryQuery(const Index& index) {
  const std::vector<std::string_view> patterns = {
      "A",
      "AC",
      "GATTACA",
      "ab",
      "the",
      "TTACAGATTACCAGGATTACAGATCACCGATTACA",
      "GATTACAGATTACCAGGATTACAGATCACCGATTACAGATTACCAGGATTACAGATCACCGATTACA"};
  const bool both = index.info().nucleotides;
  Allowance allowance;
  const Execution execution = {.checkpoint = [&] { return allowance.Spend(1 << 15); },
                               .max_hits = 1 << 12,
                               .max_search_steps = 1 << 16};
  const auto ignore = [&](const auto&) { return allowance.Spend(1 << 13); };
  const auto name_hits = [&](const HitChunk& chunk) {
    for (const uint64_t document : chunk.hits.documents) index.DocumentName(document);
    index.VertexNames(chunk.hits.offsets.first(std::min<size_t>(chunk.hits.offsets.size(), 9)))
        .IgnoreError();
    return ignore(chunk);
  };
  std::vector<uint64_t> counts(patterns.size());
  const Region region = {0, 0, std::min<uint64_t>(index.DocumentLength(0), 300), both};
  index.FindDocument(index.NearestDocumentName("a"));
  index.SourceName(index.DocumentSource(0));
  index.DocumentDescription(0);
  const std::string globs[] = {"*1*"};
  for (const absl::Status& status :
       {index.Count(patterns, both, counts, execution),
        index.Locate(patterns, {both, 500, true}, name_hits, execution),
        index.SearchPrefix(patterns, {both, 500}, name_hits, execution),
        index.CountByDocument(patterns, {both, true}, ignore, execution),
        index.CountByDocument(patterns, {both, false, true, true, globs}, ignore, execution),
        index.CountByDocument(patterns, {both, true, false, true, globs}, ignore, execution),
        index.Locate(patterns, {both, 5, true, globs}, name_hits, execution),
        index.CountMatches(patterns, {both, {}, {.mismatches = 2, .iupac = both}}, counts,
                           execution),
        index.LocateAligned(patterns, {both, 50, true, {}, {.edits = 2}, true}, name_hits,
                            execution),
        index.FindAlleles(patterns,
                          {{both, globs, {.edits = 1, .ignore_case = true, .exact_end = 1}}},
                          ignore, execution),
        index.DecompressOriginal(ignore, execution),
        index.MatchingStatistics(patterns, {both, false}, ignore, execution),
        index.Extract({&region, 1}, ignore, execution),
        index.Decompress(ignore, execution),
        index.MatchingStatistics(patterns, {both, true}, ignore, execution),
        index.FindMems(patterns, {both, 2, 3}, ignore, execution),
        index.Cover(patterns, {both, 3, true, false, 0.1, true, true, globs}, ignore, execution),
        index.Cover(patterns, {.both_strands = both, .min_length = 16, .by_sample = true}, ignore,
                    execution),
        index.FindAmplicons(std::array<PrimerPair, 1>{{{"GATYAC", "TGTAAT"}}}, {.mismatches = 1},
                            ignore, execution),
        index.Grep(patterns, {.words = true, .before = 2, .after = 2, .max_line_bytes = 9}, ignore,
                   execution),
        index.Grep(patterns, {.ignore_case = true, .in = globs}, ignore, execution),
        index.FindNovel(patterns, both, ignore, execution),
        index.Verify(execution)}) {
    Require(status.ok() || !status.message().empty(), "errors name their cause");
  }
}

// A request's query, its JSON and its Range header.
void FuzzRequest(std::string_view bytes) {
  for (const bool as_json : {false, true}) {
    Flags flags;
    std::vector<std::string> patterns;
    std::string path;
    uint64_t number = 0;
    bool on = false;
    flags.Texts("PATTERN", patterns, "");
    flags.Text("--file", "FILE", path, "");
    flags.Number("--limit", number, {}, "");
    flags.Switch("--sort", on, "").Excludes("--limit");
    web::Parameters parameters(flags);
    std::string json(bytes);
    absl::Status status = as_json ? parameters.ReadJson(json) : parameters.ReadQuery(bytes);
    status.Update(parameters.CheckTogether());
    Require(status.ok() || !status.message().empty(), "errors name their cause");
    Require(path.empty(), "no request names a file");
  }
  if (const auto range = web::ParseByteRange(bytes, 1000))
    Require(range->begin <= range->end && range->end <= 1000, "a range lies within its file");
}

void FuzzIndex(std::string_view bytes) {
  const MemoryFile file(WithChecksumsRepaired(bytes));
  // Without verification more files open, and none may crash a query either.
  const auto index = Index::Open(file.path(), {.verify = false});
  if (index.ok()) RunEveryQuery(**index);
  Require(index.ok() || !Index::Open(file.path()).ok(), "verifying refuses no less");
  if (index.ok()) Index::Open(file.path()).IgnoreError();
}

}  // namespace
}  // namespace rif::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace fuzz = rif::fuzz;
  static const auto target = [] {
    const std::map<std::string, void (*)(std::string_view)> targets = {
        {"collection", fuzz::FuzzCollection},
        {"dot", fuzz::FuzzDot},
        {"index", fuzz::FuzzIndex},
        {"queries", fuzz::FuzzQueries},
        {"request", fuzz::FuzzRequest}};
    const char* name = std::getenv("RIF_FUZZ_TARGET");
    fuzz::Require(name != nullptr && targets.contains(name), "RIF_FUZZ_TARGET names a target");
    return targets.at(name);
  }();
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
