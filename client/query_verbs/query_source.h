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

// How patterns are to be read for the client's index.
absl::StatusOr<PatternFileOptions> ReadingFor(const client::Client& client);

// A sequence that was given as an argument, cleaned as those of a file are.
absl::StatusOr<std::string> CleanArgument(const std::string& typed, Residues residues,
                                          const Caller& caller);

// A file of queries: -f at a shell, and over HTTP the parameter `table`, which has its text.
class QueryFile {
 public:
  void Declare(Flags& flags, const Caller& caller, const char* value_name, const char* help);
  bool given() const { return !given_.empty(); }
  std::string label() const { return is_path_ ? given_ : "table"; }
  absl::StatusOr<std::unique_ptr<PatternReader>> Open(const PatternFileOptions& options) const;

 private:
  std::string given_;
  bool is_path_ = true;
};

class QuerySource {
 public:
  enum class Items { kPatterns, kRegions };

  QuerySource(Items items, const Caller& caller) : items_(items), caller_(caller) {}

  void Declare(Flags& flags);
  bool given() const { return !arguments_.empty() || file_.given(); }

  // Refuses an empty argument, or there being nothing to read.
  absl::Status CheckArguments() const;
  // Opens the file, if any, in the way that suits the client's index.
  absl::Status Open(const client::Client& client, bool with_qualities = false);
  // False at the end.
  absl::StatusOr<bool> Next(NamedPattern& query);

 private:
  Items items_;
  const Caller& caller_;
  std::vector<std::string> arguments_;
  std::vector<std::string> labels_;
  size_t next_argument_ = 0;
  QueryFile file_;
  ColumnChoices columns_;
  bool only_lines_ = false;
  size_t naming_ = 0;
  PatternFileOptions options_ = {.kind = PatternKind::kText};
  std::string cleaned_;
  bool file_had_items_ = false;
  std::unique_ptr<PatternReader> reader_;
};

}  // namespace rif

#endif  // RIF_CLIENT_QUERY_VERBS_QUERY_SOURCE_H_
