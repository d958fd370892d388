#include "client/rows/sam_rows.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/base/nucleotides.h"
#include "core/base/status_macros.h"

namespace rif {
namespace {

std::string Escaped(std::string_view name, std::string_view refused,
                    std::string_view refused_first) {
  std::string escaped;
  for (const char byte : name) {
    const bool allowed = absl::ascii_isgraph(byte) && byte != '%' &&
                         refused.find(byte) == std::string_view::npos &&
                         (!escaped.empty() || refused_first.find(byte) == std::string_view::npos);
    escaped +=
        allowed ? std::string(1, byte) : absl::StrFormat("%%%02X", static_cast<uint8_t>(byte));
  }
  return escaped;
}

std::string SamQueryName(std::string_view name) {
  constexpr size_t kLongest = 254;
  return Escaped(name.substr(0, kLongest), "@", "").substr(0, kLongest);
}

// BAM has no code for U, nor for what is no base.
std::string SamSequence(std::string pattern) {
  for (char& letter : pattern) {
    letter = absl::ascii_toupper(letter);
    letter = letter == 'U' ? 'T' : letter == 'I' || BasesOf(letter) == 0 ? 'N' : letter;
  }
  return pattern;
}

}  // namespace

std::string SamReferenceName(std::string_view name) {
  return Escaped(name, "\\,\"'`()[]{}<>", "*=");
}

absl::Status PrintSamHeader(const client::Client& client, const v1::ListDocumentsRequest& request,
                            Output& output) {
  bool begun = false;
  RIF_RETURN_IF_ERROR(client.Send(request, [&](const v1::ListDocumentsResponse& reply) {
    if (!reply.origin().nucleotides())
      return absl::FailedPreconditionError(
          "SAM is for nucleotides, and the index does not hold them");
    if (!std::exchange(begun, true)) output.Append("@HD\tVN:1.6\tSO:unsorted\tGO:query\n");
    for (int row = 0; row < reply.names_size(); ++row) {
      if (reply.lengths(row) == 0) continue;
      output.Append(absl::StrCat("@SQ\tSN:", SamReferenceName(reply.names(row)),
                                 "\tLN:", reply.lengths(row), "\n"));
    }
    return output.status();
  }));
  output.Append("@PG\tID:rif\tPN:rif\n");
  return output.Flush();
}

void SamPrinter::operator()(const v1::LocateResponse& reply, const Queries& queries,
                            NameReceiver& names, RowWriter& rows) {
  constexpr uint64_t kReverse = 16;
  constexpr uint64_t kSecondary = 256;
  client::ForEachGroup(reply.groups(), [&](const client::RowGroup& group) {
    const std::string name = SamQueryName(queries.Name(group.item));
    const std::string forward = queries.IsEmptyRead(group.item, reply.origin())
                                    ? "*"
                                    : SamSequence(queries.Pattern(group.item));
    if (group.total == 0)
      return rows.output().Append(
          absl::StrCat(name, "\t4\t*\t0\t0\t*\t*\t0\t0\t", forward, "\t*\n"));
    std::string backward = forward;
    ReverseComplement(backward);
    const v1::Hits& hits = reply.hits();
    for (int row = group.begin; row < group.end; ++row, --left_) {
      const bool reverse = client::IsReverse(hits, row);
      const uint64_t flags = (reverse ? kReverse : 0) | (left_ > 0 ? kSecondary : 0);
      if (left_ == 0) left_ = group.truncated ? limit_ : group.total;
      rows.Encoded("", name)
          .Number("", flags)
          .Encoded("", names[hits.documents(row)])
          .Number("", hits.offsets(row) + 1)
          .Encoded("", "255")
          .Encoded("", reply.cigars(row))
          .Encoded("", "*\t0\t0")
          .Encoded("", reverse ? backward : forward)
          .Encoded("", "*\tNM:i:");
      rows.output().AppendNumber(hits.distances(row));
      rows.End();
    }
  });
}

}  // namespace rif
