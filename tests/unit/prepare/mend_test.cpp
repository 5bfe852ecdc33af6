#include "prepare/mend/mend.h"

#include <random>

#include "support/layouts.h"
#include "support/properties.h"
#include "support/soundness.h"

namespace seamline {
namespace {

using shapes::Model;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;

struct Outcome {
  Model model;
  Mends mends;
  std::vector<double> volumes;  ///< Per part.
  std::size_t loops = 0;
  std::size_t genus = 0;
  double area = 0;
};

double area_of(const Model& model) {
  double area = 0;
  for (std::size_t f = 0; f < model.triangles.size(); ++f)
    area += Mesh{model.positions, model.triangles, {}, {}}.area(f);
  return area;
}

/// Also checks what holds for every input.
Outcome mended(const Model& input, std::span<const Index> polygons = {}, const MendOptions& options = {}) {
  const Mended result = mend(input.mesh(), polygons, options);
  Outcome outcome{result.changed ? Model{result.positions, result.triangles, {}} : input, result.mends};
  EXPECT_TRUE(is_oriented_manifold(outcome.model.positions, outcome.model.triangles));
  outcome.area = area_of(outcome.model);
  EXPECT_NEAR(outcome.area / area_of(input) + result.mends.doubled_share + result.mends.empty_share, 1, 1e-4);
  const Mesh mesh = outcome.model.mesh();
  const double reach = 5 * options.gap * std::sqrt(area_of(input));
  for (Index corner = 0; corner < 3 * result.triangles.size(); ++corner) {
    const Triangle& parent = input.triangles[result.parents[corner / 3]];
    Vec3 offset = input.positions[parent[result.weights.empty() ? corner % 3 : 0]] - mesh.corner(corner);
    for (int k = 1; k < 3 && !result.weights.empty(); ++k)
      offset += result.weights[corner][k] * (input.positions[parent[k]] - input.positions[parent[0]]);
    EXPECT_LE(norm(offset), reach);
  }
  for (const Chart& chart : split_into_charts(mesh, {})) {
    double& volume = outcome.volumes.emplace_back();
    for (const Index f : chart.faces)
      volume += dot(mesh.normal(f), mesh.corner(3 * f) - mesh.corner(3 * chart.faces[0])) / 6;
    outcome.loops += chart.loops.size();
    outcome.genus += chart.genus();
  }
  return outcome;
}

Model unit_cube() {
  Model cube = shapes::cube();
  const Box<3> box = cube.mesh().bounds();
  for (Vec3& p : cube.positions) p = (1 / box.size()[0]) * (p - box.low);
  return cube;
}

Model loosened(const Model& model) {
  Model loose;
  for (Index corner = 0; corner < 3 * model.triangles.size(); ++corner) {
    loose.positions.push_back(model.positions[tail(model.triangles, corner)]);
    if (corner % 3 == 0) loose.triangles.push_back({corner, corner + 1, corner + 2});
  }
  return loose;
}

/// Turns over about this share of the faces.
Model turned(Model model, double share, unsigned seed = 0) {
  std::mt19937 random(seed);
  for (Triangle& t : model.triangles) {
    if (static_cast<double>(random() % 1000) < 1000 * share) std::swap(t[0], t[1]);
  }
  return model;
}

void expect_unit_cubes(const Outcome& outcome, std::size_t count) {
  EXPECT_THAT(outcome.volumes, testing::AllOf(testing::SizeIs(count), Each(DoubleNear(1, 1e-9))));
  EXPECT_EQ(outcome.model.triangles.size(), 12 * count);
  EXPECT_EQ(outcome.model.positions.size(), 8 * count);
}

TEST(Mend, LeavesSoundMeshesAlone) {
  for (const Model& model :
       {shapes::urchin(4), shapes::hills(6), shapes::pretzel(2), turned(shapes::cap(5, 1.5), 1),
        shapes::joined(unit_cube(), unit_cube(), {1, 0, 0})})
    EXPECT_FALSE(mend(model.mesh(), {}).changed);
}

TEST(Mend, WeldsLooseFacesAcrossRoundingButNotAcrossRealGaps) {
  const Outcome exact = mended(loosened(unit_cube()));
  expect_unit_cubes(exact, 1);
  EXPECT_EQ(exact.mends.welded_vertices.count, 28U);
  EXPECT_EQ(mended(shapes::shaken(loosened(shapes::sphere(6)), 1, {1e-6, 1e-6, 1e-6})).loops, 0U);
  const Model gaping = shapes::shaken(loosened(unit_cube()), 1, {1e-3, 1e-3, 1e-3});
  EXPECT_EQ(mended(gaping).volumes.size(), 12U);
  EXPECT_TRUE(mend(gaping.mesh(), {}, {true, 0.01}).positions.size() == 8);
  EXPECT_EQ(mended(loosened(unit_cube()), {}, {false}).volumes.size(), 12U);
}

TEST(Mend, WeldsAFaceThatRoundingHasFoldedOver) {
  Model sheet = shapes::flat_sheet(4, 4);
  sheet.positions[12] += 1.2 * (sheet.positions[13] - sheet.positions[12]);
  EXPECT_EQ(mended(loosened(sheet)).model.positions.size(), sheet.positions.size());
}

TEST(Mend, KeepsDetailThatIsFinerThanTheGap) {
  Model speck = loosened(shapes::sphere(3));
  for (Vec3& p : speck.positions) p = 1e-8 * p;
  const Outcome outcome = mended(
      shapes::joined(shapes::flat_sheet(2, 2), shapes::shaken(speck, 1, {1e-14, 1e-14, 1e-14}), {0, 0, 1}));
  EXPECT_EQ(outcome.model.triangles.size(), 8 + speck.triangles.size());
  EXPECT_EQ(outcome.loops, 1U);
}

TEST(Mend, PartsThatOnlyTouchStayApart) {
  for (const Vec3& offset : {Vec3{1, 1, 1}, Vec3{1, 1, 0}, Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    Model mirrored = turned(unit_cube(), 1);  // Its wall then has the same diagonal.
    for (Vec3& p : mirrored.positions)
      p = {offset[0] != 0 ? 1 - p[0] : p[0], offset[0] == 0 && offset[1] != 0 ? 1 - p[1] : p[1],
           offset[0] + offset[1] == 0 ? 1 - p[2] : p[2]};
    for (const Model& other : {unit_cube(), mirrored}) {
      const Model both = shapes::joined(unit_cube(), other, offset);
      for (const Model& form :
           {both, shapes::welded(both), loosened(both), turned(shapes::welded(both), 1)}) {
        for (const unsigned seed : {1, 2, 3}) {
          const Outcome outcome = mended(shapes::disguised(form, seed, 1));
          expect_unit_cubes(outcome, 2);
          EXPECT_EQ(outcome.mends.doubled_faces.count, 0U);
        }
      }
    }
  }
}

TEST(Mend, SolidsThatTouchStayApartWhenSomeAreInsideOut) {
  holds([](unsigned seed) {
    Model all;
    const int count = pick(2, 4);
    for (int i = 0; i < count; ++i) {
      Model cube = pick(0, 1) == 0 ? unit_cube() : turned(unit_cube(), 1);
      for (Vec3& p : cube.positions) p[0] = i == 1 && seed % 2 == 0 ? 1 - p[0] : p[0];
      all = shapes::joined(all, cube, {1.0 * (i & 1), 0.5 * (i & 2), 0});
    }
    expect_unit_cubes(mended(shapes::disguised(shapes::welded(all), seed, 1)), count);
    RC_ASSERT(!testing::Test::HasFailure());
  });
}

TEST(Mend, SeparatesAStackOfBlocks) {
  Model stack;
  for (int i = 0; i < 12; ++i)
    stack = shapes::joined(stack, unit_cube(), {1.0 * (i & 1), 0.5 * (i & 2), 0.25 * (i & 12)});
  expect_unit_cubes(mended(shapes::disguised(shapes::welded(stack), 5, 1)), 12);
}

TEST(Mend, TurnsClosedAndNearlyClosedPartsOutwards) {
  for (const double share : {0.1, 0.5, 0.9, 1.0}) expect_unit_cubes(mended(turned(unit_cube(), share, 2)), 1);
  EXPECT_EQ(mended(turned(unit_cube(), 1)).mends.turned_faces.count, 12U);
  const Model scan =
      shapes::without_faces(shapes::sphere(8), [](const Vec3& centre) { return centre[2] < -0.9; });
  EXPECT_GT(mended(turned(scan, 1)).volumes.at(0), 3);
  // A bowl follows most of its faces, and only where they are undecided its shape.
  const Model bowl = shapes::cap(6, 1.2);
  EXPECT_LT(mended(turned(bowl, 0.9)).model.mesh().normal(0)[2] * bowl.mesh().normal(0)[2], 0);
  EXPECT_GT(mended(turned(bowl, 0.6)).model.mesh().normal(0)[2] * bowl.mesh().normal(0)[2], 0);
}

TEST(Mend, DropsDoubledFacesAndSaysHowMuch) {
  Model once_more = unit_cube();
  once_more.triangles.push_back(once_more.triangles[3]);
  once_more.triangles.push_back(turned(unit_cube(), 1).triangles[4]);
  const Outcome outcome = mended(once_more);
  expect_unit_cubes(outcome, 1);
  EXPECT_EQ(outcome.mends.doubled_faces.spots.at(0).face, 13U);
  EXPECT_NEAR(outcome.mends.doubled_share, 1.0 / 7, 1e-12);
  for (const Model& copy : {unit_cube(), turned(unit_cube(), 1)}) {
    const Model twice = shapes::joined(unit_cube(), copy, {});
    for (const Model& form : {twice, shapes::welded(twice), loosened(twice)})
      expect_unit_cubes(mended(shapes::disguised(form, 1, 1)), 1);
  }
  const Model two_sided = shapes::welded(shapes::joined(shapes::hills(4), turned(shapes::hills(4), 1), {}));
  EXPECT_EQ(mended(two_sided).model.triangles, shapes::welded(shapes::hills(4)).triangles);
}

TEST(Mend, FindsAPolygonThatIsDoubledInOtherTriangles) {
  const std::vector<Vec3> square{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
  EXPECT_EQ(
      mended({square, {{0, 1, 2}, {0, 2, 3}, {3, 2, 1}, {3, 1, 0}}, {}}, std::vector<Index>{1, 1, 2, 2}).area,
      1);
  const Outcome mixed =
      mended({square, {{0, 1, 2}, {0, 1, 2}, {0, 2, 3}, {0, 2, 3}}, {}}, std::vector<Index>{1, 2, 2, 3});
  EXPECT_EQ(mixed.area, 1);
  EXPECT_EQ(mixed.mends.doubled_faces.count, 2U);
}

TEST(Mend, DropsEmptyFacesWithoutLeavingCracks) {
  for (const Vec3& weights :
       {Vec3{0.4, 0.6, 0}, Vec3{0.4, 0.6 - 1e-8, 1e-8}, Vec3{1, 0, 0}, Vec3{1 - 2e-8, 1e-8, 1e-8}}) {
    Model model = shapes::sphere(4);
    for (std::size_t f = 0, faces = model.triangles.size(); f < faces; f += 3) {
      const Triangle t = model.triangles[f];
      const auto middle = static_cast<Index>(model.positions.size());
      model.positions.push_back(weights[0] * model.positions[t[0]] + weights[1] * model.positions[t[1]] +
                                weights[2] * model.positions[t[2]]);
      model.triangles[f][2] = middle;
      model.triangles.insert(model.triangles.end(), {{t[1], t[2], middle}, {t[2], t[0], middle}});
    }
    for (const bool weld : {true, false}) {
      const Outcome outcome = mended(model, {}, {weld});
      EXPECT_GE(outcome.mends.empty_faces.count, 64U);
      EXPECT_EQ(outcome.loops + outcome.genus, 0U);
      const Mesh mesh = outcome.model.mesh();
      for (std::size_t f = 0; f < mesh.triangles.size(); ++f) EXPECT_GT(mesh.area(f), 1e-4);
    }
  }
  const Model line{{{0, 0, 0}, {1, 0, 0}, {2, 1e-14, 0}}, {{0, 1, 2}}, {}};
  EXPECT_THAT([&] { mend(line.mesh(), {}); }, refuses_with("no face has any area"));
}

TEST(Mend, SliversNeverTearASoundSurface) {
  holds([](unsigned seed) {
    std::mt19937 random(seed);
    const bool closed = pick(0, 1) == 1;
    Model model = closed ? unit_cube() : shapes::hills(2);
    for (int count = pick(1, 30); count > 0; --count) {
      const std::size_t f = random() % model.triangles.size();
      std::rotate(model.triangles[f].begin(), model.triangles[f].begin() + random() % 3,
                  model.triangles[f].end());
      const Triangle t = model.triangles[f];
      const double thin = std::pow(10, -pick(3, 8));
      const double along = pick(0, 1) == 0 ? 0.4 : thin;
      const auto middle = static_cast<Index>(model.positions.size());
      model.positions.push_back((1 - along - thin) * model.positions[t[0]] + along * model.positions[t[1]] +
                                thin * model.positions[t[2]]);
      model.triangles[f][2] = middle;
      model.triangles.insert(model.triangles.end(), {{t[1], t[2], middle}, {t[2], t[0], middle}});
    }
    const Outcome outcome = mended(model);
    RC_ASSERT(outcome.volumes.size() == 1U && outcome.genus == 0U && outcome.loops == (closed ? 0U : 1U));
    RC_ASSERT(!testing::Test::HasFailure());
  });
}

TEST(Mend, ClosesTJunctions) {
  const auto strip = [](int cells, double low) {
    return shapes::sheet(cells, 1, [=](double u, double v) { return Vec3{u, low + v, 0}; });
  };
  const Outcome outcome = mended(
      shapes::disguised(shapes::joined(shapes::joined(strip(1, 0), strip(7, 1), {}), strip(3, 2), {}), 1, 1));
  EXPECT_EQ(outcome.volumes.size(), 1U);
  EXPECT_EQ(outcome.loops, 1U);
  EXPECT_EQ(outcome.mends.stitched_edges.count, 1U + 2 + 3);
  // A label on a panel is not folded onto it.
  EXPECT_EQ(mended(shapes::joined(strip(1, 0), strip(3, 0), {})).volumes.size(), 2U);
}

TEST(Mend, SplitsFinsAndBowTies) {
  const Outcome fin = mended(
      {{{0, 0, 0}, {0, 0, 3}, {2, 0, 0}, {0, 2, 0}, {-2, 0, 0}}, {{0, 1, 2}, {1, 0, 3}, {1, 0, 4}}, {}});
  EXPECT_THAT(fin.model.triangles, ElementsAre(Triangle{0, 1, 2}, Triangle{5, 6, 3}, Triangle{1, 0, 4}));
  EXPECT_EQ(fin.mends.split_edges.spots.at(0).words(), "the edge between vertices 1 and 2");
  EXPECT_EQ(fin.mends.split_vertices.count, 0U);
  const Outcome bow = mended(
      {{{0, 0, 0}, {2, -1, 0}, {2, 1, 0}, {-2, 1, 0}, {-2, -1, 0}, {9, 9, 9}}, {{0, 1, 2}, {0, 3, 4}}, {}});
  EXPECT_EQ(bow.mends.split_vertices.spots.at(0).words(), "vertex 1");
  EXPECT_EQ(bow.mends.unused_vertices.spots.at(0).words(), "vertex 6");

  Model flagged = unit_cube();  // The flag goes straight on from a side, but the cube stays whole.
  const auto vertex_at = [&](const Vec3& p) {
    return static_cast<Index>(std::find(flagged.positions.begin(), flagged.positions.end(), p) -
                              flagged.positions.begin());
  };
  flagged.triangles.push_back({vertex_at({0, 0, 0}), vertex_at({1, 0, 0}), 8});
  flagged.positions.push_back({0, -1, 0});
  EXPECT_THAT(mended(flagged).volumes, ElementsAre(DoubleNear(1, 1e-12), 0));
}

TEST(Mend, ASurfaceDoesNotWeaveBetweenTwoLayers) {
  for (const double height : {0.003, 0.01, 0.03, 0.1}) {  // The tent is the smoother way at some edges only.
    Model model = shapes::sphere(3);
    const Triangle t = model.triangles[7];
    const auto tip = static_cast<Index>(model.positions.size());
    model.positions.push_back((1 + height) * (0.47 * model.positions[t[0]] + 0.47 * model.positions[t[1]] +
                                              0.06 * model.positions[t[2]]));
    model.triangles.insert(model.triangles.end(), {{t[0], t[1], tip}, {t[1], t[2], tip}, {t[2], t[0], tip}});
    const Outcome outcome = mended(model);
    EXPECT_EQ(outcome.volumes.size(), 2U) << height;
    EXPECT_EQ(outcome.loops, 1U) << height;
    EXPECT_EQ(outcome.mends.turned_faces.count, 0U) << height;
  }
}

TEST(Mend, CutsAOneSidedSurfaceOnce) {
  const Model band = shapes::welded(shapes::sheet(24, 3, [](double u, double v) {
    const double radius = 3 + (v - 0.5) * std::cos(pi * u);
    return Vec3{radius * std::cos(2 * pi * u), radius * std::sin(2 * pi * u), (v - 0.5) * std::sin(pi * u)};
  }));
  const Outcome outcome = mended(band);
  EXPECT_EQ(outcome.mends.one_sided_cuts.count, 3U);
  EXPECT_EQ(outcome.mends.turned_faces.count, 0U);
  EXPECT_EQ(outcome.loops, 1U);
  EXPECT_EQ(mended(turned(band, 0.5)).volumes.size(), 1U);
}

TEST(Mend, GivesBackTheSolidFromAnyMess) {
  holds([](unsigned seed) {
    const int genus = pick(0, 2);
    const Model whole = genus == 0   ? shapes::urchin(pick(1, 5))
                        : genus == 1 ? shapes::torus(pick(4, 9), pick(4, 8))
                                     : shapes::pretzel(2);
    Model mess = whole;
    for (int copies = pick(0, 3); copies > 0; --copies)
      mess.triangles.push_back(whole.triangles[pick(0, 11)]);
    mess = turned(mess, pick(0, 4) / 4.0, seed);
    if (pick(0, 1) == 1) mess = loosened(mess);
    const double scale = std::pow(10, pick(-6, 6));
    mess = shapes::disguised(mess, seed, scale);
    const double away = scale * std::pow(10, pick(0, 6));
    for (Vec3& p : mess.positions) p += {away, -away, away};
    const Outcome outcome = mended(mess);
    RC_ASSERT(outcome.volumes.size() == 1U && outcome.loops == 0U &&
              outcome.genus == static_cast<std::size_t>(genus));
    RC_ASSERT(outcome.model.triangles.size() == whole.triangles.size());
    RC_ASSERT(std::abs(outcome.volumes[0] / std::pow(scale, 3) / mended(whole).volumes[0] - 1) < 1e-6);
  });
}

TEST(Mend, AnyTrianglesBecomeAManifoldWithTheirArea) {
  holds([](unsigned seed) {
    std::mt19937 random(seed);
    const auto below = [&](std::size_t count) { return static_cast<Index>(random() % count); };
    for (int round = 0; round < 20; ++round) {
      Model soup{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}, {}};
      for (Index count = below(12); count > 0; --count)
        soup.positions.push_back({1.0 * below(3), 1.0 * below(3), 1.0 * below(2)});
      for (Index count = below(60); count > 0; --count) {
        const Triangle t{below(soup.positions.size()), below(soup.positions.size()),
                         below(soup.positions.size())};
        if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) soup.triangles.push_back(t);
      }
      mended(soup);
      RC_ASSERT(!testing::Test::HasFailure());
    }
  });
}

}  // namespace
}  // namespace seamline
