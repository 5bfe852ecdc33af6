// Simplifying and remeshing.
#include <rapidcheck.h>
#include <tbb/task_arena.h>

#include <random>

#include "prepare/resample/edge_queue.h"
#include "support/resampling.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

enum class Method { simplify, even, curvature };

Resampled resample(Method method, const Source& source, std::size_t faces) {
  if (method == Method::simplify) return simplify(source, {faces});
  return remesh(source, {faces, {}, method == Method::even ? Sizing::even : Sizing::curvature});
}

Vec3 centre_of(const Mesh& mesh, Index face) {
  return position_of(mesh, {face, {1.0 / 3, 1.0 / 3, 1.0 / 3}});
}

/// Marks the edges between faces of different kinds.
std::vector<std::uint8_t> borders_of(const Mesh& mesh, std::span<const Index> kinds) {
  std::vector<std::uint8_t> seam(mesh.twin.size());
  for (Index side = 0; side < seam.size(); ++side)
    seam[side] = mesh.twin[side] != none && kinds[side / 3] != kinds[mesh.twin[side] / 3] ? 1 : 0;
  return seam;
}

bool has_vertex_at(const Remesh& mesh, const Vec3& point) {
  return std::any_of(mesh.positions.begin(), mesh.positions.end(),
                     [&](const Vec3& p) { return norm(p - point) < 1e-8; });
}

/// A closed cylinder as CAD programs write it: slivers from end to end, and fans from a vertex of each rim.
shapes::Model rod(Index around, double length) {
  shapes::Model model;
  for (Index i = 0; i < 2 * around; ++i) {
    const Vec2 at = direction(2 * pi * i / around);
    model.positions.push_back({at[0], at[1], i < around ? 0 : length});
  }
  for (Index i = 0; i < around; ++i) {
    const Index j = (i + 1) % around;
    model.triangles.insert(model.triangles.end(), {{i, j, around + j}, {i, around + j, around + i}});
    if (i > 0 && j > 0)
      model.triangles.insert(model.triangles.end(), {{0, j, i}, {around, around + i, around + j}});
  }
  return model;
}

class Resample : public testing::TestWithParam<Method> {
 protected:
  static Resampled run(const Source& source, std::size_t faces) {
    return resample(GetParam(), source, faces);
  }
};

std::string name_of(const testing::TestParamInfo<Method>& test) {
  return std::array{"Simplify", "Even", "Curvature"}[static_cast<int>(test.param)];
}

INSTANTIATE_TEST_SUITE_P(Each, Resample, testing::Values(Method::simplify, Method::even, Method::curvature),
                         name_of);

TEST_P(Resample, KeepsATorus) {
  const shapes::Model torus = shapes::torus(80, 40);
  const shapes::Model result = model_of(run({torus.mesh()}, 1000).mesh);
  EXPECT_EQ(result.triangles.size(), 1000);
  EXPECT_EQ(result.positions.size(), 500);
  EXPECT_EQ(topology_of(result), (Topology{{1, 0}}));
  EXPECT_NEAR(enclosed_volume(result) / enclosed_volume(torus), 1,
              GetParam() == Method::simplify ? 0.005 : 0.05);
  EXPECT_LT(hausdorff_pct(result, torus), 0.8);
  EXPECT_GT(least_angles(result)[0], GetParam() == Method::simplify ? 8 : 28);
}

TEST_P(Resample, KeepsTheOutlineOfAFlatSheetAndFlipsNothing) {
  const shapes::Model sheet = shapes::sheet(
      30, 30,
      [](double s, double t) {
        return Vec3{s, t, 0};
      },
      [](int i, int j) { return (i < 15 || j < 15) && (i / 5 != 1 || j / 5 != 1); });
  const shapes::Model result = model_of(run({sheet.mesh()}, 60).mesh);
  const Mesh mesh = result.mesh();
  EXPECT_LE(result.triangles.size(), 60);
  EXPECT_EQ(topology_of(result), (Topology{{0, 2}}));
  EXPECT_NEAR(surface_area(mesh), 0.75 - 1.0 / 36, 1e-12);
  for (Index face = 0; face < result.triangles.size(); ++face) EXPECT_GT(mesh.normal(face)[2], 0);
  EXPECT_GT(least_angles(result)[0], 12);
}

