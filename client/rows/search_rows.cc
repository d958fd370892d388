#include "client/rows/search_rows.h"

#include <algorithm>
#include <cstring>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/lib/rpc.h"
#include "core/base/strings.h"

namespace rif {

using client::ForEachGroup;
using client::RowGroup;

namespace {

constexpr size_t kCopiedBlock = NameReceiver::kSlack;

// May read and write up to a block beyond the end.
char* CopyInBlocks(std::string_view text, char* to) {
  size_t done = 0;
  do {
    std::memcpy(to + done, text.data() + done, kCopiedBlock);
  } while ((done += kCopiedBlock) < text.size());
  return to + text.size();
}

// The BED lines of a pattern's exact hits. They are most of all that is ever printed, so they go
// straight into the output, which is quicker than field by field.
void PrintExactHits(const v1::Hits& hits, const RowGroup& group, std::string_view query,
                    uint64_t length, NameReceiver& names, Output& output) {
  std::string tail = absl::StrCat("\t", ToAbsl(query), "\t0\t+\n");
  const size_t tail_size = tail.size();
  tail.append(kCopiedBlock, 0);
  const uint64_t* const documents = hits.documents().data();
  const uint64_t* const offsets = hits.offsets().data();
  const bool* const reverse = hits.reverse().empty() ? nullptr : hits.reverse().data();
  for (int row = group.begin; row < group.end && output.status().ok(); ++row) {
    if (row + 16 < hits.documents_size()) {
      names.PrefetchPlace(documents[row + 16]);
      names.PrefetchName(documents[row + 8]);
    }
    const std::string_view name = names[documents[row]];
    char* end = output.Reserve(name.size() + tail_size + 2 * (kMostDigits + 1) + kCopiedBlock);
    end = CopyInBlocks(name, end);
    *end++ = '\t';
    end = WriteNumber(end, offsets[row]);
    *end++ = '\t';
    end = WriteNumber(end, offsets[row] + length);
    end = CopyInBlocks({tail.data(), tail_size}, end);
    if (reverse != nullptr) end[-2] = reverse[row] ? '-' : '+';
    output.Advance(end);
  }
}

}  // namespace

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
    if (!rows.json() && hits.lengths().empty() && reply.contexts().empty())
      return PrintExactHits(hits, group, query, length, names, rows.output());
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
