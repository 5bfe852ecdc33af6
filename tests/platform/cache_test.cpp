// --cache
#include "platform.h"

namespace seamline {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;

class Cache : public Platform {
 protected:
  Cache() { write("m.obj", shapes::urchin(4).obj()); }

  /// The ids of the nodes that did not run.
  std::vector<std::string> kept(const std::string& arguments, int status = 0) const {
    EXPECT_THAT(seamline("run " + arguments + " --cache cache"), ends_with_status(status));
    std::vector<std::string> ids;
    const nlohmann::json all = report();
    for (const nlohmann::json& entry : all["nodes"]) {
      if (entry.value("cached", false)) ids.push_back(entry["id"]);
    }
    return ids;
  }

  void expect_as_without(const std::string& arguments, const std::string& folder = "out") const {
    seamline("run " + arguments + " -o plain");
    Files files = untimed(folder);
    for (auto& [name, text] : files) {
      const std::string mark = ",\n      \"cached\": true";
      for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos;) text.erase(at, mark.size());
    }
    EXPECT_THAT(differences(files, untimed("plain")), IsEmpty());
  }
};

TEST_F(Cache, AnotherPageSizeDoesNotRepeatTheFit) {
  write("m.obj", shapes::hills(8).obj());
  const std::string run = "developable m.obj --size 300mm --patches 2 --effort low";
  EXPECT_THAT(kept(run), Not(Contains("fit")));
  EXPECT_THAT(kept(run + " --page A3"),
              testing::AllOf(IsSupersetOf({"fit", "flat", "joints"}), Not(Contains("nest"))));
  expect_as_without(run + " --page A3");
}

TEST_F(Cache, GoesByContentParametersAndSeed) {
  EXPECT_THAT(kept("flatten m.obj --cones 4"), IsEmpty());
  EXPECT_THAT(kept("flatten m.obj --cones 4 --threads 1"),
              IsSupersetOf({"mend", "seams", "flat", "result/measure"}));
  EXPECT_THAT(kept("flatten m.obj --cones 5"), testing::ElementsAre("mend", "own"));
  EXPECT_THAT(kept("flatten m.obj --cones 4 --seed 1"), IsEmpty());
  write("copy.obj", "# The same mesh.\n" + read("m.obj"));
  EXPECT_THAT(kept("flatten copy.obj --cones 4"), Contains("flat"));
  write("m.obj", shapes::shaken(shapes::urchin(4), 1, {1e-9, 0, 0}).obj());
  EXPECT_THAT(kept("flatten m.obj --cones 4"), IsEmpty());
}

TEST_F(Cache, SeesAChangeInAnyFileThatIsRead) {
  write("m.obj", "mtllib m.mtl\nusemtl paint\n" + shapes::hills(4).obj());
  write("m.mtl", "newmtl paint\nKd 1 0 0\n");
  write("curve.txt", "0 0\n1 0\n1 1\n0 1\n");
  for (const std::string run : {"flatten m.obj --shape curve --curve curve.txt",
                                "flatten m.obj --flattener 'flatten.bff shape=curve curve=curve.txt'"}) {
    kept(run);
    EXPECT_THAT(kept(run), Contains("flat"));
    write("curve.txt", read("curve.txt") + (run.ends_with('\'') ? "-0.2 0.2\n" : "-0.3 0.5\n"));
    EXPECT_THAT(kept(run), Not(Contains("flat")));
  }
  write("m.mtl", "newmtl paint\nKd 0 1 0\n");
  EXPECT_THAT(kept("flatten m.obj"), IsEmpty());
}

