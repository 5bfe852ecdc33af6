#include "cut/darts/darts.h"

#include <random>

#include "cut/darts/rejoin.h"
#include "flatten/spring/flatten.h"
#include "support/layouts.h"
#include "support/properties.h"

namespace seamline {
namespace {

Selection most_curved(std::size_t count) {
  Selection selection;
  selection.count = count;
  return selection;
}

Index vertex_of(const CuttingPaths& paths, Index mesh_vertex) {
  Index v = 0;
  while (paths.mesh_vertex(v) != mesh_vertex) ++v;
  return v;
}

double cut_length(const CuttingPaths& paths) {
  double length = 0;
  for (Index side = 0; side < paths.seam().size(); ++side)
    length += paths.seam()[side] * paths.surface().length(side) / 2;
  return length;
}

/// Marks the inner edges on which the coordinate `axis` has this value.
std::vector<std::uint8_t> seam_at(const Mesh& mesh, int axis, double value) {
  const auto lies_there = [&](Index corner) { return std::abs(mesh.corner(corner)[axis] - value) < 1e-9; };
  std::vector<std::uint8_t> seam;
  for (Index side = 0; side < mesh.twin.size(); ++side)
    seam.push_back(lies_there(side) && lies_there(next_side(side)) ? 1 : 0);
  return seam;
}

/// Per vertex of the mesh, by Bellman and Ford.
std::vector<double> distances_to_cuts(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  std::vector<double> distance(mesh.positions.size(), infinity);
  for (bool changed = true; std::exchange(changed, false);) {
    for (Index side = 0; side < seam.size(); ++side) {
      const bool open = seam[side] != 0 || mesh.twin[side] == none;
      const double reached = open ? 0 : distance[head(mesh.triangles, side)] + mesh.length(side);
      double& own = distance[tail(mesh.triangles, side)];
      changed = changed || reached < own;
      own = std::min(own, reached);
    }
  }
  return distance;
}

bool are_disks(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  return std::ranges::all_of(split_into_charts(mesh, seam), [](const Chart& chart) {
    return chart.genus() == 0 && chart.loops.size() == 1 && chart.loops[0].size() > 2;
  });
}

Darts paths_only(const shapes::Model& model, const Selection& selection) {
  DartOptions options;
  options.selection = selection;
  options.rounds = 0;
  return cut_darts(model.mesh(), {}, options);
}

std::vector<Vec2> by_springs(const Mesh& mesh, const std::vector<std::uint8_t>& seam) {
  SpringOptions options;
  options.starts = {[&] { return Bff(mesh, seam).flatten({}, {}).uv; }};
  return flatten_by_springs(mesh, seam, options).uv;
}

DartOptions with_springs(const Mesh& mesh, double max_strain) {
  DartOptions options;
  options.max_strain = max_strain;
  options.flatten = [mesh](const std::vector<std::uint8_t>& seam) { return by_springs(mesh, seam); };
  return options;
}

/// Flat, but for a peak at vertex (3, 5) and a lower one at (9, 5).
shapes::Model two_peaks() {
  shapes::Model model = shapes::flat_sheet(14, 10);
  model.positions[5 * 15 + 3][2] = 0.5;
  model.positions[5 * 15 + 9][2] = 0.4;
  return model;
}

shapes::Model saddle(int cells) {
  return shapes::sheet(cells, cells, [](double s, double t) {
    return Vec3{s, t, 3 * (s - 0.5) * (t - 0.5)};
  });
}

shapes::Model ragged(unsigned seed, int genus) {
  const int missing = pick(0, 3);
  std::mt19937 random(seed);
  const shapes::Model whole = genus == 0   ? shapes::urchin(pick(1, 5))
                              : genus == 1 ? shapes::torus(pick(4, 12), pick(4, 8))
                                           : shapes::pretzel(2);
  bool first = true;
  return shapes::without_faces(
      shapes::disguised(shapes::shaken(whole, seed, {0.03, 0.03, 0.03}), seed, std::pow(10, pick(-6, 6))),
      [&](const Vec3&) {
        return !std::exchange(first, false) && static_cast<int>(random() % 100) < missing * missing * missing;
      });
}

TEST(CuttingPaths, NearestGoesFirstAndTheNextEndsOnItsPath) {
  const shapes::Model model = shapes::flat_sheet(20, 20);
  CuttingPaths paths(model.mesh(), {});
  // From (8, 5) it is 5 to the boundary, but only one diagonal to the path from (7, 4).
  const std::vector<Index> wanted{vertex_of(paths, 5 * 21 + 8), vertex_of(paths, 4 * 21 + 7)};
  EXPECT_NEAR(paths.distance(wanted[0]), 5, 1e-3);
  paths.cut_nearest_first(wanted);
  EXPECT_NEAR(cut_length(paths), 4 + std::sqrt(2), 1e-12);
  EXPECT_EQ(paths.cut_edges(), 5U);
}

TEST(CuttingPaths, EdgeWithoutLengthEndsNothing) {
  shapes::Model model = shapes::flat_sheet(6, 6);
  model.positions[3 * 7 + 3] = model.positions[3 * 7 + 2];
  CuttingPaths paths(model.mesh(), {});
  paths.cut_from(vertex_of(paths, 3 * 7 + 3));
  EXPECT_NEAR(cut_length(paths), 2, 1e-6);
  EXPECT_TRUE(are_disks(model.mesh(), paths.seam()));
}

TEST(CuttingPaths, ClosedSurfaceOpensAtItsSharpestVertex) {
  shapes::Model model = shapes::sphere(4);
  model.positions[7] = 1.5 * model.positions[7];
  CuttingPaths paths(model.mesh(), {});
  EXPECT_EQ(cut_from_curved_vertices(paths, most_curved(1)).size(), 1U);
  EXPECT_EQ(paths.cut_edges(), 1U);
  const Index tip = vertex_of(paths, 7);
  EXPECT_FALSE(paths.is_inner(tip));
  for (const auto& step : paths.steps(tip)) EXPECT_LE(cut_length(paths), step.length);
  paths.cut_to_disks();
  EXPECT_TRUE(are_disks(model.mesh(), paths.seam()));
}

TEST(Selection, ThresholdIsAShareOfTheLargestCurvature) {
  Selection selection;
  selection.saddles = false;
  EXPECT_EQ(paths_only(two_peaks(), selection).selected, 1U);
  selection.threshold = 0.6;
  EXPECT_EQ(paths_only(two_peaks(), selection).selected, 2U);
  EXPECT_EQ(paths_only(two_peaks(), most_curved(5)).selected, 5U);
}

TEST(Selection, SaddlesCountUnlessTurnedOff) {
  Selection selection;
  selection.threshold = 0.8;
  EXPECT_GT(paths_only(saddle(8), selection).edges, 0U);
  selection.saddles = false;
  EXPECT_EQ(paths_only(saddle(8), selection).edges, 0U);
}

TEST(Selection, EvenCurvatureSelectsNothingUnlessAThresholdIsGiven) {
  const shapes::Model dome = shapes::cap(8, 1);
  Selection selection;
  EXPECT_EQ(paths_only(dome, selection).edges, 0U);
  selection.threshold = 0.8;
  EXPECT_GT(paths_only(dome, selection).selected, 100U);
}

TEST(Selection, DevelopableSurfaceHasNothingToSelect) {
  const shapes::Model sheet = shapes::disguised(shapes::flat_sheet(9, 7), 1, 1e-3);
  EXPECT_EQ(paths_only(sheet, {}).edges, 0U);
  EXPECT_EQ(paths_only(sheet, most_curved(10)).edges, 0U);
}

TEST(Darts, CubeWithAllCornersHasSevenCutsAndNoStretch) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    const shapes::Model cube = shapes::disguised(shapes::cube(), seed, 1);
    const Darts darts = paths_only(cube, most_curved(8));
    EXPECT_EQ(darts.edges, 7U);
    EXPECT_NEAR(darts.length, 7, 1e-9);
    const Measures measures =
        measure_layout(cube.mesh(), flatten_by_springs(cube.mesh(), darts.seam).uv, darts.seam);
    expect_one_valid_piece(measures);
    EXPECT_LT(measures.at("strain_max_pct"), 1e-7);
  }
}

