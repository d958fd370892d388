// Debug checks, which state invariants. They are compiled only under RIF_DEBUG_CHECKS, which the
// oracle tests set.
//
// A check may assume that the index file is sound. So the tests of damaged files run without them,
// and a check never takes the place of the bounds that keep such a file from causing a crash.
#ifndef RIF_CORE_BASE_CHECK_H_
#define RIF_CORE_BASE_CHECK_H_

namespace rif {

#ifdef RIF_DEBUG_CHECKS
inline constexpr bool kDebugChecks = true;
#else
inline constexpr bool kDebugChecks = false;
#endif

// Prints the place and the condition, and aborts.
[[noreturn]] void FailCheck(const char* file, int line, const char* condition);

}  // namespace rif

// The condition is always type-checked, but evaluated only under RIF_DEBUG_CHECKS.
#define RIF_DCHECK(...)                           \
  (!::rif::kDebugChecks || (__VA_ARGS__) ? void() \
                                         : ::rif::FailCheck(__FILE__, __LINE__, #__VA_ARGS__))

#endif  // RIF_CORE_BASE_CHECK_H_
