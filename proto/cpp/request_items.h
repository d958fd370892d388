#ifndef RIF_PROTO_CPP_REQUEST_ITEMS_H_
#define RIF_PROTO_CPP_REQUEST_ITEMS_H_

#include <cstdint>

namespace rif {

// The patterns, regions or primer pairs of a request.
template <typename Request>
uint64_t ItemsIn(const Request& request) {
  if constexpr (requires { request.patterns(); }) return request.patterns_size();
  if constexpr (requires { request.regions(); }) return request.regions_size();
  if constexpr (requires { request.pairs(); }) return request.pairs_size();
  return 0;
}

}  // namespace rif

#endif  // RIF_PROTO_CPP_REQUEST_ITEMS_H_
