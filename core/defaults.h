// The defaults that the index, the clients and the command share. In a request, 0 stands for them.
#ifndef RIF_CORE_DEFAULTS_H_
#define RIF_CORE_DEFAULTS_H_

#include <cstdint>

namespace rif {

// The shortest exact match that counts for Cover. Shorter ones begin to occur by chance.
inline constexpr uint64_t kDefaultCoverMatch = 31;
// The longest product of FindAmplicons.
inline constexpr uint64_t kDefaultLongestAmplicon = 5000;

}  // namespace rif

#endif  // RIF_CORE_DEFAULTS_H_
