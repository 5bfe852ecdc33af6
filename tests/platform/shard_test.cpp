// --shard and merge
#include "batches.h"

namespace seamline {
namespace {

class Shards : public Batches {
 protected:
  void SetUp() override {
    for (unsigned i = 0; i < 11; ++i)
      write_mesh("in/" + std::to_string(i % 2) + "/" + std::to_string(i / 2) + ".obj", i);
    write("in/broken.obj", "");
    ASSERT_THAT(batch("in -o whole"), ends_with_status(1));
  }

  Outcome in_parallel(const std::string& arguments) const {
    return shell("rm runs; HOME=$PWD parallel --will-cite -j 3 " + command(arguments));
  }
};

TEST_F(Shards, UnderGnuParallelDoEachMeshOnceAndMergeByThemselves) {
  EXPECT_THAT(in_parallel("in -o out --shard {}/3 ::: 1 2 3"),
              ends_with_status(1));  // One has a broken mesh.
  EXPECT_EQ(runs(), 11);
  EXPECT_EQ(json("out/summary-2-of-3.json")["meshes"].size(), 4);
  EXPECT_THAT(differences(untimed("whole"), untimed("out")),
              testing::AllOf(testing::SizeIs(6), testing::Each(testing::HasSubstr("-of-3."))));
  EXPECT_THAT(batch("in -o out --shard 1/2"), ends_with_status(0));
  EXPECT_EQ(runs(), 0);
}

TEST_F(Shards, InFoldersOfTheirOwnAreMergedWhateverTheOrderOfTheInputs) {
  in_parallel("in -o part{} --shard {}/13 ::: $(seq 12)");
  EXPECT_THAT(seamline("merge part* -o merged"),
              ends_with_status(2, {"of 13 shards, there is no summary of 13"}));
  EXPECT_THAT(batch("in/broken.obj in/1 in/0/ -o part13 --shard 13/13 --jobs 1"), ends_with_status(0));
  EXPECT_THAT(seamline("merge part* -o merged"), ends_with_status(1));
  for (const char* name : {"summary.csv", "summary.json"})
    EXPECT_EQ(untimed("merged").at(name), untimed("whole").at(name));
}

TEST_F(Shards, OfDifferentBatchesAreNotMerged) {
  batch("in -o out --shard 1/2");
  batch("in -o out --shard 2/2 --zoom 5mm");
  EXPECT_FALSE(exists(path("out/summary.json")));
  EXPECT_THAT(seamline("merge out"), ends_with_status(2, {"summary-2-of-2.json: it is of another batch"}));
  EXPECT_THAT(seamline("merge out/summary-1-of-2.json out/summary-1-of-2.json"),
              ends_with_status(2, {"same shard"}));
  EXPECT_THAT(seamline("merge out/summary-1-of-2.csv"), ends_with_status(2, {"no JSON summary"}));
  EXPECT_THAT(seamline("merge in"), ends_with_status(2, {"in: it holds no summary"}));
}

TEST_F(Shards, OfAGraphThatWasEditedAreNotMerged) {
  batch("in -o out --shard 1/2");
  shell("sed -i s/unfold.mst/unfold.search/ graph.xml");
  batch("in -o out --shard 2/2");
  EXPECT_THAT(seamline("merge out"), ends_with_status(2, {"another batch"}));
}

TEST_F(Shards, ThatAreKilledLeaveNoSummaryThatLooksComplete) {
  for (const std::string shard : {"", " --shard 1/2"}) {
    write_mesh("in/0/0.obj");
    batch("in -o out --shard 1/2");
    batch("in -o out --shard 2/2");
    ASSERT_EQ(row("in/0/0.obj")["outcome"], "done");
    write_moody("in/0/0.obj", hangs);
    shell(command("in -o out" + shard + " &\n") + until("grep -q '^4 ' runs") + "kill -KILL $!; wait $!");
    EXPECT_EQ(json("out/summary.json")["status"], 130);
    EXPECT_EQ(row("in/0/0.obj")["outcome"], "interrupted");
  }
}

TEST_F(Shards, TakeTurnsAtTheSummaryByALockFile) {
  const Outcome outcome =
      shell("mkdir out; exec 9> out/.seamline-lock; flock 9; " +
            command("in -o out -q --shard 1/2 9>&- &\n") + "sleep 1; ls out; exec 9>&-; wait $!");
  EXPECT_THAT(outcome, ends_with_status(0));
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(files_in("out"), testing::Not(testing::Contains(testing::HasSubstr(".seamline"))));
}

TEST_F(Shards, TheSlurmExampleRunsAsWritten) {
  ASSERT_THAT(shell(R"(set -e; mkdir meshes; cp in/0/* meshes
for task in 1 2; do
  PATH="$BUILD/bin:$PATH" SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=2 sh "$SOURCE"/docs/examples/array.sh
done)"),
              ends_with_status(0));
  EXPECT_EQ(json("results/summary.json")["meshes"].size(), 6);
}

}  // namespace
}  // namespace seamline
