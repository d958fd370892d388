// Reads regions from a BED file.
#ifndef RIF_CORE_INPUT_QUERIES_BED_READER_H_
#define RIF_CORE_INPUT_QUERIES_BED_READER_H_

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace rif {

struct BedRecord {
  std::string name;
  uint64_t start = 0;
  uint64_t end = 0;
  char strand = '.';  // "+", "-", or "." for none.
  uint64_t line = 0;
  // From BED12, as starts and ends in the document. Empty if the row has none.
  std::vector<std::pair<uint64_t, uint64_t>> blocks = {};
  bool broken_blocks = false;  // It has those columns, but they are no blocks within the region.
  // The name as `rif locate` would mean it: with its escapes undone, and its blanks, quotes or
  // leading "#" kept. Empty if that is `name`, which in turn is empty for what may be a comment.
  std::string literal_name = {};
  std::string label = {};  // Column 4.
};

// Columns are split at tabs, or else at commas, semicolons or spaces. Skips blank lines, comments,
// a header, and "track" and "browser" lines. Call SettleBedNames next.
absl::StatusOr<std::vector<BedRecord>> ReadBed(const std::string& path);

// Takes each literal name that `is_document`, and drops the comments that remain.
void SettleBedNames(std::vector<BedRecord>& records,
                    absl::FunctionRef<bool(const std::string&)> is_document);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_BED_READER_H_
