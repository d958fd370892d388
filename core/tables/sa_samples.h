// The text positions at one end of the BWT's runs.
//
// Samples cluster: a variant starts a dozen runs, at the dozen positions after it. So only one in
// each stretch of the *sample distance* is kept (after Cobas, Gagie and Navarro). LF leads from any
// other to it in fewer steps than that. If it takes 3 to come to a sample of 5000, the position was
// 5003.
#ifndef RIF_CORE_TABLES_SA_SAMPLES_H_
#define RIF_CORE_TABLES_SA_SAMPLES_H_

#include <cstdint>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "core/format/container.h"
#include "core/move/move_table.h"

namespace rif {

enum class RunEnd { kFirst, kLast };

// A run's first row follows, and its last row precedes, a row with another symbol.
inline bool BoundsARun(const MoveTable& lf, uint64_t row, RunEnd end) {
  const uint64_t neighbour = end == RunEnd::kFirst ? row - 1 : row + 1;
  return neighbour >= lf.shape().rows || lf.Symbol(lf.RowAt(neighbour)) != lf.Symbol(lf.RowAt(row));
}

// A view of the sections NAME and, above a distance of 1, NAME.marks.
class SaSamples {
 public:
  // The marks are in lines of 8 words: how many come before, and a bit for each of so many rows.
  static constexpr uint64_t kRowsPerLine = MarkLayout::kRowsPerLine;
  static uint64_t MarkWords(uint64_t rows) { return (rows / kRowsPerLine + 1) * 8; }
  static uint64_t WordOf(uint64_t row) { return row / 64 + row / kRowsPerLine + 1; }
  static std::string NameOf(RunEnd end) {
    return end == RunEnd::kFirst ? "samples.first" : "samples.last";
  }

  SaSamples() = default;
  SaSamples(RunEnd end, uint64_t distance, PackedArray values, PackedArray marks)
      : end_(end), distance_(distance), values_(values), marks_(marks) {}
  static absl::StatusOr<SaSamples> Open(const Container& container, RunEnd end, uint64_t distance,
                                        uint64_t rows);
  absl::Status CheckReferences(uint64_t text_size) const;

  uint64_t distance() const { return distance_; }
  bool empty() const { return values_.size() == 0; }
  // Whether values() has an entry for each row of LF: its sample, or the text's size if it has
  // none.
  bool dense() const { return distance_ == 1; }
  const PackedArray& values() const { return values_; }

  // For a row that is at this end of a run.
  MoveTable::Cursor SuffixOf(const MoveTable& lf, MoveTable::Row row) const {
    return end_ == RunEnd::kFirst ? lf.First(row) : lf.Last(row);
  }
  bool IsMarked(uint64_t row) const {
    return dense() || (marks_[WordOf(row)] >> row % 64 & 1) != 0;
  }
  // Whether a settled cursor has a sample, provided that a walk may start at it.
  bool IsAt(const MoveTable& lf, MoveTable::Cursor cursor) const {
    return static_cast<int>(lf.Distance(SuffixOf(lf, cursor.row), cursor) == 0) &
           static_cast<int>(IsMarked(lf.NumberOf(cursor.row)));
  }
  // Where in values() a marked row has its sample.
  uint64_t EntryOf(uint64_t row) const;
  void PrefetchMark(uint64_t row) const { marks_.Prefetch(WordOf(row)); }

  // Gives each settled cursor of LF its suffix's text position in place of its own. Each is at this
  // end of a run or, for first samples, has come out of a hole of phi. False if the tables are
  // damaged.
  bool Locate(const MoveTable& lf, std::span<MoveTable::Cursor> suffixes) const;

 private:
  RunEnd end_ = RunEnd::kFirst;
  uint64_t distance_ = 1;
  PackedArray values_;
  PackedArray marks_;
};

}  // namespace rif

#endif  // RIF_CORE_TABLES_SA_SAMPLES_H_
