#include "client/rows/sample_rows.h"

#include "absl/strings/str_cat.h"
#include "client/lib/rpc.h"
#include "client/rows/fasta_writer.h"
#include "core/base/strings.h"

namespace rif {

using client::ForEachGroup;
using client::RowGroup;

void PrintAmplicons(const v1::FindAmpliconsResponse& reply, std::span<const std::string> pair_names,
                    NameReceiver& names, RowWriter& rows) {
  const v1::Hits& hits = reply.hits();
  const std::string strands[] = {rows.Encode("+"), rows.Encode("-")};
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    const std::string pair = rows.Encode(pair_names[group.item]);
    for (int row = group.begin; row < group.end; ++row) {
      rows.Encoded("document", names[hits.documents(row)])
          .Number("start", hits.offsets(row))
          .Number("end", hits.offsets(row) + hits.lengths(row))
          .Encoded("name", pair)
          .Number("mismatches", hits.distances(row))
          .Encoded("strand", strands[hits.reverse(row)]);
      if (row < reply.texts_size()) rows.Text("text", reply.texts(row));
      rows.End();
    }
  });
}

void PrintAmpliconsAsFasta(const v1::FindAmpliconsResponse& reply,
                           std::span<const std::string> pair_names, NameReceiver& names,
                           uint64_t width, Output& output) {
  const v1::Hits& hits = reply.hits();
  FastaWriter fasta(output, width);
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    const std::string pair = EscapeForTabs(pair_names[group.item]);
    for (int row = group.begin; row < group.end; ++row) {
      fasta.BeginRecord(absl::StrCat(ToAbsl(names[hits.documents(row)]), ":", hits.offsets(row) + 1,
                                     "-", hits.offsets(row) + hits.lengths(row),
                                     hits.reverse(row) ? "/rc " : " ", pair,
                                     " mismatches=", hits.distances(row)));
      fasta.Append(reply.texts(row));
    }
  });
  fasta.EndRecord();
}

void PrintCover(const v1::CoverResponse& reply, const Queries& queries, NameReceiver& names,
                bool mark_none, RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    const std::string& query = queries.Name(group.item);
    const uint64_t length =
        queries.IsEmptyRead(group.item) ? 0 : queries.Pattern(group.item).size();
    const auto print = [&](std::string_view document, uint64_t covered) {
      rows.Text("query", query)
          .Encoded("document", document)
          .Number("covered", covered)
          .Number("length", length)
          .End();
    };
    if (group.total == 0 && mark_none) print(rows.json() ? "null" : "*", 0);
    for (int row = group.begin; row < group.end; ++row)
      print(names[reply.documents(row)], reply.covered(row));
  });
}

}  // namespace rif
