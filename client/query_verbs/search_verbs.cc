// The verbs that look for whole patterns: count, locate, alleles, docs and prefix.
#include <memory>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/query_verbs/grouping_flag.h"
#include "client/query_verbs/pattern_verb.h"
#include "client/query_verbs/sam_names_flag.h"
#include "client/rows/sam_rows.h"
#include "client/rows/search_rows.h"
#include "core/base/strings.h"

namespace rif {
namespace {

using client::ForEachGroup;
using client::RowGroup;

// --limit, and the note for each pattern that it cuts.
class RowLimit {
 public:
  explicit RowLimit(const Caller& caller) : notes_(caller, "patterns were cut by --limit") {}

  void Declare(Flags& flags, const char* rows, const char* which = "not necessarily the first") {
    rows_ = rows;
    flags.Number(
        "--limit", limit_, {},
        absl::StrCat("At most this many ", rows, " for each pattern, ", which, " (default: all)"));
  }
  uint64_t get() const { return limit_; }

  // `asked` is the request's limit, if that is larger.
  template <typename Print>
  auto Noting(Print print, uint64_t asked = 0) {
    return [this, print, asked = std::max(asked, limit_), rows_seen = uint64_t{0}](
               const auto& reply, const Queries& queries, NameReceiver& names,
               RowWriter& rows) mutable {
      ForEachGroup(reply.groups(),
                   [&](const RowGroup& group) { NoteIfCut(group, queries, asked, rows_seen); });
      print(reply, queries, names, rows);
    };
  }

 private:
  // `rows_seen` carries the count of a pattern's rows from one reply to the next.
  void NoteIfCut(const RowGroup& group, const Queries& queries, uint64_t asked,
                 uint64_t& rows_seen) {
    if (limit_ == 0 || group.total <= limit_ || group.begin == group.end) return;
    if (rows_seen == 0) {
      notes_.Add([&] {
        return absl::StrCat("--limit cut ", Quote(queries.Name(group.item)), " to ", limit_, " of ",
                            group.total, " ", rows_);
      });
    }
    rows_seen += group.end - group.begin;
    if (rows_seen >= std::min(asked, group.total)) rows_seen = 0;
  }

  uint64_t limit_ = 0;
  const char* rows_ = nullptr;
  RepeatedNote notes_;
};

class CountVerb final : public PatternVerb<v1::CountRequest> {
  VerbHelp Help() const override {
    return {"count", "Count the occurrences of patterns",
            "Prints QUERY, COUNT. Overlapping hits count. On a graph, counts the vertices reached.",
            "rif count --index genomes.rif --both-strands GATTACA"};
  }
  Printer Prepare(v1::CountRequest&) override { return PrintCounts; }
};

class LocateVerb final : public PatternVerb<v1::LocateRequest> {
  VerbHelp Help() const override {
    return {
        "locate", "List the occurrences of patterns",
        "Prints BED6: DOCUMENT, START, END, QUERY, DISTANCE, STRAND. On a graph, QUERY, VERTEX.",
        "rif locate --index genomes.rif --sort -f primers.fa > hits.bed"};
  }
  void DeclareOptions(Flags& flags) override {
    limit_.Declare(flags, "hits");
    flags.Switch("--sort", sort_, "Order each pattern's hits by document, start and strand");
    flags.Number("--context", context_, {}, "Add a column: the hit with this much on each side");
    flags.Switch("--sam", sam_, "Print SAM, with each query's nearest hit as its primary one")
        .ShellOnly()
        .Excludes("--sort")
        .Excludes("--context");
    sam_names_.Declare(flags);
  }
  absl::Status PrintHeader() override {
    if (sam_ && caller().json) return UsageError("--sam excludes --json");
    RIF_RETURN_IF_ERROR(sam_names_.Prepare(client(), sam_));
    if (!sam_) return absl::OkStatus();
    if (!sam_names_.names()->are_first_words()) {
      caller().note(
          "the documents' first words cannot name them in SAM; `rif decompress --sam-names` gives "
          "the FASTA that goes with it");
    }
    auto request = client().NewRequest<v1::ListDocumentsRequest>();
    globs().AddTo(request);
    Output output(caller().write);
    return PrintSamHeader(client(), request, *sam_names_.names(), output);
  }
  bool PrintsQualities() const override { return sam_; }
  std::string EncodeName(std::string_view name, const RowWriter& rows) const override {
    return sam_names_.Encode(name, rows);
  }
  Printer Prepare(v1::LocateRequest& request) override {
    request.set_limit(limit_.get());
    request.set_sort(sort_);
    request.set_context(context_);
    if (!sam_) return limit_.Noting(PrintHits);
    request.mutable_tolerance();
    request.set_cigars(true);
    request.set_limit(SamPrinter::HitsToAskFor(limit_.get()));
    return limit_.Noting(SamPrinter(limit_.get()), request.limit());
  }

