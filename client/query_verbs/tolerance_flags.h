// The flags that make a search inexact.
#ifndef RIF_CLIENT_QUERY_VERBS_TOLERANCE_FLAGS_H_
#define RIF_CLIENT_QUERY_VERBS_TOLERANCE_FLAGS_H_

#include <cstdint>

#include "client/query_verbs/flags.h"
#include "rif/v1/rif.pb.h"

namespace rif {

class ToleranceFlags {
 public:
  void Declare(Flags& flags) {
    constexpr Flags::Range kAny = {0, kUnset - 1};
    flags.Number("-m,--mismatches", mismatches_, kAny, "Up to this many letters may differ");
    flags
        .Number("-e,--edits", edits_, kAny,
                "Up to this many may be substituted, inserted or deleted; one hit for each locus")
        .Excludes("--mismatches");
    flags.Switch("--iupac", iupac_, "A code such as R matches the bases that it stands for");
    flags.Switch("--ignore-case", ignore_case_, "Of ASCII letters; a sequence index always does");
    flags.Number("--exact-start", exact_start_, kAny, "No error in this many first letters");
    flags.Number("--exact-end", exact_end_, kAny, "No error in this many last letters");
  }

  // Also for "-m 0", so that the columns do not depend on the number.
  bool given() const { return mismatches_ != kUnset || edits_ != kUnset || iupac_ || ignore_case_; }
  bool iupac() const { return iupac_; }
  bool only_ignores_case() const { return ignore_case_ && !iupac_ && errors() == 0; }
  uint64_t errors() const { return mismatches_ % kUnset + edits_ % kUnset; }
  bool has_exact_end() const { return exact_start_ + exact_end_ > 0; }

  template <typename Request>
  void AddTo(Request& request) const {
    if (!given()) return;
    v1::Tolerance& tolerance = *request.mutable_tolerance();
    tolerance.set_mismatches(mismatches_ % kUnset);
    tolerance.set_edits(edits_ % kUnset);
    tolerance.set_iupac(iupac_);
    tolerance.set_ignore_case(ignore_case_);
    tolerance.set_exact_start(exact_start_);
    tolerance.set_exact_end(exact_end_);
  }

 private:
  static constexpr uint64_t kUnset = uint64_t{1} << 32;

  uint64_t mismatches_ = kUnset;
  uint64_t edits_ = kUnset;
  bool iupac_ = false;
  bool ignore_case_ = false;
  uint64_t exact_start_ = 0;
  uint64_t exact_end_ = 0;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_TOLERANCE_FLAGS_H_
