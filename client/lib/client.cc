// Connecting and listing. The queries are in the files beside this, by family.
#include "client/lib/client.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "proto/cpp/reply_names.h"

namespace rif::client {

absl::Status InBatchFrom(size_t first_item, const absl::Status& status) {
  if (status.ok() || first_item == 0) return status;
  return {status.code(),
          absl::StrCat(status.message(), " (in the batch after the first ", first_item, " items)")};
}

absl::StatusOr<Client> Client::Connect(const std::string& addresses, ClientOptions options,
                                       const ConnectOptions& connection) {
  const std::vector<std::string> replicas = absl::StrSplit(addresses, ',', absl::SkipEmpty());
  auto service = ConnectToService(replicas, connection);
  if (!service.ok()) return service.status();
  return Client(*std::move(service), std::move(options));
}

absl::StatusOr<std::vector<v1::IndexInfo>> Client::ListIndexes() const {
  std::vector<v1::IndexInfo> indexes;
  v1::ListIndexesRequest request;
  request.set_allow_partial(options_.allow_partial);
  absl::Status status = Send(request, [&](const v1::ListIndexesResponse& reply) {
    indexes.assign(reply.indexes().begin(), reply.indexes().end());
    return absl::OkStatus();
  });
  if (!status.ok()) return status;
  return indexes;
}

absl::StatusOr<Results<Document>> Client::ListDocuments() const {
  Results<Document> results;
  absl::Status status =
      Send(NewRequest<v1::ListDocumentsRequest>(), [&](const v1::ListDocumentsResponse& reply) {
        results.provenance.Add(reply.origin());
        for (int row = 0; row < reply.documents_size(); ++row) {
          results.items.push_back({reply.documents(row), reply.names(row), reply.lengths(row)});
        }
        return absl::OkStatus();
      });
  if (!status.ok()) return status;
  return results;
}

absl::StatusOr<Results<DetailedDocument>> Client::DescribeDocuments() const {
  auto request = NewRequest<v1::ListDocumentsRequest>();
  request.set_details(true);
  Results<DetailedDocument> results;
  SourceNames sources;
  absl::Status status = Send(request, [&](const v1::ListDocumentsResponse& reply) {
    results.provenance.Add(reply.origin());
    sources.Read(reply);
    for (int row = 0; row < reply.documents_size(); ++row) {
      results.items.push_back({{reply.documents(row), reply.names(row), reply.lengths(row)},
                               std::string(sources[reply.sources(row)]),
                               reply.descriptions(row)});
    }
    return absl::OkStatus();
  });
  if (!status.ok()) return status;
  return results;
}

}  // namespace rif::client
