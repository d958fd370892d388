#include "core/query/locate/pattern_search.h"

#include "core/base/status_macros.h"
#include "core/facade/index_state.h"
#include "core/facade/preconditions.h"
#include "core/query/approximate/approximate.h"
#include "core/query/locate/locate.h"

namespace rif {

absl::Status LocateInText(const TextIndex& text, Patterns patterns, const LocateOptions& options,
                          Sink<AlignedChunk> sink, const Execution& execution) {
  return options.tolerance.exact() ? LocatePatterns(text, patterns, false, options, sink, execution)
                                   : LocateApproximately(text, patterns, options, sink, execution);
}

absl::Status Index::Count(Patterns patterns, bool both_strands, std::span<uint64_t> counts,
                          const Execution& execution) const {
  return CountMatches(patterns, {.both_strands = both_strands}, counts, execution);
}

absl::Status Index::CountMatches(Patterns patterns, const CountOptions& options,
                                 std::span<uint64_t> counts, const Execution& execution) const {
  if (counts.size() != patterns.size()) {
    return absl::InvalidArgumentError("there must be one count for each pattern");
  }
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  absl::Status status =
      state_->graph ? state_->graph->Count(patterns, counts, execution)
      : options.tolerance.exact()
          ? CountPatterns(*state_->text, patterns, options.both_strands, options.in, counts,
                          execution)
          : CountApproximately(*state_->text, patterns, options, counts, execution);
  RIF_RETURN_IF_ERROR(CheckUnchanged());
  return status;
}

absl::Status Index::Locate(Patterns patterns, const LocateOptions& options, Sink<HitChunk> sink,
                           const Execution& execution) const {
  return LocateAligned(patterns, options, sink, execution);
}

absl::Status Index::LocateAligned(Patterns patterns, const LocateOptions& options,
                                  Sink<AlignedChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  if (state_->text) RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate"));
  return state_->Guard(sink, execution, [&](Sink<AlignedChunk> guarded, const Execution& watched) {
    if (state_->text) return LocateInText(*state_->text, patterns, options, guarded, watched);
    return state_->graph->Locate(
        patterns, options.limit, [&](const HitChunk& chunk) { return guarded({chunk}); }, watched);
  });
}

absl::Status Index::FindAlleles(Patterns patterns, const AlleleOptions& options,
                                Sink<AlleleChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate", /*needed=*/false));
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  return state_->Guard(sink, execution, [&](Sink<AlleleChunk> guarded, const Execution& watched) {
    return SendAlleles(*state_->text, patterns, options, guarded, watched);
  });
}

absl::Status Index::SearchPrefix(Patterns patterns, const LocateOptions& options,
                                 Sink<HitChunk> sink, const Execution& execution) const {
  RIF_RETURN_IF_ERROR(RequireFeature(info(), &Features::locate, "locate", options.limit > 0));
  if (!options.tolerance.exact()) return absl::InvalidArgumentError("prefixes must match exactly");
  RIF_RETURN_IF_ERROR(CheckSearch(info(), patterns, options));
  return state_->Guard(sink, execution, [&](Sink<HitChunk> guarded, const Execution& watched) {
    return LocatePatterns(*state_->text, patterns, true, options, guarded, watched);
  });
}

}  // namespace rif
