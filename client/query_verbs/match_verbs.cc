// The verbs that look for the parts of a query: ms, mems, novel and cover.
#include <atomic>
#include <memory>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "client/query_verbs/grouping_flag.h"
#include "client/query_verbs/pattern_verb.h"
#include "client/rows/match_rows.h"
#include "client/rows/sample_rows.h"

namespace rif {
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
            "Prints QUERY, START, END, COUNT for each match that cannot be extended at either end.",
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

class CoverVerb final : public PatternVerb<v1::CoverRequest> {
  VerbHelp Help() const override {
    return {
        "cover", "Tell how much of a gene or read each document or sample has",
        "Prints QUERY, DOCUMENT, COVERED, LENGTH: how many of the query's positions lie in a "
        "long\nexact match with that document.",
        "rif cover --index genomes.rif --both-strands --by sample --min-fraction 0.8 -f genes.fa"};
  }
  void DeclareOptions(Flags& flags) override {
    flags.Number("-l,--min-length", min_length_, {1},
                 absl::StrCat("The shortest match that counts (default ", min_length_, ")"));
    grouping_.Declare(flags);
    flags.Add({"--min-fraction", "F", "Leave out the rows that cover less of their query",
               [this](const std::string& text) {
                 const bool good = absl::SimpleAtod(text, &min_fraction_) && min_fraction_ >= 0 &&
                                   min_fraction_ <= 1;
                 return good ? "" : "a number from 0 to 1, such as 0.9";
               }});
    flags.Switch("--best", best_, "Only each query's highest rows, or * if it has none");
  }
  Printer Prepare(v1::CoverRequest& request) override {
    request.set_min_length(min_length_);
    grouping_.AddTo(request);
    request.set_min_fraction(min_fraction_);
    request.set_best(best_);
    return [this](const Response& reply, const Queries& queries, NameReceiver& names,
                  RowWriter& rows) {
      for (const uint64_t item : reply.groups().patterns()) WarnIfShort(queries, item);
      PrintCover(reply, queries, names, best_, rows);
    };
  }
  void WarnIfShort(const Queries& queries, size_t item) {
    if (queries.Pattern(item).size() >= min_length_ || warned_.exchange(true)) return;
    caller().note(absl::StrCat("warning: ", Quote(queries.Name(item)), " is shorter than the ",
                               min_length_, " letters of -l, and such queries match nothing"));
  }

  uint64_t min_length_ = kDefaultCoverMatch;
  GroupingFlag grouping_;
  double min_fraction_ = 0;
  bool best_ = false;
  std::atomic<bool> warned_ = false;
};

}  // namespace

std::unique_ptr<QueryVerb> MakeMatchingStatisticsQuery() { return std::make_unique<MsVerb>(); }
std::unique_ptr<QueryVerb> MakeFindMemsQuery() { return std::make_unique<MemsVerb>(); }
std::unique_ptr<QueryVerb> MakeCoverQuery() { return std::make_unique<CoverVerb>(); }
std::unique_ptr<QueryVerb> MakeFindNovelQuery() { return std::make_unique<NovelVerb>(); }

}  // namespace rif
