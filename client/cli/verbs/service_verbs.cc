// The verbs that ask about a daemon: list and health.
#include <algorithm>
#include <memory>
#include <string>

#include "absl/strings/str_split.h"
#include "client/cli/backend.h"
#include "client/cli/glob_flag.h"
#include "client/cli/verbs/verb.h"
#include "client/rows/index_description.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "proto/cpp/reply_names.h"

namespace rif::cli {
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

class ListVerb final : public Verb {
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
    flags.Json(json_);
    backend_.Declare(flags);
  }
  absl::Status Run() override {
    if (!documents_ && (long_ || globs_.given()))
      return UsageError("--long and --in need --documents");
    RIF_ASSIGN_OR_RETURN(const client::Client client, backend_.Open());
    Output output;
    RowWriter rows(output, json_);
    absl::Status status = documents_ ? PrintDocuments(client, rows) : PrintIndexes(client, rows);
    status.Update(output.Flush());
    return status;
  }

  static absl::Status PrintIndexes(const client::Client& client, RowWriter& rows) {
    RIF_ASSIGN_OR_RETURN(auto indexes, client.ListIndexes());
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
    RIF_RETURN_IF_ERROR(globs_.WarnOfUnmatched(client));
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
    WarnAbout(provenance);
    return absl::OkStatus();
  }

  Backend backend_;
  bool documents_ = false;
  bool long_ = false;
  GlobFlag globs_;
  bool json_ = false;
};

class HealthVerb final : public Verb {
  VerbHelp Help() const override {
    return {"health", "Ask whether a daemon is serving",
            "Prints SERVING and exits 0 if it is, and exits 1 otherwise. Of several replicas, all\n"
            "must be.",
            "rif health --server 127.0.0.1:50051"};
  }
  void Declare(Flags& flags) override { server_.Declare(flags, /*default_timeout_seconds=*/5); }
  absl::Status Run() override {
    for (const absl::string_view address : absl::StrSplit(server_.Addresses(), ',')) {
      RIF_RETURN_IF_ERROR(
          CheckServing(std::string(address), server_.Options(), absl::Now() + server_.Timeout()));
    }
    return WriteToStandardOutput("SERVING\n");
  }

  ServerFlags server_;
};

}  // namespace

std::unique_ptr<Verb> MakeListVerb() { return std::make_unique<ListVerb>(); }
std::unique_ptr<Verb> MakeHealthVerb() { return std::make_unique<HealthVerb>(); }

}  // namespace rif::cli
