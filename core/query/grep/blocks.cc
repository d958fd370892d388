#include "core/query/grep/blocks.h"

#include <bit>
#include <numeric>

#include "core/base/status_macros.h"
#include "core/query/text/extract.h"

namespace rif {

Blocks::Blocks(const TextIndex& index, const Execution& execution)
    : index_(index),
      execution_(execution),
      has_feeds_(index.alphabet.letters().find('\n') != std::string_view::npos),
      spacing_(index.lines.spacing != 0 ? index.lines.spacing : index.bookmarks.spacing) {}

Blocks::Cuts Blocks::CutsOf(uint64_t document) const {
  const uint64_t position = index_.documents.Begin(document);
  return {document, position, index_.documents.Length(document),
          ((index_.size() - 2 - position) & (spacing_ - 1)) + 1,
          static_cast<unsigned>(std::countr_zero(spacing_))};
}

absl::Status Blocks::Open(std::span<const uint64_t> documents) {
  if (index_.lines.spacing != 0 || !has_feeds_) return absl::OkStatus();
  absl::erase_if(counted_, [&](const auto& entry) { return entry.first < documents.front(); });
  std::vector<Cuts> fresh;
  for (const uint64_t document : documents) {
    if (counted_.contains(document)) continue;
    counted_[document].resize(fresh.emplace_back(CutsOf(document)).LastBlock() + 2);
  }
  uint64_t current = 0;
  uint64_t offset = 0;
  const auto count = [&](const TextChunk& chunk) {
    for (auto [number, text] : chunk) {
      if (std::exchange(current, number) != number) offset = 0;
      const Cuts& cuts = fresh[number];
      std::vector<uint64_t>& counts = counted_[cuts.document];
      while (!text.empty()) {
        const uint64_t next = cuts.BlockOf(offset) + 1;
        const std::string_view part = text.substr(0, cuts.Begin(next) - offset);
        counts[next] += std::ranges::count(part, '\n');
        offset += part.size();
        text.remove_prefix(part.size());
      }
    }
    return absl::OkStatus();
  };
  const auto whole = [&](uint64_t i) { return Region{fresh[i].document, 0, fresh[i].length}; };
  RIF_RETURN_IF_ERROR(ExtractRegions(index_, nullptr, fresh.size(), whole, count, execution_));
  for (const Cuts& cuts : fresh) {
    std::vector<uint64_t>& counts = counted_[cuts.document];
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
  }
  return absl::OkStatus();
}

uint64_t Blocks::FeedsBefore(const Cuts& cuts, uint64_t block) const {
  if (block == 0 || !has_feeds_) return 0;
  if (index_.lines.spacing != 0)
    return index_.lines
        .counts[(index_.size() - 1 - cuts.position - cuts.Begin(block)) >> cuts.shift];
  const auto counts = counted_.find(cuts.document);
  return counts != counted_.end() && block < counts->second.size() ? counts->second[block] : 0;
}

uint64_t Blocks::MostLines(uint64_t document) const {
  const Cuts cuts = CutsOf(document);
  const uint64_t last = cuts.LastBlock();
  return std::min(FeedsBefore(cuts, last) + cuts.length - cuts.Begin(last), cuts.length);
}

uint64_t Blocks::BlockWithFeed(const Cuts& cuts, uint64_t number) const {
  uint64_t low = 0;
  for (uint64_t high = cuts.LastBlock(); low < high;) {
    const uint64_t middle = high - (high - low) / 2;
    if (FeedsBefore(cuts, middle) <= number) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

void Blocks::Clear() {
  places_.clear();
  held_.clear();
  text_.clear();
  feeds_.clear();
  bytes_ = 0;
}

void Blocks::Want(const Cuts& cuts, uint64_t block) {
  if (!places_.try_emplace({cuts.document, block}, held_.size()).second) return;
  held_.push_back({bytes_});
  wanted_.push_back({cuts.document, cuts.Begin(block), cuts.Begin(block + 1)});
  bytes_ += wanted_.back().end - wanted_.back().start;
}

void Blocks::WantText(uint64_t document, uint64_t begin, uint64_t end) {
  const Cuts cuts = CutsOf(document);
  end = std::min(end, cuts.length);
  for (uint64_t block = cuts.BlockOf(begin); begin < end; begin = cuts.Begin(++block))
    Want(cuts, block);
}

void Blocks::WantLineFeed(uint64_t document, uint64_t number) {
  if (!has_feeds_) return;
  const Cuts cuts = CutsOf(document);
  Want(cuts, BlockWithFeed(cuts, number));
}

absl::Status Blocks::Read() {
  const auto keep = [&](const TextChunk& chunk) {
    for (const TextPiece& piece : chunk) text_ += piece.text;
    return absl::OkStatus();
  };
  RIF_RETURN_IF_ERROR(ExtractRegions(
      index_, nullptr, wanted_.size(), [&](uint64_t i) { return wanted_[i]; }, keep, execution_));
  Held* held = held_.data() + held_.size() - wanted_.size();
  for (const Region& region : wanted_) {
    const std::string_view text(&text_[held->text], region.end - region.start);
    held->first_feed = feeds_.size();
    for (size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos;)
      feeds_.push_back(at++);
    held++->end_feed = feeds_.size();
  }
  wanted_.clear();
  return absl::OkStatus();
}

const Blocks::Held* Blocks::Find(const Cuts& cuts, uint64_t block) const {
  const auto place = places_.find({cuts.document, block});
  return place == places_.end() ? nullptr : &held_[place->second];
}

void Blocks::AppendText(uint64_t document, uint64_t begin, uint64_t end, std::string& text) const {
  const Cuts cuts = CutsOf(document);
  end = std::min(end, cuts.length);
  for (uint64_t block = cuts.BlockOf(begin); begin < end; begin = cuts.Begin(++block)) {
    const Held* held = Find(cuts, block);
    if (held == nullptr) return;
    text.append(text_, std::min(held->text + begin - cuts.Begin(block), text_.size()),
                std::min(end, cuts.Begin(block + 1)) - begin);
  }
}

uint64_t Blocks::LineOf(uint64_t document, uint64_t offset) const {
  const Cuts cuts = CutsOf(document);
  const uint64_t block = cuts.BlockOf(offset);
  const std::span<const uint32_t> feeds = FeedsIn(Find(cuts, block));
  return FeedsBefore(cuts, block) +
         (std::ranges::lower_bound(feeds, offset - cuts.Begin(block)) - feeds.begin());
}

uint64_t Blocks::LineFeed(uint64_t document, uint64_t number) const {
  const Cuts cuts = CutsOf(document);
  const uint64_t block = BlockWithFeed(cuts, number);
  const std::span<const uint32_t> feeds = FeedsIn(Find(cuts, block));
  const uint64_t within = number - FeedsBefore(cuts, block);
  return within < feeds.size() ? cuts.Begin(block) + feeds[within] : cuts.length;
}

}  // namespace rif
