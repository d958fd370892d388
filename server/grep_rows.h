// Grep's limit and collapse, which apply to the lines of all documents: those of an index, or of
// all of a gateway's shards.
#ifndef RIF_SERVER_GREP_ROWS_H_
#define RIF_SERVER_GREP_ROWS_H_

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/query.h"
#include "rif/v1/rif.pb.h"

namespace rif::server {

// InvalidArgument if its options do not go together.
absl::Status CheckGrepRequest(const v1::GrepRequest& request);

class GrepRows {
 public:
  // Makes room in the reply for a row of about so many bytes, and names its document there.
  using BeginRow =
      absl::FunctionRef<absl::Status(size_t bytes, uint64_t document, std::string_view name)>;

  GrepRows(const v1::GrepRequest& request, bool of_files, BeginRow begin_row,
           v1::GrepResponse& reply)
      : request_(request), of_files_(of_files), begin_row_(begin_row), reply_(reply) {}

  // Takes the lines in order, until it is full.
  absl::Status Add(const GrepLine& line, std::string_view name);
  bool full() const { return full_; }
  // Leaves the last reply unsent.
  absl::Status Finish();

 private:
  struct Collapsed {
    GrepLine first;  // Without its text.
    std::vector<uint32_t> names;
  };

  void Collapse(const GrepLine& line, std::string_view name);
  absl::Status Limit(const GrepLine& line, std::string_view name,
                     std::span<const uint32_t> sample_names);

  const v1::GrepRequest& request_;
  const bool of_files_;
  const BeginRow begin_row_;
  v1::GrepResponse& reply_;
  bool full_ = false;
  uint64_t matches_ = 0;
  GrepLine last_match_;

  // The names of the documents that have been seen, and the distinct lines at each path.
  std::vector<std::string> names_;
  using Lines = std::map<std::string, Collapsed, std::less<>>;
  std::map<std::pair<std::string, bool>, Lines> paths_;  // With whether it is in a sample.
  Lines* current_ = nullptr;
};

}  // namespace rif::server

#endif  // RIF_SERVER_GREP_ROWS_H_
