// The patterns or regions of a verb: its arguments, and then those in its -f file.
#ifndef RIF_CLIENT_QUERY_VERBS_QUERY_SOURCE_H_
#define RIF_CLIENT_QUERY_VERBS_QUERY_SOURCE_H_

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/lib/client.h"
#include "client/query_verbs/caller.h"
#include "client/query_verbs/flags.h"
#include "core/input/queries/pattern_reader.h"

namespace rif {

class QuerySource {
 public:
  enum class Items { kPatterns, kRegions };

  QuerySource(Items items, const Caller& caller) : items_(items), caller_(caller) {}

  void Declare(Flags& flags);
  bool given() const { return !arguments_.empty() || !path_.empty(); }

  // Refuses an empty argument, or there being nothing to read.
  absl::Status CheckArguments() const;
  // Opens the file, if any, in the way that suits the client's index.
  absl::Status Open(const client::Client& client);
  // False at the end.
  absl::StatusOr<bool> Next(NamedPattern& query);

 private:
  Items items_;
  const Caller& caller_;
  std::vector<std::string> arguments_;
  std::vector<std::string> labels_;
  size_t next_argument_ = 0;
  std::string path_;
  bool only_lines_ = false;
  size_t naming_ = 0;
  PatternFileOptions options_;
  std::string cleaned_;
  bool file_had_items_ = false;
  std::unique_ptr<PatternReader> reader_;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_QUERY_SOURCE_H_
