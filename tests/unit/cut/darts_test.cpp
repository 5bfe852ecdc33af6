#include "cut/darts/darts.h"

#include <random>

#include "cut/repair/divide.h"
#include "cut/repair/rejoin.h"
#include "flatten/spring/flatten.h"
#include "support/layouts.h"
#include "support/properties.h"
#include "support/repair.h"

namespace seamline::cutting::darts {
namespace {

Selection most_curved(std::size_t count) {
  Selection selection;
  selection.count = count;
  return selection;
}

/// The paths on a model of one part, with lengths in its own unit.
struct Paths {
  explicit Paths(const shapes::Model& model)
      : piece(split_into_charts(model.mesh(), {}).at(0), model.mesh(), {}, 1), growing(Cut(piece.graph)) {}

  Index node_of(Index vertex) const {
    return piece.node_of.at(std::ranges::find(piece.chart.vertices, vertex) - piece.chart.vertices.begin());
  }
  std::vector<std::uint8_t> seam() const {
    std::vector<std::uint8_t> marks(piece.chart.twin.size());
    for (const Index edge : growing.cut.edges())
      marks[piece.side_of[edge]] = marks[piece.chart.twin[piece.side_of[edge]]] = 1;
    return marks;
  }

  Piece piece;
  GrowingCut growing;
};

double length_of(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  double length = 0;
  for (Index side = 0; side < seam.size(); ++side) length += seam[side] * mesh.length(side) / 2;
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

struct Darts {
  explicit Darts(const Surface& cut)
      : seam(cut.seams()), edges(std::ranges::count(seam, 1) / 2), length(length_of(mesh_of(cut), seam)) {}

  std::vector<std::uint8_t> seam;
  std::size_t edges;
  double length;
  std::size_t selected = 0;
  std::size_t rounds = 0;
  std::size_t flipped = 0;
  std::size_t overlaps = 0;
  double strain = 0;
};

Darts paths_only(const shapes::Model& model, const Selection& selection) {
  const FirstCuts first = first_cuts(surface_of(model), selection);
  Darts darts(first.surface);
  darts.selected = first.selected;
  return darts;
}

std::vector<Vec2> by_springs(const Surface& seamed) {
  const Mesh mesh = mesh_of(seamed);
  const std::vector<std::uint8_t> seam = seamed.seams();
  SpringOptions options;
  options.starts = {[&] { return Bff(mesh, seam).flatten({}, {}).uv; }};
  return flatten_by_springs(mesh, seam, options).uv;
}

std::vector<Vec2> from_above(const Surface& seamed) {
  const Mesh mesh = mesh_of(seamed);
  std::vector<Vec2> uv;
  for (Index c = 0; c < mesh.twin.size(); ++c) uv.push_back({mesh.corner(c)[0], mesh.corner(c)[1]});
  return uv;
}

std::vector<Vec2> from_below(const Surface& seamed) {
  std::vector<Vec2> uv = from_above(seamed);
  for (Vec2& point : uv) std::swap(point[0], point[1]);
  return uv;
}

RepairSettings within(double max_strain, bool allows_overlap = true) {
  RepairSettings settings = settings_against_folds();
  settings.strain = max_strain;
  settings.allows_overlap = allows_overlap;
  settings.most_rounds = 100;
  return settings;
}

Darts cut_darts(const shapes::Model& model, const RepairSettings& settings,
                const FlatCorners& flatten = by_springs) {
  const FirstCuts first = first_cuts(surface_of(model), {});
  RepairLoop loop = loop_on(first.surface, settings, flatten);
  const cutting::Layout layout = cut_in_rounds(first, loop);
  Darts darts(layout.flat);
  darts.rounds = loop.rounds();
  darts.flipped = layout.check.flipped.size();
  darts.overlaps = layout.check.overlaps.size();
  darts.strain = layout.check.strain;
  return darts;
}

/// What is left of a model's seams, and the flattenings after the first.
Darts rejoined(const Surface& seamed, const std::vector<Index>& pinned = {}) {
  RepairLoop loop = loop_on(seamed, within(0.05), by_springs);
  Darts darts(loop.run(loop.flattened(seamed), {rejoining(loop, pinned)}).flat);
  darts.rounds = loop.rounds() - 1;
  return darts;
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
  Paths paths(model);
  // From (8, 5) it is 5 to the boundary, but only one diagonal to the path from (7, 4).
  const std::vector<Index> wanted{paths.node_of(5 * 21 + 8), paths.node_of(4 * 21 + 7)};
  EXPECT_NEAR(paths.growing.paths.distance(wanted[0]), 5, 1e-3);
  cut_nearest_first(paths.growing, wanted);
  EXPECT_NEAR(length_of(model.mesh(), paths.seam()), 4 + std::sqrt(2), 1e-12);
  EXPECT_EQ(paths.growing.cut.edge_count(), 5);
}

TEST(CuttingPaths, EdgeWithoutLengthEndsNothing) {
  shapes::Model model = shapes::flat_sheet(6, 6);
  model.positions[3 * 7 + 3] = model.positions[3 * 7 + 2];
  Paths paths(model);
  paths.growing.cut_from(paths.node_of(3 * 7 + 3));
  EXPECT_NEAR(length_of(model.mesh(), paths.seam()), 2, 1e-6);
  EXPECT_TRUE(are_disks(model.mesh(), paths.seam()));
}

TEST(CuttingPaths, ClosedSurfaceOpensAtItsSharpestVertex) {
  shapes::Model model = shapes::sphere(4);
  model.positions[7] = 1.5 * model.positions[7];
  Paths paths(model);
  Cut& cut = paths.growing.cut;
  EXPECT_EQ(cut_from_curved_vertices(paths.growing, most_curved(1)).size(), 1U);
  EXPECT_EQ(cut.edge_count(), 1);
  const Index tip = paths.node_of(7);
  EXPECT_TRUE(cut.holds(tip));
  for (const auto& step : cut.graph().steps(tip)) EXPECT_LE(cut.length(), step.length);
  complete(cut);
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
  EXPECT_NEAR(Darts(first_cuts(surface_of(model).with(arrays::cone, cones), {}).surface).length, 3, 1e-12);
}

TEST(Darts, FlippedFaceGetsAPathFromItsNearestInnerVertex) {
  const shapes::Model model = shapes::flat_sheet(10, 10);
  const Darts darts = cut_darts(model, within(infinity), [&](const Surface& seamed) {
    std::vector<Vec2> uv = from_above(seamed);
    const bool is_uncut = std::ranges::count(seamed.seams(), 1) == 0;
    for (Vec2& point : uv) point[0] += is_uncut && point == Vec2{3, 5} ? 1.5 : 0;  // Past its neighbour.
    return uv;
  });
  EXPECT_EQ(darts.rounds, 2U);
  EXPECT_EQ(darts.flipped, 0U);
  EXPECT_NEAR(darts.length, 3, 1e-12);
}

TEST(Darts, FlattenerThatAlwaysFlipsEndsTheSearch) {
  const Darts darts = cut_darts(shapes::flat_sheet(4, 4), within(infinity), from_below);
  EXPECT_LT(darts.rounds, 30U);
  EXPECT_EQ(darts.flipped, 32U);
  EXPECT_EQ(darts.edges, 0U) << "cuts that gain nothing are not kept";
}

TEST(Darts, TighterLimitsTakeLongerCuts) {
  for (const shapes::Model& model : {shapes::cap(12, pi / 2), saddle(16), shapes::torus(24, 12)}) {
    double length = 0;
    for (const double limit : {0.15, 0.02}) {
      const Darts darts = cut_darts(model, within(limit));
      const Measures measures = measure_layout(
          model.mesh(), by_springs(surface_of(model).with(arrays::seam, darts.seam)), darts.seam);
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
    return cut_darts(model, within(0.15)).seam;
  };
  EXPECT_EQ(cut(1e-4), cut(1e4));
}

TEST(Darts, PiecesAreJoinedAgainUnlessTheFlattenerRefuses) {
  const shapes::Model model = shapes::shaken(shapes::urchin(10), 1, {0.02, 0.02, 0.02});
  const Mesh mesh = model.mesh();
  const Darts joined = cut_darts(model, within(0.1, false));
  std::ptrdiff_t most = 0;
  const Darts apart = cut_darts(model, within(0.1, false), [&](const Surface& seamed) {
    const std::ptrdiff_t count = std::ranges::count(seamed.seams(), 1);
    if (count < most) throw Refused("too few seams");
    most = count;
    return by_springs(seamed);
  });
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
  const Surface surface = surface_of(ramp);
  RepairLoop loop = loop_on(surface, within(infinity, false), from_above);
  const cutting::Layout whole = loop.flattened(surface);
  ASSERT_FALSE(whole.check.overlaps.empty());
  const cutting::Layout parted = loop.run(whole, {dividing(loop)});
  EXPECT_NEAR(Darts(parted.flat).length, 1, 1e-9);
  EXPECT_TRUE(parted.check.overlaps.empty());
}

TEST(Overlaps, AreFoundWhereOutlinesCrossOnlyAtVertices) {
  // The right half lies on the left with one cell. The faces along their outlines there only touch.
  const shapes::Model model = shapes::flat_sheet(4, 2);
  std::vector<Vec2> uv = from_above(surface_of(model));
  const std::vector<std::uint8_t> seam(uv.size());
  const Mesh mesh = model.mesh();
  EXPECT_TRUE(LayoutCheck(mesh, seam, uv, {}).overlaps.empty());
  for (std::size_t c = 0; c < uv.size(); c += 3) {
    if (uv[c][0] + uv[c + 1][0] + uv[c + 2][0] < 6) continue;
    for (std::size_t k = c; k < c + 3; ++k) uv[k] += Vec2{-1, 1};
  }
  EXPECT_FALSE(find_overlaps(mesh.twin, seam, uv).empty());
  EXPECT_FALSE(LayoutCheck(mesh, seam, uv, {}).overlaps.empty());
}

TEST(Rejoining, NeedlessSeamClosesUnlessItWasGiven) {
  const shapes::Model model = shapes::flat_sheet(6, 6);
  const Surface seamed = surface_of(model).with(arrays::seam, seam_at(model.mesh(), 0, 3));
  EXPECT_EQ(rejoined(seamed).edges, 0U);
  EXPECT_EQ(rejoined(seamed, {2 * 7 + 3}).edges, 2U) << "a pinned vertex keeps the shorter half";
  EXPECT_EQ(rejoined(seamed.with(kept_seams, seamed.seams())).rounds, 0U);
}

TEST(Rejoining, SeamThatTheLimitNeedsStaysAndIsTriedOnce) {
  const shapes::Model model = shapes::half_octahedron();
  const Surface seamed = surface_of(model).with(arrays::seam, seam_at(model.mesh(), 0, 0));
  const Darts darts = rejoined(seamed);
  EXPECT_EQ(darts.seam, seamed.seams());
  EXPECT_EQ(darts.rounds, 1U);
}

TEST(Rejoining, NeverClosesASurface) {
  const shapes::Model model = shapes::sphere(4);
  const Surface halves = surface_of(model).with(arrays::seam, seam_at(model.mesh(), 2, 0));
  RepairLoop loop = loop_on(halves, within(infinity), by_springs);
  EXPECT_TRUE(are_disks(model.mesh(), loop.run(loop.flattened(halves), {rejoining(loop)}).flat.seams()));
}

TEST(RepairLoop, TakesTheFirstStepThatHasWorkAndReturnsTheBestLayout) {
  const shapes::Model model = shapes::flat_sheet(6, 6);
  const Surface surface = surface_of(model);
  RepairSettings settings;
  settings.most_rounds = 4;
  RepairLoop loop = loop_on(surface, settings, from_below);  // So that no layout passes.
  const auto with_seams_at = [&](int count) {
    std::vector<std::uint8_t> seam = surface.seams();
    for (int x = 1; x <= count; ++x)
      std::ranges::transform(seam, seam_at(model.mesh(), 0, x), seam.begin(), std::bit_or());
    return loop.flattened(surface.with(arrays::seam, seam));
  };
  std::string calls;
  const Step once = [&](const cutting::Layout& /*layout*/) {
    calls += 'a';
    return calls == "a" ? std::optional(with_seams_at(1)) : std::nullopt;
  };
  const Step always = [&](const cutting::Layout& /*layout*/) {
    calls += 'b';
    return with_seams_at(2);
  };
  EXPECT_EQ(loop.run(with_seams_at(3), {once, always}).check.pieces.size(), 2U);
  EXPECT_EQ(calls, "aabab");
}

TEST(DartProperties, MapHoldsTheShortestDistancesAfterEachCut) {
  holds([](unsigned seed) {
    const shapes::Model model = shapes::disguised(
        shapes::shaken(shapes::hills(pick(3, 12)), seed, {0.03, 0.03, 0.1}), seed, std::pow(10, pick(-6, 6)));
    const Mesh mesh = model.mesh();
    Paths paths(model);
    for (int cut = 0; cut < 4; ++cut) {
      const std::vector<double> exact = distances_to_cuts(mesh, paths.seam());
      for (Index v = 0; v < exact.size(); ++v) {
        const double distance = paths.growing.paths.distance(paths.node_of(v));
        RC_ASSERT(std::abs(distance - exact[v]) <= 2e-5 * distance);
      }
      const Index from = pick(0, static_cast<int>(exact.size()) - 1);
      const double expected = length_of(mesh, paths.seam()) + exact[from];
      paths.growing.cut_from(paths.node_of(from));
      RC_ASSERT(std::abs(length_of(mesh, paths.seam()) - expected) <= 2e-5 * expected);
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
    const double limit = pick(1, 30) / 100.0;
    const Darts darts = cut_darts(model, within(limit, false));
    RC_ASSERT(are_disks(model.mesh(), darts.seam));
    RC_ASSERT(darts.flipped + darts.overlaps == 0U);
    RC_ASSERT(darts.strain <= limit);
  });
}

}  // namespace
}  // namespace seamline::cutting::darts