  RowLimit limit_{caller()};
  bool sort_ = false;
  uint64_t context_ = 0;
  bool sam_ = false;
  SamNamesFlag sam_names_;
};

class AllelesVerb final : public PatternVerb<v1::FindAllelesRequest> {
  VerbHelp Help() const override {
    return {"alleles", "List the distinct strings that match patterns",
            "Prints QUERY, TEXT, DISTANCE, OCCURRENCES, the most frequent first. TEXT is read in "
            "the\npattern's direction.",
            "rif alleles --index genomes.rif --both-strands --iupac -m 2 GTGYCAGCMGCCGCGGTAA"};
  }
  void DeclareOptions(Flags& flags) override {
    limit_.Declare(flags, "alleles", "the most frequent");
  }
  Printer Prepare(v1::FindAllelesRequest& request) override {
    request.set_limit(limit_.get());
    return limit_.Noting(PrintAlleles);
  }

  RowLimit limit_{caller()};
};

class DocsVerb final : public PatternVerb<v1::CountByDocumentRequest> {
  VerbHelp Help() const override {
    return {"docs", "List the documents or samples that have patterns",
            "Prints QUERY, DOCUMENT, OCCURRENCES.",
            "rif docs --index genomes.rif --by source --both-strands -f genes.fa"};
  }
  void DeclareOptions(Flags& flags) override {
    grouping_.Declare(flags);
    flags.Switch("--all", all_, "Print the rows with 0 too");
  }
  Printer Prepare(v1::CountByDocumentRequest& request) override {
    grouping_.AddTo(request);
    request.set_include_zeros(all_);
    return PrintTallies;
  }

  GroupingFlag grouping_;
  bool all_ = false;
};

class PrefixVerb final : public PatternVerb<v1::SearchPrefixRequest> {
  VerbHelp Help() const override {
    return {"prefix", "List the documents that start with patterns",
            "Prints QUERY, DOCUMENT; with --count, QUERY, COUNT.",
            "rif prefix --index urls.rif --count https://"};
  }
  void DeclareOptions(Flags& flags) override {
    limit_.Declare(flags, "documents");
    flags.Switch("-c,--count", count_only_, "Only count the documents").Excludes("--limit");
  }
  Printer Prepare(v1::SearchPrefixRequest& request) override {
    request.set_count_only(count_only_);
    request.set_limit(limit_.get());
    return count_only_ ? Printer(PrintPrefixCounts) : limit_.Noting(PrintPrefixed);
  }

  RowLimit limit_{caller()};
  bool count_only_ = false;
};

}  // namespace

std::unique_ptr<QueryVerb> MakeCountQuery() { return std::make_unique<CountVerb>(); }
std::unique_ptr<QueryVerb> MakeLocateQuery() { return std::make_unique<LocateVerb>(); }
std::unique_ptr<QueryVerb> MakeFindAllelesQuery() { return std::make_unique<AllelesVerb>(); }
std::unique_ptr<QueryVerb> MakeCountByDocumentQuery() { return std::make_unique<DocsVerb>(); }
std::unique_ptr<QueryVerb> MakeSearchPrefixQuery() { return std::make_unique<PrefixVerb>(); }

}  // namespace rif
