// One call to one shard, read reply by reply and row by row.
#ifndef RIF_SERVER_GATEWAY_SHARD_STREAM_H_
#define RIF_SERVER_GATEWAY_SHARD_STREAM_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "core/base/memory_account.h"
#include "core/base/mutex.h"
#include "core/base/status_macros.h"
#include "proto/cpp/reply_names.h"
#include "proto/cpp/waiting.h"
#include "server/gateway/placement.h"

namespace rif::server {

// The call runs on a thread of its own, one reply ahead of the reader, which so holds the shard
// back. Destruction cancels it.
template <typename Response>
class ShardStream {
 public:
  using Invoke = std::function<absl::Status(const Call&, Replies<Response>)>;

  ShardStream(ShardLink& link, const Call& call, Invoke invoke)
      : link_(link), thread_([this, call, invoke = std::move(invoke), payer = current_payer] {
          const ChargeTo same(payer);
          Run(call, invoke);
        }) {}

  ~ShardStream() {
    {
      const MutexLock lock(mutex_);
      abandoned_ = true;
      changed_.notify_all();
    }
    thread_.join();
  }

  // Moves to the next reply; false at the end.
  absl::StatusOr<bool> NextReply() {
    MutexLock lock(mutex_);
    while (!ahead_ && !ended_) changed_.wait(lock);
    if (!ahead_) {
      if (outcome_.ok()) return false;
      const absl::Status named(outcome_.code(),
                               absl::StrCat(outcome_.message(), " (at ", link_.title(), ")"));
      return WasRetried(outcome_) ? MarkedAsRetried(named) : named;
    }
    reply = *std::exchange(ahead_, std::nullopt);
    changed_.notify_all();
    lock.unlock();
    names.Read(reply);
    row = entry = rows_end_ = group_ = 0;
    return true;
  }

  // For replies without groups: whether `row` exists, after moving to the reply that has it.
  absl::StatusOr<bool> SeekRow(int (Response::*row_count)() const) {
    while (row >= (reply.*row_count)()) {
      RIF_ASSIGN_OR_RETURN(const bool more, NextReply());
      if (!more) return false;
    }
    return true;
  }

  // For replies with groups: moves past any unread rows to a pattern's first group, and returns
  // that group's place in `reply`.
  absl::StatusOr<int> SeekPattern(uint64_t pattern) {
    while (true) {
      RIF_ASSIGN_OR_RETURN(const bool more, PeekGroup());
      if (!more) return absl::InternalError(link_.title() + " left a pattern unanswered");
      EnterGroup();
      if (reply.groups().patterns(group_ - 1) == pattern) return group_ - 1;
    }
  }

  // Whether `row` exists and belongs to the pattern, after moving to the reply that has it.
  absl::StatusOr<bool> SeekRowOf(uint64_t pattern) {
    while (row >= rows_end_) {
      RIF_ASSIGN_OR_RETURN(const bool more, PeekGroup());
      if (!more || reply.groups().patterns(group_) != pattern) return false;
      EnterGroup();
    }
    return true;
  }

  template <typename Visit>
  absl::Status ForEachRowOf(uint64_t pattern, Visit visit) {
    for (;; ++row) {
      RIF_ASSIGN_OR_RETURN(const bool has_row, SeekRowOf(pattern));
      if (!has_row) return absl::OkStatus();
      visit(row);
    }
  }

  uint64_t InCollection(uint64_t document) const { return place.InCollection(document); }
  // Of one of its own documents. Valid until the next call.
  std::string_view NameOf(uint64_t document) {
    return place.renumbers_lines ? line_name_ = absl::StrCat(InCollection(document) + 1)
                                 : names[document];
  }
  ShardLink& link() const { return link_; }

  Response reply;
  NameReceiver names;
  int row = 0;    // In `reply`. The reader advances it.
  int entry = 0;  // Likewise, in the columns that have several entries for a row.
  Placement place;

 private:
  void Run(const Call& call, const Invoke& invoke) {
    Call own = call;
    own.names_once = true;
    // A shard may wait for as long as the rows of the others take to send.
    own.watches_reader = true;
    own.checkpoint = [&] {
      if (abandoned_) return absl::CancelledError("the gateway's call has ended");
      return call.checkpoint ? call.checkpoint() : absl::OkStatus();
    };
    const auto pass_on = [&](Response& next) {
      MutexLock lock(mutex_);
      while (ahead_ && !abandoned_) changed_.wait(lock);
      ahead_ = std::move(next);
      changed_.notify_all();
      return own.checkpoint();
    };
    absl::Status outcome;
    try {
      outcome = invoke(own, pass_on);
    } catch (const std::bad_alloc&) {
      outcome = absl::ResourceExhaustedError("the gateway is out of memory");
    } catch (const std::exception& error) {
      outcome = absl::InternalError(error.what());
    }
    const MutexLock lock(mutex_);
    outcome_ = std::move(outcome);
    ended_ = true;
    changed_.notify_all();
  }

  absl::StatusOr<bool> PeekGroup() {
    while (group_ == reply.groups().patterns_size()) {
      RIF_ASSIGN_OR_RETURN(const bool more, NextReply());
      if (!more) return false;
    }
    return true;
  }
  void EnterGroup() {
    row = rows_end_;
    rows_end_ += reply.groups().sizes(group_++);
  }

  ShardLink& link_;
  std::string line_name_;
  int group_ = 0;  // The next to enter.
  int rows_end_ = 0;

  Mutex mutex_;
  std::condition_variable changed_;
  std::optional<Response> ahead_ ABSL_GUARDED_BY(mutex_);
  bool ended_ ABSL_GUARDED_BY(mutex_) = false;
  absl::Status outcome_ ABSL_GUARDED_BY(mutex_);
  std::atomic<bool> abandoned_ = false;
  std::thread thread_;
};

}  // namespace rif::server

#endif  // RIF_SERVER_GATEWAY_SHARD_STREAM_H_
