// A plugin that ends its process.
#include "platform.h"

namespace seamline {
namespace {

using Crash = Platform;
using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(Crash, IsNamedWithItsNodeAndLeavesOnlyTheReport) {
  const std::map<std::string, std::string> deeds{{"fault", "crashed with a segmentation fault"},
                                                 {"overflow", "crashed with a segmentation fault"},
                                                 {"thread", "crashed with a segmentation fault"},
                                                 {"loop", "crashed with a segmentation fault"},
                                                 {"abort", "crashed: it aborted"},
                                                 {"exit", "called exit()"}};
  write("out/half.txt", "whole");
  for (const auto& [how, deed] : deeds) {
    EXPECT_THAT(run_graph("<test.source id='s'/><write.mesh in='s'/>\n<test.crashing id='bad' in='s' "
                          "path='half.txt' how='" +
                              how + "'/><write.obj id='obj' in='bad'/>",
                          "--threads 3"),
                ends_with_status(
                    1, {"graph.xml:3: node 'bad' (test.crashing) failed: the plugin ", "probe.so " + deed}))
        << how;
    EXPECT_THAT(files_in("out"), ElementsAre("half.txt", "report.json"));
    EXPECT_EQ(read("out/half.txt"), "whole");
    EXPECT_THAT(report()["errors"].dump(), HasSubstr(deed));
    EXPECT_EQ(node("bad")["state"], "failed");
    EXPECT_EQ(node("obj")["state"], "skipped");
  }
}

TEST_F(Crash, IsNotLaidToANodeThatRunsBesideIt) {
  EXPECT_THAT(
      run_graph(
          "<test.endless id='good' listens='false'/><test.source id='s'/><test.crashing id='bad' in='s'/>",
          "--threads 3"),
      ends_with_status(1, {"node 'bad'"}));
  EXPECT_EQ(report()["errors"].size(), 1);
}

TEST_F(Crash, InACalledNodeNamesBoth) {
  write("m.obj", shapes::sphere(3).obj());
  EXPECT_THAT(seamline("run darts m.obj --plugin-path \"$PROBE\" --flattener test.crashing"),
              ends_with_status(
                  1, {"node 'seams' (cut.darts) failed: test.crashing: the plugin ", "probe.so crashed"}));
}

TEST_F(Crash, BeforeTheRunNamesTheLibrary) {
  EXPECT_THAT(
      run_graph("<test.source id='s'/><test.crashing in='s' how='check'/>"),
      ends_with_status(1, {"test.crashing: while checking its parameters, the plugin ", "probe.so crashed"}));
  EXPECT_THAT(seamline("list --plugin-path \"$BROKEN\"/crashes.so"),
              ends_with_status(1, {"crashes.so: while it was being loaded, the plugin crashed"}));
}

}  // namespace
}  // namespace seamline
