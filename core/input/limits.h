// Limits on users' input, far above real use. docs/inputs.md states them.
#ifndef RIF_CORE_INPUT_LIMITS_H_
#define RIF_CORE_INPUT_LIMITS_H_

#include <cstdint>

namespace rif {

inline constexpr uint64_t kMaxNameBytes = 1 << 16;
inline constexpr uint64_t kMaxPatternBytes = 1 << 30;
inline constexpr uint64_t kMaxDocuments = (uint64_t{1} << 32) - 1;
inline constexpr uint64_t kMaxArchiveMembers = 10'000'000;
inline constexpr uint64_t kMaxGzipHeaderBytes = 1 << 20;
inline constexpr uint64_t kMaxTableColumns = 1 << 14;
inline constexpr uint64_t kMaxPairsOfAnAssay = 1024;
inline constexpr uint64_t kMaxLinesInARow = 100;     // A quoted cell may have several.
inline constexpr uint64_t kMaxDotEdgesPerByte = 16;  // Beyond the first million.

}  // namespace rif

#endif  // RIF_CORE_INPUT_LIMITS_H_
