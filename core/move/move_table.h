// The move structure: a permutation of [0, size) that shifts whole intervals, in constant time a
// step. LF, its inverse and the inverse of phi are all such permutations.
//
// Each interval has a row. The row tells by how much to shift, and in which row the interval's
// first position lands. A later position may land a few rows further on, and balancing (balance.h)
// keeps that scan short. It follows Nishimoto and Tabei, "Optimal-time queries on BWT-runs
// compressed indexes" (2021). Unlike theirs, a row keeps only the low bits of its positions, so its
// width follows the length of the intervals and not that of the text. A table has at most 2^48
// positions, and a row at most 16 bytes.
#ifndef RIF_CORE_MOVE_MOVE_TABLE_H_
#define RIF_CORE_MOVE_MOVE_TABLE_H_

#include <algorithm>
#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "core/base/check.h"
#include "core/base/packed_array.h"
#include "core/base/prefetch.h"
#include "core/lanes/lanes.h"

namespace rif {

class Container;
class ContainerWriter;

// A row holds, from its lowest bit: the shift to add to a position, the symbol, unused bits, the
// destination row, and the interval's last position. Positions and shifts are kept modulo a power
// of two, and no interval is longer than half the range of `last_bits`, so the sign of a difference
// still tells which of two nearby positions comes first.
struct MoveShape {
  uint64_t size = 0;
  uint64_t rows = 0;
  uint64_t row_bytes = 0;
  uint64_t shift_bits = 0;
  uint64_t symbol_bits = 0;
  uint64_t destination_bits = 0;
  uint64_t last_bits = 0;

  static constexpr uint64_t kLargestSize = uint64_t{1} << 48;
  // A move never has to pass this many rows.
  static constexpr uint64_t kLongestScan = 16;
  // Up to this many are passed without a branch, which would be mispredicted often.
  static constexpr uint64_t kBlindScan = 2;
  // Rows of ones before the first and after the last, so that scans need no bounds checks.
  static constexpr uint64_t kPaddingRows = 32;
  static constexpr uint64_t kRowsPerAnchor = 16;

  uint64_t longest_interval() const { return uint64_t{1} << (last_bits - 1); }
  // Whether cursors hold whole positions, which makes anchors needless.
  bool exact() const { return shift_bits >= BitsFor(size - 1); }
  uint64_t stored_bytes() const { return (rows + 2 * kPaddingRows) * row_bytes; }
  uint64_t directory_size() const { return (size - 1) / longest_interval() + 2; }
  uint64_t anchor_count() const { return exact() ? 0 : (rows - 1) / kRowsPerAnchor + 1; }
};

// A view of a table. Every method stays inside its memory and ends, whatever that memory holds.
class MoveTable {
 public:
  using Row = const uint8_t*;

  // A position, of which only the low `shift_bits` count, and its row. After Move the row may be up
  // to a scan too early; Settle mends that, and every other method needs a settled cursor.
  struct Cursor {
    Row row = nullptr;
    uint64_t position = 0;
  };

  MoveTable() = default;
  // `directory` has the row of each multiple of the longest interval, and then the last row.
  // `anchors` has the first position of every kRowsPerAnchor-th row.
  MoveTable(const MoveShape& shape, const uint8_t* bytes, PackedArray directory,
            PackedArray anchors);

  // The sections are NAME.shape, NAME.rows, NAME.directory and NAME.anchors.
  static absl::StatusOr<MoveTable> Open(const Container& container, const std::string& name,
                                        uint64_t most_symbol_bits = 12);
  void Write(ContainerWriter& writer, const std::string& name, bool required = true) const;
  // Every stored row number, position and symbol is in range.
  absl::Status CheckReferences(const std::string& name, uint64_t symbols) const;
  // The rows tile the positions, and each destination row is right and within a scan.
  absl::Status CheckStructure(const std::string& name) const;

  const MoveShape& shape() const { return shape_; }
  RowLayout layout() const {
    return {reinterpret_cast<uint64_t>(rows_),
            last_row_,
            stride(),
            shape_.shift_bits,
            symbol_mask_,
            destination_shift_,
            destination_mask_,
            last_shift_};
  }
  Row RowAt(uint64_t number) const { return rows_ + std::min(number, last_row_) * stride(); }
  // An exact division, which a shift and a multiplication can do.
  uint64_t NumberOf(Row row) const { return ((row - rows_) >> stride_twos_) * stride_inverse_; }
  uint64_t stride() const { return shape_.row_bytes; }

  uint64_t Symbol(Row row) const { return (LoadWord(row) >> shape_.shift_bits) & symbol_mask_; }
  Cursor First(Row row) const { return {row, (High(row - stride()) >> last_shift_) + 1}; }
  Cursor Last(Row row) const { return {row, High(row) >> last_shift_}; }
  uint64_t Length(Row row) const { return Distance(First(row), Last(row)) + 1; }

