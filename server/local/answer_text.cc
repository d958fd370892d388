// ListDocuments, Extract, Decompress and Grep.
#include <string>
#include <utility>
#include <vector>

#include "core/base/glob.h"
#include "server/grep_rows.h"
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

absl::Status AppendTexts(const Index& index, std::span<const Region> regions,
                         google::protobuf::RepeatedPtrField<std::string>& texts,
                         const Execution& execution) {
  const int first = texts.size();
  for (size_t i = 0; i < regions.size(); ++i) texts.Add();
  return index.Extract(
      regions,
      [&](const TextChunk& pieces) {
        for (const TextPiece& piece : pieces) texts[first + piece.region] += piece.text;
        return absl::OkStatus();
      },
      execution);
}

absl::Status Answer(const v1::ListDocumentsRequest& request, const Execution& execution,
                    ReplyWriter<v1::ListDocumentsResponse>& writer) {
  const Index& index = writer.index();
  v1::ListDocumentsResponse& message = writer.message();
  for (uint64_t source = 0; request.details() && source < index.SourceCount(); ++source) {
    RIF_RETURN_IF_ERROR(PollNowAndThen(execution, source));
    std::string name = index.SourceName(source);
    RIF_RETURN_IF_ERROR(writer.Reserve(name.size() + kNumberBytes));
    message.add_source_names(std::move(name));
  }
  uint64_t steps = 0;
  for (uint64_t document = 0; document < index.info().documents; ++document) {
    RIF_RETURN_IF_ERROR(PollNowAndThen(execution, steps++));
    std::string name = index.DocumentName(document);
    bool selected = request.document_globs().empty();
    for (const std::string& glob : request.document_globs()) {
      RIF_RETURN_IF_ERROR(PollNowAndThen(execution, steps++));
      selected = selected || GlobMatches(glob, name);
    }
    if (!selected) continue;
    std::string description = request.details() ? index.DocumentDescription(document) : "";
    RIF_RETURN_IF_ERROR(writer.Reserve(name.size() + description.size() +
                                       (request.details() ? 5 : 3) * kNumberBytes));
    message.add_documents(document);
    message.add_names(std::move(name));
    message.add_lengths(index.DocumentLength(document));
    if (!request.details()) continue;
    message.add_descriptions(std::move(description));
    message.add_sources(index.DocumentSource(document));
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

absl::Status Answer(const v1::DecompressRequest& request, const Execution& execution,
                    ReplyWriter<v1::DecompressResponse>& writer) {
  const auto name_of = request.original() ? &Index::DocumentHeader : &Index::DocumentName;
  return (writer.index().*(request.original() ? &Index::DecompressOriginal : &Index::Decompress))(
      [&](const TextChunk& chunk) {
        return writer.AddText(chunk, [&](uint64_t document) {
          writer.message().add_documents(document);
          return kNumberBytes + writer.Name(document, name_of);
        });
      },
      execution);
}

absl::Status Answer(const v1::GrepRequest& request, const Execution& execution,
                    ReplyWriter<v1::GrepResponse>& writer) {
  RIF_RETURN_IF_ERROR(CheckGrepRequest(request));
  const Index& index = writer.index();
  const std::vector<std::string> globs = GlobsOf(request);
  GrepOptions options = {request.ignore_case(), request.words(), request.documents_only(),
                         request.before(), request.after()};
  if (request.max_line_bytes() > 0) options.max_line_bytes = request.max_line_bytes();
  options.in = globs;
  const auto begin_row = [&](size_t bytes, uint64_t document, std::string_view) {
    RIF_RETURN_IF_ERROR(writer.Reserve(bytes));
    writer.Count(writer.Name(document));
    return absl::OkStatus();
  };
  GrepRows rows(request, index.info().kind == IndexKind::kFiles, begin_row, writer.message());
  uint64_t named = kNoLimit;
  std::string name;
  const auto add_lines = [&](const GrepChunk& chunk) {
    for (const GrepLine& line : chunk) {
      if (std::exchange(named, line.document) != line.document) name = index.DocumentName(named);
      RIF_RETURN_IF_ERROR(rows.Add(line, name));
    }
    return rows.full() ? absl::CancelledError("the limit is reached") : absl::OkStatus();
  };
  if (absl::Status status = index.Grep(PatternsOf(request), options, add_lines, execution);
      !status.ok() && !rows.full())
    return status;
  return rows.Finish();
}

}  // namespace rif::server
