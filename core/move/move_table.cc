#include "core/move/move_table.h"

#include "core/base/status_macros.h"
#include "core/format/container.h"

namespace rif {
namespace {

bool IsValidShape(const MoveShape& shape, uint64_t most_symbol_bits) {
  return shape.size >= 1 && shape.size <= MoveShape::kLargestSize && shape.rows >= 1 &&
         shape.rows <= shape.size && shape.row_bytes >= 1 && shape.row_bytes <= 16 &&
         shape.last_bits >= 2 && shape.last_bits <= shape.shift_bits && shape.shift_bits <= 52 &&
         shape.symbol_bits <= std::min(most_symbol_bits, 64 - shape.shift_bits) &&
         shape.destination_bits >= 1 && shape.destination_bits <= 64 - shape.last_bits &&
         shape.shift_bits + shape.symbol_bits + shape.destination_bits + shape.last_bits <=
             8 * shape.row_bytes;
}

// Each step of Newton's method doubles the bits that are right.
uint64_t InverseOfOdd(uint64_t odd) {
  uint64_t inverse = odd;
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

}  // namespace

MoveTable::MoveTable(const MoveShape& shape, const uint8_t* bytes, PackedArray directory,
                     PackedArray anchors)
    : shape_(shape),
      rows_(bytes + MoveShape::kPaddingRows * shape.row_bytes),
      last_row_(shape.rows - 1),
      stride_twos_(std::countr_zero(shape.row_bytes)),
      stride_inverse_(InverseOfOdd(shape.row_bytes >> stride_twos_)),
      high_offset_(static_cast<int64_t>(shape.row_bytes) - 8),
      prefetch_reach_(2 * shape.row_bytes + 1),
      last_shift_(64 - shape.last_bits),
      destination_shift_(last_shift_ - shape.destination_bits),
      destination_mask_(LowMask(shape.destination_bits)),
      symbol_mask_(LowMask(shape.symbol_bits)),
      position_mask_(LowMask(shape.shift_bits)),
      directory_(directory),
      anchors_(anchors) {}

absl::StatusOr<MoveTable> MoveTable::Open(const Container& container, const std::string& name,
                                          uint64_t most_symbol_bits) {
  RIF_ASSIGN_OR_RETURN(const auto fields, container.Fields(name + ".shape", 7));
  const MoveShape shape = {fields[0], fields[1], fields[2], fields[3],
                           fields[4], fields[5], fields[6]};
  if (!IsValidShape(shape, most_symbol_bits))
    return DamagedSection(name + ".shape", "its fields are impossible");
  RIF_ASSIGN_OR_RETURN(const auto rows, container.Array(name + ".rows", shape.stored_bytes()));
  if (rows.width() != 8) return DamagedSection(name + ".rows", "it does not hold bytes");
  RIF_ASSIGN_OR_RETURN(const auto directory,
                       container.Array(name + ".directory", shape.directory_size()));
  RIF_ASSIGN_OR_RETURN(const auto anchors,
                       container.Array(name + ".anchors", shape.anchor_count()));
  return MoveTable(shape, rows.data(), directory, anchors);
}

void MoveTable::Write(ContainerWriter& writer, const std::string& name, bool required) const {
  writer.AddFields(name + ".shape",
                   {shape_.size, shape_.rows, shape_.row_bytes, shape_.shift_bits,
                    shape_.symbol_bits, shape_.destination_bits, shape_.last_bits},
                   required);
  writer.Add(name + ".rows", {rows_ - MoveShape::kPaddingRows * stride(), shape_.stored_bytes(), 8},
             required);
  writer.Add(name + ".directory", directory_, required);
  writer.Add(name + ".anchors", anchors_, required);
}

absl::Status MoveTable::CheckReferences(const std::string& name, uint64_t symbols) const {
  uint64_t largest_destination = 0;
  uint64_t largest_symbol = 0;
  for (Row row = rows_, last = RowAt(last_row_); row <= last; row += stride()) {
    largest_destination = std::max(largest_destination, Destination(row));
    largest_symbol = std::max(largest_symbol, Symbol(row));
  }
  if (largest_destination > last_row_ || largest_symbol >= symbols) {
    return DamagedSection(name + ".rows", "a destination or symbol is out of range");
  }
  RIF_RETURN_IF_ERROR(CheckEntriesBelow(name + ".directory", directory_, shape_.rows));
  return CheckEntriesBelow(name + ".anchors", anchors_, shape_.size);
}

absl::Status MoveTable::CheckStructure(const std::string& name) const {
  uint64_t start = 0;
  for (uint64_t number = 0; number < shape_.rows; ++number) {
    Prefetch(RowAt(Destination(RowAt(number + 16))));
    const Row row = RowAt(number);
    const uint64_t length = Length(row);
    if (length > shape_.longest_interval() || Find(start).row != row ||
        PositionOf({row, start}) != start || Distance(First(row), {row, start}) != 0) {
      return DamagedSection(name + ".rows", "the rows disagree with the directory or the anchors");
    }
    const Cursor first = Move({row, start});
    const Cursor last = Settle(Move({row, start + length - 1}));
    if (Distance(First(first.row), first) >= Length(first.row) || Beyond(last.row, last.position) ||
        last.row > RowAt(last_row_)) {
      return DamagedSection(name + ".rows", "a row leads to the wrong place");
    }
    start += length;
  }
  if (start != shape_.size) return DamagedSection(name + ".rows", "the lengths do not add up");
  return absl::OkStatus();
}

MoveTable::Cursor MoveTable::Find(uint64_t position) const {
  uint64_t low = directory_[Bucket(position)];
  uint64_t high = directory_[Bucket(position) + 1];
  // The first row is tried alone: it is the likeliest, and the one that was prefetched.
  for (uint64_t middle = low; low < high; middle = low + (high - low) / 2) {
    if (Beyond(RowAt(middle), position)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  RIF_DCHECK(IsSettled({RowAt(low), position}));
  return {RowAt(low), position};
}

void MoveTable::FindRows(std::span<Cursor> cursors) const {
  RIF_DCHECK(cursors.size() <= kFoundTogether);
  for (const Cursor& cursor : cursors) PrefetchDirectory(cursor.position);
  // Each row is one of `counts` from the cursor's. Halving has no branch that could be
  // mispredicted.
  std::array<uint64_t, kFoundTogether> counts;
  uint64_t largest = 0;
  for (size_t i = 0; i < cursors.size(); ++i) {
    const uint64_t bucket = Bucket(cursors[i].position);
    const uint64_t low = std::min(directory_[bucket], last_row_);
    counts[i] = std::clamp(directory_[bucket + 1], low, last_row_) - low + 1;
    largest = std::max(largest, counts[i]);
    cursors[i].row = RowAt(low);
    PrefetchLine(RowAt(low + counts[i] / 2) - 1);
  }
  for (; largest > 1; largest -= largest / 2) {
    for (size_t i = 0; i < cursors.size(); ++i) {
      const uint64_t half = counts[i] / 2 * stride();
      cursors[i].row += BeyondMask(cursors[i].row + half - stride(), cursors[i].position) & half;
      counts[i] -= counts[i] / 2;
    }
  }
}

void MoveTable::FindPositions(std::span<Cursor> cursors) const {
  constexpr size_t kAhead = 16;
  const Row last_row = RowAt(shape_.rows - 1);
  for (size_t i = 0; i < cursors.size() + kAhead; ++i) {
    if (i < cursors.size()) PrefetchAnchor(cursors[i].row);
    if (i < kAhead) continue;
    Cursor settled = Settle(cursors[i - kAhead]);
    settled.row = std::min(settled.row, last_row);
    cursors[i - kAhead] = {nullptr, std::min(PositionOf(settled), shape_.size - 1)};
  }
}

uint64_t MoveTable::PositionOf(Cursor cursor) const {
  if (anchors_.size() == 0) return ExactPosition(cursor);
  RIF_DCHECK(IsSettled(cursor));
  const uint64_t anchor = NumberOf(cursor.row) / MoveShape::kRowsPerAnchor;
  Cursor known = {RowAt(anchor * MoveShape::kRowsPerAnchor), anchors_[anchor]};
  for (; known.row < cursor.row; known.row += stride()) known.position += Length(known.row);
  return known.position + Distance(known, cursor);
}

}  // namespace rif
