// The greedy LZ77 parse, computed online in memory that follows the runs of the input's BWT.
#ifndef RIF_CORE_LZ77_LZ77_H_
#define RIF_CORE_LZ77_LZ77_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/lz77/dynamic_runs.h"

namespace rif {

// A copy of `length` bytes from offset `source`, which may run into the phrase itself, and one
// more.
struct Lz77Phrase {
  uint64_t source = 0;  // 0 if nothing is copied.
  uint64_t length = 0;
  std::optional<uint8_t> next;  // Only the last phrase may lack it.
};

// Appends the line "SOURCE <tab> LENGTH <tab> NEXT_BYTE" in decimal; a missing byte is an empty
// field.
void AppendPhraseLine(const Lz77Phrase& phrase, std::string& lines);

class Lz77Parser {
 public:
  using Emit = absl::FunctionRef<void(const Lz77Phrase&)>;

  // Emits each phrase as soon as its last byte is read.
  void Push(std::string_view bytes, Emit emit);
  // Emits the unfinished phrase, if any.
  void Finish(Emit emit);

 private:
  uint64_t PrefixAfter(uint8_t byte, DynamicRuns::Rank rank, uint64_t prefix_here) const;

  // The rows are the input's proper prefixes, sorted by their reversals. This has the byte after
  // each, and its samples are the prefixes' lengths.
  DynamicRuns following_;
  uint64_t size_ = 0;
  uint64_t own_row_ = 0;       // Where the whole input would sort among them.
  uint64_t prefix_below_ = 0;  // The prefix in that row.
  // The rows that end with the open phrase, and the prefix in the first.
  uint64_t begin_ = 0;
  uint64_t end_ = 0;
  uint64_t first_prefix_ = 0;
  uint64_t matched_ = 0;
};

// Restores the input from the phrase lines in the file `path`, passing it on piece by piece. Holds
// all of it in memory, since a phrase may copy from anywhere.
absl::Status DecodeLz77(const std::string& path,
                        absl::FunctionRef<absl::Status(std::string_view)> write);

}  // namespace rif

#endif  // RIF_CORE_LZ77_LZ77_H_
