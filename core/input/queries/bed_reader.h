// Reads regions from a BED file.
#ifndef RIF_CORE_INPUT_QUERIES_BED_READER_H_
#define RIF_CORE_INPUT_QUERIES_BED_READER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace rif {

struct BedRecord {
  std::string name;
  uint64_t start = 0;
  uint64_t end = 0;
  bool reverse = false;  // The sixth column is "-".
  uint64_t line = 0;
};

// Columns are split at tabs, or at spaces in a line that has no tab. Skips blank lines, comments
// and "track" and "browser" lines.
absl::StatusOr<std::vector<BedRecord>> ReadBed(const std::string& path);

}  // namespace rif

#endif  // RIF_CORE_INPUT_QUERIES_BED_READER_H_
