#include "core/tables/text_index.h"

#include <functional>
#include <vector>

#include "core/base/status_macros.h"

namespace rif {
namespace {

absl::StatusOr<MoveTable> OpenTableOfSize(const Container& container, const std::string& name,
                                          uint64_t size) {
  RIF_ASSIGN_OR_RETURN(MoveTable table, MoveTable::Open(container, name));
  if (table.shape().size != size) return DamagedSection(name + ".shape", "its size is not LF's");
  return table;
}

absl::StatusOr<Bookmarks> OpenBookmarks(const Container& container, const TextIndex& index) {
  Bookmarks marks;
  RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("bookmarks.spacing", 1));
  marks.spacing = fields[0];
  if (!std::has_single_bit(marks.spacing) || marks.spacing > (1 << 24)) {
    return DamagedSection("bookmarks.spacing", "it is not a small power of two");
  }
  RIF_ASSIGN_OR_RETURN(
      marks.regular, container.Array("bookmarks.regular", (index.size() - 1) / marks.spacing + 1));
  RIF_ASSIGN_OR_RETURN(marks.document_ends,
                       container.Array("bookmarks.document_ends", index.documents.size()));
  RIF_ASSIGN_OR_RETURN(marks.user_positions, container.Array("bookmarks.user_positions"));
  RIF_ASSIGN_OR_RETURN(marks.user, container.Array("bookmarks.user", marks.user_positions.size()));
  return marks;
}

absl::StatusOr<LineCounts> OpenLineCounts(const Container& container, uint64_t text_size) {
  LineCounts lines;
  if (!container.Has("lines.spacing")) return lines;
  RIF_ASSIGN_OR_RETURN(const PackedArray spacing, container.Array("lines.spacing", 1));
  lines.spacing = spacing[0];
  if (!std::has_single_bit(lines.spacing) || lines.spacing > LineCounts::kWidestSpacing)
    return DamagedSection("lines.spacing", "it is not a small power of two");
  RIF_ASSIGN_OR_RETURN(lines.counts,
                       container.Array("lines.counts", (text_size - 1) / lines.spacing + 1));
  return lines;
}

absl::Status OpenSamples(const Container& container, IndexInfo& info, TextIndex& index) {
  if (info.format_version > 1) {
    RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields("samples.distance", 2));
    if (fields[0] == 0 || fields[0] > kLargestSampleDistance)
      return DamagedSection("samples.distance", "it is out of range");
    info.sample_distance = fields[0];
    index.distance_was_asked_for = fields[1] != 0;
  }
  const uint64_t rows = index.lf.shape().rows;
  RIF_ASSIGN_OR_RETURN(index.first_samples,
                       SaSamples::Open(container, RunEnd::kFirst, info.sample_distance, rows));
  if (!info.features.matching) return absl::OkStatus();
  RIF_ASSIGN_OR_RETURN(index.last_samples,
                       SaSamples::Open(container, RunEnd::kLast, info.sample_distance, rows));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<TextIndex> TextIndex::Open(const Container& container, IndexInfo& info) {
  TextIndex index;
  index.features = info.features;
  RIF_ASSIGN_OR_RETURN(const PackedArray letters, container.Array("alphabet"));
  index.alphabet = Alphabet(letters.Bytes(), info.kind == IndexKind::kSequences);
  RIF_ASSIGN_OR_RETURN(index.lf, MoveTable::Open(container, "lf"));
  RIF_ASSIGN_OR_RETURN(index.documents, DocumentTable::Open(container, info, index.size()));
  info.letters = index.alphabet.letters();
  RIF_ASSIGN_OR_RETURN(index.originals, Originals::Open(container, info));
  const uint64_t words = SymbolFinder(index.lf, index.alphabet.size()).bitmap_words();
  RIF_ASSIGN_OR_RETURN(const PackedArray bitmap, container.Array("lf.symbol_blocks", words));
  index.finder = SymbolFinder(index.lf, index.alphabet.size(), bitmap);
  RIF_ASSIGN_OR_RETURN(index.kmers, KmerTable::Open(container, index.alphabet));
  RIF_ASSIGN_OR_RETURN(index.strides, StrideTable::Open(container, index.alphabet, index.size()));
  if (container.Has("strides.rule")) {
    RIF_ASSIGN_OR_RETURN(const auto rule, container.Fields("strides.rule", 1));
    if (rule[0] > static_cast<uint64_t>(Strides::kNever))
      return DamagedSection("strides.rule", "it is unknown");
    index.strides_rule = static_cast<Strides>(rule[0]);
  }

  if (info.features.locate || info.features.matching)
    RIF_RETURN_IF_ERROR(OpenSamples(container, info, index));
  if (info.features.locate) {
    RIF_ASSIGN_OR_RETURN(index.kmer_samples, container.Array("kmers.samples", index.kmers.slots()));
    RIF_ASSIGN_OR_RETURN(index.phi, OpenTableOfSize(container, "phi", index.size()));
    if (!index.phi.shape().exact()) return DamagedSection("phi.shape", "its shifts are too narrow");
  }
  if (info.features.extract) {
    RIF_ASSIGN_OR_RETURN(index.bookmarks, OpenBookmarks(container, index));
    RIF_ASSIGN_OR_RETURN(index.lines, OpenLineCounts(container, index.size()));
  }
  if (info.features.matching) {
    RIF_ASSIGN_OR_RETURN(index.psi, OpenTableOfSize(container, "psi", index.size()));
  }
  return index;
}

absl::Status TextIndex::CheckReferences(ThreadPool& pool) const {
  std::vector<std::function<absl::Status()>> checks;
  const auto check_table = [&](const char* name, const MoveTable& table, uint64_t symbols) {
    checks.emplace_back([=, &table] { return table.CheckReferences(name, symbols); });
  };
  const auto check_array = [&](const char* name, const PackedArray& array, uint64_t bound) {
    checks.emplace_back([=] { return CheckEntriesBelow(name, array, bound); });
  };
  checks.emplace_back([&] { return strides.CheckReferences(); });
  check_table("lf", lf, alphabet.size());
  if (features.locate) check_table("phi", phi, 1);
  if (features.matching) check_table("psi", psi, alphabet.size());
  for (const SaSamples* samples : {&first_samples, &last_samples})
    checks.emplace_back([this, samples] { return samples->CheckReferences(size()); });
  check_array("kmers.cursors", kmers.cursors(), (lf.shape().rows << lf.shape().last_bits) + 1);
  check_array("kmers.samples", kmer_samples, size());
  check_array("bookmarks.regular", bookmarks.regular, size());
  check_array("bookmarks.document_ends", bookmarks.document_ends, size());
  check_array("bookmarks.user_positions", bookmarks.user_positions, size());
  check_array("bookmarks.user", bookmarks.user, size());
  check_array("documents.headers.ends", originals.headers.ends, originals.headers.bytes.size() + 1);
  check_array("documents.case", originals.case_changes, size());
  checks.emplace_back([&] { return documents.CheckReferences(); });

  std::vector<absl::Status> results(checks.size());
  pool.ParallelFor(checks.size(), [&](size_t i) { results[i] = checks[i](); });
  for (const absl::Status& result : results) RIF_RETURN_IF_ERROR(result);
  return absl::OkStatus();
}

}  // namespace rif
