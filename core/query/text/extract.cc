#include "core/query/text/extract.h"

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/base/hash_map.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/chunks.h"
#include "core/query/text/stride_extract.h"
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
    RIF_ASSIGN_OR_RETURN(const char partner,
                         region.reverse_complement ? PartnerOfA(region.document) : '\0');
    do {
      if (size_ == kChunkBytes || pieces_.size() == kChunkRows) RIF_RETURN_IF_ERROR(Flush());
      const uint64_t length = std::min(left, kChunkBytes - size_);
      left -= length;
      // The reverse complement starts from the region's end.
      const uint64_t from =
          region.reverse_complement ? begin + left : std::exchange(begin, begin + length);
      pieces_.push_back({number, size_, length, partner});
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
          if (!index_.strides.empty())
            return ExtractInStrides(index_, slice, text_.data(), execution_);
          return WalkStretches(index_.lf, index_.alphabet, slice, text_.data(), execution_);
        }));
    std::vector<TextPiece> chunk;
    chunk.reserve(pieces_.size());
    for (const Piece& piece : pieces_) {
      char* text = text_.data() + piece.offset;
      if (piece.partner_of_a != 0) ReverseComplement({text, piece.length}, piece.partner_of_a);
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
    char partner_of_a;  // 0 unless it is to be reversed.
  };

  // Where the collection has both DNA and RNA, a document's first T or U tells which it is.
  absl::StatusOr<char> PartnerOfA(uint64_t document) {
    const std::string_view partners = index_.alphabet.PartnersOfA();
    if (partners.size() == 1) return partners[0];
    char& partner = partners_[document];
    const auto look = [&](const TextChunk& chunk) {
      for (const TextPiece& piece : chunk) {
        const size_t at = piece.text.find_first_of(partners);
        if (partner == 0 && at != std::string_view::npos) partner = piece.text[at];
      }
      return absl::OkStatus();
    };
    const uint64_t length = index_.documents.Length(document);
    for (uint64_t start = 0; partner == 0 && start < length; start = 2 * start + 64) {
      const auto next = [&](uint64_t) {
        return Region{document, start, std::min(length, 2 * start + 64)};
      };
      RIF_RETURN_IF_ERROR(ExtractRegions(index_, nullptr, 1, next, look, execution_));
    }
    return partner = partner == 0 ? partners[0] : partner;
  }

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
  HashMap<uint64_t, char> partners_;  // By document.
};

absl::Status CheckRegions(const OpenedIndex& index, std::span<const Region> regions) {
  for (size_t i = 0; i < regions.size(); ++i) {
    const Region& region = regions[i];
    RIF_RETURN_IF_ERROR(CheckStrands(index.info, region.reverse_complement));
    if (region.document >= index.info.documents) {
      return absl::OutOfRangeError(absl::StrCat("region ", i, " is in document ", region.document,
                                                ", and there are ", index.info.documents));
    }
    const uint64_t length = index.text->documents.Length(region.document);
    if (region.start > region.end || region.end > length) {
      return absl::OutOfRangeError(
          absl::StrCat("region ", i, " is outside its document, whose length is ", length));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ExtractRegions(const TextIndex& index, const HopTable* hops, uint64_t count,
                            absl::FunctionRef<Region(uint64_t)> region_at, Sink<TextChunk> sink,
                            const Execution& execution) {
  Extractor extractor(index, hops, sink, execution);
  for (uint64_t i = 0; i < count; ++i) RIF_RETURN_IF_ERROR(extractor.Add(i, region_at(i)));
  return extractor.Flush();
}

absl::Status RestoreCase(const TextIndex& index,
                         absl::FunctionRef<absl::Status(Sink<TextChunk>)> source,
                         Sink<TextChunk> sink) {
  if (index.originals.case_changes.size() == 0) return source(sink);
  uint64_t offset = 0;
  std::string text;
  std::vector<TextPiece> pieces;
  return source([&](const TextChunk& chunk) {
    text.clear();
    for (const TextPiece& piece : chunk) text += piece.text;
    index.originals.RestoreCase(std::exchange(offset, offset + text.size()), text);
    pieces.assign(chunk.begin(), chunk.end());
    for (size_t i = 0, at = 0; i < pieces.size(); at += pieces[i++].text.size())
      pieces[i].text = std::string_view(text).substr(at, pieces[i].text.size());
    return sink(pieces);
  });
}

absl::Status Index::Extract(std::span<const Region> regions, Sink<TextChunk> sink,
                            const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::extract, "extract"));
  return state_->Guard(sink, execution, [&](Sink<TextChunk> guarded, const Execution& watched) {
    RIF_RETURN_IF_ERROR(CheckRegions(*state_, regions));
    return ExtractRegions(
        *state_->text, nullptr, regions.size(), [&](uint64_t i) { return regions[i]; }, guarded,
        watched);
  });
}

absl::Status Index::Decompress(Sink<TextChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::extract, "extract"));
  const auto whole = [&](uint64_t document) {
    return Region{document, 0, DocumentLength(document)};
  };
  return state_->Guard(sink, execution, [&](Sink<TextChunk> guarded, const Execution& watched) {
    RIF_ASSIGN_OR_RETURN(const auto hops, state_->hops.Get(*state_->text, watched));
    return ExtractRegions(*state_->text, hops.get(), info().documents, whole, guarded, watched);
  });
}

absl::Status Index::DecompressOriginal(Sink<TextChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::extract, "extract"));
  return state_->Guard(sink, execution, [&](Sink<TextChunk> guarded, const Execution&) {
    return RestoreCase(
        *state_->text, [&](Sink<TextChunk> upper) { return Decompress(upper, execution); },
        guarded);
  });
}

}  // namespace rif
