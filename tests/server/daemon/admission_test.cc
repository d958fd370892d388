#include "server/daemon/calls/admission.h"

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
  ASSERT_OK(admission.Enter(true));
  EXPECT_TRUE(Fails(admission.Enter(true), StatusCode::kResourceExhausted, "1 streams"));
  ASSERT_OK(admission.Enter(false));
  ASSERT_OK(admission.Enter(false));
  EXPECT_TRUE(Fails(admission.Enter(false), StatusCode::kResourceExhausted, "3 calls"));
  admission.Leave(true);
  EXPECT_OK(admission.Enter(true));
}

TEST(AdmissionTest, DrainWaitsForCallsAndIsFinal) {
  Admission admission({.calls = 3, .streams = 1});
  admission.Open();
  ASSERT_OK(admission.Enter(false));
  EXPECT_FALSE(admission.Drain(absl::ZeroDuration()));
  const std::jthread call([&] { admission.Leave(false); });
  EXPECT_TRUE(admission.Drain(absl::Minutes(1)));
  admission.Open();
  EXPECT_TRUE(Fails(admission.Enter(false), StatusCode::kUnavailable, "shutting down"));
}

}  // namespace
}  // namespace rif::server
