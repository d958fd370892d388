#include "server/daemon/calls/admission.h"

#include <stdexcept>
#include <thread>

#include "tests/support/test_support.h"

namespace rif::server {
namespace {

using absl::StatusCode;
using test::Fails;

TEST(AdmissionTest, EachLimitShedsAndStreamsLeaveRoomForShortCalls) {
  Admission admission({.calls = 3, .streams = 1});
  EXPECT_TRUE(Fails(admission.Enter(false), StatusCode::kUnavailable, "loading"));
  admission.Open();
  auto stream = admission.Enter(true);
  ASSERT_OK(stream);
  EXPECT_TRUE(Fails(admission.Enter(true), StatusCode::kResourceExhausted, "1 streams"));
  const auto second = admission.Enter(false);
  const auto third = admission.Enter(false);
  ASSERT_OK(third);
  EXPECT_TRUE(Fails(admission.Enter(false), StatusCode::kResourceExhausted, "3 calls"));
  stream->reset();
  EXPECT_OK(admission.Enter(true));
}

TEST(AdmissionTest, AnyExceptionGivesThePlaceBack) {
  Admission admission({.calls = 1, .streams = 1});
  admission.Open();
  const auto fail = [&] {
    const auto place = admission.Enter(true);
    throw std::length_error("a fault in a query");
  };
  EXPECT_THROW(fail(), std::length_error);
  EXPECT_OK(admission.Enter(true));
}

TEST(AdmissionTest, DrainWaitsForCallsAndIsFinal) {
  Admission admission({.calls = 3, .streams = 1});
  admission.Open();
  auto place = admission.Enter(false);
  ASSERT_OK(place);
  EXPECT_FALSE(admission.Drain(absl::ZeroDuration()));
  const std::jthread call([&] { place->reset(); });
  EXPECT_TRUE(admission.Drain(absl::Minutes(1)));
  admission.Open();
  EXPECT_TRUE(Fails(admission.Enter(false), StatusCode::kUnavailable, "shutting down"));
}

}  // namespace
}  // namespace rif::server
