// --keep, --drop, --trim, --fill-holes and --up, and what 'seamline inspect' says of names.
#include <fstream>

#include "support/files.h"
#include "support/sandbox.h"

namespace seamline {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Choosing : public Sandbox {
 protected:
  Outcome paper(const std::string& arguments) const {
    return seamline("run papercraft " + arguments + " --effort low --only layout.obj");
  }

  nlohmann::json inspected(const std::string& file) const {
    return nlohmann::json::parse(seamline("inspect --json " + file).out);
  }

  /// The node `m` has the figures of the node `b`.
  Outcome prepare(const std::string& file, const std::string& nodes) const {
    return run_graph(R"(<read.mesh id="a" path=")" + file + R"("/>)" + nodes +
                     R"(<write.mesh in="b" path="b.obj"/><measure.mesh id="m" in="b"/>)");
  }

  /// Two cars, each with a wheel: all are the same tall triangle.
  void write_cars(const std::string& up = "Z_UP") const {
    const auto car = [](const char* name, int x) {
      return fmt::format(
          R"(<node name="{}"><translate>{} 0 0</translate><instance_geometry url="#g"/>
          <node name="wheel"><translate>0 40 0</translate><instance_geometry url="#g"/></node></node>)",
          name, x);
    };
    write("cars.dae", R"(<COLLADA><asset><unit meter="0.001"/><up_axis>)" + up + R"(</up_axis></asset>
        <library_geometries><geometry id="g" name="plate"><mesh><source id="p">
        <float_array id="a" count="9">0 0 0 30 0 0 0 0 90</float_array><technique_common>
        <accessor source="#a" count="3" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
        </technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
        <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
        </mesh></geometry></library_geometries><library_visual_scenes><visual_scene id="s">)" +
                          car("van", 0) + car("taxi", 100) +
                          "</visual_scene></library_visual_scenes></COLLADA>");
  }

  const std::string hut = R"("$SOURCE"/docs/examples/hut.obj)";
};

TEST_F(Choosing, InspectListsNamesAndCountsClashes) {
  EXPECT_THAT(seamline("inspect " + hut).out,
              AllOf(HasSubstr("  chimney"), HasSubstr("15 x 35 x 15 mm"), HasSubstr("cross another"),
                    HasSubstr("hidden inside"), Not(HasSubstr("none"))));
  const nlohmann::json facts = inspected(hut);
  EXPECT_GT(facts["crossing_faces"], 0);
  EXPECT_GT(facts["hidden_faces"], 0);
  EXPECT_EQ(facts["named_parts"][0]["faces"], 24);
  EXPECT_EQ(facts["named_parts"][2],
            nlohmann::json::parse(R"({"name": "chimney", "kind": "group", "parent": 0,
      "faces": 12, "size_mm": [15, 35, 15], "low_mm": [55, 40, 20]})"));
}

TEST_F(Choosing, WhatIsKeptHasTheSizeAndTheFilesNumbers) {
  ASSERT_THAT(paper(hut + " --keep hut --drop 'w*' --size 70mm --seams 9-10"),
              ends_with_status(0, {"left out 24 of 36 faces: 'walls', 'porch'"}));
  EXPECT_EQ(node("own")["figures"]["seam_length_mm"], 30);
  EXPECT_THAT(read("out/layout.obj"), HasSubstr("v 110 80 40\n"));
  EXPECT_THAT(
      paper(hut + " --units mm --drop walls --keep hut --keep porch --trim 'y<74.5mm' --fill-holes 1mm"),
      ends_with_status(0, {"15 mm wide, in 'hut/chimney' (face "}));
  EXPECT_THAT(paper(hut + " --drop chimny"),
              ends_with_status(3, {"--drop", "did you mean 'chimney'?", "'porch'"}));
  EXPECT_THAT(paper(hut + " --drop '*'"), ends_with_status(3, {"leaves nothing"}));
}

TEST_F(Choosing, ANodeOfASceneTakesItsChildren) {
  write_cars();
  for (const auto& [names, faces] :
       {std::pair{"taxi", 2}, {"wheel", 2}, {"taxi/wheel", 1}, {"van,wheel", 3}}) {
    ASSERT_THAT(prepare("cars.dae", fmt::format(R"(<prepare.select id="b" in="a" keep="{}"/>)", names)),
                ends_with_status(0));
    EXPECT_EQ(node("m")["figures"]["faces"], faces) << names;
  }
  EXPECT_EQ(inspected("cars.dae")["named_parts"][1]["name"], "plate");
}

