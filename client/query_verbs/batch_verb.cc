#include "client/query_verbs/batch_verb.h"

#include <algorithm>

#include "core/base/status_macros.h"

namespace rif {
namespace {

// Batches are sized to print about this much, so that a worker seldom fills its buffer and waits.
constexpr uint64_t kBatchOutputBytes = uint64_t{2} << 20;
// Enough for the index to interleave its searches.
constexpr uint64_t kLeastBatchItems = 32;

}  // namespace

void BatchVerb::Declare(Flags& flags) {
  DeclareOwn(flags);
  flags
      .Number("--batch", most_batch_items_, {1, 1'000'000},
              "At most this many items in a call (default 4096)")
      .ShellOnly();
}

absl::Status BatchVerb::Run(const client::Client& client) {
  client_ = &client;
  // A request has all its items at hand, and a lone worker holds up no other.
  if (!caller().at_shell && client.options().calls_in_flight == 1) batch_items_ = most_batch_items_;
  RIF_RETURN_IF_ERROR(OpenInput());
  absl::Status status =
      client::RunInOrder(client.options().calls_in_flight, [&] { return MakeWorker(); });
  const MutexLock lock(provenance_mutex_);
  WarnAbout(provenance_, caller());
  return status;
}

void BatchVerb::Record(const v1::Origin& origin) {
  const MutexLock lock(provenance_mutex_);
  provenance_.Add(origin);
}

absl::StatusOr<bool> BatchVerb::Worker::Take() {
  Clear();
  first_item_ = verb_.items_taken_;
  const size_t most_items = std::min<size_t>(verb_.batch_items_, verb_.most_batch_items_);
  const size_t most_bytes = verb_.client().options().batch_bytes;
  items_ = 0;
  size_t bytes = 0;
  while (!verb_.input_ended_ && items_ < most_items && bytes < most_bytes) {
    RIF_ASSIGN_OR_RETURN(const size_t item_bytes, AddItem());
    verb_.input_ended_ = item_bytes == 0;
    items_ += item_bytes == 0 ? 0 : 1;
    bytes += item_bytes;
  }
  verb_.items_taken_ += items_;
  // A lone batch, or one of whole genomes, may leave the other workers with nothing to do.
  is_one_of_many_ = (first_item_ > 0 || !verb_.input_ended_) && bytes < 2 * most_bytes;
  return items_ > 0;
}

Call BatchVerb::Worker::CallFor(const client::Turn& turn) const {
  Call call;
  call.names_once = true;
  if (verb_.client().options().calls_in_flight > 1) {
    call.one_thread = is_one_of_many_;
    call.checkpoint = [&turn] { return turn.CheckWanted(); };
  }
  return call;
}

absl::Status BatchVerb::Worker::Work(const client::Turn& turn) {
  const uint64_t bytes_before = output_.bytes_appended();
  output_.HoldUntil(turn);
  const absl::Status answered = Answer(turn);
  const uint64_t bytes = output_.bytes_appended() - bytes_before;
  verb_.batch_items_ =
      std::max(kLeastBatchItems, std::min(items_ * kBatchOutputBytes / (bytes + 1), items_ * 4));
  RIF_RETURN_IF_ERROR(output_.Flush());
  if (verb_.caller().progress) verb_.caller().progress(first_item_ + items_);
  return client::InBatchFrom(first_item_, answered);
}

}  // namespace rif
