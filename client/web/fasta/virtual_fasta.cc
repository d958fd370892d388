#include "client/web/fasta/virtual_fasta.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/rows/fasta_writer.h"
#include "client/web/fasta/byte_range.h"
#include "client/web/http/errors.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

constexpr size_t kMostLayouts = 16;
// samtools asks for all from an offset on, and leaves after a few bytes. So calls start small.
constexpr uint64_t kFirstCallLines = 1 << 12;
// A paused download holds the answer to one call.
constexpr uint64_t kMostCallLines = 1 << 14;

// Makes the whole lines around a range, and passes on the bytes within it.
class RangeWriter {
 public:
  RangeWriter(const FastaLayout& layout, ByteRange range, Reply& reply)
      : layout_(layout),
        range_(range),
        reply_(reply),
        record_(layout.RecordAt(range.begin)),
        line_(layout.records[record_].LineAt(range.begin)),
        position_(layout.records[record_].LineBegin(line_)) {}

  absl::Status Run(const client::Client& client, CallPlace& place) {
    for (uint64_t lines = kFirstCallLines; position_ < range_.end;
         lines = std::min(2 * lines, kMostCallLines)) {
      auto request = client.NewRequest<v1::ExtractRequest>();
      AddRegions(request, lines, client.options().batch_items);
      RIF_RETURN_IF_ERROR(place.Await(reply_));
      RIF_RETURN_IF_ERROR(Print(client, request));
      place.Leave();
      RIF_RETURN_IF_ERROR(reply_.Write(made_));
      made_.clear();
    }
    return absl::OkStatus();
  }

 private:
  void AddRegions(v1::ExtractRequest& request, uint64_t lines, int most_regions) {
    const size_t last = layout_.RecordAt(range_.end - 1);
    while (lines > 0 && request.regions_size() < most_regions && record_ <= last) {
      const FastaLayout::Record& record = layout_.records[record_];
      const uint64_t end_line = record.LineAt(std::min(range_.end, record.end()) - 1) + 1;
      const uint64_t taken = std::min(lines, end_line - line_);
      v1::Region& region = *request.add_regions();
      region.set_number(record_);
      region.set_start(line_ * FastaLayout::kWidth);
      region.set_end(std::min((line_ += taken) * FastaLayout::kWidth, record.length));
      lines -= taken;
      if (line_ < end_line) break;
      ++record_;
      line_ = 0;
    }
  }

  absl::Status Print(const client::Client& client, const v1::ExtractRequest& request) {
    absl::Status replaced = absl::UnavailableError("the index was replaced meanwhile; try again");
    uint64_t current = request.regions_size();
    uint64_t missing = 0;
    for (const v1::Region& region : request.regions()) missing += region.end() - region.start();
    const absl::Status status = client.Send(request, [&](const v1::ExtractResponse& reply) {
      if (reply.origin().identity() != layout_.identity) return replaced;
      for (int row = 0; row < reply.regions_size(); ++row) {
        const v1::Region& region = request.regions(static_cast<int>(reply.regions(row)));
        if (std::exchange(current, reply.regions(row)) != reply.regions(row) && region.start() == 0)
          fasta_.BeginRecord(layout_.records[region.number()].header);
        fasta_.Append(reply.texts(row));
        missing -= reply.texts(row).size();
      }
      return output_.status();
    });
    if (absl::IsNotFound(status) || absl::IsOutOfRange(status)) return replaced;
    RIF_RETURN_IF_ERROR(status);
    if (missing != 0 || current + 1 != static_cast<uint64_t>(request.regions_size()))
      return absl::InternalError("the server's text does not fit its documents' lengths");
    fasta_.EndRecord();
    return output_.Flush();
  }

  absl::Status PassOn(std::string_view bytes) {
    const uint64_t begin = std::exchange(position_, position_ + bytes.size());
    const uint64_t first = std::clamp(range_.begin, begin, position_);
    made_ += bytes.substr(first - begin, std::clamp(range_.end, first, position_) - first);
    return absl::OkStatus();
  }

  const FastaLayout& layout_;
  const ByteRange range_;
  Reply& reply_;
  size_t record_;  // With line_, what is to be asked for next.
  uint64_t line_;
  uint64_t position_;  // Of the next byte that is made.
  std::string made_;   // Of the range, by the call in progress.
  Output output_{[this](std::string_view bytes) { return PassOn(bytes); }};
  FastaWriter fasta_{output_, FastaLayout::kWidth};
};