TEST_P(Resample, SeamsKeepTheirCourseEndsAndJunctions) {
  const shapes::Model sphere = shapes::sphere(16);
  const Mesh mesh = sphere.mesh();
  // The equator, and the user's own seam from there to the pole.
  std::vector<std::uint8_t> seam(mesh.twin.size());
  std::vector<std::uint8_t> own(mesh.twin.size());
  const auto on_equator = [](const Vec3& p) { return std::abs(p[2]) < 1e-9; };
  const auto on_meridian = [](const Vec3& p) {
    return std::abs(p[1]) < 1e-9 && p[0] > -1e-9 && p[2] > -1e-9;
  };
  for (Index side = 0; side < seam.size(); ++side) {
    own[side] = on_meridian(mesh.corner(side)) && on_meridian(mesh.corner(next_side(side)));
    seam[side] =
        own[side] != 0 || (on_equator(mesh.corner(side)) && on_equator(mesh.corner(next_side(side))));
  }
  const Resampled result = run({mesh, seam, own}, 300);
  const shapes::Model model = model_of(result.mesh);
  EXPECT_EQ(topology_of(model, result.seam), (Topology{{0, 1}, {0, 1}}));
  EXPECT_TRUE(has_vertex_at(result.mesh, {0, 0, 1}) && has_vertex_at(result.mesh, {1, 0, 0}));
  const Mesh coarse = model.mesh();
  Vec2 lengths{};
  for (Index side = 0; side < result.seam.size(); ++side) {
    ASSERT_EQ(result.seam[side], result.seam[coarse.twin[side]]);
    if (result.seam[side] == 0) continue;
    EXPECT_TRUE((result.own_seam[side] != 0 ? on_meridian : +on_equator)(coarse.corner(side)));
    lengths[result.own_seam[side]] += coarse.length(side) / 2;
  }
  EXPECT_NEAR(lengths[0], 2 * pi, 0.1);
  EXPECT_NEAR(lengths[1], pi / 2, 0.03);
}

TEST_P(Resample, ATextureThatWrapsRoundATubeStaysInPlace) {
  const shapes::Model tube = shapes::tube(64, 24, 2, [](double h) { return 1 + 0.2 * std::sin(5 * h); });
  const Mesh mesh = tube.mesh();
  const auto uv_at = [](const Vec3& p, const Vec3& centre) {
    const Vec2 middle{centre[0], centre[1]};
    return Vec2{(turn({1, 0}, middle) + turn(middle, {p[0], p[1]})) / (2 * pi), p[2] / 2};
  };
  std::vector<Vec2> uv;
  for (Index c = 0; c < mesh.twin.size(); ++c) uv.push_back(uv_at(mesh.corner(c), centre_of(mesh, c / 3)));
  const Resampled result = run({.mesh = mesh, .uv = uv}, 300);
  EXPECT_THAT(result.given_up, IsEmpty());
  const shapes::Model model = model_of(result.mesh);
  const Mesh coarse = model.mesh();
  double torn = 0;
  for (Index c = 0; c < result.uv.size(); ++c) {
    EXPECT_LT(norm(result.uv[c] - uv_at(coarse.corner(c), centre_of(coarse, c / 3))), 0.01);
    if (coarse.twin[c] != none && result.uv[c] != result.uv[next_side(coarse.twin[c])])
      torn += std::abs(coarse.corner(c)[2] - coarse.corner(next_side(c))[2]) *
              (std::abs(coarse.corner(next_side(c))[1]) < 0.01 ? 1 : 0);
  }
  EXPECT_NEAR(torn, 4, 0.1);  // Both sides of one seam, from end to end.
}

