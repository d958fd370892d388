#include "client/rows/sam_rows.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "proto/cpp/api_level.h"

namespace rif {
namespace {

// Samples of a pangenome share most of their sequence, so a graded value would say little.
constexpr uint64_t kUniqueQuality = 60;

std::string SamQueryName(std::string_view name) {
  constexpr size_t kLongest = 254;
  std::string escaped;
  for (const char byte : name.substr(0, kLongest)) {
    const bool allowed = absl::ascii_isgraph(byte) && byte != '%' && byte != '@';
    escaped +=
        allowed ? std::string(1, byte) : absl::StrFormat("%%%02X", static_cast<uint8_t>(byte));
  }
  return escaped.substr(0, kLongest);
}

}  // namespace

absl::Status PrintSamHeader(const client::Client& client, const v1::ListDocumentsRequest& request,
                            const ReferenceNames& names, Output& output) {
  bool begun = false;
  RIF_RETURN_IF_ERROR(client.Send(request, [&](const v1::ListDocumentsResponse& reply) {
    if (!reply.origin().nucleotides())
      return absl::FailedPreconditionError(
          "SAM is for nucleotides, and the index does not hold them");
    if (!std::exchange(begun, true)) output.Append("@HD\tVN:1.6\tSO:unsorted\tGO:query\n");
    for (int row = 0; row < reply.names_size(); ++row) {
      if (reply.lengths(row) == 0) continue;
      output.Append(
          absl::StrCat("@SQ\tSN:", names.For(reply.names(row)), "\tLN:", reply.lengths(row), "\n"));
    }
    return output.status();
  }));
  output.Append("@PG\tID:rif\tPN:rif\n");
  return output.Flush();
}

void SamPrinter::operator()(const v1::LocateResponse& reply, const Queries& queries,
                            NameReceiver& names, RowWriter& rows) {
  client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
    const std::string name = SamQueryName(queries.Name(group.item));
    const std::string forward =
        queries.IsEmptyRead(group.item) ? "*" : InSamLetters(queries.Pattern(group.item));
    const std::string quality(queries.Quality(group.item).empty() ? "*"
                                                                  : queries.Quality(group.item));
    Output& output = rows.output();
    if (group.total == 0)
      return output.Append(
          absl::StrCat(name, "\t4\t*\t0\t0\t*\t*\t0\t0\t", forward, "\t", quality, "\n"));
    std::string backward = forward;
    ReverseComplement(backward);
    const std::string backward_quality(quality.rbegin(), quality.rend());
    const uint64_t sent = group.truncated ? HitsToAskFor(limit_) : group.total;
    const v1::Hits& hits = reply.hits();
    for (int row = group.begin; row < group.end; ++row) {
      const uint64_t place = std::exchange(place_, (place_ + 1) % std::max<uint64_t>(sent, 1));
      if (place == 1)
        Print(held_, hits.distances(row) > held_.distance ? kUniqueQuality : 0, output);
      if (place > 0 && limit_ == 1) continue;
      constexpr uint64_t kReverse = 16;
      constexpr uint64_t kSecondary = 256;
      const bool reverse = client::IsReverse(hits, row);
      held_.distance = hits.distances(row);
      held_.before.clear();
      held_.after.clear();
      absl::StrAppend(&held_.before, name, "\t",
                      (reverse ? kReverse : 0) | (place > 0 ? kSecondary : 0), "\t",
                      ToAbsl(names[hits.documents(row)]), "\t", hits.offsets(row) + 1, "\t");
      absl::StrAppend(&held_.after, "\t", reply.cigars(row), "\t*\t0\t0\t",
                      reverse ? backward : forward, "\t", reverse ? backward_quality : quality,
                      "\tNM:i:", SamDistanceAt(reply, row), "\tNH:i:", group.total, "\n");
      if (place > 0 || sent == 1) Print(held_, sent == 1 ? kUniqueQuality : 0, output);
    }
  });
}

void SamPrinter::Print(const Line& line, uint64_t quality, Output& output) {
  output.Append(line.before);
  output.AppendNumber(quality);
  output.Append(line.after);
}

}  // namespace rif
