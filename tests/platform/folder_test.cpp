// What becomes of an output folder: on a rerun, a kill, a full disk.
#include "platform.h"

namespace seamline {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

class Folder : public Platform {
 protected:
  Folder() { write("cube.obj", shapes::cube().obj()); }

  Outcome craft(const std::string& flags) const { return seamline("run papercraft cube.obj -q " + flags); }
  const std::string scribe_ = R"("$SEAMLINE" run graph.xml --plugin-path "$PROBE" )";
};

TEST_F(Folder, ARerunGivesWhatAFreshRunWould) {
  ASSERT_THAT(craft("--size 30mm -o fresh"), ends_with_status(0));
  for (const std::string earlier : {"--size 120mm", "--size 120mm --cut-files pieces"}) {
    ASSERT_THAT(craft(earlier), ends_with_status(0));
    ASSERT_THAT(files_in("out"), Contains("sheet-02.svg"));
    EXPECT_THAT(craft("--size 30mm --faces 0"), ends_with_status(2));
    EXPECT_THAT(seamline("run papercraft missing.obj"), ends_with_status(3));  // It replaces the report.
    EXPECT_EQ(craft("--size 30mm").err, "");
    EXPECT_THAT(differences(untimed("out"), untimed("fresh")), IsEmpty());
  }
}

TEST_F(Folder, ARerunTouchesNoFileThatIsNotItsOwn) {
  ASSERT_THAT(craft("--size 120mm"), ends_with_status(0));
  const std::map<std::string, std::string> theirs{{"out/sheet-02.svg", "edited"},
                                                  {"out/sheet-99.svg", "drawn"},
                                                  {"out/notes.txt", "notes"},
                                                  {"out/.seamline-notes.part", "hidden"},
                                                  {"out/old/sheet-02.svg", "kept"}};
  for (const auto& [name, text] : theirs) write(name, text);
  EXPECT_THAT(craft("--size 30mm"),
              ends_with_status(0, {"2 files that this run did not write", "sheet-02.svg"}));
  for (const auto& [name, text] : theirs) EXPECT_EQ(read(name), text);
  EXPECT_THAT(files_in("out"), Not(Contains("cut-02.svg")));
}

TEST_F(Folder, AReportCannotLeadARunToFilesOutside) {
  ASSERT_THAT(run_graph("<test.scribe/>"), ends_with_status(0));
  write("page-3.txt", "a");
  ASSERT_THAT(shell("sed -i 's|page-3|../page-3|' out/report.json"), ends_with_status(0));
  ASSERT_THAT(run_graph("<test.scribe count='1' text='b'/>"), ends_with_status(0));
  EXPECT_EQ(read("page-3.txt"), "a");
}

TEST_F(Folder, SheetsGoWithTheLayoutThatTheyAreOf) {
  ASSERT_THAT(craft("--size 120mm"), ends_with_status(0));
  ASSERT_THAT(run_graph("<generate.box id='b'/><write.mesh in='b' path='box.obj'/>"), ends_with_status(0));
  EXPECT_EQ(craft("--size 120mm --only layout.obj").err, "");
  EXPECT_THAT(craft("--size 30mm --only layout.obj"), ends_with_status(0, {"of an earlier result"}));
  EXPECT_THAT(files_in("out"), Contains("sheets.pdf"));
  ASSERT_THAT(seamline("run unfold cube.obj"), ends_with_status(0));
  EXPECT_THAT(files_in("out"),
              ElementsAre("box.obj", "layout.obj", "preview.png", "report.html", "report.json"));
}

TEST_F(Folder, AKillLeavesEarlierResultsAndNothingElse) {
  ASSERT_THAT(run_graph("<test.scribe id='s'/>"), ends_with_status(0));
  const Files before = untimed("out");
  EXPECT_THAT(shell("rm started; " + scribe_ + "--set s.text=b --set s.hangs=true &\n" +
                    until("[ -e started ]") + "kill -KILL $!; wait $!"),
              ends_with_status(137));
  EXPECT_EQ(untimed("out"), before);
}

TEST_F(Folder, AKillWhileFilesTakeTheirNamesDoesNotMixTwoRuns) {
  ASSERT_THAT(run_graph("<test.scribe id='s' count='2000'/>"), ends_with_status(0));
  // The lock goes once the last name is given.
  ASSERT_THAT(
      shell(scribe_ + "--set s.text=b --set s.count=1900 &\n" +
            "until read -r first < out/page-1.txt; [ $first = b ] || [ ! -e /proc/$!/exe ]; do :; done\n"
            "kill -KILL $!\n" +
            until("[ ! -e out/.seamline-lock ]") + "cat out/page-*.txt | tr -d b"),
      testing::AllOf(ends_with_status(0), testing::Field(&Outcome::out, "")));
  EXPECT_EQ(report()["files"].size(), 1900);
  EXPECT_EQ(files_in("out").size(), 1901);
}

TEST_F(Folder, HiddenFilesOfAKilledRunGoOnceTheyAreADayOld) {
  write_graph("<test.scribe id='s' count='40'/>");
  // With so few descriptors, most files need a hidden name.
  shell("ulimit -n 40; " + scribe_ + "--set s.hangs=true &\n" + until("[ -e started ]") +
        "kill -KILL $!; wait $!");
  const std::size_t hidden = files_in("out").size();
  ASSERT_GT(hidden, 0);
  // Nothing tells them from those of a live run on another machine.
  ASSERT_THAT(shell("touch -d '23 hours ago' out/.seamline-*.part; " + scribe_), ends_with_status(0));
  EXPECT_EQ(files_in("out").size(), 41 + hidden);
  ASSERT_THAT(shell("touch -d '25 hours ago' out/.seamline-*.part; " + scribe_), ends_with_status(0));
  EXPECT_EQ(files_in("out").size(), 41);
}

TEST_F(Folder, ARunWaitsForTheLockFileAndLeavesNone) {
  write_graph("<test.scribe id='s' count='2'/>");
  const Outcome outcome = shell("mkdir out; exec 9> out/.seamline-lock; flock 9; " + scribe_ + "-q 9>&- &\n" +
                                until("[ -e started ]") + "sleep 0.5; ls out; exec 9>&-; wait $!");
  EXPECT_THAT(outcome, ends_with_status(0));
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(files_in("out"), ElementsAre("page-1.txt", "page-2.txt", "report.json"));
  EXPECT_THAT(run_graph("<test.source id='s'/><write.seams in='s' path='.seamline-lock'/>"),
              ends_with_status(1, {"the folder's lock"}));
}

TEST_F(Folder, TwoRunsAtOnceLeaveTheFilesOfOne) {
  write_graph("<test.scribe id='s' count='30'/>");
  for (int round = 0; round < 10; ++round) {
    ASSERT_THAT(shell(scribe_ + "& " + scribe_ + "--set s.count=20 --set s.text=b; wait $!"),
                ends_with_status(0));
    EXPECT_THAT(shell("cat out/page-*").out, testing::AnyOf(std::string(30, 'a'), std::string(20, 'b')));
  }
}

TEST_F(Folder, AMeshsMaterialsAndImagesAreNeverReplaced) {
  const Files theirs{{"m.obj", "mtllib materials.mtl\nusemtl paint\n" + read("cube.obj")},
                     {"materials.mtl", "newmtl paint\nmap_Kd preview.png\n"},
                     {"preview.png", "\x89PNG\r\n"}};
  for (const auto& [name, text] : theirs) write("own/" + name, text);
  EXPECT_THAT(seamline("run atlas own/m.obj -o own --only layout.obj"),
              ends_with_status(1, {"materials.mtl: it is an input"}));
  EXPECT_THAT(seamline("run flatten own/m.obj -o own"), ends_with_status(1, {"preview.png: it is an input"}));
  EXPECT_THAT(differences(untimed("own"), theirs), ElementsAre("report.json"));
}

/// A small disk of the test's own, which also binds root.
class Disk : public Folder {
 protected:
  void SetUp() override {
    if (shell("mkdir disk; unshare -rm mount -t tmpfs none disk").status != 0)
      GTEST_SKIP() << "it cannot mount a disk";
  }