TEST_F(Cache, SeesANewBuildOfAPluginThatRunsOrIsCalledAndOfWhatItLinks) {
  write("m.obj", shapes::flat_sheet(2, 2).obj());
  write_graph(
      R"(<read.mesh id="m" path="${input}"/><cut.topology id="s" in="m"/><flatten.drop id="own" in="s"/>
<unfold.shatter id="caller" in="m" flattener="flatten.drop"/>)");
  const auto build = [&](const std::string& flags) {
    ASSERT_THAT(shell("cc -shared -fPIC -I\"$BUILD\"/include \"$SOURCE\"/tests/plugins/plain_c.c -o drop.so "
                      "-Wl,--no-as-needed,-rpath,\"$PWD\" -L. -lhelp " +
                      flags),
                ends_with_status(0));
  };
  const auto build_helper = [&](const std::string& value) {
    ASSERT_THAT(shell("echo 'int help = " + value + ";' | cc -shared -fPIC -x c - -o libhelp.so"),
                ends_with_status(0));
  };
  const std::string run = "graph.xml m.obj --plugin-path \"$PROBE\"/probe.so --plugin-path drop.so";
  build_helper("1");
  build("-O0");
  kept(run);
  build("-O0");
  EXPECT_THAT(kept(run), testing::ElementsAre("s", "own", "caller"));
  build("-O1");
  EXPECT_THAT(kept(run), testing::ElementsAre("s"));
  write("support/data/weights", "1");
  EXPECT_THAT(kept(run), testing::ElementsAre("s"));
  write("support/data/weights", "2");
  EXPECT_THAT(kept(run), testing::ElementsAre("s"));
  build_helper("2");
  EXPECT_THAT(kept(run), testing::ElementsAre("s"));
}

TEST_F(Cache, RepeatsWarningsMissesAndChoices) {
  write("m.obj", shapes::hills(6).obj() + "f 1 2 9\n");
  const std::string run = "darts m.obj --max-strain 0.01% --set seams.rounds=1";
  kept(run, 4);
  EXPECT_THAT(kept(run, 4), Contains("seams"));
  EXPECT_FALSE(report()["warnings"].empty());
  expect_as_without(run);
  const std::string choice = "\"$SOURCE\"/docs/examples/best.xml";
  kept(choice);
  EXPECT_THAT(kept(choice), Contains("best"));
  expect_as_without(choice);
}

TEST_F(Cache, KeepsNoResultThatWasHurriedOrCameWithAFile) {
  kept("unfold m.obj --time-limit 0.001ms");
  EXPECT_THAT(kept("unfold m.obj"), Not(Contains("net")));
  write_graph("<test.source id='s'/><test.faulty id='f' in='s' fault='miss'/>");
  kept("graph.xml --plugin-path \"$PROBE\" -o first", 4);
  EXPECT_THAT(kept("graph.xml --plugin-path \"$PROBE\"", 4), testing::ElementsAre("s"));
  EXPECT_EQ(read("out/half.txt"), "the first half");
}

TEST_F(Cache, RecomputesAndMendsADamagedOrOlderEntry) {
  const std::string run = "flatten m.obj";
  const std::vector<std::string> all = (kept(run), kept(run));
  const Files whole = untimed("cache");
  const std::vector<std::function<std::string(std::string)>> damages{
      [](const std::string&) { return ""; },
      [](const std::string& text) { return text.substr(0, text.size() / 2); },
      [](std::string text) { return text[text.size() - 40] ^= 1, text; },
      [](std::string text) { return text.replace(0, 16, "seamline cache 0"); },
      [&](const std::string& text) {
        return (text == whole.begin()->second ? *whole.rbegin() : *whole.begin()).second;
      }};
  for (const auto& damage : damages) {
    for (const auto& [name, text] : whole) write("cache/" + name, damage(text));
    EXPECT_THAT(kept(run), IsEmpty());
    expect_as_without(run);
    EXPECT_EQ(kept(run), all);
  }
}

TEST_F(Cache, IsSharedByRunsAtTheSameTime) {
  const std::string run = "papercraft m.obj --size 200mm --effort low";
  ASSERT_THAT(shell("seq 4 | xargs -P 4 -I N \"$SEAMLINE\" run " + run + " --cache cache -o outN"),
              ends_with_status(0));
  for (const char* folder : {"out1", "out2", "out3", "out4"}) expect_as_without(run, folder);
  EXPECT_THAT(kept(run), IsSupersetOf({"net", "tabs", "nest"}));
  EXPECT_THAT(files_in("cache"), testing::Each(testing::MatchesRegex("[0-9a-f]{32}")));
  EXPECT_THAT(seamline("run flatten m.obj --cache m.obj"), ends_with_status(2, {"--cache: cannot write"}));
}

TEST_F(Cache, KeepsNoResultWhoseFilesItCannotVouchFor) {
  write_graph(
      "<test.source id='s'/><test.borrow in='s' other='m.obj'/><test.borrow in='s' other='list.txt' "
      "edits='true'/>");
  for (int round = 0; round < 2; ++round) {
    write("list.txt", "as before\n");
    EXPECT_EQ(kept("graph.xml --plugin-path \"$PROBE\"").size(), round);
  }
}

}  // namespace
}  // namespace seamline