TEST(Darts, LoopsAreJoinedWhereTheyAreNearest) {
  shapes::Model tube = shapes::tube(12, 4, 2, [](double) { return 1.0; });
  for (Vec3& p : tube.positions) p[2] *= 1 + 0.25 * p[0];
  const Darts darts = paths_only(tube, {});
  EXPECT_NEAR(darts.length, 1.5, 1e-9);
  EXPECT_TRUE(are_disks(tube.mesh(), darts.seam));
}

TEST(Darts, ConesGetAPath) {
  const shapes::Model model = shapes::flat_sheet(8, 8);
  std::vector<double> cones(model.positions.size());
  cones[4 * 9 + 3] = 1;
  DartOptions options;
  options.cones = cones;
  options.rounds = 0;
  EXPECT_NEAR(cut_darts(model.mesh(), {}, options).length, 3, 1e-12);
}

TEST(Darts, FlippedFaceGetsAPathFromItsNearestInnerVertex) {
  const shapes::Model model = shapes::flat_sheet(10, 10);
  const Mesh mesh = model.mesh();
  DartOptions options;
  options.flatten = [&](const std::vector<std::uint8_t>& seam) {
    std::vector<Vec2> uv;
    for (Index c = 0; c < seam.size(); ++c) uv.push_back({mesh.corner(c)[0], mesh.corner(c)[1]});
    constexpr Index face = 2 * (5 * 10 + 3);
    if (std::ranges::count(seam, 1) == 0) std::swap(uv[3 * face], uv[3 * face + 1]);
    return uv;
  };
  const Darts darts = cut_darts(mesh, {}, options);
  EXPECT_EQ(darts.rounds, 2U);
  EXPECT_EQ(darts.flipped, 0U);
  EXPECT_NEAR(darts.length, 3, 1e-12);
}

