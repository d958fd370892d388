#include "client/web/http/reply.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/rows/row_writer.h"
#include "client/web/http/errors.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

constexpr size_t kHeldBytes = size_t{256} << 10;
constexpr size_t kPieceBytes = size_t{1} << 20;
// Proxies refuse heads above 4 KiB.
constexpr size_t kMostNoteBytes = 2000;

// Nothing in it can end a header.
std::string Printable(std::string_view text) {
  return std::ranges::all_of(text, absl::ascii_isprint) ? std::string(text)
                                                        : absl::CHexEscape(ToAbsl(text));
}

void Put(Fields& fields, std::string name, std::string_view value) {
  std::erase_if(fields, [&](const auto& field) { return field.first == name; });
  fields.emplace_back(std::move(name), Printable(value));
}

}  // namespace

void Reply::SetAlways(std::string name, std::string_view value) {
  const MutexLock lock(mutex_);
  Put(always_, std::move(name), value);
}

bool Reply::Set(std::string name, std::string_view value) {
  const MutexLock lock(mutex_);
  Put(about_body_, std::move(name), value);
  return !fields_sent_;
}

void Reply::CompressFor(const Request& request) {
  Set("Vary", "Accept-Encoding");
  for (const absl::string_view offer :
       absl::StrSplit(ToAbsl(request.Field("accept-encoding")), ',')) {
    const std::pair<absl::string_view, absl::string_view> coding = absl::StrSplit(offer, ';');
    const bool refused =
        !coding.second.empty() && coding.second.find_first_of("123456789") == std::string::npos;
    if (absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(coding.first), "gzip"))
      may_compress_ = !refused;
  }
}

void Reply::Note(std::string_view note) {
  const MutexLock lock(mutex_);
  if (notes_.size() >= kMostNoteBytes) return;
  absl::StrAppend(&notes_, notes_.empty() ? "\"" : ",\"",
                  EscapeForJson(Printable(note).substr(0, kMostNoteBytes / 4)), "\"");
  if (notes_.size() >= kMostNoteBytes) notes_ += R"(,"further notes may be left out")";
}

Fields Reply::TakeNotes() {
  const MutexLock lock(mutex_);
  if (notes_.empty()) return {};
  return {{"Rif-Notes", "[" + std::exchange(notes_, "") + "]"}};
}

absl::Status Reply::Write(std::string_view bytes) {
  if (!begun_ && held_.size() + bytes.size() <= kHeldBytes) {
    held_ += bytes;
    return absl::OkStatus();
  }
  if (!begun_ && has_rows_) row_end_ = std::exchange(held_, "");
  if (!begun_) RIF_RETURN_IF_ERROR(Begin());
  if (!connection_.sends_body()) return absl::CancelledError("only the head was asked for");
  RIF_RETURN_IF_ERROR(CheckWanted());
  return has_rows_ ? SendAllButRowEnd(bytes) : Send(bytes);
}

absl::Status Reply::SendAllButRowEnd(std::string_view bytes) {
  constexpr size_t kRowEndBytes = 2;
  row_end_ += bytes;
  const size_t ready = row_end_.size() - std::min(row_end_.size(), kRowEndBytes);
  RIF_RETURN_IF_ERROR(Send(std::string_view(row_end_).substr(0, ready)));
  row_end_.erase(0, ready);
  return absl::OkStatus();
}

absl::Status Reply::Begin() {
  begun_ = true;
  head_.fields = TakeNotes();
  if (may_compress_ && !head_.length) {
    gzip_.emplace();
    head_.fields.emplace_back("Content-Encoding", "gzip");
  }
  {
    const MutexLock lock(mutex_);
    fields_sent_ = true;
    for (const Fields* fields : {&about_body_, &always_})
      head_.fields.insert(head_.fields.end(), fields->begin(), fields->end());
  }
  sent_ = connection_.SendHead(head_);
  return Send(std::exchange(held_, ""));
}

absl::Status Reply::Send(std::string_view bytes) {
  if (!bytes.empty()) at_line_start_ = bytes.ends_with('\n');
  for (size_t done = 0; done < bytes.size() && sent_.ok(); done += kPieceBytes) {
    const std::string_view piece = bytes.substr(done, kPieceBytes);
    sent_ =
        gzip_ ? connection_.SendPiece(gzip_->Compress(piece, false)) : connection_.SendPiece(piece);
  }
  return sent_;
}

void Reply::Finish(const absl::Status& outcome) {
  const bool is_cut = begun_ && !outcome.ok() && connection_.sends_body();
  const Fields late_notes = begun_ ? TakeNotes() : Fields();
  if (outcome.ok() && !late_notes.empty() && row_end_ == "}\n")
    row_end_.insert(0, R"(,"notes":)" + late_notes[0].second);
  if (begun_ && connection_.sends_body()) Send(row_end_).IgnoreError();
  if (is_cut && !head_.length)
    Send((at_line_start_ ? "" : "\n") + ErrorLine(outcome)).IgnoreError();
  if (!begun_ && !outcome.ok()) {
    held_ = ErrorLine(outcome);
    head_ = {HttpStatusOf(outcome), {}, std::nullopt};
    const MutexLock lock(mutex_);
    about_body_ = {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}};
    if (absl::IsUnauthenticated(outcome)) about_body_.emplace_back("WWW-Authenticate", "Bearer");
  }
  if (!begun_) {
    if (!head_.length) head_.length = held_.size();
    Begin().IgnoreError();
  }
  if (gzip_ && !is_cut && sent_.ok()) sent_ = connection_.SendPiece(gzip_->Compress("", true));
  is_cut || !sent_.ok() ? connection_.BreakOff() : connection_.End(late_notes);
}

}  // namespace rif::web
