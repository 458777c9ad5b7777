// A container's CPU quota, read from mock files of both versions of Linux's control groups.
#ifdef __linux__
#include "dispatch/quota.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace {

long quota_with(const std::string& groups, std::map<std::string, std::string> files) {
  std::string root = testing::TempDir() + "quotaXXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  files["../../../proc/self/cgroup"] = groups;
  for (const auto& [name, text] : files) {
    const auto path = (std::filesystem::path(root) / "sys/fs/cgroup" / name).lexically_normal();
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << '\n';
  }
  const long quota = sg::cpu_quota(root.c_str());
  std::filesystem::remove_all(root);
  return quota;
}

TEST(Quota, IsRoundedUpToWholeProcessors) {
  EXPECT_EQ(quota_with("0::/", {{"cpu.max", "200000 100000"}}), 2);
  EXPECT_EQ(quota_with("0::/", {{"cpu.max", "250000 100000"}}), 3);
  EXPECT_EQ(quota_with("0::/", {{"cpu.max", "1000 100000"}}), 1);
}

TEST(Quota, IsTheLeastAmongAGroupAndItsAncestors) {
  EXPECT_EQ(quota_with("0::/job/step/task", {{"job/step/task/cpu.max", "max 100000"},
                                             {"job/step/cpu.max", "800000 100000"},
                                             {"job/cpu.max", "400000 100000"},
                                             {"other/cpu.max", "100000 100000"}}),
            4);
}

TEST(Quota, OfVersion1IsFoundWhereAContainerSeesOnlyItsOwnGroup) {
  const std::map<std::string, std::string> files{{"cpu/cpu.cfs_quota_us", "150000"},
                                                 {"cpu/cpu.cfs_period_us", "50000"}};
  EXPECT_EQ(quota_with("5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n0::/", files), 3);
  EXPECT_EQ(quota_with("5:cpuset:/\n4:cpuacct:/", files), 0);
}

TEST(Quota, IsNoneIfUnlimitedMissingOrGarbled) {
  EXPECT_EQ(quota_with("0::/", {{"cpu.max", "max 100000"}}), 0);
  EXPECT_EQ(quota_with("1:cpu:/", {{"cpu/cpu.cfs_quota_us", "-1"}}), 0);
  EXPECT_EQ(quota_with("0::/", {{"cpu.max", "100000 0"}}), 0);
  EXPECT_EQ(quota_with("nonsense\n:\n", {{"cpu.max", "100000 100000"}}), 0);
  EXPECT_EQ(sg::cpu_quota("/no/such/root"), 0);
}

}  // namespace
#endif
