#include "client/web/http/connection.h"

#include <algorithm>
#include <array>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/chunk_encode.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "client/web/http/errors.h"

namespace rif::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using boost::system::error_code;

constexpr size_t kMostHeadBytes = 64'000;  // Beast cannot hold a field of 64 KiB.
constexpr absl::Duration kLongestHeadWait = absl::Seconds(10);
constexpr absl::Duration kLongestLinger = absl::Seconds(2);
constexpr absl::Duration kShortestPause = absl::Seconds(1);
// The bodies in progress may be as large together as this many of the largest.
constexpr uint64_t kLargeBodiesAtOnce = 8;

absl::Status Malformed(const std::string& why) {
  return absl::InvalidArgumentError("the request is not valid HTTP/1: " + why);
}

// A proxy may send a whole URL as the target. Leaves its path and query, and returns its host.
std::string TakeAuthority(std::string& target) {
  if (!absl::StartsWithIgnoreCase(target, "http://") &&
      !absl::StartsWithIgnoreCase(target, "https://"))
    return "";
  const size_t begin = target.find("//") + 2;
  const size_t end = std::min(target.find_first_of("/?", begin), target.size());
  std::string authority = target.substr(begin, end - begin);
  target.replace(0, end, target[end] == '/' ? "" : "/");
  return authority;
}

absl::Status BodyTooLarge(uint64_t limit) {
  return WithHttpStatus(
      413, absl::ResourceExhaustedError(absl::StrCat(
               "the request is larger than the server's --max-request-bytes, which is ", limit)));
}

}  // namespace

// The socket as Beast reads and writes it. It keeps the cause of a failure.
class Connection::Stream {
 public:
  explicit Stream(const Socket& socket) : socket_(socket) { buffer.reserve(kMostHeadBytes); }

  void Allow(absl::Duration time, uint64_t bytes_to_read = 0) {
    deadline_ = absl::Now() + (patience_ = time);
    allowance_ = bytes_to_read;
    failure = absl::OkStatus();
  }

  template <typename Buffers>
  size_t read_some(const Buffers& buffers, error_code& error) {
    if (allowance_ == 0) {
      error = http::error::buffer_overflow;
      return 0;
    }
    const asio::mutable_buffer room = *asio::buffer_sequence_begin(buffers);
    const size_t count = Counted(
        socket_.Read({static_cast<char*>(room.data()), std::min<uint64_t>(room.size(), allowance_)},
                     deadline_),
        error);
    allowance_ -= count;
    return count;
  }

  template <typename Buffers>
  size_t write_some(const Buffers& buffers, error_code& error) {
    std::array<iovec, 64> pieces;
    size_t used = 0;
    for (auto piece = asio::buffer_sequence_begin(buffers);
         piece != asio::buffer_sequence_end(buffers) && used < pieces.size(); ++piece) {
      const asio::const_buffer bytes = *piece;
      pieces[used++] = {const_cast<void*>(bytes.data()), bytes.size()};
    }
    // A client that takes anything is not stalled.
    const std::span<iovec> bytes(pieces.data(), used);
    absl::StatusOr<size_t> count = socket_.Write(
        bytes, more_follows, absl::Now() + (paused_since != nullptr ? kShortestPause : patience_));
    if (paused_since != nullptr && absl::IsDeadlineExceeded(count.status())) {
      *paused_since = absl::GetCurrentTimeNanos();
      count = socket_.Write(bytes, more_follows, absl::InfiniteFuture());
      *paused_since = kBusy;
    }
    return Counted(count, error);
  }

  // Beast asks that these exist, and does not call them.
  template <typename Buffers>
  size_t read_some(const Buffers& buffers);
  template <typename Buffers>
  size_t write_some(const Buffers& buffers);

  absl::Status ReadFault(const error_code& error) const {
    if (failure.ok()) return Malformed(error.message());
    return absl::IsDeadlineExceeded(failure) ? WithHttpStatus(408, failure) : failure;
  }

  boost::beast::flat_buffer buffer{kMostHeadBytes};
  absl::Status failure;
  bool more_follows = false;
  std::atomic<int64_t>* paused_since = nullptr;  // Set while a reply may be paused.

