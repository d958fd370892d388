#include "core/lz77/lz77.h"

#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/base/large_vector.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/base/system_limits.h"
#include "core/input/bytes/line_reader.h"

namespace rif {

void AppendPhraseLine(const Lz77Phrase& phrase, std::string& lines) {
  absl::StrAppend(&lines, phrase.source, "\t", phrase.length, "\t");
  if (phrase.next) absl::StrAppend(&lines, *phrase.next);
  lines += '\n';
}

// Of the rows from some row on, takes the first that `byte` follows, and extends its prefix by it.
// Failing that, the least prefix that ends with a greater byte.
uint64_t Lz77Parser::PrefixAfter(uint8_t byte, DynamicRuns::Rank rank, uint64_t prefix_here) const {
  if (rank.here) return prefix_here + 1;
  if (rank.before < following_.CountOf(byte)) return following_.SampleOf(byte, rank.before) + 1;
  if (following_.CountBelow(byte) + rank.before == size_) return 0;
  while (following_.CountOf(++byte) == 0) {
  }
  return following_.SampleOf(byte, 0) + 1;
}

void Lz77Parser::Push(std::string_view bytes, Emit emit) {
  for (const char letter : bytes) {
    const auto byte = static_cast<uint8_t>(letter);
    const uint64_t bucket = 1 + following_.CountBelow(byte);
    const DynamicRuns::Rank own = following_.RankOf(byte, own_row_);
    const DynamicRuns::Rank first = begin_ == own_row_ ? own : following_.RankOf(byte, begin_);
    const DynamicRuns::Rank end = end_ == own_row_ ? own : following_.RankOf(byte, end_);
    if (first.before < end.before) {
      first_prefix_ = PrefixAfter(byte, first, first_prefix_);
      begin_ = bucket + first.before;
      end_ = bucket + end.before;
      ++matched_;
    } else {
      emit({first_prefix_ - matched_, matched_, byte});
      begin_ = first_prefix_ = matched_ = 0;
      end_ = size_ + 1;
    }
    const uint64_t next_prefix_below = PrefixAfter(byte, own, prefix_below_);
    following_.Insert(own_row_, byte, size_++, prefix_below_);
    prefix_below_ = next_prefix_below;
    own_row_ = bucket + own.before;
  }
}

void Lz77Parser::Finish(Emit emit) {
  if (matched_ > 0) emit({first_prefix_ - matched_, matched_, std::nullopt});
}

absl::Status DecodeLz77(const std::string& path,
                        absl::FunctionRef<absl::Status(std::string_view)> write) {
  RIF_ASSIGN_OR_RETURN(LineReader lines, LineReader::Open(path));
  const uint64_t most_bytes = UsableMemory() / 2;
  LargeVector<char> text;
  bool finished = false;
  while (const std::optional<std::string_view> line = lines.TakeLine(1000)) {
    const std::vector<absl::string_view> fields =
        absl::StrSplit(ToAbsl(*line), absl::ByAnyChar("\t "), absl::SkipEmpty());
    if (fields.empty()) continue;
    uint64_t source = 0;
    uint64_t length = 0;
    uint32_t next = 0;
    if (fields.size() < 2 || fields.size() > 3 || !absl::SimpleAtoi(fields[0], &source) ||
        !absl::SimpleAtoi(fields[1], &length) ||
        (fields.size() == 3 && (!absl::SimpleAtoi(fields[2], &next) || next > 255))) {
      return lines.Fault("expected SOURCE, LENGTH and a NEXT_BYTE from 0 to 255, not " +
                         Quote(*line));
    }
    if (std::exchange(finished, fields.size() == 2))
      return lines.Fault("only the last phrase may lack its next byte");
    const uint64_t begin = text.size();
    if (length > 0 && source >= begin)
      return lines.Fault("the source does not lie before the phrase");
    if (length >= most_bytes - begin)
      return lines.Fault("the text would take more than half of the memory");
    text.Grow(begin + length);
    for (uint64_t i = 0; i < length; ++i) text[begin + i] = text[source + i];
    if (!finished) text.push_back(static_cast<char>(next));
    RIF_RETURN_IF_ERROR(write({text.data() + begin, text.size() - begin}));
  }
  return lines.status();
}

}  // namespace rif
