// What simplifying keeps beyond the distance: clearance, walls, likenesses and colours.
#include <rapidcheck.h>

#include <tbb/task_arena.h>

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "common/crossing.h"
#include "edit/work_mesh.h"
#include "support/resampling.h"

namespace seamline {
namespace {

shapes::Model stretched(shapes::Model model, const Vec3& factors) {
  for (Vec3& p : model.positions) p = {factors[0] * p[0], factors[1] * p[1], factors[2] * p[2]};
  return model;
}

shapes::Model ball_of(int cells, double radius) {
  return stretched(shapes::sphere(cells), {radius, radius, radius});
}

std::size_t crossings_in(const shapes::Model& model) {
  return crossing_faces(model.mesh(), 1e-6 * norm(model.mesh().bounds().size())).size();
}

/// How often the surface winds round a point.
long windings(const shapes::Model& model, const Vec3& point) {
  double sum = 0;
  for (const Triangle& t : model.triangles) {
    const auto way = [&](int k) { return unit(model.positions[t[k]] - point); };
    sum += std::atan2(dot(way(0), cross(way(1), way(2))),
                      1 + dot(way(0), way(1)) + dot(way(1), way(2)) + dot(way(2), way(0)));
  }
  return std::lround(sum / (2 * pi));
}

int some_number(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

Motion mirror_in_x() { return mirror_in({1, 0, 0}, {}); }

/// A box about the origin whose edges are rounded in 2 `steps` facets.
shapes::Model rounded_box(const Vec3& half, double radius, int steps) {
  const int cells = 2 * steps + 1;
  shapes::Model model;
  for (int side = 0; side < 6; ++side) {
    const auto at = [&](double s, double t) {
      const double sign = side < 3 ? 1 : -1;
      Vec3 inner{};
      Vec3 way{};
      inner[side % 3] = way[side % 3] = sign;
      for (const auto& [k, share] :
           {std::pair((side + 1) % 3, side < 3 ? s : 1 - s), std::pair((side + 2) % 3, t)}) {
        const double from_middle = (share - 0.5) * cells;
        inner[k] = std::copysign(1, from_middle);
        way[k] = inner[k] * std::tan(pi / 4 * (std::abs(from_middle) - 0.5) / steps);
      }
      for (int k = 0; k < 3; ++k) inner[k] *= half[k] - radius;
      return inner + radius * unit(way);
    };
    model = shapes::joined(model, shapes::sheet(cells, cells, at), {});
  }
  return shapes::welded(model);
}

/// About the z axis, with a fan on each disc, and rims that are bevelled in `steps` facets.
shapes::Model bevelled_wheel(int sides, int steps) {
  std::vector<Vec2> profile{{0, -7}};
  for (int i = 0; i <= steps; ++i)
    profile.push_back(Vec2{18, -5} + 2.0 * direction(pi / 2 * (i - steps) / steps));
  for (int i = steps + 1; i >= 0; --i) profile.push_back({profile[i][0], -profile[i][1]});
  const int rows = 2 * steps + 3;
  shapes::Model wheel = shapes::welded(shapes::sheet(sides, rows, [&](double s, double t) {
    const auto [radius, z] = profile[std::lround(rows * t)];
    return Vec3{radius * std::cos(2 * pi * s), radius * std::sin(2 * pi * s), z};
  }));
  std::erase_if(wheel.triangles,
                [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
  return wheel;
}

std::size_t facets_of(const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  std::vector<std::uint8_t> folds;
  for (Index side = 0; side < mesh.twin.size(); ++side)
    folds.push_back(mesh.twin[side] == none || is_fold(mesh, side));
  return label_pieces(mesh.twin, folds).count;
}

/// Of the folds: the share whose image under `move` is a fold of `other`.
template <class Move>
double matched_folds(const shapes::Model& model, const shapes::Model& other, const Move& move) {
  const auto folds_of = [](const Mesh& mesh) {
    std::vector<std::array<Vec3, 2>> folds;
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (mesh.twin[side] != none && is_fold(mesh, side))
        folds.push_back({mesh.corner(side), mesh.corner(next_side(side))});
    }
    return folds;
  };
  const auto own = folds_of(model.mesh());
  const auto theirs = folds_of(other.mesh());
  const double near = 1e-3 * norm(model.mesh().bounds().size());
  const auto matched = std::ranges::count_if(own, [&](const auto& fold) {
    return std::ranges::any_of(theirs, [&](const auto& image) {
      return norm(move(fold[0]) - image[0]) < near && norm(move(fold[1]) - image[1]) < near;
    });
  });
  return static_cast<double>(matched) / static_cast<double>(own.size());
}

/// An egg that mirrors in x = 0, on triangles that do not.
shapes::Model lopsided_egg(int cells) {
  shapes::Model egg = shapes::sphere(cells);
  for (Vec3& p : egg.positions) {
    p = times(turn_about(unit(Vec3{1, 2, 3}), 0.7), p);
    p = {0.8 * p[0] * (1 + 0.2 * p[1]), 1.2 * p[1], p[2] + 0.3 * p[1] * p[1]};
  }
  return egg;
}

TEST(SimplifyClearance, CloseShellsAndThinWallsNeverCross) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    shapes::Model model = shapes::joined(shapes::sphere(3), ball_of(some_number(3, 4), 1.12), {0, 0, 0});
    if (some_number(0, 1) == 0) model = stretched(shapes::sphere(4), {1, 1, 0.04});
    for (Vec3& p : model.positions) p[2] += 0.2 * p[0] * p[0];
    model = shapes::disguised(model, some_number(0, 1000), 1);
    RC_PRE(crossings_in(model) == 0);
    RC_ASSERT(crossings_in(model_of(simplify({model.mesh()}, {std::size_t(some_number(16, 80))}).mesh)) ==
              0U);
  }));
}