TEST_P(Resample, MaterialsKeepTheirAreasAndColoursTheirValues) {
  const shapes::Model sheet = shapes::sheet(24, 24, [](double s, double t) { return Vec3{s, t, 0}; });
  const Mesh mesh = sheet.mesh();
  const auto material_at = [](const Vec3& p) { return std::abs(p[0] - 0.5) < 0.25 && p[1] < 0.75 ? 1U : 0U; };
  std::vector<Index> material;
  std::vector<Colour> colour;
  for (Index face = 0; face < sheet.triangles.size(); ++face)
    material.push_back(material_at(centre_of(mesh, face)));
  for (Index c = 0; c < mesh.twin.size(); ++c) colour.push_back({mesh.corner(c)[0], mesh.corner(c)[1], 0, 1});
  const Resampled result = run({.mesh = mesh, .colour = colour, .material = material}, 40);
  const shapes::Model model = model_of(result.mesh);
  const Mesh coarse = model.mesh();
  double area = 0;
  for (Index c = 0; c < result.colour.size(); ++c) {
    area += material[result.mesh.parents[c / 3]] * coarse.area(c / 3) / 3;
    EXPECT_LT(norm(result.colour[c] - Colour{coarse.corner(c)[0], coarse.corner(c)[1], 0, 1}), 1e-8);
    EXPECT_LT(
        norm(position_of(mesh, {result.mesh.parents[c / 3], result.mesh.weights[c]}) - coarse.corner(c)),
        1e-9);
  }
  EXPECT_NEAR(area, 0.375, 1e-12);
}

TEST_P(Resample, GivesUpOnlyTheBordersThatBlockTheCount) {
  const shapes::Model sphere = shapes::sphere(8);
  const Mesh mesh = sphere.mesh();
  std::vector<Index> material;
  std::vector<Vec2> uv;  // Each face is an island.
  for (Index face = 0; face < sphere.triangles.size(); ++face) {
    material.push_back(centre_of(mesh, face)[2] > 0 ? 1 : 0);
    uv.insert(uv.end(), {{2.0 * face, 0}, {2.0 * face + 1, 0}, {2.0 * face, 1}});
  }
  const Resampled result = run({.mesh = mesh, .uv = uv, .material = material}, 100);
  EXPECT_EQ(result.mesh.triangles.size(), 100);
  EXPECT_THAT(result.given_up, ElementsAre("texture seams"));
  for (Index c = 0; c < result.uv.size(); ++c) {
    const Index parent = result.mesh.parents[c / 3];
    EXPECT_NEAR(result.uv[c][0], 2.0 * parent + 0.5, 0.5 + 1e-9);
    EXPECT_GT(result.mesh.positions[tail(result.mesh.triangles, c)][2] * (material[parent] == 1 ? 1 : -1),
              -0.02);
  }
}

TEST_P(Resample, StopsWhereTheTopologyDoes) {
  const shapes::Model model = shapes::joined(shapes::sphere(4), shapes::torus(12, 8), {9, 0, 0});
  const shapes::Model result = model_of(run({model.mesh()}, 1).mesh);
  EXPECT_EQ(topology_of(result), topology_of(model));
  EXPECT_LT(result.triangles.size(), model.triangles.size() / 2);
}

TEST_P(Resample, DependsNeitherOnScaleAndPlaceNorOnThreads) {
  const shapes::Model model = shapes::shaken(shapes::urchin(12), 1, {0.002, 0.002, 0.002});
  const Resampled plain = run({model.mesh()}, 400);
  for (const double scale : {1e-6, 1e6}) {
    shapes::Model moved = model;
    for (Vec3& p : moved.positions) p = scale * (p + Vec3{1e4, -2e4, 0});
    EXPECT_EQ(run({moved.mesh()}, 400).mesh.triangles, plain.mesh.triangles);
  }
  tbb::task_arena(1).execute(
      [&] { EXPECT_EQ(run({model.mesh()}, 400).mesh.positions, plain.mesh.positions); });
}

TEST_P(Resample, RefusesFacesThatDisagreeAndNamesThePlace) {
  shapes::Model cube = shapes::cube();
  std::swap(cube.triangles[0][0], cube.triangles[0][1]);
  EXPECT_THAT([&] { run({cube.mesh()}, 6); }, ThrowsMessage<Refused>(testing::AllOf(
                                                  HasSubstr("between vertices"), HasSubstr("prepare.mend"))));
}

