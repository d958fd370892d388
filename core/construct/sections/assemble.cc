#include "core/construct/sections/assemble.h"

#include <functional>
#include <optional>

#include "core/base/status_macros.h"
#include "core/construct/sections/lf_tables.h"
#include "core/construct/sections/sampling.h"
#include "core/construct/sections/strides.h"
#include "core/tables/alphabet.h"

namespace rif {
namespace {

void WriteSearchTables(const Collection& collection, const Runs& runs, const LfTables& tables,
                       Sampling& sampling, ContainerWriter& writer, ThreadPool& pool) {
  const MoveTable lf = tables.lf();
  std::optional<BuiltSaSamples> first;
  std::optional<BuiltSaSamples> last;
  pool.ParallelFor(3, [&](size_t job) {
    if (job == 0) lf.Write(writer, "lf");
    if (job == 1) first.emplace(std::move(sampling.first), RunEnd::kFirst, sampling.distance, lf);
    if (job == 2) last.emplace(std::move(sampling.last), RunEnd::kLast, sampling.distance, lf);
  });
  writer.Add("lf.symbol_blocks", tables.bitmap.view());
  const SaSamples first_samples = first->view();
  WriteKmerTable(runs, kFirstLetter + collection.letters.size(), tables,
                 collection.info.features.locate ? &first_samples : nullptr, writer);
  if (first_samples.empty()) return;
  writer.AddFields("samples.distance", {sampling.distance, collection.sample_distance != 0});
  first->Write(writer);
  last->Write(writer);
}

}  // namespace

absl::StatusOr<IndexInfo> WriteTextIndex(const Collection& collection, Runs runs,
                                         const BookmarkRanks& bookmarks, ContainerWriter& writer,
                                         TableOrder order, BuildContext& context) {
  if (runs.text_size() >= Interval::kLargestSize)
    return absl::ResourceExhaustedError(
        "the collection is too large for one index; build it in parts");
  // Keeping every sample takes far more than the usual distances do.
  if (collection.sample_distance == 1)
    RIF_RETURN_IF_ERROR(context.RequireMemory(runs.TableMemory() + 12 * runs.size()));
  const Features& features = collection.info.features;
  const uint64_t symbols = kFirstLetter + collection.letters.size();
  ThreadPool& pool = context.pool();
  std::optional<Sampling> sampling;
  std::optional<LfTables> tables;
  std::optional<BuiltMoveTable> psi;
  const std::function<void()> jobs[] = {
      [&] {
        if (!sampling) sampling.emplace(runs, features, collection.sample_distance, pool);
      },
      [&] {
        if (!tables) tables.emplace(runs, symbols, /*shorten_scans=*/true, pool);
      },
      [&] {
        if (psi || !features.matching) return;
        Permutation permutation = PsiPermutation(runs, symbols);
        psi.emplace(permutation, MoveOptions{.symbols = symbols, .shorten_scans = false}, pool);
      }};
  const auto& [make_sampling, make_lf, make_psi] = jobs;
  const auto write_and_free = [&](std::optional<BuiltMoveTable>& table, const char* name) {
    if (table) table->view().Write(writer, name);
    table.reset();
    return writer.status();
  };
  context.Report("writing the tables");
  if (order == TableOrder::kTogether && context.RequireMemory(3 * runs.TableMemory()).ok()) {
    // On two cores, three threads finish together where two would leave one job to run alone.
    ThreadPool(pool.threads() > 1 ? 3 : 1).ParallelFor(std::size(jobs), [&](size_t job) {
      jobs[job]();
    });
  }
  make_sampling();
  runs.DropSamples();
  RIF_RETURN_IF_ERROR(write_and_free(sampling->phi, "phi"));
  make_lf();
  WriteSearchTables(collection, runs, *tables, *sampling, writer, pool);
  RIF_RETURN_IF_ERROR(WriteStrides(runs, symbols, *tables, collection.strides, writer, context));
  tables.reset();
  RIF_RETURN_IF_ERROR(writer.status());
  make_psi();
  RIF_RETURN_IF_ERROR(write_and_free(psi, "psi"));
  if (features.extract) bookmarks.Write(writer);
  writer.AddBytes("alphabet", collection.letters);
  collection.Write(writer);
  bookmarks.lines.Write(bookmarks.spacing, writer);
  IndexInfo info = collection.info;
  info.runs = runs.size();
  info.sample_distance = sampling->distance;
  return info;
}

}  // namespace rif