TEST(SimplifyClearance, ASpeckInAHollowIsNotSwallowed) {
  shapes::Model body = shapes::sphere(12);
  for (Vec3& p : body.positions) p = (p[2] > 0.99 ? 0.95 : 1) * p;
  const Vec3 place{0, 0, 0.96};
  const shapes::Model model = shapes::joined(body, ball_of(1, 0.002), place);
  shapes::Model result = model_of(simplify({model.mesh()}, {100}).mesh);
  EXPECT_LE(result.triangles.size(), 100);
  result = shapes::without_faces(result, [&](const Vec3& centre) { return norm(centre - place) < 0.005; });
  EXPECT_EQ(topology_of(result), (Topology{{0, 0}}));
  EXPECT_EQ(windings(result, place), 0);
}

TEST(SimplifyClearance, PartsThatCameCrossingStillLoseTheirFaces) {
  const shapes::Model model = shapes::joined(shapes::sphere(12), shapes::sphere(12), {0.7, 0.2, 0.1});
  const shapes::Model result = model_of(simplify({model.mesh()}, {120}).mesh);
  EXPECT_EQ(result.triangles.size(), 120);
  EXPECT_LT(hausdorff_pct(result, model), 3);
}

TEST(SimplifyClearance, ASheetStaysOnTheBodyThatItStandsOn) {
  const shapes::Model body = shapes::sphere(16);
  // Its foot has the vertices of a quarter of the body's equator.
  std::vector<Vec3> foot;
  std::ranges::copy_if(body.positions, std::back_inserter(foot),
                       [](const Vec3& p) { return std::abs(p[2]) < 1e-9 && p[0] > std::abs(p[1]) - 1e-9; });
  std::ranges::sort(foot, {}, [](const Vec3& p) { return p[1]; });
  const auto fin = shapes::sheet(16, 6, [&](double s, double t) {
    return (1 + 0.6 * t) * foot[std::lround(16 * s)] + Vec3{0, 0, 0.2 * t * t};
  });
  const shapes::Model result = model_of(simplify({shapes::joined(body, fin, {}).mesh()}, {300}).mesh);
  EXPECT_LE(result.triangles.size(), 300);
  EXPECT_EQ(crossings_in(result), 0);
  const Mesh mesh = result.mesh();
  const DisjointSets::Labels shells = label_pieces(mesh.twin, {});
  shapes::Model new_body{result.positions};
  for (Index face = 0; face < shells.of.size(); ++face) {
    if (shells.of[face] == 0) new_body.triangles.push_back(result.triangles[face]);
  }
  const ClosestPoints closest(new_body.mesh());
  for (const Vec3& p : foot) EXPECT_LT(closest.nearest(p).squared_distance, 0.02 * 0.02);
}

