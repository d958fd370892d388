#include "client/rows/match_rows.h"

#include "absl/strings/str_cat.h"
#include "client/lib/rpc.h"
#include "core/base/strings.h"

namespace rif {
namespace {

template <typename Response>
RowWriter& PrintSubstring(const Response& reply, int row, const std::string& query,
                          RowWriter& rows) {
  return rows.Text("query", query)
      .Number("start", reply.starts(row))
      .Number("end", reply.ends(row));
}

}  // namespace

void PositionList::Add(const v1::Hits& hits, int row, NameReceiver& names, const RowWriter& rows) {
  const absl::string_view name = ToAbsl(names[hits.documents(row)]);
  const char* strand = client::IsReverse(hits, row) ? "-" : "+";
  if (rows.json()) {
    absl::StrAppend(&text_, R"(,{"document":)", name, R"(,"strand":")", strand, R"(","start":)",
                    hits.offsets(row), "}");
  } else {
    absl::StrAppend(&text_, ",", name, ":", strand, ":", hits.offsets(row));
  }
}

void PositionList::MoveTo(RowWriter& rows) {
  Output& output = rows.Field("positions");
  if (rows.json()) output.Append('[');
  if (!text_.empty()) output.Append(std::string_view(text_).substr(1));
  if (rows.json()) output.Append(']');
  text_.clear();
}

void MatchLengthPrinter::operator()(const v1::MatchingStatisticsResponse& reply,
                                    const Queries& queries, NameReceiver& names, RowWriter& rows) {
  client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
    for (int row = group.begin; row < group.end; ++row) {
      if (offset_++ == 0) {
        rows.Text("query", queries.Name(group.item)).Encoded("lengths", rows.json() ? "[" : "");
      } else {
        rows.output().Append(',');
      }
      if (queries.IsEmptyRead(group.item)) continue;
      rows.output().AppendNumber(reply.lengths(row));
      if (with_positions_ && reply.lengths(row) == 0) {
        positions_.AddNone(rows);
      } else if (with_positions_) {
        positions_.Add(reply.hits(), row, names, rows);
      }
    }
    if (offset_ != queries.Pattern(group.item).size()) return;
    if (rows.json()) rows.output().Append(']');
    if (with_positions_) positions_.MoveTo(rows);
    rows.End();
    offset_ = 0;
  });
}

void PrintMems(const v1::FindMemsResponse& reply, const Queries& queries, NameReceiver& names,
               RowWriter& rows) {
  PositionList positions;
  int next_hit = 0;
  client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
    for (int row = group.begin; row < group.end; ++row) {
      PrintSubstring(reply, row, queries.Name(group.item), rows).Number("count", reply.counts(row));
      if (!reply.hit_counts().empty()) {
        for (uint64_t i = 0; i < reply.hit_counts(row); ++i) {
          positions.Add(reply.hits(), next_hit++, names, rows);
        }
        positions.MoveTo(rows);
      }
      rows.End();
    }
  });
}

void PrintNovel(const v1::FindNovelResponse& reply, const Queries& queries, NameReceiver&,
                RowWriter& rows) {
  client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
    if (queries.IsEmptyRead(group.item)) return;
    for (int row = group.begin; row < group.end; ++row) {
      PrintSubstring(reply, row, queries.Name(group.item), rows).End();
    }
  });
}

}  // namespace rif