TEST_F(Choosing, TrimmingCarriesTexturesAndSeamsAndFillingAMaterial) {
  const shapes::Model ball = shapes::sphere(6);
  std::string text = "mtllib m.mtl\nusemtl red\n";
  for (const Vec3& p : ball.positions)
    text += fmt::format("v {}\nvt {} {}\n", files::words_of(50 * p), p[0], p[2]);
  for (const Triangle& t : ball.triangles)
    text += fmt::format("f {0}/{0} {1}/{1} {2}/{2}\n", t[0] + 1, t[1] + 1, t[2] + 1);
  write("m.obj", text);
  write("m.mtl", "newmtl red\nKd 1 0 0\n");
  ASSERT_THAT(prepare("m.obj", R"(<prepare.seams id="s" in="a" from="0.01deg"/>
      <prepare.trim id="t" in="s" keep="z>1mm"/><prepare.seams id="after" in="t"/>
      <prepare.fill id="b" in="after" width="100mm"/><write.mesh in="t" path="t.obj"/>)"),
              ends_with_status(0, {"closed 1 hole"}));
  const double share = node("after")["figures"]["seam_length_mm"].get<double>() /
                       node("s")["figures"]["seam_length_mm"].get<double>();
  EXPECT_NEAR(share, 0.46, 0.04);
  const nlohmann::json figures = node("m")["figures"];
  EXPECT_EQ(figures["boundary_loops"], 0);
  EXPECT_EQ(figures["named_parts"][0]["faces"], figures["faces"]);
  std::ifstream file(path("out/t.obj"));
  std::vector<double> heights;
  for (std::string word, u; file >> word;) {
    if (word == "vt") file >> u >> heights.emplace_back();
  }
  EXPECT_NEAR(std::ranges::min(heights), 0.02, 0.005);
}

TEST_F(Choosing, APlaneThatMissesTheModelIsToldWithItsRange) {
  EXPECT_THAT(paper(hut + " --trim 'y>8cm'"),
              ends_with_status(3, {"leaves nothing", "from 0 to 75 mm in y"}));
  EXPECT_THAT(paper(hut + " --trim 'y<8cm'"), ends_with_status(0, {"cuts nothing off"}));
  EXPECT_THAT(paper(hut + " --trim y"), ends_with_status(2, {"in quotes"}));
}

TEST_F(Choosing, EachGraphThatMakesThingsGivesAFlatBase) {
  for (const std::string job : {"papercraft", "pattern", "developable --effort low"}) {
    EXPECT_THAT(seamline("run " + job + " " + hut +
                         " --keep walls --size 200mm --trim 'z>60%' --fill-holes 1m --only layout.obj"),
                ends_with_status(0, {"200 x 125 x 60 mm", "closed 1 hole"}));
    EXPECT_EQ(inspected("out/layout.obj")["mended"]["boundary_loops"], 0) << job;
  }
}

TEST_F(Choosing, WithoutTheirFlagsTheNodesChangeNothing) {
  ASSERT_THAT(run_graph(R"(<read.mesh id="a" path="${input}"/><prepare.select id="b" in="a" size="1mm"/>
      <prepare.trim id="c" in="b"/><prepare.fill id="d" in="c"/>
      <write.mesh in="a" path="a.obj"/><write.mesh in="d" path="d.obj"/>)",
                        hut),
              ends_with_status(0));
  EXPECT_EQ(read("out/a.obj"), read("out/d.obj"));
}

TEST_F(Choosing, UpTurnsThePicturesButNotTheModel) {
  const auto outputs = [&](const std::string& axis, const std::string& flag) {
    write_cars(axis);
    EXPECT_THAT(seamline("run papercraft cars.dae --units mm --effort low " + flag), ends_with_status(0));
    return std::pair{read("out/sheets.pdf"), read("out/layout.obj")};
  };
  const auto upright = outputs("Z_UP", "");
  const auto lying = outputs("Y_UP", "");
  EXPECT_TRUE(upright.first != lying.first);
  EXPECT_EQ(upright.second, lying.second);
  EXPECT_TRUE(outputs("Y_UP", "--up z") == upright);
  EXPECT_TRUE(outputs("X_UP", "") == outputs("Z_UP", "--up x"));
}

}  // namespace
}  // namespace seamline
