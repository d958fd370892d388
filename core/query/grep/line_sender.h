// Reads and sends the lines that match, each once, with their context.
#ifndef RIF_CORE_QUERY_GREP_LINE_SENDER_H_
#define RIF_CORE_QUERY_GREP_LINE_SENDER_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "core/query.h"
#include "core/query/grep/blocks.h"

namespace rif {

struct MatchingLine {
  uint64_t document;
  uint64_t line;    // From 0.
  uint64_t offset;  // Of a hit in it, which is to be shown if the line is cut.
  uint64_t length;  // Of that; 0 for a line of context.
};

class LineSender {
 public:
  LineSender(const DocumentTable& documents, Blocks& blocks, const GrepOptions& options,
             Sink<GrepChunk> sink)
      : documents_(documents), blocks_(blocks), options_(options), sink_(sink) {}

  // Takes lines in order, which may repeat. Later ones are in `next_document` or after it.
  absl::Status Send(std::span<const MatchingLine> lines, uint64_t next_document);

 private:
  absl::Status QueueContext(uint64_t end);
  absl::Status Queue(const MatchingLine& line);
  absl::Status Flush();
  absl::Status ReadAndSend();

  const DocumentTable& documents_;
  Blocks& blocks_;
  const GrepOptions& options_;
  const Sink<GrepChunk> sink_;

  uint64_t document_ = kNoLimit;
  uint64_t next_line_ = 0;    // The first in it that has not been queued.
  uint64_t context_end_ = 0;  // One past the last that follows a match closely enough.
  std::vector<MatchingLine> queue_;
  std::vector<Region> regions_;  // What is shown of each of `lines_`.
  std::vector<GrepLine> lines_;
  std::string text_;
};

}  // namespace rif

#endif  // RIF_CORE_QUERY_GREP_LINE_SENDER_H_
