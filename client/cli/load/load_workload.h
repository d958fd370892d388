// The requests that `rif load` sends.
#ifndef RIF_CLIENT_CLI_LOAD_LOAD_WORKLOAD_H_
#define RIF_CLIENT_CLI_LOAD_LOAD_WORKLOAD_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/output/console.h"
#include "client/lib/client.h"
#include "client/query_verbs/flags.h"
#include "client/query_verbs/glob_flag.h"
#include "client/query_verbs/grouping_flag.h"
#include "client/query_verbs/query_source.h"
#include "client/query_verbs/tolerance_flags.h"

namespace rif::cli {

class Workload {
 public:
  // Makes call number `number` and discards its replies. Thread-safe.
  using Caller = std::function<absl::Status(const client::Client& client, uint64_t number)>;

  Workload();

  void Declare(Flags& flags);

  // Builds all requests beforehand, so that making them is not measured.
  absl::StatusOr<Caller> Prepare(const client::Client& client);

  const char* rpc_name() const;
  // Patterns or regions in a call.
  uint64_t batch() const { return batch_; }

 private:
  template <typename Request>
  absl::StatusOr<Caller> PrepareRpc(const client::Client& client);
  absl::StatusOr<std::vector<v1::Region>> SampleRegions(const client::Client& client,
                                                        bool at_starts) const;
  absl::StatusOr<std::vector<std::string>> GatherPatterns(const client::Client& client,
                                                          bool at_starts);

  struct RpcEntry {
    const char* name;
    absl::StatusOr<Caller> (Workload::*prepare)(const client::Client&);
  };
  const std::vector<RpcEntry> rpcs_;  // In the order of the .proto, so Count is the default.

  size_t rpc_ = 0;
  const rif::Caller shell_ = ShellCaller();
  QuerySource source_{QuerySource::Items::kPatterns, shell_};
  uint64_t batch_ = 1;
  uint64_t length_ = 32;
  uint64_t samples_ = 0;
  uint64_t seed_ = 1;
  uint64_t limit_ = 0;
  uint64_t min_length_ = 0;  // For the default of its RPC.
  GroupingFlag grouping_;
  bool best_ = false;
  GlobFlag globs_;
  ToleranceFlags tolerance_;
  bool both_strands_ = false;
};

}  // namespace rif::cli

#endif  // RIF_CLIENT_CLI_LOAD_LOAD_WORKLOAD_H_