 private:
  size_t Counted(const absl::StatusOr<size_t>& count, error_code& error) {
    failure = count.status();
    error = count.ok() ? error_code() : error_code(asio::error::connection_aborted);
    return count.value_or(0);
  }

  const Socket& socket_;
  absl::Duration patience_;
  absl::Time deadline_;  // For reading.
  uint64_t allowance_ = 0;
};

// The request in progress.
struct Connection::Exchange {
  explicit Exchange(Commons& commons) : commons(commons) {
    parser.header_limit(kMostHeadBytes);
    parser.body_limit(commons.max_request_bytes);
  }
  ~Exchange() { commons.body_bytes -= charged; }

  // False if the bodies in progress are now too large together.
  bool Charge() {
    const uint64_t more = parser.get().body().size() - charged;
    charged += more;
    return (commons.body_bytes += more) <= kLargeBodiesAtOnce * commons.max_request_bytes;
  }

  Commons& commons;
  http::request_parser<http::string_body> parser;
  uint64_t charged = 0;
};

Connection::Connection(Descriptor descriptor, Commons& commons)
    : socket_(std::move(descriptor), commons.abort),
      commons_(commons),
      waiting_since_(absl::GetCurrentTimeNanos()),
      stream_(std::make_unique<Stream>(socket_)) {}

Connection::~Connection() = default;

void Connection::AllowPauses() { stream_->paused_since = &waiting_since_; }

bool Connection::AwaitRequest() {
  auto& buffer = stream_->buffer;
  const absl::Time deadline = absl::Now() + commons_.stall_timeout;
  for (size_t dropped = 0; dropped < kMostHeadBytes; ++dropped, buffer.consume(1)) {
    if (buffer.size() == 0) {
      if (!socket_.AwaitBytes(deadline, commons_.closing)) return false;
      const asio::mutable_buffer room = buffer.prepare(kMostHeadBytes);
      const absl::StatusOr<size_t> count =
          socket_.Read({static_cast<char*>(room.data()), room.size()}, deadline);
      if (!count.ok()) return false;
      buffer.commit(*count);
    }
    const char first = *static_cast<const char*>(buffer.data().data());
    if (first != '\r' && first != '\n') return true;
  }
  return false;
}

absl::StatusOr<std::optional<Request>> Connection::ReadHead() {
  if (is_last_) return std::nullopt;
  if (exchange_ != nullptr) waiting_since_ = absl::GetCurrentTimeNanos();
  exchange_ = std::make_unique<Exchange>(commons_);
  stream_->paused_since = nullptr;
  if (!AwaitRequest()) return std::nullopt;
  const size_t buffered = stream_->buffer.size();
  stream_->Allow(std::min(commons_.stall_timeout, kLongestHeadWait), kMostHeadBytes - buffered);
  error_code error;
  http::read_header(*stream_, stream_->buffer, exchange_->parser, error);
  waiting_since_ = kBusy;
  if (absl::IsCancelled(stream_->failure)) return std::nullopt;
  is_last_ = true;
  if (error == http::error::body_limit) return BodyTooLarge(commons_.max_request_bytes);
  if (error == http::error::header_limit || error == http::error::buffer_overflow) {
    return WithHttpStatus(431, absl::ResourceExhaustedError(absl::StrCat(
                                   "the URL and headers have more than ", kMostHeadBytes,
                                   " bytes; send a long query as a POST")));
  }
  if (error) return stream_->ReadFault(error);

  const auto& message = exchange_->parser.get();
  if (message.count(http::field::host) > 1 ||
      (message.version() > 10 && message[http::field::host].empty()))
    return Malformed("it needs one Host header");
  if (message.count(http::field::transfer_encoding) > 0 && !exchange_->parser.chunked())
    return Malformed("its Transfer-Encoding is not chunked");
  is_last_ = !message.keep_alive();
  std::string target(message.target());
  const std::string authority = TakeAuthority(target);
  const size_t mark = std::min(target.find('?'), target.size());
  Request request = {std::string(message.method_string()),
                     target.substr(0, mark),
                     target.substr(std::min(mark + 1, target.size())),
                     {}};
  if (!authority.empty()) request.fields.emplace_back("host", authority);  // The first one counts.
  for (const auto& field : message) {
    request.fields.emplace_back(absl::AsciiStrToLower(std::string(field.name_string())),
                                std::string(field.value()));
  }
  return request;
}