TEST(SimplifyWalls, ANarrowBevelBecomesASharpEdge) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    const Vec3 half{100, 1.0 * some_number(30, 90), 1.0 * some_number(30, 60)};
    const shapes::Model box = shapes::disguised(rounded_box(half, 0.5 * some_number(1, 6), some_number(1, 3)),
                                                some_number(0, 1000), 1);
    const shapes::Model result = model_of(simplify({box.mesh()}, {std::size_t(some_number(12, 100))}).mesh);
    RC_ASSERT(facets_of(result) == 6U);
    RC_ASSERT(std::abs(enclosed_volume(result) / (8 * half[0] * half[1] * half[2]) - 1) < 1e-6);
  }));
}

TEST(SimplifyWalls, AWideRoundingStaysRound) {
  const shapes::Model box = rounded_box({100, 60, 50}, 25, 5);
  const shapes::Model result = model_of(simplify({box.mesh()}, {300}).mesh);
  EXPECT_LT(hausdorff_pct(result, box), 0.5);
  EXPECT_LT(norm(result.mesh().bounds().size() - Vec3{200, 120, 100}), 1);
}

TEST(SimplifyWalls, EqualWheelsBecomeEqualRegularPrisms) {
  for (const auto& [given, steps] : {std::pair(20, 1), {40, 1}, {96, 1}, {24, 3}, {64, 4}}) {
    SCOPED_TRACE(given);
    const shapes::Model wheel = bevelled_wheel(given, steps);
    const shapes::Model cart = shapes::joined(
        shapes::joined(rounded_box({100, 40, 40}, 3, 2), wheel, {-60, 0, 50}), wheel, {45, 9, 50});
    const shapes::Model result = model_of(simplify({cart.mesh()}, {110}).mesh);
    const auto part = [&](double x) {
      return shapes::without_faces(result,
                                   [&](const Vec3& c) { return c[2] < 41 || std::abs(c[0] - x) > 25; });
    };
    const shapes::Model rear = part(-60);
    const std::size_t sides = facets_of(rear) - 2;
    EXPECT_GE(sides, 10);
    EXPECT_EQ(facets_of(result), 6 + 2 * (sides + 2));
    EXPECT_EQ(matched_folds(rear, part(45), [](const Vec3& p) { return p + Vec3{105, 9, 0}; }), 1);
    const auto n = static_cast<double>(sides);
    EXPECT_NEAR(enclosed_volume(rear) / (14 * n * 200 * std::sin(2 * pi / n)), 1, 1e-3);
  }
}

TEST(SimplifyWalls, ADentInAWheelDoesNotCrumpleTheRestOfItsStrip) {
  shapes::Model wheel = bevelled_wheel(48, 1);
  for (Vec3& p : wheel.positions) p[0] -= p[0] > 19.99 && p[2] > 0 ? 0.5 : 0;
  const shapes::Model cart = shapes::joined(rounded_box({100, 40, 40}, 3, 1), wheel, {0, 0, 50});
  const shapes::Model far_side =
      shapes::without_faces(model_of(simplify({cart.mesh()}, {70}).mesh),
                            [](const Vec3& c) { return c[2] < 43.1 || c[2] > 56.9 || c[0] > 0; });
  const Mesh mesh = far_side.mesh();
  EXPECT_GE(far_side.triangles.size(), 8);
  for (Index face = 0; face < far_side.triangles.size(); ++face)
    EXPECT_NEAR(unit(mesh.normal(face))[2], 0, 1e-4);
}

TEST(SimplifyMirror, FacetsMirrorWhetherTheTrianglesDoOrNot) {
  for (const shapes::Model& model : {stretched(shapes::sphere(12), {1, 2, 0.7}), lopsided_egg(14)}) {
    const auto facets = [&](std::optional<Motion> mirror) {
      return model_of(simplify({.mesh = model.mesh(), .mirror = mirror}, {200}).mesh);
    };
    const shapes::Model result = facets(mirror_in_x());
    EXPECT_EQ(matched_folds(result, result, mirror_in_x()), 1);
    EXPECT_EQ(topology_of(result), (Topology{{0, 0}}));
    EXPECT_LT(hausdorff_pct(result, model), 1.2);
    const shapes::Model plain = facets({});
    EXPECT_LT(matched_folds(plain, plain, mirror_in_x()), 0.8);
  }
}

