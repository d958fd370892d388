#include "core/query/text/extract.h"

#include <string>
#include <vector>

#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/query/chunks.h"
#include "core/schedule/checkpoint.h"
#include "core/schedule/slices.h"

namespace rif {
namespace {

// Plans chunks of stretches, and walks and sends each when it is full.
class Extractor {
 public:
  Extractor(const TextIndex& index, const HopTable* hops, Sink<TextChunk> sink,
            const Execution& execution)
      : index_(index),
        hops_(hops),
        sink_(sink),
        execution_(execution),
        spacing_(std::max(index.bookmarks.spacing, hops != nullptr ? kHoppingStretch : 0)) {}

  absl::Status Add(uint64_t number, const Region& region) {
    uint64_t begin = index_.documents.Begin(region.document) + region.start;
    uint64_t left = region.end - region.start;
    do {
      if (size_ == kChunkBytes || pieces_.size() == kChunkRows) RIF_RETURN_IF_ERROR(Flush());
      const uint64_t length = std::min(left, kChunkBytes - size_);
      left -= length;
      // The reverse complement starts from the region's end.
      const uint64_t from =
          region.reverse_complement ? begin + left : std::exchange(begin, begin + length);
      pieces_.push_back({number, size_, length, region.reverse_complement});
      Plan(region.document, from, from + length);
      size_ += length;
    } while (left > 0);
    return absl::OkStatus();
  }

  absl::Status Flush() {
    if (pieces_.empty()) return absl::OkStatus();
    text_.resize(size_);
    RIF_RETURN_IF_ERROR(ForEachSlice(
        stretches_.size(), kLanes, stretches_.size(), execution_, [&](size_t begin, size_t end) {
          const std::span<const Stretch> slice(&stretches_[begin], end - begin);
          if (hops_ != nullptr) return hops_->Walk(index_, slice, text_.data(), execution_);
          return WalkStretches(index_, slice, text_.data(), execution_);
        }));
    std::vector<TextPiece> chunk;
    chunk.reserve(pieces_.size());
    for (const Piece& piece : pieces_) {
      char* text = text_.data() + piece.offset;
      if (piece.reversed) ReverseComplement({text, piece.length}, index_.alphabet.PartnerOfA());
      chunk.push_back({piece.region, {text, piece.length}});
    }
    RIF_RETURN_IF_ERROR(sink_(chunk));
    pieces_.clear();
    stretches_.clear();
    size_ = 0;
    return Checkpoint(execution_);
  }

 private:
  static constexpr uint64_t kChunkBytes = 1 << 22;
  // The way to the first station is taken in single steps, so it should be a small part.
  static constexpr uint64_t kHoppingStretch = 1 << 15;

  struct Piece {
    uint64_t region;
    uint64_t offset;
    uint64_t length;
    bool reversed;
  };

  // Covers the text positions [begin, end) with stretches from the nearest bookmarks.
  void Plan(uint64_t document, uint64_t begin, uint64_t end) {
    const Bookmarks& marks = index_.bookmarks;
    const uint64_t terminator = index_.size() - 1;
    for (uint64_t from = begin; from < end && end <= terminator;) {
      uint64_t position = terminator - (terminator - from - 1) / spacing_ * spacing_;
      uint64_t rank = marks.regular[(terminator - position) / marks.spacing];
      const auto consider = [&](uint64_t other_position, uint64_t other_rank) {
        if (other_position < end || other_position >= position) return;
        position = other_position;
        rank = other_rank;
      };
      if (position > end) {
        consider(index_.documents.End(document), marks.document_ends[document]);
        const uint64_t user = marks.user_positions.UpperBound(end - 1);
        if (user < marks.user.size()) consider(marks.user_positions[user], marks.user[user]);
      }
      stretches_.push_back(
          {rank, position - from, std::min(position, end) - from, size_ + from - begin});
      from = position;
    }
  }

  const TextIndex& index_;
  const HopTable* const hops_;
  const Sink<TextChunk> sink_;
  const Execution& execution_;
  const uint64_t spacing_;
  uint64_t size_ = 0;
  std::vector<Piece> pieces_;
  std::vector<Stretch> stretches_;
  std::string text_;
};

}  // namespace

absl::Status ExtractRegions(const TextIndex& index, const HopTable* hops, uint64_t count,
                            absl::FunctionRef<Region(uint64_t)> region_at, Sink<TextChunk> sink,
                            const Execution& execution) {
  Extractor extractor(index, hops, sink, execution);
  for (uint64_t i = 0; i < count; ++i) RIF_RETURN_IF_ERROR(extractor.Add(i, region_at(i)));
  return extractor.Flush();
}

}  // namespace rif
