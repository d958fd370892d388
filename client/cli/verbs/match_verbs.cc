// The verbs that look for the parts of a query: ms, mems and novel.
#include <memory>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/cli/verbs/pattern_verb.h"
#include "client/rows/match_rows.h"

namespace rif::cli {
namespace {

class MsVerb final : public PatternVerb<v1::MatchingStatisticsRequest> {
  VerbHelp Help() const override {
    return {
        "ms", "Compute the matching statistics of queries",
        "Prints QUERY, then the length of the longest match from each offset, joined by commas.",
        "rif ms --index genomes.rif --both-strands -f reads.fq.gz"};
  }
  void DeclareOptions(Flags& flags) override {
    flags.Switch("-p,--positions", positions_,
                 "Add a column: DOCUMENT:STRAND:START of one occurrence of each match");
  }
  Printer Prepare(v1::MatchingStatisticsRequest& request) override {
    request.set_positions(positions_);
    return MatchLengthPrinter(positions_);
  }

  bool positions_ = false;
};

class MemsVerb final : public PatternVerb<v1::FindMemsRequest> {
  VerbHelp Help() const override {
    return {"mems", "Find the maximal exact matches of queries",
            "Prints QUERY, START, END, COUNT for each match that no longer match contains.",
            "rif mems --index genomes.rif -l 31 --both-strands -f reads.fq.gz"};
  }
  void DeclareOptions(Flags& flags) override {
    flags.Number("-l,--min-length", min_length_, {}, "Leave out shorter matches (default 1)");
    flags.Number("-p,--positions", max_positions_, {},
                 "Add a column: DOCUMENT:STRAND:START of up to this many occurrences");
  }
  Printer Prepare(v1::FindMemsRequest& request) override {
    request.set_min_length(min_length_);
    request.set_max_positions(max_positions_);
    return PrintMems;
  }

  uint64_t min_length_ = 1;
  uint64_t max_positions_ = 0;
};

class NovelVerb final : public PatternVerb<v1::FindNovelRequest> {
  VerbHelp Help() const override {
    return {"novel", "Find the parts of queries that occur nowhere",
            "Prints QUERY, START, END for each absent substring whose own substrings all occur.",
            "rif novel --index genomes.rif --both-strands -f assembly.fa"};
  }
  Printer Prepare(v1::FindNovelRequest&) override { return PrintNovel; }
};

}  // namespace

std::unique_ptr<Verb> MakeMsVerb() { return std::make_unique<MsVerb>(); }
std::unique_ptr<Verb> MakeMemsVerb() { return std::make_unique<MemsVerb>(); }
std::unique_ptr<Verb> MakeNovelVerb() { return std::make_unique<NovelVerb>(); }

}  // namespace rif::cli