TEST(SimplifyMirror, WhatIsOnOneSideOnlyIsNeitherLostNorMirrored) {
  shapes::Model model = lopsided_egg(20);
  for (Vec3& p : model.positions) p[0] += std::max(0.0, 0.4 - 2 * norm(p - Vec3{0.8, 0, 0}));
  const Mesh mesh = model.mesh();
  std::vector<Index> material;
  for (Index face = 0; face < model.triangles.size(); ++face)
    material.push_back(norm(mesh.centre(face) - Vec3{-0.5, 0, 0.8}) < 0.3 ? 1 : 0);
  const Source source{.mesh = mesh, .material = material, .mirror = mirror_in_x()};
  const Resampled made = simplify(source, {400});
  const shapes::Model result = model_of(made.mesh);
  EXPECT_LT(hausdorff_pct(result, model), 1.2);
  EXPECT_GT(matched_folds(result, result, mirror_in_x()), 0.6);
  const Mesh coarse = result.mesh();
  double area = 0;
  for (Index face = 0; face < result.triangles.size(); ++face) {
    if (material[made.mesh.parents[face]] == 0) continue;
    area += coarse.area(face);
    EXPECT_LT(coarse.centre(face)[0], 0);
  }
  EXPECT_NEAR(area, pi * 0.3 * 0.3, 0.05);
  tbb::task_arena(1).execute([&] { EXPECT_EQ(simplify(source, {400}).mesh.positions, made.mesh.positions); });
}

TEST(SimplifyMirror, AReflectedHalfKeepsItsOwnColours) {
  const shapes::Model model = lopsided_egg(14);
  const Mesh mesh = model.mesh();
  std::vector<Colour> colour;
  for (Index c = 0; c < mesh.twin.size(); ++c) colour.push_back({0.5 + 0.5 * mesh.corner(c)[0], 0, 0, 1});
  const Resampled made = simplify({.mesh = mesh, .colour = colour, .mirror = mirror_in_x()}, {200});
  const shapes::Model result = model_of(made.mesh);
  EXPECT_EQ(matched_folds(result, result, mirror_in_x()), 1);
  const Mesh coarse = result.mesh();
  for (Index c = 0; c < made.colour.size(); ++c) {
    EXPECT_NEAR(made.colour[c][0], 0.5 + 0.5 * coarse.corner(c)[0], 0.02);
    EXPECT_LT(norm(mesh.centre(made.mesh.parents[c / 3]) - coarse.centre(c / 3)), 0.2);
  }
}

TEST(SimplifyMirror, AnySurfaceKeepsItsTopologyAndGainsNoCrossing) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    const std::array models{shapes::urchin(3), shapes::torus(10, 6),           bevelled_wheel(12, 1),
                            lopsided_egg(4),   rounded_box({1, 2, 1}, 0.1, 1), shapes::cap(4, 2)};
    const Vec3 noise = Box<3>::filled(0.004 * some_number(0, 1));
    const int hole = some_number(0, 3);
    const shapes::Model model =
        shapes::without_faces(shapes::shaken(models[some_number(0, 5)], 1, noise),
                              [&](const Vec3& c) { return hole < 2 && unit(c)[hole] > 0.8; });
    const shapes::Model result = model_of(
        simplify({.mesh = model.mesh(), .mirror = mirror_in_x()}, {std::size_t(some_number(4, 90))}).mesh);
    RC_ASSERT(topology_of(result) == topology_of(model));
    RC_ASSERT(crossings_in(result) == 0U);
  }));
}

