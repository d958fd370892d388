#include "client/web/http/server.h"

#include <algorithm>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/signal_set.hpp>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <list>
#include <sstream>
#include <thread>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "core/base/mutex.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"

namespace rif::web {
namespace {

using boost::asio::ip::tcp;

constexpr std::chrono::seconds kLongestAbort(5);

absl::Status Answer(const Handler& handler, const Visit& visit) {
  try {
    return handler(visit);
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server is out of memory");
  } catch (const std::exception& error) {
    return absl::InternalError(error.what());
  }
}

// The open connections and their threads.
class Conversations {
 public:
  Conversations(const ServerOptions& options, const Handler& handler)
      : commons{options.max_request_bytes, absl::Seconds(options.stall_seconds)},
        most_(options.max_connections),
        handler_(handler) {}

  ~Conversations() {
    commons.closing.Raise();
    commons.abort.Raise();
    MutexLock lock(mutex_);
    while (!open_.empty()) ended_.wait(lock);
    if (last_ended_.joinable()) last_ended_.join();
  }

  void Add(Descriptor descriptor) {
    const MutexLock lock(mutex_);
    if (!MakeRoom()) return;
    const auto added = open_.emplace(open_.end(), std::move(descriptor), commons);
    try {
      added->thread = std::thread([this, added] { Hold(added); });
    } catch (const std::system_error&) {
      open_.erase(added);
    }
  }

  // Whether all have ended.
  bool AwaitEnd(std::chrono::seconds longest = {}) {
    MutexLock lock(mutex_);
    return ended_.wait_for(lock, longest,
                           [&]() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) { return open_.empty(); });
  }

  Commons commons;

 private:
  struct Conversation {
    Conversation(Descriptor descriptor, Commons& commons)
        : connection(std::move(descriptor), commons) {}

    Connection connection;
    std::thread thread;
    bool severed = false;
  };

  // At the limit, the connection that has waited longest for its request makes way. So clients that
  // are idle or slow cannot keep others out.
  bool MakeRoom() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    if (open_.size() < most_ ||
        static_cast<uint64_t>(std::ranges::count(open_, false, &Conversation::severed)) < most_)
      return true;
    const auto since = [](const Conversation& each) {
      return each.severed ? Connection::kBusy : each.connection.waiting_since();
    };
    Conversation& longest = *std::ranges::min_element(open_, {}, since);
    if (since(longest) == Connection::kBusy) return false;
    longest.severed = true;
    longest.connection.socket().Sever();
    return true;
  }

  void Hold(std::list<Conversation>::iterator conversation) {
    try {
      Converse(conversation->connection);
    } catch (const std::exception&) {
      conversation->connection.socket().ResetOnClose(true);
    }
    MutexLock lock(mutex_);
    // A thread cannot join itself, so each joins the one that ended before it.
    std::thread earlier = std::exchange(last_ended_, std::move(conversation->thread));
    open_.erase(conversation);
    ended_.notify_all();
    lock.unlock();
    if (earlier.joinable()) earlier.join();
  }

  void Converse(Connection& connection) const {
    while (true) {
      const absl::StatusOr<std::optional<Request>> request = connection.ReadHead();
      if (request.ok() && !request->has_value()) return;
      Reply reply(connection);
      reply.SetAlways("X-Content-Type-Options", "nosniff");
      reply.Finish(request.ok() ? Answer(handler_, {**request, connection, reply, commons.draining})
                                : request.status());
    }
  }

  const uint64_t most_;
  const Handler& handler_;
  Mutex mutex_;
  std::condition_variable ended_;
  std::list<Conversation> open_ ABSL_GUARDED_BY(mutex_);
  std::thread last_ended_ ABSL_GUARDED_BY(mutex_);
};

class Server {
 public:
  Server(const ServerOptions& options, const Handler& handler)
      : options_(options), conversations_(options, handler) {}

  absl::Status Listen(const Listening& listening) {
    const std::string& address = options_.listen;
    const std::string host = HostOf(address);
    const size_t colon = address.rfind(':');
    uint32_t port = 0;
    if (host.empty() || colon == std::string::npos ||
        !absl::SimpleAtoi(address.substr(colon + 1), &port) || port > UINT16_MAX)
      return absl::InvalidArgumentError("--listen takes HOST:PORT, such as 127.0.0.1:8080, not " +
                                        Quote(address));
    try {
      acceptor_ =
          tcp::acceptor(events_, *tcp::resolver(events_)
                                      .resolve(host, std::to_string(port), tcp::resolver::passive)
                                      .begin());
    } catch (const boost::system::system_error& error) {
      return absl::UnavailableError("cannot listen on " + Quote(address) + ": " +
                                    error.code().message());
    }
    const tcp::endpoint bound = acceptor_.local_endpoint();
    listening((std::ostringstream() << bound).str(), bound.address().is_loopback());
    return absl::OkStatus();
  }

  void RunAndDrain() {
    Accept();
    CountSignals();
    while (signals_seen_ == 0) events_.run_one();
    conversations_.commons.draining = true;
    RunFor(options_.drain_delay_seconds, [] { return false; });
    acceptor_.close();
    conversations_.commons.closing.Raise();
    RunFor(options_.drain_timeout_seconds, [&] { return conversations_.AwaitEnd(); });
    conversations_.commons.abort.Raise();
    if (conversations_.AwaitEnd(kLongestAbort)) return;
    // Its thread still uses all that would be destroyed on the way out.
    std::fputs("rif: a request did not stop when it was cancelled\n", stderr);
    std::_Exit(EXIT_FAILURE);
  }

 private:
  void Accept() {
    acceptor_.async_accept([this](const boost::system::error_code& error, tcp::socket socket) {
      if (!error) conversations_.Add(Descriptor(socket.release()));
      if (!acceptor_.is_open()) return;
      if (error) absl::SleepFor(absl::Milliseconds(50));  // Descriptors may have run out.
      Accept();
    });
  }

  void CountSignals() {
    signals_.async_wait([this](const boost::system::error_code&, int) {
      ++signals_seen_;
      CountSignals();
    });
  }

  // A second signal cuts the wait short.
  void RunFor(double seconds, const std::function<bool()>& done) {
    const absl::Time end = absl::Now() + absl::Seconds(seconds);
    while (signals_seen_ < 2 && absl::Now() < end && !done())
      events_.run_one_for(std::chrono::milliseconds(10));
  }

  const ServerOptions& options_;
  boost::asio::io_context events_;
  boost::asio::signal_set signals_{events_, SIGINT, SIGTERM};
  int signals_seen_ = 0;
  Conversations conversations_;
  tcp::acceptor acceptor_{events_};
};

}  // namespace

absl::Status Serve(const ServerOptions& options, const Handler& handler,
                   const Listening& listening) {
  Server server(options, handler);
  RIF_RETURN_IF_ERROR(server.Listen(listening));
  server.RunAndDrain();
  return absl::OkStatus();
}

std::string HostOf(std::string_view authority) {
  const bool bracketed = authority.starts_with('[');
  if (bracketed) authority.remove_prefix(1);
  return absl::AsciiStrToLower(ToAbsl(authority.substr(0, authority.find(bracketed ? ']' : ':'))));
}

}  // namespace rif::web
