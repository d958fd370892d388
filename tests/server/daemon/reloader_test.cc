#include "server/daemon/reloader.h"

#include <thread>

#include "core/base/thread_pool.h"
#include "core/build.h"
#include "tests/support/test_support.h"

namespace rif::server {
namespace {

using test::Fails;

class ReloaderTest : public testing::Test {
 protected:
  using Result = ReloadEvent::Result;

  // An index in which "A" occurs `count` times.
  void Publish(const std::string& name, size_t count) const {
    const std::string inputs[] = {inputs_.Write("in.fa", ">a\n" + std::string(count, 'A'))};
    ASSERT_OK(BuildIndex(inputs, folder_.Path(name)));
  }

  absl::StatusOr<uint64_t> CountIn(const PinnedIndex& served) {
    const std::vector<std::string_view> patterns(200, "A");
    std::vector<uint64_t> counts(patterns.size());
    const absl::Status status = served->index->Count(patterns, false, counts, {.pool = &pool_});
    if (!status.ok()) return status;
    return counts.back();
  }

  std::vector<Result> Scan(bool at_once) {
    reloader_.Scan(at_once);
    return std::exchange(results_, {});
  }

  const test::Scratch inputs_;
  const test::Scratch folder_;
  ThreadPool pool_{3};
  Catalog catalog_;
  std::vector<Result> results_;
  Reloader reloader_{
      {folder_.root()}, catalog_, {.pool = &pool_}, [this](const ReloadEvent& event) {
        results_.push_back(event.result);
      }};
};

TEST_F(ReloaderTest, AChangeIsTakenOnceItHasSettled) {
  Publish("x.rif", 1);
  folder_.Write("notes.txt", "no index");
  EXPECT_EQ(Scan(false), std::vector<Result>{});
  EXPECT_EQ(Scan(false), std::vector{Result::kLoaded});
  const PinnedIndex old = *catalog_.Find("x");

  std::filesystem::rename(inputs_.Write("bad", "no index"), folder_.Path("x.rif"));
  EXPECT_EQ(Scan(true), std::vector{Result::kFailed});
  EXPECT_EQ(Scan(false), std::vector<Result>{});
  EXPECT_EQ(*catalog_.Find("x"), old);

  Publish("x.rif", 2);
  EXPECT_EQ(Scan(true), std::vector{Result::kLoaded});
  EXPECT_EQ(*CountIn(*catalog_.Find("x")), 2);

  std::filesystem::remove(folder_.Path("x.rif"));
  EXPECT_EQ(Scan(false), std::vector<Result>{});
  EXPECT_EQ(Scan(false), std::vector{Result::kRemoved});
  EXPECT_TRUE(Fails(catalog_.Find("x"), absl::StatusCode::kNotFound, "no index"));
  EXPECT_EQ(*CountIn(old), 1);
}

TEST_F(ReloaderTest, ReadersKeepTheVersionThatTheyPinned) {
  Publish("x.rif", 1);
  ASSERT_OK(reloader_.LoadAll());
  std::vector<std::jthread> readers(3);
  for (std::jthread& reader : readers) {
    reader = std::jthread([&](const std::stop_token& stop) {
      do {
        const PinnedIndex served = *catalog_.Find("x");
        ASSERT_EQ(CountIn(served).value_or(0), served->index->info().length);
      } while (!stop.stop_requested());
    });
  }
  for (size_t count = 2; count <= 40; ++count) {
    Publish("x.rif", count);
    reloader_.Scan(true);
  }
  EXPECT_EQ(*CountIn(*catalog_.Find("x")), 40);
}

TEST(IndexNameTest, IsAlwaysPrintableUtf8) {
  EXPECT_EQ(IndexName("a/b.c.rif"), "b.c");
  EXPECT_EQ(IndexName("caf\xc3\xa9\n\xff.rif"), "caf\xc3\xa9__");
}

}  // namespace
}  // namespace rif::server