TEST(SimplifyColours, OnlyTheSeamsOfAPaletteThatShowHoldFaces) {
  const shapes::Model sphere = shapes::sphere(12);
  const Mesh mesh = sphere.mesh();
  // Eight swatches side by side, each darker upwards. Every face is an island in the second or the seventh.
  const ImageLookup image = [](Index, const Vec2& uv) {
    return Colour{std::floor(8 * uv[0]) / 8, 1 - uv[1] / 2, 0, 1};
  };
  std::vector<Vec2> uv;
  for (Index face = 0; face < sphere.triangles.size(); ++face) {
    const Vec2 start{mesh.centre(face)[2] > 0 ? 0.15 : 0.8, 0.1 * (face % 7)};
    uv.insert(uv.end(), {start, start + Vec2{0.05, 0}, start + Vec2{0, 0.05}});
  }
  const Resampled result = simplify({.mesh = mesh, .uv = uv, .image = image}, {150});
  EXPECT_EQ(result.mesh.triangles.size(), 150);
  EXPECT_THAT(result.given_up, testing::IsEmpty());
  EXPECT_TRUE(result.keeps_colours);
  const Mesh coarse{result.mesh.positions, result.mesh.triangles};
  for (Index c = 0; c < result.uv.size(); ++c) {
    const bool is_above = coarse.centre(c / 3)[2] > 0;
    EXPECT_EQ(std::floor(8 * result.uv[c][0]), is_above ? 1 : 6);
    EXPECT_GT(coarse.corner(c)[2] * (is_above ? 1 : -1), -0.02);
  }
}

TEST(SimplifyColours, APictureIsNoSwatch) {
  const shapes::Model sheet = shapes::flat_sheet(2, 2);
  const Mesh mesh = sheet.mesh();
  std::vector<Vec2> uv;
  for (Index c = 0; c < mesh.twin.size(); ++c)
    uv.push_back(1 / mesh.bounds().size()[0] * Vec2{mesh.corner(c)[0], mesh.corner(c)[1]});
  const auto with_spot = [&](double radius) {
    return find_swatches(mesh, uv, {}, [&](Index, const Vec2& at) {
      return Colour{at[0], norm(at - Vec2{0.3, 0.6}) < radius ? 1.0 : 0.0, 0, 1};
    });
  };
  EXPECT_THAT(with_spot(0), testing::Each(0));
  EXPECT_THAT(with_spot(0.03), testing::Each(none));
}

TEST(SimplifySpare, ACountThatNobodyAskedForGivesWayToTheShape) {
  shapes::Model beads;
  for (int i = 0; i < 6; ++i) beads = shapes::joined(beads, ball_of(8, 1 + 0.05 * i), {3.0 * i, 0, 0});
  const shapes::Model forced = model_of(simplify({beads.mesh()}, {60}).mesh);
  EXPECT_LE(forced.triangles.size(), 60);
  EXPECT_GT(hausdorff_pct(forced, beads), 1.5);
  const shapes::Model spared = model_of(simplify({beads.mesh()}, {.faces = 60, .spare = 1000}).mesh);
  EXPECT_LT(spared.triangles.size(), 500);
  EXPECT_LT(hausdorff_pct(spared, beads), 1);
}

TEST(WorkMesh, EditsCanBeTakenBack) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    WorkMesh work(shapes::cap(3, 1).mesh());
    for (Index h = 0; h < work.half_end(); ++h) {
      if (!work.has_face(h)) work.set_line(h, 0);
    }
    const auto state = [&] {
      std::vector<Index> all = Snapshot(work).halves;
      for (Index h = 0; h < work.half_end(); ++h) {
        all.insert(all.end(), {work.next(h), work.to(h), work.face(h), work.line(h),
                               work.first_out(work.to(h)), static_cast<Index>(work.degree(work.to(h)))});
      }
      return std::pair(all, Snapshot(work).positions);
    };
    const auto before = state();
    std::vector<WorkMesh::Memo> memos;
    for (int edit = 0; edit < 30; ++edit) {
      const Index h = some_number(0, static_cast<int>(work.half_end()) - 1);
      if (!work.has_half(h)) continue;
      memos.push_back(work.remember(h));
      if (edit % 3 == 0 && work.effect_of_flip(h)) work.flip(h);
      if (edit % 3 != 0 && work.may_collapse(h)) work.collapse(h, {1.0 * edit, 0, 0});
    }
    for (; !memos.empty(); memos.pop_back()) work.restore(memos.back());
    RC_ASSERT(state() == before);
  }));
}

}  // namespace
}  // namespace seamline
