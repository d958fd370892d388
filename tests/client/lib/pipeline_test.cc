#include "client/lib/pipeline.h"

#include <gtest/gtest.h>

#include <functional>
#include <latch>
#include <numeric>
#include <thread>
#include <vector>

#include "tests/support/test_support.h"

namespace rif::client {
namespace {

// Batches 0 to 199, each of which runs `work` and then, in its turn, records its number.
struct NumberedBatches {
  std::function<absl::Status(int, const Turn&)> work;
  int unreadable = -1;
  int next = 0;
  std::vector<int> recorded = {};

  struct Worker : BatchWorker {
    explicit Worker(NumberedBatches& batches) : batches(batches) {}
    absl::StatusOr<bool> Take() override {
      number = batches.next++;
      if (number == batches.unreadable) return absl::DataLossError("unreadable");
      return number < 200;
    }
    absl::Status Work(const Turn& turn) override {
      absl::Status status = batches.work(number, turn);
      if (status.ok() && turn.Wait().ok()) batches.recorded.push_back(number);
      return status;
    }
    NumberedBatches& batches;
    int number = 0;
  };

  absl::Status Run(int workers) {
    return RunInOrder(workers, [&] { return std::make_unique<Worker>(*this); });
  }
};

std::vector<int> NumbersBelow(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

TEST(Pipeline, BatchesOverlapYetTakeEffectInOrder) {
  std::latch all_working(4);
  NumberedBatches batches{[&](int number, const Turn& turn) {
    if (number < 4) {
      EXPECT_EQ(turn.HasCome(), number == 0);
      all_working.arrive_and_wait();
    }
    return absl::OkStatus();
  }};
  EXPECT_OK(batches.Run(4));
  EXPECT_EQ(batches.recorded, NumbersBelow(200));
}

TEST(Pipeline, OneWorkerStaysOnTheCallingThread) {
  NumberedBatches batches{[caller = std::this_thread::get_id()](int, const Turn&) {
    return std::this_thread::get_id() == caller ? absl::OkStatus() : absl::InternalError("moved");
  }};
  EXPECT_OK(batches.Run(1));
}

TEST(Pipeline, TheEarliestErrorWinsAndCancelsLaterBatches) {
  std::latch later_failed(1);
  NumberedBatches batches{[&](int number, const Turn& turn) {
    if (number == 10) {
      later_failed.wait();
      return absl::InternalError("earlier");
    }
    if (number == 12) {
      later_failed.count_down();
      return absl::InternalError("later");
    }
    while (number == 11 && turn.CheckWanted().ok()) std::this_thread::yield();
    return absl::OkStatus();
  }};
  EXPECT_EQ(batches.Run(4), absl::InternalError("earlier"));
  EXPECT_EQ(batches.recorded, NumbersBelow(10));
}

TEST(Pipeline, BatchesBeforeAnInputErrorComplete) {
  NumberedBatches batches{[](int, const Turn&) { return absl::OkStatus(); }, 50};
  EXPECT_EQ(batches.Run(4), absl::DataLossError("unreadable"));
  EXPECT_EQ(batches.recorded, NumbersBelow(50));
}

TEST(RunInOrder, AnExceptionStopsEveryWorkerAndReachesTheCaller) {
  struct Thrower : BatchWorker {
    Thrower(int& taken, int fatal) : taken(taken), fatal(fatal) {}
    absl::StatusOr<bool> Take() override {
      batch = taken++;
      return true;
    }
    absl::Status Work(const Turn& turn) override {
      if (batch == fatal) throw std::bad_alloc();
      return turn.Wait();
    }
    int& taken;
    int fatal;
    int batch = 0;
  };
  for (int fatal = 0; fatal < 20; ++fatal) {
    int taken = 0;
    const auto make = [&] { return std::make_unique<Thrower>(taken, fatal); };
    EXPECT_THROW(RunInOrder(3, make).IgnoreError(), std::bad_alloc);
  }
}

}  // namespace
}  // namespace rif::client
