// The limits of a control group, from files of the test's own.
#include "runtime/machine.h"

#include "batches.h"

namespace seamline {
namespace {

class Machine : public Batches {
 protected:
  unsigned cores() const { return runtime::core_count(path("root")); }
  double bytes() const { return runtime::memory_bytes(path("root")); }
  void set(const std::string& file, const std::string& text) const {
    write("root/sys/fs/cgroup/" + file, text + "\n");
  }

  const unsigned all_cores_ = cores();
  const double all_bytes_ = bytes();
};

TEST_F(Machine, TheTightestOfNestedGroupsCounts) {
  write("root/proc/self/cgroup", "0::/jobs/job:7/step\n");
  set("jobs/job:7/step/cpu.max", "max 100000");
  set("jobs/job:7/step/memory.max", "max");
  set("jobs/other/cpu.max", "1000 100000");
  set("jobs/other/memory.max", "1000");
  EXPECT_EQ(cores(), all_cores_);
  EXPECT_EQ(bytes(), all_bytes_);
  set("jobs/job:7/cpu.max", "150000 100000");
  set("jobs/job:7/memory.max", "3000000");
  EXPECT_EQ(cores(), std::min(all_cores_, 2U));
  EXPECT_EQ(bytes(), 3e6);
  set("cpu.max", "20000 100000");
  set("memory.max", "2000000");
  EXPECT_EQ(cores(), 1);
  EXPECT_EQ(bytes(), 2e6);
}

TEST_F(Machine, Version1HasAGroupForEachController) {
  write("root/proc/self/cgroup", "5:cpuset:/b\n4:memory:/docker/unseen\n3:cpu,cpuacct:/a\n0::/\n");
  set("cpu/a/cpu.cfs_quota_us", "-1");
  set("cpu/b/cpu.cfs_quota_us", "1000");
  for (const std::string group : {"a", "b"}) set("cpu/" + group + "/cpu.cfs_period_us", "100000");
  set("memory/memory.limit_in_bytes", "9223372036854771712");
  EXPECT_EQ(cores(), all_cores_);
  EXPECT_EQ(bytes(), all_bytes_);
  set("cpu/a/cpu.cfs_quota_us", "100000");
  set("memory/memory.limit_in_bytes", "5000000");
  EXPECT_EQ(cores(), 1);
  EXPECT_EQ(bytes(), 5e6);
}

TEST_F(Machine, ARunsThreadsAndABatchsMemoryLimitFollowTheGroup) {
  write("groups", "0::/\n");
  set("cpu.max", "50000 100000");
  set("memory.max", std::to_string(600 << 20));
  write(
      "inside.sh",
      R"(mount --bind root/sys/fs/cgroup /sys/fs/cgroup && mount --bind groups /proc/$$/cgroup && exec "$@")");
  const std::string inside = "unshare -rm sh inside.sh ";
  if (shell(inside + "true").status != 0) GTEST_SKIP() << "it cannot mount files of its own";
  write_moody("hoards.obj", hoards);
  EXPECT_THAT(shell(inside + command("hoards.obj -o out")),
              ends_with_status(1, {"--memory-limit of 300 MB"}));
  write_graph("<test.echo id='echo'/>");
  ASSERT_THAT(shell(inside + R"("$SEAMLINE" run graph.xml --plugin-path "$PROBE")"), ends_with_status(0));
  EXPECT_EQ(node("echo")["figures"]["threads"], 1);
}

}  // namespace
}  // namespace seamline
