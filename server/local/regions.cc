#include "server/local/regions.h"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "core/input/queries/region_expression.h"

namespace rif::server {
namespace {

// A region whose bounds have not been compared with its document yet.
struct OpenRegion {
  uint64_t document = 0;
  uint64_t start = 0;
  std::optional<uint64_t> end = std::nullopt;
};

absl::StatusOr<uint64_t> DocumentNamed(const Index& index, std::string_view name) {
  if (const std::optional<uint64_t> document = index.FindDocument(name)) return *document;
  std::string message = "no document is named " + Quote(name);
  if (index.info().documents > 0) {
    message += "; the nearest name is " + Quote(index.NearestDocumentName(name));
  }
  return absl::NotFoundError(message);
}

absl::StatusOr<OpenRegion> ParseRegionExpression(const Index& index, std::string_view expression) {
  if (const std::optional<uint64_t> document = index.FindDocument(expression))
    return OpenRegion{*document};
  const RegionExpression region = RegionExpression::Parse(expression);
  if (!region.valid && !index.FindDocument(region.name))
    return DocumentNamed(index, expression).status();
  RIF_ASSIGN_OR_RETURN(const uint64_t document, DocumentNamed(index, region.name));
  if (!region.valid) {
    return absl::InvalidArgumentError(
        Quote(expression) + " is not NAME:START or NAME:START-END with 1 <= START <= END");
  }
  // Counting from 1, the position after the last one names no letter.
  const bool past_the_end = region.has_first && region.first > index.DocumentLength(document);
  return OpenRegion{document, region.first - !past_the_end, region.last};
}

absl::StatusOr<OpenRegion> FindRegion(const Index& index, const v1::Region& asked) {
  OpenRegion region{asked.number(), asked.start()};
  if (asked.has_end()) region.end = asked.end();
  switch (asked.document_case()) {
    case v1::Region::kExpression:
      return ParseRegionExpression(index, asked.expression());
    case v1::Region::kName: {
      RIF_ASSIGN_OR_RETURN(region.document, DocumentNamed(index, asked.name()));
      return region;
    }
    case v1::Region::kNumber:
      if (region.document < index.info().documents) return region;
      return absl::NotFoundError(absl::StrCat("no document has the number ", region.document,
                                              "; there are ", index.info().documents));
    case v1::Region::DOCUMENT_NOT_SET:
      break;
  }
  return absl::InvalidArgumentError("a region needs a name, a number or an expression");
}

}  // namespace

absl::StatusOr<ResolvedRegion> ResolveRegion(const Index& index, const v1::Region& asked) {
  RIF_ASSIGN_OR_RETURN(const OpenRegion region, FindRegion(index, asked));
  const uint64_t length = index.DocumentLength(region.document);
  const uint64_t end = region.end.value_or(length);
  if (region.start > length) {
    return absl::OutOfRangeError(absl::StrCat("the start ", region.start, " is past the end of ",
                                              Quote(index.DocumentName(region.document)),
                                              ", whose length is ", length));
  }
  if (end < region.start) {
    return absl::InvalidArgumentError(
        absl::StrCat("a region of ", Quote(index.DocumentName(region.document)), " ends at ", end,
                     ", before its start ", region.start));
  }
  return ResolvedRegion{
      {region.document, region.start, std::min(end, length), asked.reverse_complement()},
      end > length};
}

}  // namespace rif::server
