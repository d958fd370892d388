// The reply to one request. Its start is held back, so that a short one is all or nothing: if it
// fails, the client gets the error's status in its place.
#ifndef RIF_CLIENT_WEB_HTTP_REPLY_H_
#define RIF_CLIENT_WEB_HTTP_REPLY_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/web/http/connection.h"
#include "client/web/http/gzip_stream.h"
#include "client/web/http/message.h"
#include "core/base/mutex.h"

namespace rif::web {

// Used by one thread at a time, but for the methods that say otherwise.
class Reply {
 public:
  explicit Reply(Connection& connection) : connection_(connection) {}

  // A header that goes with an error too. Thread-safe; too late once the body is on its way.
  void SetAlways(std::string name, std::string_view value);
  // A header about the body. Likewise; false if it is too late.
  bool Set(std::string name, std::string_view value);
  void SetStatus(int status) { head_.status = status; }
  int status() const { return head_.status; }
  // Otherwise a long body is sent in chunks, and ends with the error's line if it fails.
  void PromiseLength(uint64_t length) { head_.length = length; }
  // Compresses such a body, if the request accepts that.
  void CompressFor(const Request& request);

  // Goes into the header Rif-Notes, or into the trailer if it comes late. Thread-safe.
  void Note(std::string_view note);
  // Few clients show trailers. So in a body of JSON rows, the last one gets late notes too.
  void PutLateNotesInLastRow() { has_rows_ = true; }
  // Fails once the client has gone, or the server gives up on it. Thread-safe.
  absl::Status CheckWanted() const { return connection_.socket().CheckWanted(); }

  absl::Status Write(std::string_view bytes);
  void Finish(const absl::Status& outcome);

 private:
  absl::Status Begin();
  absl::Status Send(std::string_view bytes);
  absl::Status SendAllButRowEnd(std::string_view bytes);
  Fields TakeNotes();

  Connection& connection_;
  ReplyHead head_;
  std::string held_;
  bool begun_ = false;
  bool may_compress_ = false;
  bool at_line_start_ = true;
  bool has_rows_ = false;
  std::string row_end_;  // The last two bytes of rows, which wait to see whether they are the last.
  absl::Status sent_;
  std::optional<GzipStream> gzip_;

  Mutex mutex_;
  bool fields_sent_ ABSL_GUARDED_BY(mutex_) = false;
  Fields always_ ABSL_GUARDED_BY(mutex_);
  Fields about_body_ ABSL_GUARDED_BY(mutex_);
  std::string notes_ ABSL_GUARDED_BY(mutex_);  // The inside of a JSON array.
};

}  // namespace rif::web

#endif  // RIF_CLIENT_WEB_HTTP_REPLY_H_
