#include "core/build/assemble.h"

#include "core/base/sort.h"
#include "core/base/status_macros.h"
#include "core/build/lf_tables.h"
#include "core/query/alphabet.h"

namespace rif {
namespace {

// After each run's last suffix comes the next run's first, and likewise for the text positions
// that follow, up to the next such sample.
Permutation PhiPermutation(const Runs& runs, ThreadPool& pool) {
  const auto interval_after = [&](size_t i, auto emit) {
    emit({runs[i].last, 0, runs[i + 1 < runs.size() ? i + 1 : 0].first});
  };
  const auto start = [](const Interval& interval) -> uint64_t { return interval.start; };
  return {runs.text_size(),
          GenerateSorted<Interval>(runs.size(), runs.text_size(), interval_after, start, pool)};
}

void WriteMoveTable(const std::string& name, Permutation permutation, const MoveOptions& options,
                    ContainerWriter& writer, ThreadPool& pool) {
  BuiltMoveTable(permutation, options, pool).view().Write(writer, name);
}

void WriteSearchTables(const Runs& runs, uint64_t symbols, const Features& features,
                       ContainerWriter& writer, ThreadPool& pool) {
  const bool want_first = features.locate || features.matching;
  const LfTables tables(runs, symbols, want_first, features.matching, runs.text_size(), pool);
  tables.lf().Write(writer, "lf");
  writer.Add("lf.symbol_blocks", tables.bitmap.view());
  WriteKmerTable(runs, symbols, tables, features.locate, writer);
  if (want_first) writer.Add("samples.first", tables.first_samples.view());
  if (features.matching) writer.Add("samples.last", tables.last_samples.view());
}

}  // namespace

absl::StatusOr<IndexInfo> WriteTextIndex(const Collection& collection, const Runs& runs,
                                         const BookmarkRanks& bookmarks, ContainerWriter& writer,
                                         BuildContext& context) {
  const Features& features = collection.info.features;
  const uint64_t symbols = kFirstLetter + collection.letters.size();
  ThreadPool& pool = context.pool();
  context.Report("writing the search tables");
  WriteSearchTables(runs, symbols, features, writer, pool);
  RIF_RETURN_IF_ERROR(writer.status());
  if (features.locate) {
    context.Report("writing the locate table");
    // Long scans are rare on the way through a range, so phi trades them for fewer rows.
    WriteMoveTable("phi", PhiPermutation(runs, pool),
                   {.exact = true, .scan_bound = MoveShape::kLongestScan}, writer, pool);
    RIF_RETURN_IF_ERROR(writer.status());
  }
  if (features.matching) {
    context.Report("writing the matching table");
    WriteMoveTable("psi", PsiPermutation(runs, symbols), {.symbols = symbols}, writer, pool);
  }
  if (features.extract) bookmarks.Write(writer);
  writer.AddBytes("alphabet", collection.letters);
  collection.Write(writer);
  IndexInfo info = collection.info;
  info.runs = runs.size();
  return info;
}

}  // namespace rif
