#include "core/base/system_limits.h"

#include <filesystem>

#include "tests/support/test_support.h"

namespace rif {
namespace {

class CgroupTest : public testing::Test {
 protected:
  void Put(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(files_.Path(path)).parent_path());
    files_.Write(path, text + "\n");
  }

  const test::Scratch files_;
};

TEST_F(CgroupTest, TheLeastLimitOfAnAncestorHoldsInVersion2) {
  Put("proc/self/cgroup", "0::/jobs/job:7/step");
  Put("sys/fs/cgroup/jobs/job:7/step/cpu.max", "max 100000");
  Put("sys/fs/cgroup/jobs/job:7/step/memory.max", "max");
  EXPECT_EQ(CoresOfCgroups(files_.root()), INT64_MAX);
  EXPECT_EQ(MemoryOfCgroups(files_.root()), UINT64_MAX);

  Put("sys/fs/cgroup/jobs/job:7/cpu.max", "250000 100000");
  Put("sys/fs/cgroup/jobs/job:7/memory.max", "5000");
  Put("sys/fs/cgroup/jobs/cpu.max", "800000 100000");
  Put("sys/fs/cgroup/jobs/memory.max", "9000");
  Put("sys/fs/cgroup/jobs/other/cpu.max", "100000 100000");
  EXPECT_EQ(CoresOfCgroups(files_.root()), 3);
  EXPECT_EQ(MemoryOfCgroups(files_.root()), 5000);
}

TEST_F(CgroupTest, EachControllerHasItsOwnGroupInVersion1) {
  Put("proc/self/cgroup", "5:cpuset:/set\n4:cpu,cpuacct:/docker/a\n3:memory:/b\n0::/");
  Put("sys/fs/cgroup/cpu/set/cpu.cfs_quota_us", "100");
  Put("sys/fs/cgroup/cpu/set/cpu.cfs_period_us", "100");
  Put("sys/fs/cgroup/cpu/docker/cpu.cfs_quota_us", "-1");
  Put("sys/fs/cgroup/cpu/docker/cpu.cfs_period_us", "100");
  EXPECT_EQ(CoresOfCgroups(files_.root()), INT64_MAX);

  // A container has its own group mounted as the root.
  Put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "400");
  Put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100");
  Put("sys/fs/cgroup/memory/b/memory.limit_in_bytes", "7000");
  EXPECT_EQ(CoresOfCgroups(files_.root()), 4);
  EXPECT_EQ(MemoryOfCgroups(files_.root()), 7000);
}

}  // namespace
}  // namespace rif
