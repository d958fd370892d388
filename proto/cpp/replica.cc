#include "proto/cpp/replica.h"

#include <utility>

namespace rif {
namespace {

// The ages at which a connection that fails is replaced. gRPC itself would wait for minutes before
// it looks for a missing name again.
constexpr absl::Duration kFailingAge = absl::Seconds(1);
constexpr absl::Duration kRefusingAge = absl::Milliseconds(20);

}  // namespace

Replica::Replica(Endpoint endpoint, ReplicaEvents events)
    : endpoint_(std::move(endpoint)), events_(std::move(events)) {
  Renew(serving_, Connection::Takes::kServing);
}

Replica::Offer Replica::Best() {
  const MutexLock lock(mutex_);
  if (serving_->ready()) {
    fallback_ = nullptr;
    silent_ = false;
    Report(absl::OkStatus());
    return {serving_, Standing::kServing};
  }
  if (serving_->failing()) {
    Report(absl::UnavailableError("it cannot be reached, or is not serving"));
    if (serving_->age() >= kFailingAge) Renew(serving_, Connection::Takes::kServing);
    if (fallback_ == nullptr || (fallback_->age() >= kFailingAge && fallback_->failing()))
      Renew(fallback_, Connection::Takes::kAny);
  }
  if (fallback_ != nullptr && fallback_->ready()) return {fallback_, Standing::kConnected};
  return {fallback_ != nullptr ? fallback_ : serving_,
          silent_ ? Standing::kSilent : Standing::kUnknown};
}

bool Replica::Ended(const Connection& connection, const absl::Status& status) {
  if (events_.tried) events_.tried(address(), status.code());
  if (!absl::IsUnavailable(status)) return false;
  const MutexLock lock(mutex_);
  if (&connection == fallback_.get() && connection.age() >= kRefusingAge && connection.ready())
    Renew(fallback_, Connection::Takes::kAny);
  return &connection == serving_.get() && connection.failing();
}

void Replica::FellSilent(const Connection& connection) {
  const MutexLock lock(mutex_);
  const bool is_serving = &connection == serving_.get();
  if (!is_serving && &connection != fallback_.get()) return;
  silent_ = true;
  Report(absl::UnavailableError("it does not answer, and is set aside until it does"));
  if (!connection.ready()) return;  // A new one would only have to begin again.
  Renew(is_serving ? serving_ : fallback_,
        is_serving ? Connection::Takes::kServing : Connection::Takes::kAny);
}

void Replica::Renew(std::shared_ptr<Connection>& connection, Connection::Takes takes) {
  connection = std::make_shared<Connection>(endpoint_, takes);
}

void Replica::Report(const absl::Status& state) {
  if (std::exchange(reported_up_, state.ok()) != state.ok() && events_.changed)
    events_.changed(address(), state);
}

}  // namespace rif
