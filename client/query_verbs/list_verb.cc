// The verb list.
#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "client/query_verbs/glob_flag.h"
#include "client/query_verbs/query_verb.h"
#include "client/rows/index_description.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "proto/cpp/reply_names.h"

namespace rif {
namespace {

IndexInfo FromMessage(const v1::IndexInfo& message) {
  IndexInfo info;
  info.kind = static_cast<IndexKind>(message.kind());  // The values are the same.
  info.features = {message.has_locate(), message.has_extract(), message.has_matching()};
  info.nucleotides = message.nucleotides();
  info.length = message.length();
  info.runs = message.runs();
  info.documents = message.documents();
  info.vertices = message.vertices();
  info.shard = {message.shard().number(), message.shard().count()};
  info.identity = message.identity();
  info.file_bytes = message.file_bytes();
  return info;
}

class ListVerb final : public QueryVerb {
  VerbHelp Help() const override {
    return {"list", "List the served indexes, or the documents of one",
            "Prints NAME, KIND, N, R, DOCUMENTS, VERTICES, FEATURES, NUCLEOTIDES, SHARD, BYTES,\n"
            "IDENTITY; with --documents, DOCUMENT, LENGTH; with --long too, SOURCE, DESCRIPTION.",
            "rif list --server 127.0.0.1:50051 --name genomes --documents"};
  }
  void Declare(Flags& flags) override {
    flags.Switch("-d,--documents", documents_, "List the documents of the index");
    flags.Switch("--long", long_, "Add their input files and descriptions");
    globs_.Declare(flags);
  }
  absl::Status CheckArguments() override {
    if (!documents_ && (long_ || globs_.given()))
      return UsageError("--long and --in need --documents");
    return absl::OkStatus();
  }
  absl::Status Run(const client::Client& client) override {
    Output output(caller().write);
    RowWriter rows(output, caller().json);
    absl::Status status = documents_ ? PrintDocuments(client, rows) : PrintIndexes(client, rows);
    status.Update(output.Flush());
    return status;
  }

  absl::Status PrintIndexes(const client::Client& client, RowWriter& rows) const {
    v1::ListIndexesRequest request;
    request.set_allow_partial(client.options().allow_partial);
    std::vector<v1::IndexInfo> indexes;
    RIF_RETURN_IF_ERROR(client.Send(request, [&](const v1::ListIndexesResponse& reply) {
      indexes.assign(reply.indexes().begin(), reply.indexes().end());
      client::Provenance provenance;
      provenance.Add(reply);
      WarnAbout(provenance, caller());
      return absl::OkStatus();
    }));
    if (const std::string& name = client.options().index; !name.empty()) {
      std::erase_if(indexes, [&](const v1::IndexInfo& index) { return index.name() != name; });
      if (indexes.empty()) return absl::NotFoundError("no index is named " + Quote(name));
    }
    for (const v1::IndexInfo& index : indexes) {
      DescribeIndex(FromMessage(index), rows.Text("name", index.name()));
      rows.End();
    }
    return absl::OkStatus();
  }

  absl::Status PrintDocuments(const client::Client& client, RowWriter& rows) const {
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client, caller()));
    auto request = client.NewRequest<v1::ListDocumentsRequest>();
    request.set_details(long_);
    globs_.AddTo(request);
    client::Provenance provenance;
    SourceNames sources;
    RIF_RETURN_IF_ERROR(client.Send(request, [&](const v1::ListDocumentsResponse& reply) {
      provenance.Add(reply.origin());
      sources.Read(reply);
      for (int row = 0; row < reply.names_size(); ++row) {
        rows.Text("document", reply.names(row)).Number("length", reply.lengths(row));
        if (long_)
          rows.Text("source", sources[reply.sources(row)])
              .Text("description", reply.descriptions(row));
        rows.End();
      }
      return rows.output().status();
    }));
    WarnAbout(provenance, caller());
    return absl::OkStatus();
  }

  bool documents_ = false;
  bool long_ = false;
  GlobFlag globs_;
};

}  // namespace

std::unique_ptr<QueryVerb> MakeListIndexesQuery() { return std::make_unique<ListVerb>(); }

}  // namespace rif
