#include "support/sandbox.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Runtime = Sandbox;

std::string faulty(const std::string& fault) {
  return "<test.source id='s'/>\n<test.faulty id='bad' in='s' fault='" + fault +
         "'/>\n<write.obj id='obj' in='bad'/>";
}

TEST_F(Runtime, AFaultyNodeFailsTheRunWithItsNameAndLeavesNoFile) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"throw", "it went wrong"},
      {"odd", "it threw something that is no std::exception"},
      {"nan", "array 'uv' holds NaN at corner 1"},
      {"short", "array 'uv' has 2 rows, but needs 3"},
      {"index", "bad index in array 'triangle': face 0 names vertex 7, but there are 3"},
      {"nothing", "it returned no surface"},
      {"stage", "it must return a surface of stage flat"},
      {"figure", "its figure 'quality' is NaN"},
      {"detail", "its detail 'table' is not JSON"},
      {"stray", "it writes 'other.txt', which none of its output parameters names"},
      {"escape", "'../half.txt' lies outside the output folder"},
      {"loop", "step 40"},
      {"swallow", "test.faulty: it went wrong"},
      {"recurse", "test.faulty: calls are nested more than 32 deep"},
  };
  for (const auto& [fault, words] : cases) {
    EXPECT_THAT(run_graph(faulty(fault)),
                ends_with_status(1, {"graph.xml:3: node 'bad' (test.faulty) failed: " + words}));
    EXPECT_THAT(files_in("out"), ElementsAre("report.json"));
    EXPECT_EQ(report()["status"], 1);
    EXPECT_EQ(node("bad")["state"], "failed");
    EXPECT_EQ(node("obj")["state"], "skipped");
  }
}

TEST_F(Runtime, ARefusalIsStatus3AndKeepsEarlierResults) {
  write("out/half.txt", "whole");
  EXPECT_THAT(run_graph(faulty("refuse")), ends_with_status(3, {"not this mesh"}));
  EXPECT_EQ(read("out/half.txt"), "whole");
  EXPECT_THAT(report()["errors"].dump(), HasSubstr("not this mesh"));
}

TEST_F(Runtime, AMissedLimitIsStatus4WithTheResult) {
  EXPECT_THAT(run_graph(faulty("miss")), ends_with_status(4, {"not met: bad: the limit is not met"}));
  EXPECT_THAT(files_in("out"), ElementsAre("half.txt", "layout.obj", "report.json"));
  EXPECT_EQ(report()["missed"], nlohmann::json({"bad: the limit is not met"}));
}

TEST_F(Runtime, AFailureCancelsOtherBranches) {
  EXPECT_THAT(run_graph(faulty("throw") + "<test.endless/>", "--threads 3"),
              ends_with_status(1, {"it went wrong"}));
}

TEST_F(Runtime, BranchesRunTogetherWithinTheBudget) {
  ASSERT_THAT(run_graph("<test.meet id='a'/><test.meet/>", "--threads 2"), ends_with_status(0));
  EXPECT_EQ(node("a")["figures"]["met"], 1);
  ASSERT_THAT(run_graph("<test.meet id='a' patience='50'/><test.meet patience='50'/><test.loop id='loop'/>",
                        "--threads 1"),
              ends_with_status(0));
  EXPECT_EQ(node("a")["figures"]["met"], 0);
  EXPECT_EQ(node("loop")["figures"], nlohmann::json({{"sum", 4950}, {"threads", 1}}));
  ASSERT_THAT(run_graph("<test.loop id='loop'/>", "--threads 3"), ends_with_status(0));
  EXPECT_LE(node("loop")["figures"]["threads"], 3);
  EXPECT_GT(node("loop")["seconds"], 0);
}

TEST_F(Runtime, NodesWithOneInputShareAMemo) {
  ASSERT_THAT(
      run_graph(
          "<test.source id='s'/><test.source id='t'/><test.share id='a' in='s'/><test.share id='b' in='s'/>"
          "<test.share id='c' in='s'/><test.share id='other' in='t'/>",
          "--threads 2"),
      ends_with_status(0));
  EXPECT_EQ(node("a")["figures"], node("b")["figures"]);
  EXPECT_EQ(node("a")["figures"], node("c")["figures"]);
  EXPECT_EQ(node("a")["figures"]["of_other_type"], 0.5);
  EXPECT_NE(node("a")["figures"], node("other")["figures"]);
}

TEST_F(Runtime, CtrlCEndsEvenANodeThatDoesNotListen) {
  for (const std::string listens : {"true", "false"}) {
    write_graph("<test.endless id='e' listens='" + listens + "'/>");
    EXPECT_THAT(shell("rm -f started; \"$SEAMLINE\" run graph.xml --plugin-path \"$PROBE\" &\n"
                      "until [ -e started ]; do sleep 0.01; done; kill -INT $!; wait $!"),
                ends_with_status(130, {"interrupted"}));
    EXPECT_THAT(files_in("out"), ElementsAre("report.json"));
    EXPECT_EQ(report()["outcome"], "interrupted");
    EXPECT_EQ(node("e")["state"], "cancelled");
  }
}

TEST_F(Runtime, TheTimeLimitGivesTheBestSoFar) {
  EXPECT_THAT(run_graph("<test.endless/>", "--time-limit 50ms"),
              ends_with_status(0, {"the time limit was reached"}));
  EXPECT_EQ(read("out/best.txt"), "the best so far");
}

TEST_F(Runtime, AFileThatCannotBeWrittenFailsTheRun) {
  write("out/layout.obj", "earlier");
  EXPECT_THAT(shell("ulimit -f 64; \"$SEAMLINE\" run flatten \"$BUILD\"/share/seamline/models/bear.obj "
                    "--only layout.obj"),
              ends_with_status(1, {"cannot write out/layout.obj: File too large"}));
  EXPECT_THAT(files_in("out"), ElementsAre("layout.obj", "report.json"));
  EXPECT_EQ(read("out/layout.obj"), "earlier");
  EXPECT_THAT(run_graph("<test.source/>", "-o graph.xml/below"),
              ends_with_status(2, {"cannot write to the folder"}));
}

TEST_F(Runtime, OutputsNeitherLeaveTheirFolderNorReplaceAnInput) {
  const std::string mesh = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  write("out/layout.obj", mesh);
  EXPECT_THAT(seamline("run flatten out/layout.obj"), ends_with_status(1, {"it is an input of this run"}));
  EXPECT_EQ(read("out/layout.obj"), mesh);
  EXPECT_THAT(shell("mkdir elsewhere; ln -s ../elsewhere out/link; \"$SEAMLINE\" run flatten out/layout.obj "
                    "--set result/obj.path=link/a.obj"),
              ends_with_status(1, {"a link leads out of the output folder"}));
  EXPECT_TRUE(files_in("elsewhere").empty());
}

}  // namespace
}  // namespace seamline