TEST(Darts, FlattenerThatAlwaysFlipsEndsTheSearch) {
  const shapes::Model model = shapes::flat_sheet(4, 4);
  const Mesh mesh = model.mesh();
  DartOptions options;
  options.rounds = 1000;
  options.flatten = [&](const std::vector<std::uint8_t>& seam) {
    std::vector<Vec2> uv;
    for (Index c = 0; c < seam.size(); ++c) uv.push_back({mesh.corner(c)[1], mesh.corner(c)[0]});
    return uv;
  };
  const Darts darts = cut_darts(mesh, {}, options);
  EXPECT_LT(darts.rounds, 30U);
  EXPECT_EQ(darts.flipped, 32U);
  EXPECT_EQ(darts.edges, 0U) << "cuts that gain nothing are not kept";
}

TEST(Darts, TighterLimitsTakeLongerCuts) {
  for (const shapes::Model& model : {shapes::cap(12, pi / 2), saddle(16), shapes::torus(24, 12)}) {
    double length = 0;
    for (const double limit : {0.15, 0.02}) {
      const Darts darts = cut_darts(model.mesh(), {}, with_springs(model.mesh(), limit));
      const Measures measures =
          measure_layout(model.mesh(), by_springs(model.mesh(), darts.seam), darts.seam);
      EXPECT_LE(measures.at("strain_p99_pct"), 100 * limit);
      EXPECT_NEAR(measures.at("strain_p99_pct"), 100 * darts.strain, 1e-9);
      EXPECT_GT(darts.length, length);
      length = darts.length;
    }
  }
}

TEST(Darts, CutsDoNotDependOnTheSize) {
  const auto cut = [](double scale) {
    const shapes::Model model =
        shapes::disguised(shapes::shaken(shapes::urchin(6), 1, {0.02, 0.02, 0.02}), 1, scale);
    return cut_darts(model.mesh(), {}, with_springs(model.mesh(), 0.15)).seam;
  };
  EXPECT_EQ(cut(1e-4), cut(1e4));
}

TEST(Darts, PiecesAreJoinedAgainUnlessTheFlattenerRefuses) {
  const shapes::Model model = shapes::shaken(shapes::urchin(10), 1, {0.02, 0.02, 0.02});
  const Mesh mesh = model.mesh();
  DartOptions options = with_springs(mesh, 0.1);
  options.part_overlaps = true;
  const Darts joined = cut_darts(mesh, {}, options);
  std::ptrdiff_t most = 0;
  options.flatten = [&](const std::vector<std::uint8_t>& seam) {
    if (std::ranges::count(seam, 1) < most) throw Refused("too few seams");
    most = std::ranges::count(seam, 1);
    return by_springs(mesh, seam);
  };
  const Darts apart = cut_darts(mesh, {}, options);
  EXPECT_LT(label_pieces(mesh.twin, joined.seam).count, label_pieces(mesh.twin, apart.seam).count);
  for (const Darts& darts : {joined, apart}) {
    EXPECT_EQ(darts.flipped + darts.overlaps, 0U);
    EXPECT_LE(darts.strain, 0.1);
  }
}

TEST(Overlaps, RampOfMoreThanATurnIsPartedByOneShortCut) {
  const shapes::Model ramp = shapes::sheet(36, 2, [](double s, double t) {
    const Vec2 p = (2 - t) * direction(3 * pi * s);
    return Vec3{p[0], p[1], 0.1 * s};
  });
  const Mesh mesh = ramp.mesh();
  std::vector<Vec2> uv;
  for (Index c = 0; c < mesh.twin.size(); ++c) uv.push_back({mesh.corner(c)[0], mesh.corner(c)[1]});
  CuttingPaths paths(mesh, {});
  const std::vector<FacePair> pairs = find_overlaps(mesh.twin, paths.seam(), uv);
  ASSERT_FALSE(pairs.empty());
  paths.cut_through(parting_cuts(paths, pairs));
  EXPECT_NEAR(cut_length(paths), 1, 1e-9);
  EXPECT_TRUE(find_overlaps(mesh.twin, paths.seam(), uv).empty());
}