bool Connection::has_unread_body() const { return !exchange_->parser.is_done(); }

absl::StatusOr<std::string*> Connection::ReadBody() {
  auto& parser = exchange_->parser;
  const uint64_t limit = commons_.max_request_bytes;
  if (parser.content_length().value_or(0) > limit) return BodyTooLarge(limit);
  stream_->Allow(commons_.stall_timeout, 2 * limit + kMostHeadBytes);  // Chunks have heads too.
  error_code error;
  if (!parser.is_done() && parser.get().version() > 10 &&
      boost::beast::iequals(parser.get()[http::field::expect], "100-continue")) {
    http::response<http::empty_body> go_on(http::status::continue_, 11);
    http::write(*stream_, go_on, error);
  }
  waiting_since_ = absl::GetCurrentTimeNanos();
  bool has_room = true;
  while (!error && has_room && !parser.is_done()) {
    http::read_some(*stream_, stream_->buffer, parser, error);
    has_room = exchange_->Charge();
  }
  waiting_since_ = kBusy;
  if (error == http::error::body_limit || error == http::error::buffer_overflow)
    return BodyTooLarge(limit);
  if (error) return stream_->ReadFault(error);
  if (!has_room)
    return absl::ResourceExhaustedError("the server is overloaded with large requests");
  return &parser.get().body();
}

absl::Status Connection::SendHead(const ReplyHead& head) {
  const auto& request = exchange_->parser.get();
  const bool has_no_length = head.status == 204 || head.status == 304;
  framing_ = has_no_length || request.method() == http::verb::head ? Framing::kNoBody
             : head.length                                         ? Framing::kLength
             : request.version() > 10                              ? Framing::kChunks
                                                                   : Framing::kUntilClose;
  is_last_ = is_last_ || has_unread_body() || commons_.draining || framing_ == Framing::kUntilClose;
  if (framing_ == Framing::kUntilClose) socket_.ResetOnClose(true);

  http::response<http::empty_body> reply;
  reply.result(head.status);
  reply.set(http::field::date,
            absl::FormatTime("%a, %d %b %Y %H:%M:%S GMT", absl::Now(), absl::UTCTimeZone()));
  for (const auto& [name, value] : head.fields) reply.insert(name, value);
  if (head.length && !has_no_length) reply.content_length(*head.length);
  if (framing_ == Framing::kChunks) reply.chunked(true);
  if (is_last_ || request.version() == 10)
    reply.set(http::field::connection, is_last_ ? "close" : "keep-alive");
  http::response_serializer<http::empty_body> serializer(reply);
  stream_->Allow(commons_.stall_timeout);
  error_code error;
  stream_->more_follows = sends_body() && head.length != 0;
  http::write_header(*stream_, serializer, error);
  stream_->more_follows = false;
  return stream_->failure;
}

absl::Status Connection::SendPiece(std::string_view piece) {
  if (piece.empty() || !sends_body()) return absl::OkStatus();
  const asio::const_buffer bytes(piece.data(), piece.size());
  stream_->Allow(commons_.stall_timeout);
  error_code error;
  if (framing_ == Framing::kChunks) {
    asio::write(*stream_, http::make_chunk(bytes), error);
  } else {
    asio::write(*stream_, bytes, error);
  }
  return stream_->failure;
}

void Connection::End(const Fields& trailers) {
  if (framing_ == Framing::kUntilClose) socket_.ResetOnClose(false);
  if (framing_ == Framing::kChunks) {
    http::fields fields;
    for (const auto& [name, value] : trailers) fields.insert(name, value);
    stream_->Allow(commons_.stall_timeout);
    error_code error;
    asio::write(*stream_, http::make_chunk_last(fields), error);
    if (error) return BreakOff();
  }
  if (has_unread_body()) socket_.Linger(absl::Now() + kLongestLinger);
}

void Connection::BreakOff() {
  is_last_ = true;
  if (!stream_->failure.ok()) return socket_.ResetOnClose(true);  // That frees what is unsent.
  if (framing_ == Framing::kUntilClose) socket_.AwaitDelivery(absl::Now() + kLongestLinger);
}

}  // namespace rif::web
