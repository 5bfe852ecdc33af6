// Mending that keeps every face.
#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include "prepare/mend/mend.h"
#include "support/properties.h"
#include "support/shapes.h"
#include "support/soundness.h"

namespace seamline {
namespace {

using shapes::Model;

/// The parts and boundary loops of the result. Also checks what holds for every input.
std::pair<std::size_t, std::size_t> connected(const Model& input, const std::vector<Index>& polygons = {}) {
  const Mended result = mend(input.mesh(), polygons, {.keep_faces = true});
  const Model model = result.changed ? Model{result.positions, result.triangles, {}} : input;
  EXPECT_TRUE(is_oriented_manifold(model.positions, model.triangles));
  EXPECT_TRUE(result.weights.empty());
  const Mesh before = input.mesh();
  const Mesh after = model.mesh();
  std::vector<int> copies(input.triangles.size(), result.changed ? 0 : 1);
  for (Index f = 0; f < result.parents.size(); ++f) {
    ++copies[result.parents[f]];
    EXPECT_GT(after.area(f), 0);
    for (Index k = 0; k < 3; ++k)
      EXPECT_LT(norm(after.corner(3 * f + k) - before.corner(3 * result.parents[f] + k)), 0.01);
  }
  const double least = least_area(before);
  for (Index f = 0; f < copies.size(); ++f)
    EXPECT_TRUE(copies[f] == 1 || (copies[f] == 0 && before.area(f) <= least));
  const std::vector<Chart> charts = split_into_charts(after, {});
  std::size_t loops = 0;
  for (const Chart& chart : charts) loops += chart.loops.size();
  return {charts.size(), loops};
}

Model loose(const Model& model) {
  Model soup;
  for (const Triangle& t : model.triangles) {
    const auto first = static_cast<Index>(soup.positions.size());
    for (const Index v : t) soup.positions.push_back(model.positions[v]);
    soup.triangles.push_back({first, first + 1, first + 2});
  }
  return soup;
}

using testing::Pair;

TEST(Connect, PassesASoundMeshOnEvenIfItIsInsideOut) {
  Model sphere = shapes::sphere(3);
  for (Triangle& t : sphere.triangles) std::swap(t[0], t[1]);
  EXPECT_FALSE(mend(sphere.mesh(), {}, {.keep_faces = true}).changed);
}

TEST(Connect, WeldsASoup) { EXPECT_THAT(connected(loose(shapes::sphere(3))), Pair(1, 0)); }

TEST(Connect, LeavesAReversedOrDoubledFaceApart) {
  Model reversed = shapes::sphere(3);
  std::swap(reversed.triangles[7][0], reversed.triangles[7][1]);
  EXPECT_THAT(connected(reversed), Pair(2, 2));
  Model doubled = shapes::sphere(3);
  doubled.triangles.push_back(doubled.triangles[7]);
  EXPECT_THAT(connected(doubled), Pair(2, 1));
}

TEST(Connect, KeepsTheLayersOfADoubledSheetWhole) {
  for (const bool backwards : {false, true}) {
    Model sheet = shapes::hills(5);
    for (Triangle t : std::vector(sheet.triangles)) {
      if (backwards) std::swap(t[0], t[1]);
      sheet.triangles.push_back(t);
    }
    EXPECT_THAT(connected(sheet), Pair(2, 2));
    EXPECT_THAT(connected(loose(sheet)), Pair(2, 2));
  }
}

TEST(Connect, OpensNoHoleAtFacesWithoutArea) {
  for (const double along : {0.0, 0.5}) {
    Model sphere = shapes::sphere(3);
    const auto [a, b, c] = sphere.triangles[7];
    const auto middle = static_cast<Index>(sphere.positions.size());
    sphere.positions.push_back(sphere.positions[a] + along * (sphere.positions[b] - sphere.positions[a]));
    sphere.triangles[7] = {a, b, middle};
    sphere.triangles.insert(sphere.triangles.end(), {{a, middle, c}, {middle, b, c}});
    EXPECT_THAT(connected(sphere), Pair(1, 0));
  }
}

TEST(Connect, KeepsPolygonsWholeWhereTheyShareADiagonal) {
  const Model quads{{{0, 0, 0}, {1, 0, 1}, {2, 0, 0}, {1, 1, 0}, {1, -1, 0}},
                    {{0, 1, 2}, {0, 2, 3}, {0, 4, 2}, {0, 2, 1}},
                    {}};
  EXPECT_THAT(connected(quads, {1, 1, 2, 2}), Pair(2, 2));
}

TEST(Connect, MakesAManifoldOfAnyTriangles) {
  holds([](unsigned seed) {
    Random random(seed);
    Model model{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}, {}};
    for (int i = pick(1, 12); i > 0; --i)
      model.positions.push_back({1.0 * random.below(3), 1.0 * random.below(2), 1.0 * random.below(2)});
    for (int i = pick(1, 60); i > 0; --i) {
      const std::size_t count = model.positions.size();
      const Triangle t{random.below(count), random.below(count), random.below(count)};
      if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) model.triangles.push_back(t);
    }
    connected(model);
  });
}

}  // namespace
}  // namespace seamline