  Outcome on_disk(const std::string& script) const {
    write("script.sh",
          "mount -t tmpfs -o size=8m none disk || exit 99\n"
          "craft() { \"$SEAMLINE\" run papercraft cube.obj -q \"$@\"; }\n"
          "craft --size 120mm -o disk/out && cp -r disk/out before || exit 99\n" +
              script + "\nstatus=$?; cp -r disk/out after; exit $status");
    return shell("rm -rf before after; unshare -rm sh script.sh");
  }
};

TEST_F(Disk, ThatIsFullLeavesEarlierResultsWhole) {
  for (const std::string room : {"0", "8K", "40K"}) {
    EXPECT_THAT(on_disk("cat /dev/zero > disk/filler 2> /dev/null; truncate -s -" + room +
                        " disk/filler; craft --size 30mm -o disk/out"),
                ends_with_status(1, {"cannot write disk/out/", "No space left on device"}));
    EXPECT_THAT(differences(untimed("before"), untimed("after")), testing::IsSubsetOf({"report.json"}));
    EXPECT_THAT(json("after/report.json")["status"], testing::AnyOf(0, 1));
  }
}

TEST_F(Disk, ThatIsReadOnlyIsRefusedBeforeAnythingRuns) {
  EXPECT_THAT(on_disk("mount -o remount,bind,ro disk; craft --size 30mm -o disk/out"),
              ends_with_status(2, {"cannot write to the folder 'disk/out'", "Read-only"}));
  EXPECT_EQ(untimed("before"), untimed("after"));
}

TEST_F(Disk, ThatIsFullOrReadOnlyDoesNotStopARunWhoseCacheIsThere) {
  for (const std::string mishap :
       {"cat /dev/zero > disk/filler 2> /dev/null", "mount -o remount,bind,ro disk"}) {
    EXPECT_THAT(on_disk("craft --size 30mm --cache disk/cache; " + mishap +
                        "; craft --size 30mm --page A3 --cache disk/cache"),
                ends_with_status(0, {"the cache does not keep all results"}));
    EXPECT_EQ(node("mend")["cached"], true);
  }
}

}  // namespace
}  // namespace seamline
