// seamline batch
#include "batches.h"

namespace seamline {
namespace {

using Batch = Batches;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(Batch, OfTwoHundredThatIsKilledAndResumedGivesWhatAnUndisturbedOneDoes) {
  for (unsigned i = 100; i < 300; ++i) {
    const std::string name = "in/" + std::to_string(i) + ".obj";
    write_mesh(name, i);
    if (i % 20 == 7) write(name, read(name).substr(0, i) + "\nf 1 2 999\n");
    if (i % 50 == 9) write(name, "");
    if (i == 120 || i == 280) write_moody(name, crashes);
    if (i == 180) write_moody(name, hangs);
  }
  const std::string flags = sanitized ? "in --jobs 3 --timeout 20 -o " : "in --jobs 3 --timeout 3 -o ";
  const Outcome calm = batch(flags + "calm");
  ASSERT_THAT(calm, ends_with_status(1, {"[200/200]"}));
  EXPECT_THAT(calm.out, HasSubstr("183 done, 3 failed, 14 refused"));

  ASSERT_THAT(
      shell("rm runs; touch runs; " + command(flags + "out &\n") + until("[ $(wc -l < runs) -ge 100 ]") +
            "kill -KILL $!; wait $!; status=$?\nfor job in $(cut -d' ' -f2 runs); do\n" +
            until("[ ! -e /proc/$job/exe ]") + "done; exit $status"),
      ends_with_status(137));
  const std::size_t before = runs();
  ASSERT_LT(before, 186);
  EXPECT_THAT(batch(flags + "out"), ends_with_status(1));
  EXPECT_LE(runs(), 186 - before + 5);  // Again: those that were running, and the two that had failed.
  EXPECT_THAT(differences(untimed("calm"), untimed("out")), IsEmpty());
  EXPECT_THAT(message("in/120.obj"), HasSubstr("probe.so crashed"));
  EXPECT_THAT(message("in/180.obj"),
              HasSubstr("node 'moody' (test.moody) failed: it was still running at the --timeout"));
  EXPECT_EQ(row("in/109.obj")["outcome"], "refused");
  EXPECT_EQ(row("in/299.obj")["measures"], report("out/299")["measures"]);
}

TEST_F(Batch, LosesOnlyTheMeshThatEndsBadly) {
  write_mesh("good.obj");
  for (const char* name : {"hoards.obj", "vanishes.obj", "freezes.obj", "killed.obj"}) write_mesh(name);
  ASSERT_THAT(batch("*.obj -o out"), ends_with_status(0));  // Earlier reports must not pass for new ones.
  write_moody("hoards.obj", hoards);
  write_moody("vanishes.obj", vanishes);
  write_moody("freezes.obj", freezes);
  write_moody("killed.obj", is_killed);
  EXPECT_THAT(batch("good.obj hoards.obj missing.obj -o out --memory-limit 300MB"), ends_with_status(1));
  EXPECT_THAT(message("hoards.obj"), HasSubstr("--memory-limit of 300 MB"));
  EXPECT_THAT(message("missing.obj"), HasSubstr("No such file"));
  EXPECT_THAT(batch("good.obj vanishes.obj freezes.obj killed.obj -o out --timeout 2"), ends_with_status(1));
  EXPECT_THAT(message("vanishes.obj"), HasSubstr("status 0, and wrote no report"));
  EXPECT_THAT(message("freezes.obj"), HasSubstr("did not stop at the --timeout"));
  EXPECT_THAT(message("killed.obj"), HasSubstr("signal 9"));
  EXPECT_TRUE(row("killed.obj")["measures"].empty());
  EXPECT_EQ(row("good.obj")["status"], 0);
}

TEST_F(Batch, RunsAgainJustWhatHasChanged) {
  write_mesh("in/a.obj");
  write_mesh("in/b.obj");
  write("in/c.obj", "mtllib c.mtl\nusemtl paint\n" + read("in/a.obj"));
  const auto reruns = [&](const std::string& change, const std::string& flags = "") {
    EXPECT_THAT(shell(change), ends_with_status(0));
    EXPECT_THAT(
        shell("rm -f runs; touch runs; \"$SEAMLINE\" batch graph.xml in -o out --plugin-path probe.so " +
              flags),
        ends_with_status(0));
    return runs();
  };
  EXPECT_EQ(reruns("cp \"$PROBE\"/probe.so ."), 3);
  const std::string summary = read("out/summary.csv");
  EXPECT_EQ(reruns("touch in/* probe.so", "--jobs 1 --timeout 100"), 0);
  EXPECT_EQ(read("out/summary.csv"), summary);
  EXPECT_EQ(reruns("sed -i '0,/^v 0/s//v 0.01/' in/a.obj"), 1);
  EXPECT_EQ(reruns("cp in/a.obj in/d.obj"), 1);
  EXPECT_EQ(reruns("printf 'newmtl paint\\nKd 1 0 0\\n' > in/c.mtl"), 1);
  EXPECT_EQ(reruns("sed -i 's/1 0 0/0 1 0/' in/c.mtl"), 1);
  EXPECT_EQ(reruns("rm out/a/layout.obj; echo >> out/b/layout.obj; echo '{' > out/c/report.json"), 3);
  EXPECT_EQ(reruns("\"$SEAMLINE\" run unfold in/b.obj -o out/b"), 1);
  EXPECT_EQ(reruns("echo >> probe.so"), 4);
  EXPECT_EQ(reruns("sed -i s/10mm/11mm/ graph.xml"), 4);
  EXPECT_EQ(reruns("true", "--zoom 12mm"), 4);
  EXPECT_EQ(reruns("true", "--set mesh.size=13mm"), 4);
  EXPECT_EQ(reruns("true", "--set mesh.size=13mm --seed 1"), 4);
}

TEST_F(Batch, KeepsInputsOfOneNameApart) {
  const std::vector<std::string> names{"in/a/m.obj",         "in/b/m.obj", "in/b/M.OBJ", "in/b/m.stl",
                                       "in/summary.csv.obj", "in/-x.obj",  "in/own.obj"};
  for (std::size_t i = 0; i < names.size(); ++i) write(names[i], shapes::flat_sheet(12 + i, 1).obj());
  write("in/notes.txt", "no mesh");
  write("in/.hidden/m.obj", "no mesh");
  for (int round = 0; round < 2; ++round) {  // The second must not take the first's results for inputs.
    ASSERT_THAT(batch("in ./in/a/m.obj -o in/out"), ends_with_status(0));
    EXPECT_EQ(json("in/out/summary.json")["meshes"].size(), names.size());
  }
  for (std::size_t i = 0; i < names.size(); ++i)
    EXPECT_EQ(report("in/out/" + row(names[i], "in/out")["folder"].get<std::string>())["measures"]["faces"],
              24 + 2 * i);
  EXPECT_EQ(row("in/own.obj", "in/out")["folder"], "own");
}

TEST_F(Batch, NamesStayTextInASpreadsheet) {
  const std::vector<std::string> names{"+1.obj", "-1.obj",         "=SUM(A1,\"x\").obj",
                                       "@a.obj", "two\nlines.obj", "\xE9.obj"};
  for (const std::string& name : names) write_mesh(name);
  write("=bad.obj", "");
  ASSERT_THAT(batch("-o out -- *.obj"), ends_with_status(1));
  write("read.py", R"(import csv
for row in csv.DictReader(open("out/summary.csv", encoding="utf-8", newline="")):
    print(ascii([row["mesh"], row["folder"], row["message"][:9], row["faces"]]))
)");
  EXPECT_EQ(shell("/usr/bin/python3 read.py").out, R"(["'+1.obj", "'+1", '', '18']
["'-1.obj", "'-1", '', '18']
['\'=SUM(A1,"x").obj', '\'=SUM(A1,"x")', '', '18']
["'=bad.obj", "'=bad", "'=bad.obj", '']
["'@a.obj", "'@a", '', '18']
['two\nlines.obj', 'two_lines', '', '18']
['\ufffd.obj', '\ufffd', '', '18']
)");
  EXPECT_EQ(row(names[2])["folder"], "=SUM(A1,\"x\")");
}

TEST_F(Batch, CtrlCEndsItsJobsAndSaysWhatIsLeft) {
  write_mesh("a.obj");
  write_moody("b.obj", hangs);
  write_mesh("c.obj");
  EXPECT_THAT(
      shell(command("*.obj -o out --jobs 1 &\n") + until("grep -qs '^4 ' runs") + "kill -INT $!; wait $!"),
      ends_with_status(130, {"interrupted"}));
  EXPECT_EQ(row("a.obj")["outcome"], "done");
  EXPECT_EQ(row("b.obj")["outcome"], "interrupted");
  EXPECT_EQ(row("c.obj")["outcome"], "interrupted");
  EXPECT_THAT(files_in("out/b"), ElementsAre("report.json"));
}

TEST_F(Batch, GivesTheFilesOfARunAndStatus4ForAMiss) {
  write("m.obj", shapes::hills(5).obj());
  const std::string flags =
      " m.obj --max-strain 0.01% --set seams.rounds=1 --seed 3 --only layout.obj --cache cache -o ";
  ASSERT_THAT(seamline("batch darts" + flags + "out"),
              ends_with_status(4, {"m.obj: missed", "after 1 round"}));
  ASSERT_THAT(seamline("run darts" + flags + "one"), ends_with_status(4, {"from the cache"}));
  EXPECT_THAT(differences(untimed("out/m"), untimed("one")), ElementsAre("report.json"));
  EXPECT_THAT(seamline("batch darts" + flags + "out"), ends_with_status(4, {"unchanged"}));
}

TEST_F(Batch, ShowsABarOnATerminal) {
  write_mesh("a.obj");
  write("go.sh", command("a.obj -o out"));
  EXPECT_THAT(shell("TERM=xterm script -qec 'sh go.sh' /dev/null").out,
              testing::ContainsRegex("\\[ +\\] +0% 0/1 a"));
  EXPECT_EQ(batch("a.obj -o out --quiet").err, "");
}

TEST_F(Batch, ItsOwnFlagsGiveWayToAGraphsParameters) {
  write_mesh("a.obj");
  write_graph(R"(<param name="timeout" type="text"/><test.echo id="e" label="${timeout}" data="${input}"/>)");
  ASSERT_THAT(batch("a.obj -o out --timeout soon"), ends_with_status(0));
  EXPECT_EQ(report("out/a")["nodes"][0]["parameters"]["label"], "soon");
}

TEST_F(Batch, RefusesABadRequestBeforeAnythingRuns) {
  write_mesh("in/a.obj");
  write_mesh("a/layout.obj");
  write("empty/notes.txt", "");
  const std::map<std::string, std::string> cases{
      {"in", "-o DIR is required"},
      {"-o out", "MESH_OR_FOLDER is required"},
      {"empty -o out", "empty: there is no file here that ends in"},
      {"in -o in", "would mix with the results"},
      {"in/a.obj a -o .", "a/layout.obj: the results of in/a.obj would go where it lies"},
      {"in -o in/a.obj", "cannot write to the folder"},
      {"in -o out --zom 1", "did you mean 'zoom'"},
      {"in -o out --jobs 0", "--jobs: '0' is not"},
      {"in -o out --shard 0/2", "K: '0' is not a whole number from 1 to 2"},
      {"in -o out --shard 2", "K/N"},
      {"in -o out --timeout never", "is not a time"},
      {"in -o out --cache in/a.obj", "--cache: cannot write"},
      {"in -o out --memory-limit 500", "is not a size"}};
  for (const auto& [arguments, words] : cases) EXPECT_THAT(batch(arguments), ends_with_status(2, {words}));
  EXPECT_FALSE(exists(path("out")));
}

TEST_F(Batch, TakesNamesAsTheyAreAndNoPipe) {
  write_mesh("[scans]/a.obj");
  write_moody("scans/a.obj", crashes);
  write_mesh("k.obj ");
  write_moody("k.obj", crashes);
  ASSERT_THAT(shell("mkfifo '[scans]/pipe.obj'"), ends_with_status(0));
  EXPECT_THAT(batch("'[scans]' 'k.obj ' -o out --timeout 60"), ends_with_status(0));
  EXPECT_EQ(json("out/summary.json")["meshes"].size(), 2);
}

TEST_F(Batch, SkipsNothingThatItCannotVouchFor) {
  write_mesh("a.obj");
  ASSERT_THAT(seamline("batch unfold a.obj -o out"), ends_with_status(0));
  EXPECT_THAT(seamline("batch unfold a.obj -o out"), ends_with_status(0, {"unchanged"}));
  write("out/a/report.html", "");
  EXPECT_THAT(seamline("batch unfold a.obj -o out"), ends_with_status(0, {"done after"}));
  write_graph(R"(<test.source id="s"/><test.borrow in="s" other="${input}"/>)");
  for (int round = 0; round < 2; ++round)
    EXPECT_THAT(batch("a.obj -o out"), ends_with_status(0, {"done after"}));
}

TEST_F(Batch, DoesNotWaitForAPluginThatHangsWhileItChecks) {
  write_mesh("a.obj");
  write_graph(R"(<test.source id="s"/><test.crashing in="s" how="hang"/><test.echo data="${input}"/>)");
  EXPECT_THAT(batch("a.obj -o out --timeout 0.5"),
              ends_with_status(1, {"checking the graph, at the --timeout"}));
}

}  // namespace
}  // namespace seamline