  // Whether a position near `row` lies beyond it.
  bool Beyond(Row row, uint64_t position) const { return BeyondMask(row, position) != 0; }

  bool IsSettled(Cursor cursor) const {
    return cursor.row >= rows_ && cursor.row <= RowAt(last_row_) &&
           Distance(First(cursor.row), cursor) < Length(cursor.row);
  }

  // For cursors that are less than twice the longest interval apart.
  uint64_t Distance(Cursor from, Cursor to) const {
    return (to.position - from.position) << last_shift_ >> last_shift_;
  }

  // Applies the permutation, without touching the destination's memory.
  Cursor Move(Cursor cursor) const {
    RIF_DCHECK(IsSettled(cursor));
    return {RowAt(Destination(cursor.row)), cursor.position + LoadWord(cursor.row)};
  }

  Cursor Settle(Cursor cursor) const {
    static_assert(MoveShape::kBlindScan == 2);
    const uint64_t first = BeyondMask(cursor.row, cursor.position) & stride();
    cursor.row += first + (first & BeyondMask(cursor.row + stride(), cursor.position));
    if (Beyond(cursor.row, cursor.position)) [[unlikely]] {
      const Row limit = cursor.row + MoveShape::kLongestScan * stride();
      do {
        cursor.row += stride();
      } while (cursor.row < limit && Beyond(cursor.row, cursor.position));
    }
    RIF_DCHECK(IsSettled(cursor));
    return cursor;
  }

  // Fetches what Settle is likely to read, which may straddle two cache lines.
  void Prefetch(Row row) const {
    PrefetchLine(row + high_offset_);
    PrefetchLine(row + prefetch_reach_);
  }

  // The settled cursor of a position. Two dependent reads, which the next two methods fetch in
  // turn.
  Cursor Find(uint64_t position) const;
  // The same for each cursor's position, with their reads overlapping.
  static constexpr size_t kFoundTogether = 32;
  void FindRows(std::span<Cursor> up_to_32) const;
  void PrefetchDirectory(uint64_t position) const { directory_.Prefetch(Bucket(position)); }
  void PrefetchBucket(uint64_t position) const { Prefetch(RowAt(directory_[Bucket(position)])); }

  // A settled cursor in one word that is never 0, with only the low `last_bits` of its position.
  uint64_t Encode(Cursor cursor) const {
    RIF_DCHECK(IsSettled(cursor));
    return 1 + (NumberOf(cursor.row) << shape_.last_bits) +
           (cursor.position & LowMask(shape_.last_bits));
  }
  Cursor Decode(uint64_t code) const { return {RowAt((code - 1) >> shape_.last_bits), code - 1}; }

  void PrefetchAnchor(Row row) const {
    const uint64_t anchor = NumberOf(row) / MoveShape::kRowsPerAnchor;
    anchors_.Prefetch(anchor);
    PrefetchLine(RowAt(anchor * MoveShape::kRowsPerAnchor) - stride());
    PrefetchLine(row);
  }
  uint64_t PositionOf(Cursor cursor) const;
  // Replaces each cursor, which need not be settled, by one with no row and its whole position.
  void FindPositions(std::span<Cursor> cursors) const;
  // PositionOf for an exact table, and the cursor need not be settled.
  uint64_t ExactPosition(Cursor cursor) const { return cursor.position & position_mask_; }

 private:
  // The 8 bytes that end with the row, so its last position is in the top bits.
  uint64_t High(Row row) const { return LoadWord(row + high_offset_); }
  uint64_t Destination(Row row) const {
    return (High(row) >> destination_shift_) & destination_mask_;
  }
  uint64_t BeyondMask(Row row, uint64_t position) const {
    return static_cast<int64_t>(High(row) - (position << last_shift_)) >> 63;
  }
  uint64_t Bucket(uint64_t position) const { return position >> (shape_.last_bits - 1); }

  MoveShape shape_;
  Row rows_ = nullptr;
  uint64_t last_row_ = 0;
  uint64_t stride_twos_ = 0;
  uint64_t stride_inverse_ = 0;  // Of the stride's odd part, modulo 2^64.
  int64_t high_offset_ = 0;
  uint64_t prefetch_reach_ = 0;
  uint64_t last_shift_ = 0;
  uint64_t destination_shift_ = 0;
  uint64_t destination_mask_ = 0;
  uint64_t symbol_mask_ = 0;
  uint64_t position_mask_ = 0;
  PackedArray directory_;
  PackedArray anchors_;
};

}  // namespace rif

#endif  // RIF_CORE_MOVE_MOVE_TABLE_H_
