#include "core/construct/parse/parser.h"

#include <xxhash.h>

#include <algorithm>
#include <limits>

#include "core/base/packed_array.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

constexpr uint32_t kUnknownPhrase = std::numeric_limits<uint32_t>::max();
constexpr size_t kWindowOverread = 16;

// Such a window would cut a run of N or a short tandem repeat into a phrase every few bytes.
bool IsPeriodic(std::string_view window) {
  for (size_t period = 1; period <= window.size() / 2; ++period) {
    if (window[0] == window[period] && window.starts_with(window.substr(period))) return true;
  }
  return false;
}

}  // namespace

Parser::Parser(const ParseOptions& options, ThreadPool& pool,
               std::function<absl::Status(const Parse&)> check)
    : options_(options), pool_(pool), check_(std::move(check)), known_(0, Hash{}, Equal{&parse_}) {
  parse_.window = options.window;
}

absl::Status Parser::Append(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, options_.batch_bytes - filling_.bytes.size());
    filling_.bytes += part;
    bytes.remove_prefix(part.size());
    RIF_RETURN_IF_ERROR(SubmitIfFull());
  }
  return absl::OkStatus();
}

absl::Status Parser::EndDocument() {
  filling_.document_ends.push_back(filling_.bytes.size());
  return SubmitIfFull();
}

absl::Status Parser::SubmitIfFull() {
  if (filling_.bytes.size() + 16 * filling_.document_ends.size() < options_.batch_bytes) {
    return absl::OkStatus();
  }
  RIF_RETURN_IF_ERROR(Wait());
  std::swap(filling_, parsing_);
  filling_.bytes.clear();
  filling_.document_ends.clear();
  if (pool_.threads() == 1) return ParseBatch(parsing_);
  running_ = std::async(std::launch::async, [this] { return ParseBatch(parsing_); });
  return absl::OkStatus();
}

absl::Status Parser::Wait() { return running_.valid() ? running_.get() : absl::OkStatus(); }

absl::StatusOr<Parse> Parser::Finish() {
  RIF_RETURN_IF_ERROR(Wait());
  RIF_RETURN_IF_ERROR(ParseBatch(filling_));
  // The text has the last document first.
  LargeVector<uint32_t>& sequence = parse_.sequence;
  std::ranges::reverse(sequence);
  uint32_t* document = sequence.begin();
  for (uint32_t* id = sequence.begin(); id != sequence.end(); ++id) {
    if (parse_.dictionary[*id].starts_document)
      std::reverse(std::exchange(document, id + 1), id + 1);
  }
  return std::move(parse_);
}

// The trigger windows that start in [begin, end) of open_.
std::vector<uint64_t> Parser::FindWindows(uint64_t begin, uint64_t end) const {
  const uint64_t window = options_.window;
  const uint64_t mask = LowMask(8 * window);
  const uint64_t threshold = ~uint64_t{0} / options_.mean_phrase_length;
  const char* head = open_.data();
  const char* tail = head + window - std::min<uint64_t>(window, 8);
  std::vector<uint64_t> starts;
  for (uint64_t at = begin; at < end; ++at) {
    const uint64_t hash = (LoadWord(head + at) & mask) * 0x9e3779b97f4a7c15 +
                          (LoadWord(tail + at) & mask) * 0xc2b2ae3d27d4eb4f;
    if (hash <= threshold) [[unlikely]] {
      if (!IsPeriodic({head + at, window})) starts.push_back(at);
    }
  }
  return starts;
}

absl::Status Parser::ParseBatch(const Batch& batch) {
  const uint64_t window = options_.window;
  const uint64_t carried = open_.size();
  const uint64_t size = carried + batch.bytes.size();
  open_.append(batch.bytes).append(kWindowOverread, '\0');
  parse_.text_size += batch.bytes.size() + batch.document_ends.size();

  const uint64_t first = carried - std::min(carried, window - 1);
  const uint64_t count = size - std::min(size, first + window - 1);
  const uint64_t grain = options_.batch_bytes / (4 * pool_.threads()) + 1;
  std::vector<std::vector<uint64_t>> windows(count / grain + 1);
  pool_.ParallelSlices(count, grain, [&](size_t begin, size_t end) {
    windows[begin / grain] = FindWindows(first + begin, first + end);
  });

  std::vector<HashedPhrase> phrases;
  uint64_t begin = 0;
  const auto close = [&](uint64_t end, Phrase::Ending ending, uint64_t next) {
    phrases.push_back({{{open_.data() + begin, end - begin}, open_starts_document_, ending}});
    open_starts_document_ = ending != Phrase::Ending::kWindow;
    begin = next;
  };
  auto document_end = batch.document_ends.begin();
  const auto close_documents_before = [&](uint64_t limit) {
    for (; document_end != batch.document_ends.end() && carried + *document_end < limit;
         ++document_end) {
      const bool last_in_text = std::exchange(in_first_document_, false);
      close(carried + *document_end,
            last_in_text ? Phrase::Ending::kTerminator : Phrase::Ending::kSeparator,
            carried + *document_end);
    }
  };
  for (const std::vector<uint64_t>& slice : windows) {
    for (const uint64_t start : slice) {
      close_documents_before(start + window);
      if (start >= begin) close(start + window, Phrase::Ending::kWindow, start);
    }
  }
  close_documents_before(size + 1);

  if (parse_.sequence.size() + phrases.size() > options_.max_phrases) {
    return absl::ResourceExhaustedError(
        "the collection has more than 4 billion phrases; split it with --shard I/N");
  }
  AddPhrases(phrases);
  open_.resize(size);
  open_.erase(0, begin);
  return check_(parse_);
}

void Parser::AddPhrases(std::vector<HashedPhrase>& phrases) {
  parse_.sequence.Grow(parse_.sequence.size() + phrases.size());
  uint32_t* ids = parse_.sequence.end() - phrases.size();
  const auto look_up = [&](const HashedPhrase& phrase) {
    const auto known = known_.find(phrase);
    return known == known_.end() ? kUnknownPhrase : known->id;
  };
  pool_.ParallelSlices(phrases.size(), 1024, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const Phrase& phrase = phrases[i].phrase;
      const uint64_t seed = 2 * static_cast<uint64_t>(phrase.ending) + phrase.starts_document;
      phrases[i].hash = XXH3_64bits(phrase.bytes.data(), phrase.bytes.size()) + seed;
      known_.prefetch(phrases[i]);
    }
    for (size_t i = begin; i < end; ++i) ids[i] = look_up(phrases[i]);
  });
  for (size_t i = 0; i < phrases.size(); ++i) {
    if (ids[i] == kUnknownPhrase) ids[i] = look_up(phrases[i]);
    if (ids[i] != kUnknownPhrase) continue;
    const Phrase& phrase = phrases[i].phrase;
    ids[i] = parse_.dictionary.size();
    parse_.dictionary.push_back({parse_.dictionary_bytes.size(), phrase.bytes.size(),
                                 phrase.starts_document, phrase.ending});
    parse_.dictionary_bytes.Append(phrase.bytes);
    known_.insert({phrases[i].hash, ids[i]});
  }
}

}  // namespace rif
