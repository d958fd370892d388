// Building with the sizes that users never set. Tests shrink them to reach every case on small
// texts.
#ifndef RIF_CORE_CONSTRUCT_TUNING_H_
#define RIF_CORE_CONSTRUCT_TUNING_H_

#include <cstdint>

#include "core/build.h"
#include "core/construct/parse/parse.h"

namespace rif {

enum class AppendRoute { kCheapest, kMerge, kRebuild };

struct BuildTuning {
  ParseOptions parse;
  // Append merges at least this many symbols at a time, and as many as the index has runs.
  uint64_t least_append_chunk = 1 << 23;
  AppendRoute append_route = AppendRoute::kCheapest;
};

absl::StatusOr<IndexInfo> BuildIndex(std::span<const std::string> inputs, const std::string& output,
                                     const BuildOptions& options, const BuildTuning& tuning);
absl::StatusOr<IndexInfo> AppendToIndex(const std::string& index,
                                        std::span<const std::string> inputs,
                                        const std::string& output, const WorkOptions& options,
                                        const BuildTuning& tuning);

}  // namespace rif

#endif  // RIF_CORE_CONSTRUCT_TUNING_H_
