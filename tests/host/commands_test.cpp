#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using Commands = Sandbox;

TEST_F(Commands, BadCommandLinesAreStatus2) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a command is needed"},
      {"rnu flatten", "did you mean 'run'?"},
      {"run", "GRAPH is required"},
      {"run flaten m.obj", "did you mean 'flatten'?"},
      {"run flatten", "needs a MESH"},
      {"run flatten m.obj other.obj", "other.obj"},
      {"run flatten m.obj --cones", "needs a value"},
      {"run flatten m.obj --cones many", "--cones: 'many' is not a whole number"},
      {"run flatten m.obj --qiet", "did you mean '--quiet'?"},
      {"run flatten m.obj --thread 2", "did you mean '--threads'?"},
      {"run flatten m.obj --threads 0", "from 1 to"},
      {"run flatten m.obj --seed -1", "--seed"},
      {"run flatten m.obj --time-limit soon", "is not a time"},
      {"run flatten m.obj --set shape", "ID.PARAM=VALUE"},
      {"run flatten m.obj --only layout.ojb", "did you mean 'layout.obj'?"},
      {"describe flatten.bbf", "did you mean 'flatten.bff'?"},
      {"describe flaten", "did you mean 'flatten'?"},
      {"list --jsno", "--jsno"},
  };
  for (const auto& [arguments, words] : cases)
    EXPECT_THAT(seamline(arguments), ends_with_status(2, {words})) << arguments;
}

TEST_F(Commands, HelpAndVersion) {
  EXPECT_THAT(seamline("--version").out, testing::StartsWith("seamline 0."));
  EXPECT_THAT(seamline("--help").out, HasSubstr("inspect"));
  const Outcome help = seamline("run flatten --help");
  EXPECT_EQ(help.status, 0);
  for (const char* flag :
       {"--only", "--threads", "--size (length)", "--cones (integer", "--shape (free | disk"})
    EXPECT_THAT(help.out, HasSubstr(flag));
}

TEST_F(Commands, ListAndDescribeShowDeclarations) {
  EXPECT_THAT(seamline("list").out, testing::ContainsRegex("flatten +A conformal map"));
  EXPECT_THAT(json::parse(seamline("list --json").out)["graphs"].dump(), HasSubstr(R"("name":"flatten")"));
  EXPECT_THAT(seamline("describe test.echo --plugin-path \"$PROBE\"").out,
              HasSubstr("width (length, at least 0mm, at most 1m, default 1cm)"));
  const json type = json::parse(seamline("describe flatten.bff --json").out);
  EXPECT_EQ(type["kind"], "flatten");
  EXPECT_EQ(type["ports"][0]["stage"], "seamed");
  EXPECT_EQ(type["output"], "flat");
  EXPECT_EQ(json::parse(seamline("describe flatten --json").out)["parameters"][0]["name"], "size");
  EXPECT_EQ(seamline("list > /dev/full").status, 1);
}

TEST_F(Commands, EveryShippedParameterHasHelp) {
  const json list = json::parse(seamline("list --json").out);
  for (const char* group : {"nodes", "graphs"}) {
    for (const json& entry : list[group]) {
      for (const json& parameter : entry["parameters"]) EXPECT_NE(parameter["help"], "") << entry["name"];
    }
  }
}

TEST_F(Commands, InspectCountsTopologyAndDefects) {
  shapes::Model model = shapes::joined(shapes::torus(8, 6), shapes::flat_sheet(2, 1), {5, 0, 0});
  model.positions.push_back({9, 9, 9});
  write("m.obj", model.obj() + "v 6 0 1\nf 50 53 56\n");
  const Outcome outcome = seamline("inspect m.obj --json");
  ASSERT_THAT(outcome, ends_with_status(0));
  const json found = json::parse(outcome.out);
  const json exact{{"vertices", 56},          {"faces", 101},         {"parts", 4},        {"genus", 1},
                   {"non_manifold_edges", 1}, {"unused_vertices", 1}, {"doubled_faces", 0}};
  for (const auto& item : exact.items()) EXPECT_EQ(found[item.key()], item.value()) << item.key();
  EXPECT_THAT(seamline("inspect m.obj").out, HasSubstr("vertices that no face uses: 1 (first: vertex 55)"));
  EXPECT_FALSE(exists(path("out")));
}

TEST_F(Commands, BrokenMeshesAreStatus3WithTheirLine) {
  write("m.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\n");
  for (const std::string command : {"inspect", "run flatten --quiet"}) {
    const Outcome outcome = seamline(command + " m.obj");
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(outcome.err, "m.obj:3: the face has the vertex index '3', but there are only 2 vertices\n");
    EXPECT_THAT(seamline(command + " none.obj"),
                ends_with_status(3, {"none.obj: cannot read it: No such file"}));
  }
  write("m.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n");
  EXPECT_THAT(seamline("run flatten m.obj"), ends_with_status(3, {"no face has any area"}));
}

TEST_F(Commands, ProgressIsLinesOrABarOrNothing) {
  write("m.obj", shapes::cube().obj());
  const Outcome plain = seamline("run flatten m.obj");
  EXPECT_THAT(plain.err, testing::AllOf(HasSubstr("[1/13] mesh (read.mesh)"), testing::Not(HasSubstr("\r"))));
  EXPECT_THAT(plain.out, HasSubstr("12 faces, 1 piece, 0 flipped, 0 overlapping"));
  EXPECT_THAT(shell("TERM=xterm script -qec '\"$SEAMLINE\" run flatten m.obj' /dev/null < /dev/null").out,
              HasSubstr("\r[####"));
  const Outcome quiet = seamline("run flatten m.obj --quiet");
  EXPECT_EQ(quiet.out + quiet.err, "");
}

}  // namespace
}  // namespace seamline