bool HasTag(std::string_view list, const std::string& tag) {
  return list == "*" || absl::StrContains(ToAbsl(list), tag);
}

}  // namespace

absl::Status VirtualFasta::Answer(const Visit& visit, const client::Client& client,
                                  const Target& target, CallPlace& place) {
  RIF_ASSIGN_OR_RETURN(const std::shared_ptr<const FastaLayout> layout,
                       LayoutFor(client, visit.reply));
  const Request& request = visit.request;
  Reply& reply = visit.reply;
  if (!target.identity.empty() && target.identity != layout->identity) {
    return WithHttpStatus(
        410, absl::NotFoundError("that version of the index is not served; this one is " +
                                 layout->identity));
  }
  const std::string tag = '"' + layout->identity + '"';
  if (!request.Field("if-match").empty() && !HasTag(request.Field("if-match"), tag))
    return WithHttpStatus(412, absl::FailedPreconditionError("the index has been replaced"));
  reply.Set("ETag", tag);
  reply.Set("Cache-Control", "no-cache");
  if (HasTag(request.Field("if-none-match"), tag)) {
    reply.SetStatus(304);
    return absl::OkStatus();
  }

  const uint64_t size = target.is_fai ? layout->fai.size() : layout->size();
  std::optional<ByteRange> part;
  if (request.method == "GET" &&
      (request.Field("if-range").empty() || request.Field("if-range") == tag))
    part = ParseByteRange(request.Field("range"), size);
  if (part && part->begin == part->end) {
    reply.SetAlways("Content-Range", absl::StrCat("bytes */", size));
    return WithHttpStatus(416,
                          absl::OutOfRangeError(absl::StrCat("the file has ", size, " bytes")));
  }
  if (part) {
    reply.SetStatus(206);
    reply.Set("Content-Range", absl::StrCat("bytes ", part->begin, "-", part->end - 1, "/", size));
  }
  const ByteRange range = part.value_or(ByteRange{0, size});
  reply.Set("Content-Type", "text/plain; charset=utf-8");
  reply.Set("Accept-Ranges", "bytes");
  reply.PromiseLength(range.end - range.begin);
  if (request.method == "HEAD" || size == 0) return absl::OkStatus();
  visit.connection.AllowPauses();
  if (!target.is_fai) return RangeWriter(*layout, range, reply).Run(client, place);
  place.Leave();
  return reply.Write(std::string_view(layout->fai).substr(range.begin, range.end - range.begin));
}

absl::StatusOr<VirtualFasta::Layout> VirtualFasta::LayoutFor(const client::Client& client,
                                                             const Reply& reply) {
  // An empty call checks the visitor's token, and tells which version is served now.
  v1::Origin origin;
  RIF_RETURN_IF_ERROR(
      client.Send(client.NewRequest<v1::ExtractRequest>(), [&](const v1::ExtractResponse& empty) {
        origin = empty.origin();
        return absl::OkStatus();
      }));
  if (origin.kind() != v1::INDEX_KIND_SEQUENCES)
    return absl::FailedPreconditionError(Quote(origin.index()) +
                                         " is not an index of sequences, so it has no FASTA file");
  if (Layout known = Known(origin)) return known;
  std::unique_lock reading(reading_, std::defer_lock);
  while (!reading.try_lock_for(std::chrono::milliseconds(10)))
    RIF_RETURN_IF_ERROR(reply.CheckWanted());
  if (Layout known = Known(origin)) return known;
  RIF_ASSIGN_OR_RETURN(FastaLayout layout, FastaLayout::Read(client));
  const MutexLock lock(mutex_);
  std::erase_if(recent_, [&](const auto& other) { return other.first == origin.index(); });
  if (recent_.size() == kMostLayouts) recent_.pop_back();
  return recent_
      .emplace_front(origin.index(), std::make_shared<const FastaLayout>(std::move(layout)))
      .second;
}

VirtualFasta::Layout VirtualFasta::Known(const v1::Origin& origin) {
  const MutexLock lock(mutex_);
  for (const auto& [index, layout] : recent_) {
    if (layout->identity == origin.identity()) return layout;
  }
  return nullptr;
}

}  // namespace rif::web
