#include "core/query/grep/line_sender.h"

#include <algorithm>

#include "core/base/status_macros.h"

namespace rif {

absl::Status LineSender::Send(std::span<const MatchingLine> lines, uint64_t next_document) {
  for (const MatchingLine& line : lines) {
    if (line.document != document_) {
      RIF_RETURN_IF_ERROR(QueueContext(context_end_));
      document_ = line.document;
      next_line_ = context_end_ = 0;
    }
    if (line.line < next_line_) continue;
    RIF_RETURN_IF_ERROR(QueueContext(std::min(context_end_, line.line)));
    next_line_ = std::max(next_line_, line.line - std::min(line.line, options_.before));
    RIF_RETURN_IF_ERROR(QueueContext(line.line));
    RIF_RETURN_IF_ERROR(Queue(line));
    if (options_.after == 0 || options_.documents_only) continue;
    const uint64_t most = blocks_.MostLines(document_);
    context_end_ = std::min(most, next_line_ + std::min(options_.after, most));
  }
  if (next_document != document_) RIF_RETURN_IF_ERROR(QueueContext(context_end_));
  return Flush();
}

absl::Status LineSender::QueueContext(uint64_t end) {
  while (next_line_ < end) RIF_RETURN_IF_ERROR(Queue({document_, next_line_, 0, 0}));
  return absl::OkStatus();
}

absl::Status LineSender::Queue(const MatchingLine& line) {
  queue_.push_back(line);
  next_line_ = line.line + 1;
  return queue_.size() < blocks_.batch() ? absl::OkStatus() : Flush();
}

absl::Status LineSender::Flush() {
  if (options_.documents_only) {
    lines_.clear();
    for (const MatchingLine& line : queue_)
      lines_.push_back({.document = line.document, .matches = true});
    queue_.clear();
    return lines_.empty() ? absl::OkStatus() : sink_(lines_);
  }
  blocks_.MakeRoom();
  for (const MatchingLine& line : queue_) {
    if (line.line > 0) blocks_.WantLineFeed(line.document, line.line - 1);
    blocks_.WantLineFeed(line.document, line.line);
  }
  RIF_RETURN_IF_ERROR(blocks_.Read());
  lines_.clear();
  regions_.clear();
  for (const auto& [document, line, offset, length] : queue_) {
    const uint64_t begin = line == 0 ? 0 : blocks_.LineFeed(document, line - 1) + 1;
    if (begin >= documents_.Length(document)) continue;
    const uint64_t end = std::max(begin, blocks_.LineFeed(document, line));
    const uint64_t shown = std::min(end - begin, options_.max_line_bytes);
    // From its start if that shows the hit, and otherwise with the hit in the middle.
    const uint64_t margin = (shown - std::min(shown, length)) / 2;
    const uint64_t from = offset + length <= begin + shown
                              ? begin
                              : std::clamp(offset - std::min(offset, margin), begin, end - shown);
    regions_.push_back({document, from, from + shown});
    lines_.push_back({document, line + 1, length > 0, {}, from - begin, end - from - shown});
  }
  queue_.clear();
  return ReadAndSend();
}

absl::Status LineSender::ReadAndSend() {
  constexpr uint64_t kChunkBytes = 1 << 20;
  for (size_t begin = 0, end = 0; begin < lines_.size(); begin = end) {
    blocks_.MakeRoom();
    for (uint64_t bytes = 0; end < lines_.size() && bytes < kChunkBytes; ++end) {
      blocks_.WantText(regions_[end].document, regions_[end].start, regions_[end].end);
      bytes += regions_[end].end - regions_[end].start;
    }
    RIF_RETURN_IF_ERROR(blocks_.Read());
    text_.clear();
    std::vector<size_t> starts = {0};
    for (size_t i = begin; i < end; ++i) {
      blocks_.AppendText(regions_[i].document, regions_[i].start, regions_[i].end, text_);
      starts.push_back(text_.size());
    }
    for (size_t i = 0; i < end - begin; ++i)
      lines_[begin + i].text = std::string_view(text_).substr(starts[i], starts[i + 1] - starts[i]);
    RIF_RETURN_IF_ERROR(sink_(std::span(lines_).subspan(begin, end - begin)));
  }
  return absl::OkStatus();
}

}  // namespace rif
