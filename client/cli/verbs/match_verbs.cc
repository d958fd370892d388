// The verbs that look for the parts of a query: ms, mems and novel.
#include <memory>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/cli/verbs/pattern_verb.h"
#include "core/base/strings.h"

namespace rif::cli {
namespace {

// A field of places: DOCUMENT:STRAND:START joined by commas, or an array of objects.
class PositionList {
 public:
  void Add(const v1::Hits& hits, int row, NameReceiver& names, const RowWriter& rows) {
    const absl::string_view name = ToAbsl(names[hits.documents(row)]);
    const char* strand = client::IsReverse(hits, row) ? "-" : "+";
    if (rows.json()) {
      absl::StrAppend(&text_, R"(,{"document":)", name, R"(,"strand":")", strand, R"(","start":)",
                      hits.offsets(row), "}");
    } else {
      absl::StrAppend(&text_, ",", name, ":", strand, ":", hits.offsets(row));
    }
  }
  void AddNone(const RowWriter& rows) { text_ += rows.json() ? ",null" : ",."; }

  void MoveTo(RowWriter& rows) {
    Output& output = rows.Field("positions");
    if (rows.json()) output.Append('[');
    if (!text_.empty()) output.Append(std::string_view(text_).substr(1));
    if (rows.json()) output.Append(']');
    text_.clear();
  }

 private:
  std::string text_;  // Each entry follows a comma.
};

// Prints a line for each query, whose rows may span many replies.
class MatchLengthPrinter {
 public:
  explicit MatchLengthPrinter(bool with_positions) : with_positions_(with_positions) {}

  void operator()(const v1::MatchingStatisticsResponse& reply, const Queries& queries,
                  NameReceiver& names, RowWriter& rows) {
    client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
      for (int row = group.begin; row < group.end; ++row) {
        if (offset_++ == 0) {
          rows.Text("query", queries.Name(group.item)).Encoded("lengths", rows.json() ? "[" : "");
        } else {
          rows.output().Append(',');
        }
        rows.output().AppendNumber(reply.lengths(row));
        if (with_positions_ && reply.lengths(row) == 0) {
          positions_.AddNone(rows);
        } else if (with_positions_) {
          positions_.Add(reply.hits(), row, names, rows);
        }
      }
      if (offset_ == queries.Pattern(group.item).size()) EndLine(rows);
    });
  }

 private:
  void EndLine(RowWriter& rows) {
    if (rows.json()) rows.output().Append(']');
    if (with_positions_) positions_.MoveTo(rows);
    rows.End();
    offset_ = 0;
  }

  bool with_positions_;
  uint64_t offset_ = 0;
  PositionList positions_;
};

template <typename Response>
RowWriter& PrintSubstring(const Response& reply, int row, const std::string& query,
                          RowWriter& rows) {
  return rows.Text("query", query)
      .Number("start", reply.starts(row))
      .Number("end", reply.ends(row));
}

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
    return [this](const Response& reply, const Queries& queries, NameReceiver& names,
                  RowWriter& rows) {
      PositionList positions;
      int next_hit = 0;
      client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
        for (int row = group.begin; row < group.end; ++row) {
          PrintSubstring(reply, row, queries.Name(group.item), rows)
              .Number("count", reply.counts(row));
          if (max_positions_ > 0) {
            for (uint64_t i = 0; i < reply.hit_counts(row); ++i) {
              positions.Add(reply.hits(), next_hit++, names, rows);
            }
            positions.MoveTo(rows);
          }
          rows.End();
        }
      });
    };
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
  Printer Prepare(v1::FindNovelRequest&) override {
    return [](const Response& reply, const Queries& queries, NameReceiver&, RowWriter& rows) {
      client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
        for (int row = group.begin; row < group.end; ++row) {
          PrintSubstring(reply, row, queries.Name(group.item), rows).End();
        }
      });
    };
  }
};

}  // namespace

std::unique_ptr<Verb> MakeMsVerb() { return std::make_unique<MsVerb>(); }
std::unique_ptr<Verb> MakeMemsVerb() { return std::make_unique<MemsVerb>(); }
std::unique_ptr<Verb> MakeNovelVerb() { return std::make_unique<NovelVerb>(); }

}  // namespace rif::cli
