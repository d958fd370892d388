// Cuts core's chunks of results into messages of about 1 MiB.
#ifndef RIF_SERVER_LOCAL_REPLY_WRITER_H_
#define RIF_SERVER_LOCAL_REPLY_WRITER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/base/status_macros.h"
#include "core/query.h"
#include "proto/cpp/query_service.h"
#include "proto/cpp/reply_names.h"
#include "server/local/catalog.h"
#include "server/local/describe.h"
#include "server/message_size.h"

namespace rif::server {

// Consecutive rows of a chunk.
struct Rows {
  size_t begin;
  size_t end;

  // A column that the chunk leaves empty stays empty.
  template <typename Value>
  std::span<const Value> Of(std::span<const Value> column) const {
    return column.empty() ? column : column.subspan(begin, end - begin);
  }

  template <typename Value, typename Field>
  void Copy(std::span<const Value> column, Field* field) const {
    const std::span<const Value> values = Of(column);
    field->Add(values.data(), values.data() + values.size());
  }

  void Copy(const Hits& hits, v1::Hits* field) const {
    Copy(hits.documents, field->mutable_documents());
    Copy(hits.offsets, field->mutable_offsets());
    Copy(hits.reverse, field->mutable_reverse());
  }
};

// Fills one message after another and sends each when it is full. A row is never split.
template <typename Response>
class ReplyWriter {
 public:
  ReplyWriter(const ServedIndex& served, const Call& call, Replies<Response> replies)
      : served_(served), replies_(replies), names_(call.names_once) {}

  const Index& index() const { return *served_.index; }
  Response& message() { return message_; }

  // Makes room in message() for an item of this size.
  absl::Status Reserve(size_t bytes) {
    if (bytes_ >= kMessageBytes) RIF_RETURN_IF_ERROR(Send());
    bytes_ += bytes == 0 ? 0 : std::max(bytes, kLeastRowBytes);
    return absl::OkStatus();
  }

  // For more of the same item.
  void Count(size_t bytes) { bytes_ += bytes; }

  // Adds a chunk of grouped rows. `measure(group, row)` is called once for each row, in order, when
  // the row's message is known, and returns its size. `copy(rows)` then puts the measured rows into
  // message(). `opened(group)` is told of each group that a message gains.
  template <typename Measure, typename Copy, typename Opened = void (*)(size_t)>
  absl::Status AddRows(
      std::span<const Group> groups, uint64_t limit, Measure measure, Copy copy,
      Opened opened = [](size_t) {}) {
    size_t row = 0;
    size_t copied = 0;
    for (size_t number = 0; number < groups.size(); ++number) {
      const Group& group = groups[number];
      const size_t end = row + group.size;
      do {
        if (bytes_ >= kMessageBytes) {
          RIF_RETURN_IF_ERROR(copy(Rows{copied, row}));
          copied = row;
          RIF_RETURN_IF_ERROR(Send());
        }
        const size_t begin = row;
        size_t bytes = bytes_;
        for (; row < end && bytes < kMessageBytes; ++row)
          bytes += std::max<size_t>(measure(group, row), kLeastRowBytes);
        bytes_ = bytes + kGroupBytes;
        v1::Groups& columns = *message_.mutable_groups();
        columns.add_patterns(group.pattern);
        columns.add_sizes(row - begin);
        columns.add_totals(group.total);
        columns.add_truncated(group.total > limit);
        opened(number);
      } while (row < end);
    }
    return copy(Rows{copied, row});
  }

  // Adds text. `label(region)` fills the other columns of each piece and returns their size.
  template <typename Label>
  absl::Status AddText(TextChunk chunk, Label label) {
    for (const TextPiece& piece : chunk) {
      std::string_view rest = piece.text;
      do {
        RIF_RETURN_IF_ERROR(Reserve(0));
        const size_t size = std::min(rest.size(), kMessageBytes - bytes_);
        message_.add_texts(rest.data(), size);
        bytes_ += size + kNumberBytes + label(piece.region);
        rest.remove_prefix(size);
      } while (!rest.empty());
    }
    return absl::OkStatus();
  }

  // Makes sure that the caller can name the document, and returns the size that this added.
  size_t Name(uint64_t document, std::string (Index::*name_of)(uint64_t) const) {
    return names_.Add(message_, document, [&](uint64_t) { return (index().*name_of)(document); });
  }
  size_t Name(uint64_t document) { return Name(document, &Index::DocumentName); }

  // Sends message(), even if it is empty. Call this once more after the last row.
  absl::Status Send() {
    // Names and lengths come straight from the mapping.
    RIF_RETURN_IF_ERROR(index().CheckUnchanged());
    Describe(served_, *message_.mutable_origin());
    names_.Finish(message_);
    RIF_RETURN_IF_ERROR(replies_(message_));
    Clear();
    return absl::OkStatus();
  }

 private:
  void Clear() {
    if constexpr (requires { message_.hits(); }) {
      // Clearing a message frees its submessages, and these columns are worth keeping.
      v1::Hits* hits = message_.release_hits();
      if (hits != nullptr) hits->Clear();
      message_.Clear();
      message_.set_allocated_hits(hits);
    } else {
      message_.Clear();
    }
    bytes_ = 0;
  }

  const ServedIndex& served_;
  Replies<Response> replies_;
  Response message_;
  size_t bytes_ = 0;
  NameSender names_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_LOCAL_REPLY_WRITER_H_
