// ListDocuments, Extract and Decompress.
#include <string>
#include <utility>
#include <vector>

#include "server/local/answers.h"
#include "server/local/regions.h"

namespace rif::server {
namespace {

// For the loops that run outside core, which polls by itself.
absl::Status PollNowAndThen(const Execution& execution, uint64_t step) {
  constexpr uint64_t kStepsPerPoll = 1024;
  if (!execution.checkpoint || (step + 1) % kStepsPerPoll != 0) return absl::OkStatus();
  return execution.checkpoint();
}

}  // namespace

absl::Status Answer(const v1::ListDocumentsRequest& /*request*/, const Execution& execution,
                    ReplyWriter<v1::ListDocumentsResponse>& writer) {
  const Index& index = writer.index();
  for (uint64_t document = 0; document < index.info().documents; ++document) {
    RIF_RETURN_IF_ERROR(PollNowAndThen(execution, document));
    std::string name = index.DocumentName(document);
    RIF_RETURN_IF_ERROR(writer.Reserve(name.size() + 3 * kNumberBytes));
    writer.message().add_documents(document);
    writer.message().add_names(std::move(name));
    writer.message().add_lengths(index.DocumentLength(document));
  }
  return absl::OkStatus();
}

absl::Status Answer(const v1::ExtractRequest& request, const Execution& execution,
                    ReplyWriter<v1::ExtractResponse>& writer) {
  std::vector<Region> regions;
  std::vector<bool> clipped;
  const auto add_text = [&](const TextChunk& chunk) {
    return writer.AddText(chunk, [&](uint64_t region) {
      writer.message().add_regions(region);
      writer.message().add_clipped(clipped[region]);
      return kNumberBytes;
    });
  };
  // That the index cannot extract at all matters more than any fault in a region.
  RIF_RETURN_IF_ERROR(writer.index().Extract({}, add_text));
  for (const v1::Region& asked : request.regions()) {
    RIF_RETURN_IF_ERROR(PollNowAndThen(execution, regions.size()));
    RIF_ASSIGN_OR_RETURN(const ResolvedRegion resolved, ResolveRegion(writer.index(), asked));
    regions.push_back(resolved.region);
    clipped.push_back(resolved.clipped);
  }
  return writer.index().Extract(regions, add_text, execution);
}

absl::Status Answer(const v1::DecompressRequest& /*request*/, const Execution& execution,
                    ReplyWriter<v1::DecompressResponse>& writer) {
  return writer.index().Decompress(
      [&](const TextChunk& chunk) {
        return writer.AddText(chunk, [&](uint64_t document) {
          writer.message().add_documents(document);
          return kNumberBytes + writer.Name(document);
        });
      },
      execution);
}

}  // namespace rif::server