TEST_P(Resample, AnySurfaceKeepsItsTopologyAndItsPieces) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    const auto pick = [](int low, int high) {
      return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
    };
    std::mt19937 random(pick(0, 1000000));
    const auto missing = static_cast<unsigned>(std::pow(pick(0, 3), 3));
    shapes::Model model =
        pick(0, 1) == 0 ? shapes::urchin(pick(2, 5)) : shapes::torus(pick(6, 16), pick(4, 8));
    model = shapes::without_faces(shapes::shaken(model, random(), {0.03, 0.03, 0.03}),
                                  [&](const Vec3&) { return random() % 100 < missing; });
    model.positions.push_back({1e9, 0, 0});
    if (pick(0, 3) == 0) model.positions[model.triangles[0][0]] = model.positions[model.triangles[0][1]];
    std::vector<Index> kinds;
    for (const Triangle& t : model.triangles)
      kinds.push_back(model.positions[t[0]][0] + model.positions[t[1]][1] > 0 ? 1 : 0);
    const std::vector<std::uint8_t> seam = borders_of(model.mesh(), kinds);
    const Resampled result = run({model.mesh(), seam}, pick(1, 200));
    const shapes::Model coarse = model_of(result.mesh);
    RC_ASSERT(topology_of(coarse) == topology_of(model));
    RC_ASSERT(topology_of(coarse, result.seam) == topology_of(model, seam));
    std::vector<Index> new_kinds;
    for (const Index parent : result.mesh.parents) new_kinds.push_back(kinds[parent]);
    RC_ASSERT(borders_of(coarse.mesh(), new_kinds) == result.seam);
    for (const Vec3& p : coarse.positions) RC_ASSERT(norm(p) < 10);
  }));
}

TEST(Simplify, FindsTheCubeInItsSubdivision) {
  const shapes::Model cube = shapes::disguised(shapes::cube(), 3, 1);
  const Remesh result = simplify({model_of(subdivide(cube.mesh(), {4})).mesh()}, {12}).mesh;
  EXPECT_EQ(result.triangles.size(), 12);
  for (const Vec3& corner : cube.positions) EXPECT_TRUE(has_vertex_at(result, corner));
}

TEST(Simplify, ComesCloserToASphereThanAnyMeshInsideIt) {
  // The centre of an equilateral face with its corners on the unit sphere lies side^2 / 6 below it.
  const shapes::Model sphere = shapes::sphere(40);
  const double squared_side = 4 * pi / 500 * 4 / std::sqrt(3.0);
  const shapes::Model result = model_of(simplify({sphere.mesh()}, {500}).mesh);
  const double rms = measure_distance(result.mesh(), sphere.mesh()).at("rms_pct") / 100 * std::sqrt(12.0);
  EXPECT_LT(rms, squared_side / 6 / 3);
}

TEST(Remesh, ACubeKeepsItsShapeAndGetsTheEdgeLength) {
  const shapes::Model cube = shapes::cube();
  const double length = cube.mesh().bounds().size()[0] / 11;
  const shapes::Model result = model_of(remesh({cube.mesh()}, {.edge_length = length}).mesh);
  const Mesh mesh = result.mesh();
  EXPECT_NEAR(enclosed_volume(result) / enclosed_volume(cube), 1, 1e-12);
  EXPECT_NEAR(surface_area(mesh) / surface_area(cube.mesh()), 1, 1e-12);
  double sum = 0;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    EXPECT_NEAR(mesh.length(side) / length, 1, 0.5);
    sum += mesh.length(side);
  }
  EXPECT_NEAR(sum / static_cast<double>(mesh.twin.size()) / length, 1, 0.03);
  EXPECT_GT(least_angles(result)[0], 28);
}