TEST(Rejoiner, NeedlessSeamClosesUnlessItWasGiven) {
  const shapes::Model model = shapes::flat_sheet(6, 6);
  const Mesh mesh = model.mesh();
  const std::vector<std::uint8_t> seam = seam_at(mesh, 0, 3);
  const DartOptions options = with_springs(mesh, 0.05);
  const auto edges_left = [&](std::vector<Index> pinned) {
    Rejoiner rejoiner(mesh, {}, std::move(pinned));
    EXPECT_TRUE(rejoiner.choose_runs(seam));
    const Trial joined(mesh, rejoiner.close_all(seam), options);
    return std::ranges::count(rejoiner.close_harmless({mesh, seam, options}, joined), 1) / 2;
  };
  EXPECT_EQ(edges_left({}), 0);
  EXPECT_EQ(edges_left({2 * 7 + 3}), 2) << "a pinned vertex keeps the shorter half";
  EXPECT_FALSE(Rejoiner(mesh, seam, {}).choose_runs(seam));
}

TEST(Rejoiner, SeamThatTheLimitNeedsStaysAndIsTriedOnce) {
  const shapes::Model model = shapes::half_octahedron();
  const Mesh mesh = model.mesh();
  const std::vector<std::uint8_t> seam = seam_at(mesh, 0, 0);
  const DartOptions options = with_springs(mesh, 0.05);
  Rejoiner rejoiner(mesh, {}, {});
  ASSERT_TRUE(rejoiner.choose_runs(seam));
  EXPECT_EQ(rejoiner.close_harmless({mesh, seam, options}, {mesh, rejoiner.close_all(seam), options}), seam);
  EXPECT_FALSE(rejoiner.choose_runs(seam));
}

TEST(Rejoiner, NeverClosesASurface) {
  const shapes::Model model = shapes::sphere(4);
  EXPECT_FALSE(Rejoiner(model.mesh(), {}, {}).choose_runs(seam_at(model.mesh(), 2, 0)));
}

TEST(DartProperties, MapHoldsTheShortestDistancesAfterEachCut) {
  holds([](unsigned seed) {
    const shapes::Model model = shapes::disguised(
        shapes::shaken(shapes::hills(pick(3, 12)), seed, {0.03, 0.03, 0.1}), seed, std::pow(10, pick(-6, 6)));
    const Mesh mesh = model.mesh();
    CuttingPaths paths(mesh, {});
    for (int cut = 0; cut < 4; ++cut) {
      const std::vector<double> exact = distances_to_cuts(mesh, paths.seam());
      for (Index v = 0; v < exact.size(); ++v)
        RC_ASSERT(std::abs(paths.distance(v) - exact[paths.mesh_vertex(v)]) <= 2e-5 * paths.distance(v));
      const Index from = pick(0, static_cast<int>(exact.size()) - 1);
      const double expected = cut_length(paths) + exact[paths.mesh_vertex(from)];
      paths.cut_from(from);
      RC_ASSERT(std::abs(cut_length(paths) - expected) <= 2e-5 * expected);
    }
  });
}

TEST(DartProperties, EachPartBecomesOneDisk) {
  holds([](unsigned seed) {
    const shapes::Model model = ragged(seed, pick(0, 2));
    const Darts darts = paths_only(model, most_curved(pick(0, 30)));
    RC_ASSERT(are_disks(model.mesh(), darts.seam));
    RC_ASSERT(label_pieces(model.twin, darts.seam).count == label_pieces(model.twin, {}).count);
  });
}

TEST(DartProperties, AnySurfaceMeetsAnyLimitWithoutOverlap) {
  holds([](unsigned seed) {
    const shapes::Model model = ragged(seed, pick(0, 1));
    DartOptions options = with_springs(model.mesh(), pick(1, 30) / 100.0);
    options.part_overlaps = true;
    const Darts darts = cut_darts(model.mesh(), {}, options);
    RC_ASSERT(are_disks(model.mesh(), darts.seam));
    RC_ASSERT(darts.flipped + darts.overlaps == 0U);
    RC_ASSERT(darts.strain <= *options.max_strain);
  });
}

}  // namespace
}  // namespace seamline
