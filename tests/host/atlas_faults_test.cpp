// What an atlas must not lose or misstate in silence.
#include "scene_files.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class AtlasReports : public Sandbox {
 protected:
  static shapes::Model with_panel(const shapes::Model& model, double width, double height) {
    const auto at = [=](double u, double v) { return Vec3{width * u, height * v, 0}; };
    return shapes::joined(model, shapes::sheet(1, 1, at),
                          {0, 0, 1.0 * static_cast<double>(model.positions.size())});
  }

  /// The corners of each face of layout.obj in the texture.
  std::vector<std::array<Vec2, 3>> texture_faces() const {
    std::vector<Vec2> points;
    std::vector<std::array<Vec2, 3>> faces;
    std::istringstream words(read("out/layout.obj"));
    for (std::string word; words >> word;) {
      if (Vec2 point; word == "vt" && words >> point[0] >> point[1]) points.push_back(point);
      if (word != "f") continue;
      for (Vec2& corner : faces.emplace_back()) {
        words >> word;
        corner = points.at(std::stoul(word.substr(word.find('/') + 1)) - 1);
      }
    }
    return faces;
  }
};

TEST_F(AtlasReports, RectanglesLieSquareWhateverTurnsAreAllowed) {
  write("m.obj", with_panel(with_panel(with_panel({}, 100, 60), 80, 50), 40, 40).obj());
  for (const std::string turns : {"quarter", "half", "none"}) {
    ASSERT_THAT(seamline("run atlas m.obj --set atlas.turns=" + turns), ends_with_status(0));
    int square_sides = 0;
    for (const auto& face : texture_faces()) {
      for (int k = 0; k < 3; ++k)
        square_sides +=
            std::abs(std::remainder(turn({1, 0}, face[(k + 1) % 3] - face[k]), pi / 2)) < 1e-3 ? 1 : 0;
    }
    EXPECT_EQ(square_sides, 3 * 4) << turns;
  }
}

TEST_F(AtlasReports, PiecesThatCoverNoTexelAreCountedWithTheResolutionThatTheyNeed) {
  shapes::Model model = with_panel({}, 1000, 1000);
  for (int i = 0; i < 12; ++i) model = with_panel(model, 2, 2);
  write("m.obj", model.obj());
  ASSERT_THAT(seamline("run atlas m.obj --resolution 128"),
              ends_with_status(0, {"the centre of no texel", "a resolution of 2048"}));
  const auto faces = texture_faces();
  int blank = 0;
  for (std::size_t f = 2; f < faces.size(); f += 2) {
    Box<2> box;
    for (const Vec2& corner : faces[f]) box.add(128.0 * corner);
    blank +=
        std::round(box.low[0]) == std::round(box.high[0]) || std::round(box.low[1]) == std::round(box.high[1])
            ? 1
            : 0;
  }
  EXPECT_EQ(node("atlas")["figures"]["pieces_without_texel"], blank);
  ASSERT_THAT(seamline("run atlas m.obj --resolution 2048"), ends_with_status(0));
  EXPECT_THAT(report()["warnings"], testing::IsEmpty());
}

TEST_F(AtlasReports, ASliverIsMeasuredAsItIsWritten) {
  constexpr double height = 2e-6;
  const shapes::Model model{{{0, 0, 0}, {80, 0, 0}, {40, 70, 0}, {30, -height, 0}, {40, -50, 0}},
                            {{0, 1, 2}, {0, 3, 1}, {0, 4, 3}, {3, 4, 1}}};
  write("m.obj", model.obj());
  ASSERT_THAT(seamline("run atlas m.obj"), ends_with_status(0));
  const auto [from, tip, to] = texture_faces()[1];
  const double stretch = orient(from, tip, to) / dot(to - from, to - from) / (height / 80);
  EXPECT_NEAR(report()["measures"]["strain_max_pct"], 100 * (stretch - 1), stretch);
}

TEST_F(AtlasReports, AWarningNamesWhatTheGlbDoesNotKeep) {
  Gltf gltf;
  for (const char* name : {"TANGENT", "COLOR_1", "_WIND"}) gltf.primitive()["attributes"][name] = 0;
  gltf.primitive()["attributes"]["TEXCOORD_0"] = gltf.add_floats(std::vector(16, 0.5F), 2);
  gltf.primitive()["material"] = 0;
  gltf.json.update(nlohmann::json::parse(R"({"nodes": [{"children": [1], "extras": {"a": 1}}, {"mesh": 0}],
    "textures": [{"source": 0, "sampler": 0}], "samplers": [{"magFilter": 9728}],
    "materials": [{"extensions": {"KHR_materials_pbrSpecularGlossiness": {"glossinessFactor": 0.25, "diffuseTexture": {"index": 0}}}}]})"));
  gltf.json["images"] = {{{"bufferView", gltf.add_view(png)}}};
  gltf.json["asset"]["copyright"] = "Someone";
  write("m.glb", gltf.glb());
  EXPECT_THAT(seamline("run atlas m.glb"), ends_with_status(0, {"TANGENT", "COLOR_1", "_WIND", "hierarchy",
                                                                "extras", "asset.copyright", "filters"}));
  EXPECT_THAT(read("out/layout.glb"), testing::HasSubstr(R"("metallicFactor":0,"roughnessFactor":0.75,)"));
}

}  // namespace
}  // namespace seamline