TEST(Remesh, TakesLongSliversApart) {
  const shapes::Model model = rod(300, 30);
  const Resampled result = remesh({model.mesh()}, {4000});
  const shapes::Model even = model_of(result.mesh);
  EXPECT_EQ(even.triangles.size(), 4000);
  EXPECT_GT(least_angles(even)[0], 25);
  EXPECT_NEAR(enclosed_volume(even) / enclosed_volume(model), 0.99, 0.01);
  for (Index v = 0; v < even.positions.size(); ++v)
    ASSERT_LT(norm(position_of(model.mesh(), result.feet[v]) - even.positions[v]), 1e-12);
}

TEST(Remesh, KeepsATipThatHasNoCrease) {
  shapes::Model cone = shapes::cap(12, pi / 2);
  for (Vec3& p : cone.positions) p[2] = 1 - std::hypot(p[0], p[1]);
  EXPECT_TRUE(has_vertex_at(remesh({cone.mesh()}, {200}).mesh, {0, 0, 1}));
}

TEST(Remesh, TheRoughnessOfAScanIsNoCrease) {
  const shapes::Model rough = shapes::shaken(shapes::sphere(60), 1, {0.005, 0.005, 0.005});
  const shapes::Model result = model_of(remesh({rough.mesh()}, {500}).mesh);
  EXPECT_EQ(result.triangles.size(), 500);
  EXPECT_GT(least_angles(result)[5], 25);
}

TEST(Remesh, EndsOnASurfaceThatFoldsOverItself) {
  const shapes::Model crumpled = shapes::shaken(shapes::sphere(3), 1, {0.8, 0.8, 0.8});
  for (const double angle : {0.7, pi}) {
    const shapes::Model result = model_of(remesh({crumpled.mesh()}, {2000, {}, Sizing::even, angle}).mesh);
    EXPECT_EQ(topology_of(result), (Topology{{0, 0}}));
    EXPECT_LE(result.triangles.size(), 2000);
  }
}

TEST(Remesh, CurvatureDrawsTheFaces) {
  shapes::Model model = shapes::sphere(30);
  for (Vec3& p : model.positions) p[2] *= 0.2;
  const auto error = [&](Sizing sizing) {
    return hausdorff_pct(model_of(remesh({model.mesh()}, {1500, {}, sizing, pi}).mesh), model);
  };
  EXPECT_LT(error(Sizing::curvature), 0.7 * error(Sizing::even));
}

TEST(Remesh, TooManyFacesAreRefused) {
  EXPECT_THAT([] { remesh({shapes::cube().mesh()}, {.edge_length = 1e-9}); },
              ThrowsMessage<Refused>(HasSubstr("mm or more")));
}

TEST(ClosestPoints, AgreeWithDenseSamples) {
  const shapes::Model model = shapes::urchin(3);
  const Mesh mesh = model.mesh();
  const ClosestPoints closest(mesh);
  const std::vector<Foot> samples = spread_samples(mesh, 20000);
  for (const Vec3& point : shapes::shaken(shapes::sphere(3), 1, {1, 1, 1}).positions) {
    const Nearest found = closest.nearest(point, 0);
    const double distance = norm(position_of(mesh, found.foot) - point);
    EXPECT_NEAR(distance * distance, found.squared_distance, 1e-12);
    for (const Foot& sample : samples) ASSERT_LE(distance, norm(position_of(mesh, sample) - point) + 1e-12);
  }
}

TEST(EdgeQueue, GivesEachEdgeOnceByItsLatestCost) {
  constexpr Index count = 200;
  EdgeQueue queue(count);
  std::map<Index, double> costs;
  std::mt19937 random(1);
  for (int step = 0; step < 2000; ++step) {
    const Index edge = random() % count;
    if (random() % 4 == 0) {
      queue.erase(edge);
      costs.erase(edge);
    } else {
      queue.set(edge, costs[edge] = static_cast<double>(random() % 50));
    }
  }
  std::vector<std::pair<double, Index>> wanted;
  for (const auto& [edge, cost] : costs) wanted.emplace_back(cost, edge);
  std::sort(wanted.begin(), wanted.end());
  std::vector<std::pair<double, Index>> given;
  for (; !queue.empty(); queue.erase(queue.top().edge))
    given.emplace_back(queue.top().cost, queue.top().edge);
  EXPECT_EQ(given, wanted);
}

}  // namespace
}  // namespace seamline
