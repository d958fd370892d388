// Finds lines without reading a document from its start.
//
// Bookmarks cut a document into *blocks*, and the file tells how many line feeds come before each.
// So one block gives an offset's line, and a search of the counts gives the block with any line
// feed. Blocks are asked for first and then read together, so that their cache misses overlap. If
// the file has no counts, they are worked out by reading the documents whole.
#ifndef RIF_CORE_QUERY_GREP_BLOCKS_H_
#define RIF_CORE_QUERY_GREP_BLOCKS_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "core/base/hash_map.h"
#include "core/query.h"
#include "core/tables/text_index.h"

namespace rif {

class Blocks {
 public:
  Blocks(const TextIndex& index, const Execution& execution);

  // So many make a good round.
  size_t batch() const { return std::max<size_t>(kRoundBytes / spacing_, kLeastBatch); }

  // Readies the documents, which ascend, for the other methods, and forgets earlier ones.
  absl::Status Open(std::span<const uint64_t> documents);
  // No fewer than the document has.
  uint64_t MostLines(uint64_t document) const;

  // A round is: MakeRoom or Clear, any of the Wants, Read, and then the questions about what was
  // wanted.
  void MakeRoom() {
    if (bytes_ >= 4 * kRoundBytes) Clear();
  }
  void Clear();
  // The part of [begin, end) that is in the document.
  void WantText(uint64_t document, uint64_t begin, uint64_t end);
  void WantLineFeed(uint64_t document, uint64_t number);
  absl::Status Read();

  void AppendText(uint64_t document, uint64_t begin, uint64_t end, std::string& text) const;
  // From 0.
  uint64_t LineOf(uint64_t document, uint64_t offset) const;
  // The offset of the document's line feed with this number, from 0; its length if it has too few.
  uint64_t LineFeed(uint64_t document, uint64_t number) const;

 private:
  static constexpr size_t kRoundBytes = 1 << 20;
  static constexpr size_t kLeastBatch = 16;

  // How a document is cut.
  struct Cuts {
    uint64_t Begin(uint64_t block) const {
      return block == 0 ? 0 : std::min(first_end + ((block - 1) << shift), length);
    }
    uint64_t BlockOf(uint64_t offset) const {
      return offset < first_end ? 0 : ((offset - first_end) >> shift) + 1;
    }
    uint64_t LastBlock() const { return BlockOf(std::max<uint64_t>(length, 1) - 1); }

    uint64_t document;
    uint64_t position;  // In the text.
    uint64_t length;
    uint64_t first_end;
    unsigned shift;
  };
  struct Held {
    size_t text;            // In `text_`.
    size_t first_feed = 0;  // In `feeds_`.
    size_t end_feed = 0;
  };

  Cuts CutsOf(uint64_t document) const;
  uint64_t FeedsBefore(const Cuts& cuts, uint64_t block) const;
  uint64_t BlockWithFeed(const Cuts& cuts, uint64_t number) const;
  void Want(const Cuts& cuts, uint64_t block);
  // Null if it was not wanted, as where the file has changed meanwhile.
  const Held* Find(const Cuts& cuts, uint64_t block) const;
  std::span<const uint32_t> FeedsIn(const Held* held) const {
    if (held == nullptr) return {};
    return std::span(feeds_).subspan(held->first_feed, held->end_feed - held->first_feed);
  }

  const TextIndex& index_;
  const Execution& execution_;
  const bool has_feeds_;
  const uint64_t spacing_;
  HashMap<uint64_t, std::vector<uint64_t>>
      counted_;  // By document and block, if the file has no counts.

  HashMap<std::pair<uint64_t, uint64_t>, size_t> places_;  // By document and block, in `held_`.
  std::vector<Held> held_;
  std::vector<Region> wanted_;  // The last of those.
  size_t bytes_ = 0;
  std::string text_;
  std::vector<uint32_t> feeds_;  // Offsets in their blocks.
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_GREP_BLOCKS_H_
