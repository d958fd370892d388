#include "core/construct/sections/assemble.h"

#include <functional>
#include <optional>

#include "core/base/sort.h"
#include "core/base/status_macros.h"
#include "core/construct/sections/lf_tables.h"
#include "core/tables/alphabet.h"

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

void WriteSearchTables(const Runs& runs, uint64_t symbols, const Features& features,
                       ContainerWriter& writer, ThreadPool& pool) {
  const bool want_first = features.locate || features.matching;
  const LfTables tables(runs, symbols, want_first, features.matching, runs.text_size(),
                        /*shorten_scans=*/true, pool);
  tables.lf().Write(writer, "lf");
  writer.Add("lf.symbol_blocks", tables.bitmap.view());
  WriteKmerTable(runs, symbols, tables, features.locate, writer);
  if (want_first) writer.Add("samples.first", tables.first_samples.view());
  if (features.matching) writer.Add("samples.last", tables.last_samples.view());
}

}  // namespace

absl::StatusOr<IndexInfo> WriteTextIndex(const Collection& collection, const Runs& runs,
                                         const BookmarkRanks& bookmarks, ContainerWriter& writer,
                                         TableOrder order, BuildContext& context) {
  const Features& features = collection.info.features;
  const uint64_t symbols = kFirstLetter + collection.letters.size();
  ThreadPool& pool = context.pool();
  std::optional<BuiltMoveTable> phi;
  std::optional<BuiltMoveTable> psi;
  const auto make_phi = [&] {
    if (!features.locate) return;
    Permutation permutation = PhiPermutation(runs, pool);
    // Long scans are rare on the way through a range, so phi trades them for fewer rows.
    phi.emplace(permutation, MoveOptions{.exact = true, .scan_bound = MoveShape::kLongestScan},
                pool);
  };
  const auto write_lf = [&] { WriteSearchTables(runs, symbols, features, writer, pool); };
  const auto make_psi = [&] {
    if (!features.matching) return;
    Permutation permutation = PsiPermutation(runs, symbols);
    psi.emplace(permutation, MoveOptions{.symbols = symbols, .shorten_scans = false}, pool);
  };
  const auto write_and_free = [&](std::optional<BuiltMoveTable>& table, const char* name) {
    if (table) table->view().Write(writer, name);
    table.reset();
  };
  context.Report("writing the tables");
  if (order == TableOrder::kTogether && context.RequireMemory(3 * runs.TableMemory()).ok()) {
    const std::function<void()> jobs[] = {make_phi, write_lf, make_psi};
    // On two cores, three threads finish together where two would leave one job to run alone.
    ThreadPool(pool.threads() > 1 ? 3 : 1).ParallelFor(std::size(jobs), [&](size_t job) {
      jobs[job]();
    });
    write_and_free(phi, "phi");
  } else {
    write_lf();
    if (writer.status().ok()) make_phi();
    write_and_free(phi, "phi");
    if (writer.status().ok()) make_psi();
  }
  write_and_free(psi, "psi");
  if (features.extract) bookmarks.Write(writer);
  writer.AddBytes("alphabet", collection.letters);
  collection.Write(writer);
  IndexInfo info = collection.info;
  info.runs = runs.size();
  return info;
}

}  // namespace rif
