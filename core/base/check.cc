#include "core/base/check.h"

#include <cstdio>
#include <cstdlib>

namespace rif {

void FailCheck(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, condition);
  std::abort();
}

}  // namespace rif
