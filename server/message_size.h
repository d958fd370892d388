// Sizes on the wire, as estimates that err on the large side.
#ifndef RIF_SERVER_MESSAGE_SIZE_H_
#define RIF_SERVER_MESSAGE_SIZE_H_

#include <cstddef>

namespace rif::server {

inline constexpr size_t kMessageBytes = size_t{1} << 20;
inline constexpr size_t kNumberBytes = 6;
inline constexpr size_t kHitBytes = 2 * kNumberBytes + 1;
inline constexpr size_t kGroupBytes = 5 * kNumberBytes;
// No row counts for less. A message then has at most 44,000 rows, so a client that takes 1,000 a
// second reads one within the default stall timeout.
inline constexpr size_t kLeastRowBytes = 24;

}  // namespace rif::server

#endif  // RIF_SERVER_MESSAGE_SIZE_H_
