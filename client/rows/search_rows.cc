#include "client/rows/search_rows.h"

#include <algorithm>
#include <string>

#include "client/lib/rpc.h"

namespace rif {

using client::ForEachGroup;
using client::RowGroup;

void PrintCounts(const v1::CountResponse& reply, const Queries& queries, NameReceiver&,
                 RowWriter& rows) {
  for (int item = 0; item < reply.counts_size(); ++item) {
    rows.Text("query", queries.Name(item)).Number("count", reply.counts(item)).End();
  }
}

void PrintHits(const v1::LocateResponse& reply, const Queries& queries, NameReceiver& names,
               RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    if (group.begin == group.end) return;
    const std::string query = rows.Encode(queries.Name(group.item));
    if (reply.origin().kind() == v1::INDEX_KIND_GRAPH) {
      for (int row = group.begin; row < group.end; ++row) {
        rows.Encoded("query", query).Text("vertex", reply.vertices(row)).End();
      }
      return;
    }
    const v1::Hits& hits = reply.hits();
    const uint64_t length = queries.Pattern(group.item).size();
    // All that follows QUERY's key is the same for each exact hit on a strand.
    const std::string tails[] = {query + (rows.json() ? R"(,"strand":"+")" : "\t0\t+"),
                                 query + (rows.json() ? R"(,"strand":"-")" : "\t0\t-")};
    for (int row = group.begin; row < group.end; ++row) {
      const bool measured = row < std::min(hits.lengths_size(), hits.distances_size());
      const bool reverse = client::IsReverse(hits, row);
      rows.Encoded("document", names[hits.documents(row)])
          .Number("start", hits.offsets(row))
          .Number("end", hits.offsets(row) + (measured ? hits.lengths(row) : length));
      if (measured) {
        rows.Encoded("query", query)
            .Number("distance", hits.distances(row))
            .Text("strand", reverse ? "-" : "+");
      } else {
        rows.Encoded("query", tails[reverse ? 1 : 0]);
      }
      if (row < reply.contexts_size()) rows.Text("context", reply.contexts(row));
      rows.End();
    }
  });
}

void PrintAlleles(const v1::FindAllelesResponse& reply, const Queries& queries, NameReceiver&,
                  RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    const std::string query = rows.Encode(queries.Name(group.item));
    for (int row = group.begin; row < group.end; ++row) {
      rows.Encoded("query", query)
          .Text("text", reply.texts(row))
          .Number("distance", reply.distances(row))
          .Number("occurrences", reply.occurrences(row))
          .End();
    }
  });
}

void PrintTallies(const v1::CountByDocumentResponse& reply, const Queries& queries,
                  NameReceiver& names, RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    const std::string query = rows.Encode(queries.Name(group.item));
    for (int row = group.begin; row < group.end; ++row) {
      rows.Encoded("query", query)
          .Encoded("document", names[reply.documents(row)])
          .Number("occurrences", reply.occurrences(row))
          .End();
    }
  });
}

void PrintPrefixed(const v1::SearchPrefixResponse& reply, const Queries& queries,
                   NameReceiver& names, RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    for (int row = group.begin; row < group.end; ++row) {
      rows.Text("query", queries.Name(group.item))
          .Encoded("document", names[reply.documents(row)])
          .End();
    }
  });
}

void PrintPrefixCounts(const v1::SearchPrefixResponse& reply, const Queries& queries, NameReceiver&,
                       RowWriter& rows) {
  ForEachGroup(reply.groups(), [&](const RowGroup& group) {
    rows.Text("query", queries.Name(group.item)).Number("count", group.total).End();
  });
}

}  // namespace rif
