// The methods of Client that read the text back.
#include <optional>

#include "client/lib/gather.h"

namespace rif::client {
namespace {

absl::StatusOr<Provenance> StreamPieces(
    const Client& client, bool original,
    absl::FunctionRef<absl::Status(const Client::Piece&)> receive) {
  auto request = client.NewRequest<v1::DecompressRequest>();
  request.set_original(original);
  Provenance provenance;
  std::optional<uint64_t> current;
  std::string name;
  absl::Status status = client.Send(request, [&](const v1::DecompressResponse& reply) {
    provenance.Add(reply.origin());
    absl::Status received;
    for (int row = 0; row < reply.documents_size() && received.ok(); ++row) {
      const uint64_t document = reply.documents(row);
      const bool is_first = std::exchange(current, document) != document;
      if (is_first) name = NameOf(reply.document_names(), document);
      received = receive({document, is_first, name, reply.texts(row), reply.origin().kind()});
    }
    return received;
  });
  if (!status.ok()) return status;
  return provenance;
}

}  // namespace

absl::StatusOr<Results<Extracted>> Client::Extract(std::span<const v1::Region> regions) const {
  return Gather<Extracted>(*this, NewRequest<v1::ExtractRequest>(), regions,
                           [](const v1::ExtractResponse& reply, NameReceiver&, Extracted* items) {
                             for (int row = 0; row < reply.regions_size(); ++row) {
                               items[reply.regions(row)].text += reply.texts(row);
                               items[reply.regions(row)].clipped |= reply.clipped(row);
                             }
                           });
}

v1::GrepRequest Client::GrepRequestFor(Patterns patterns, const GrepOptions& options) const {
  auto request = NewRequest<v1::GrepRequest>();
  request.mutable_patterns()->Assign(patterns.begin(), patterns.end());
  request.set_ignore_case(options.ignore_case);
  request.set_words(options.words);
  request.set_documents_only(options.documents_only);
  request.set_before(options.before);
  request.set_after(options.after);
  request.set_limit(options.limit);
  SetGlobs(request, options.document_globs);
  request.set_collapse(options.collapse);
  request.set_max_line_bytes(options.max_line_bytes);
  return request;
}

absl::StatusOr<Lines> Client::Grep(Patterns patterns, const GrepOptions& options) const {
  Lines lines;
  NameReceiver names;
  const auto collect = [&](const v1::GrepResponse& reply) {
    lines.provenance.Add(reply.origin());
    lines.truncated = reply.truncated();
    names.Read(reply);
    auto sample = reply.samples().begin();
    for (int row = 0; row < reply.documents_size(); ++row) {
      const auto first =
          std::exchange(sample, sample + (options.collapse ? reply.sample_counts(row) : 0));
      lines.items.push_back({std::string(names[reply.documents(row)]),
                             reply.numbers(row),
                             reply.matches(row),
                             reply.texts(row),
                             reply.cut_before(row),
                             reply.cut_after(row),
                             {first, sample}});
    }
    return absl::OkStatus();
  };
  absl::Status status =
      Send(GrepRequestFor(patterns, options), collect, {.checkpoint = nullptr, .names_once = true});
  if (!status.ok()) return status;
  return lines;
}

absl::StatusOr<Provenance> Client::Decompress(
    absl::FunctionRef<absl::Status(const Piece&)> receive) const {
  return StreamPieces(*this, false, receive);
}

absl::StatusOr<Provenance> Client::DecompressOriginal(
    absl::FunctionRef<absl::Status(const Piece&)> receive) const {
  return StreamPieces(*this, true, receive);
}

}  // namespace rif::client
