#include "unfold/search/search.h"

#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/mesh/measures.hpp>
#include "support/nets.h"
#include "support/properties.h"
#include "unfold/search/first_tree.h"
#include "unfold/search/oversize.h"
#include "unfold/search/untangle.h"

namespace seamline {
namespace {

Unfolding search(const Hinges& hinges, Effort effort = Effort::low, std::uint64_t seed = 0) {
  return search_net(hinges, {effort, std::nullopt, seed}).net;
}

shapes::Model scaled(shapes::Model model, double factor) {
  for (Vec3& position : model.positions) position = factor * position;
  return model;
}

/// The sides of the largest box of any piece, as it lies.
Vec2 largest_box(const Unfolding& net) {
  std::map<Index, Box<2>> boxes;
  for (Index corner = 0; corner < net.uv.size(); ++corner) boxes[net.piece[corner / 3]].add(net.uv[corner]);
  Box<2> sizes;
  for (const auto& [piece, box] : boxes) sizes.add(box.size());
  return sizes.high;
}

TEST(Grid, FindsEachBoxThatIsMetOnceAndNoneThatHasLeft) {
  holds([](unsigned seed) {
    Random random(seed);
    const auto some_box = [&] {
      const Vec2 low{40 * random.share() - 20, 40 * random.share() - 20};
      return Box<2>{low, low + 30 * std::pow(random.share(), 4) * Vec2{random.share(), random.share()}};
    };
    Grid grid(10, 1);
    std::vector<Box<2>> boxes;
    for (Index i = 0; i < 90; ++i) grid.add(i, i % 2, boxes.emplace_back(some_box()));
    for (Index i = 0; i < 90; i += 3) grid.remove(i, i % 2, boxes[i]);
    const Box<2> query = some_box();
    std::vector<int> asked(boxes.size());
    grid.any(1, query, [&](Index i) { return ++asked[i] < 0; });
    for (Index i = 0; i < boxes.size(); ++i) {
      const Vec2 below = query.low - boxes[i].high;
      const Vec2 above = boxes[i].low - query.high;
      const double apart = std::max({below[0], below[1], above[0], above[1]});
      if (i % 2 == 0 || i % 3 == 0 || apart > 0.1) RC_ASSERT(asked[i] == 0);
      if (i % 2 == 1 && i % 3 != 0 && apart <= 0) RC_ASSERT(asked[i] == 1);
    }
  });
}

TEST(Forest, MovesKeepEveryHingeShutAndUndoRestoresAll) {
  holds([](unsigned seed) {
    const shapes::Model model = rough_sphere(2, seed);
    const Hinges hinges(model.mesh());
    Random random(seed);
    Forest forest(hinges, first_tree(hinges, random));
    const auto state = [&] {
      std::vector<std::tuple<Index, Index, FlatTriangle>> faces;
      for (Index f = 0; f < hinges.face_count(); ++f)
        faces.emplace_back(forest.piece(f), forest.hinge(f), forest.at(f));
      return std::tuple(faces, forest.joined(), forest.piece_count());
    };
    for (int move = 0; move < 60; ++move) {
      forest.gather_smaller(random.below(hinges.face_count()), infinity);
      const auto before = state();
      const bool detaches = forest.hinge(forest.branch()[0]) != none && random.below(5) == 0;
      if (!detaches && forest.rim().empty()) continue;
      detaches ? forest.detach() : forest.attach(forest.draw_from_rim(0, random));
      if (random.below(3) > 0) continue;
      forest.undo();
      RC_ASSERT(state() == before);
    }
    const auto hinge_count = std::count(forest.joined().begin(), forest.joined().end(), 1) / 2;
    RC_ASSERT(hinge_count == hinges.face_count() - forest.piece_count());
    for (Index side = 0; side < hinges.joint.size(); ++side) {
      if (forest.joined()[side] == 0) continue;
      const Index other = forest.twin(side);
      RC_ASSERT(forest.piece(side / 3) == forest.piece(other / 3));
      RC_ASSERT(norm(forest.at(side / 3)[side % 3] - forest.at(other / 3)[(other + 1) % 3]) < 1e-12);
    }
  });
}

TEST(Search, GivesOneValidPiecePerPartOfAnyGenusAndBoundary) {
  holds([](unsigned seed) {
    const std::array<shapes::Model, 5> models{
        rough_sphere(4, seed), shapes::torus(pick(8, 14), pick(5, 8)), shapes::urchin(5), shapes::hills(8),
        shapes::without_faces(shapes::sphere(4), [](const Vec3& at) { return std::abs(at[2]) > 0.8; })};
    const shapes::Model both = shapes::joined(models[pick(0, 4)], models[pick(0, 4)], {9, 0, 0});
    const shapes::Model model = shapes::disguised(both, seed, std::pow(10, pick(-6, 6)));
    const Hinges hinges(model.mesh());
    RC_ASSERT(valid_pieces(hinges, search(hinges, Effort::low, seed)) == 2U);
  });
}

TEST(Search, TheCubeKeepsItsSquares) {
  const shapes::Model model = shapes::disguised(shapes::cube(), 3, 7);
  const Hinges hinges(model.mesh());
  for (const Effort effort : {Effort::low, Effort::normal}) {
    const Unfolding net = search(hinges, effort);
    EXPECT_EQ(valid_pieces(hinges, net), 1U);
    EXPECT_EQ(count_flat_cuts(hinges, net), 0);
  }
}

TEST(Search, ASaddleHasNoNetAndGetsTwoPiecesThatAreNotSmall) {
  const shapes::Model model = fan(40, 0.05);
  const Hinges hinges(model.mesh());
  const Unfolding net = search(hinges, Effort::normal);
  ASSERT_EQ(valid_pieces(hinges, net), 2U);
  EXPECT_THAT(std::count(net.piece.begin(), net.piece.end(), net.piece[0]),
              testing::AllOf(testing::Gt(1), testing::Lt(39)));
}

TEST(Search, CutsAFlatRegionToSaveAPieceButNeverAPolygon) {
  // A chimney on a box: its walls are larger than the hole that they stand around.
  const shapes::Model model = lathed(4, {{4, -6}, {4, 0}, {1, 0}, {1, 2}});
  const Hinges loose(model.mesh());
  const Unfolding one = search(loose, Effort::normal);
  EXPECT_EQ(valid_pieces(loose, one), 1U);
  EXPECT_GT(count_flat_cuts(loose, one), 0);

  const Hinges whole(model.mesh(), {}, std::vector<Index>(model.triangles.size()));
  const Unfolding two = search(whole, Effort::normal);
  EXPECT_EQ(valid_pieces(whole, two), 2U);
  EXPECT_EQ(count_flat_cuts(whole, two), 0);
}

TEST(Search, NeverJoinsAGivenSeam) {
  const shapes::Model model = shapes::sphere(4);
  const Mesh mesh = model.mesh();
  std::vector<std::uint8_t> seam;
  for (Index side = 0; side < mesh.twin.size(); ++side)
    seam.push_back(std::abs(mesh.corner(side)[2]) + std::abs(mesh.corner(next_side(side))[2]) < 1e-9 ? 1 : 0);
  const Hinges hinges(mesh, seam);
  EXPECT_EQ(valid_pieces(hinges, search(hinges)), 2U);
}

TEST(Search, MoreEffortShortensTheCutsAndFillsTheBox) {
  const shapes::Model model = rough_sphere(5, 1);
  const Hinges hinges(model.mesh());
  const Unfolding pressed = search(hinges, Effort::normal);
  EXPECT_EQ(valid_pieces(hinges, pressed), 1U);
  const std::vector<std::uint8_t> all(hinges.joint.size(), 1);
  const Measures normal = measure_layout(hinges.mesh, pressed.uv, all);
  EXPECT_LT(normal.at("seam_length"),
            0.95 * measure_layout(hinges.mesh, search(hinges).uv, all).at("seam_length"));
  EXPECT_GT(normal.at("coverage_pct"), 50);
}

TEST(Search, TurningAndScalingChangeNoCut) {
  const shapes::Model model = shapes::urchin(6);
  shapes::Model other = model;
  for (Vec3& p : other.positions)
    p = 1e3 * Vec3{0.6 * p[0] - 0.8 * p[1], p[2] + 50, -0.8 * p[0] - 0.6 * p[1]};
  EXPECT_EQ(search_net(Hinges(model.mesh()), {Effort::low}).joined,
            search_net(Hinges(other.mesh()), {Effort::low}).joined);
}

TEST(Search, IsValidEvenIfThereIsNoTimeAtAll) {
  const shapes::Model model = scaled(rough_sphere(8, 2), 50);
  const Hinges hinges(model.mesh());
  for (const std::optional<Paper>& paper : {std::optional<Paper>(), std::optional(Paper{{100, 100}, 5})}) {
    const Unfolding net = search_net(hinges, {Effort::high, paper, 0, [](double) { return true; }}).net;
    EXPECT_GT(valid_pieces(hinges, net), 1U);
  }
}

TEST(Search, OnPaperThePiecesAreFewAndFitAndEachCutHasASeed) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const shapes::Model model = shapes::disguised(rough_sphere(4, seed), seed, 50);
    const Hinges hinges(model.mesh());
    const Improved found = search_net(hinges, {Effort::low, Paper{{120, 180}, 5}, seed});
    EXPECT_THAT(valid_pieces(hinges, found.net), testing::AllOf(testing::Ge(2U), testing::Le(8U)));
    EXPECT_THAT(largest_box(found.net),
                testing::ElementsAre(testing::Le(120 + 1e-9), testing::Le(180 + 1e-9)));
    for (Index side = 0; side < hinges.joint.size(); ++side)
      EXPECT_EQ((found.seeds[side] != 0) + (found.seeds[hinges.mesh.twin[side]] != 0),
                1 - found.joined[side]);
  }
}

TEST(Search, ANotchTooNarrowForATabIsCutThrough) {
  const shapes::Model model = scaled(fan(5, 0, 0.03), 40);
  const Hinges hinges(model.mesh());
  EXPECT_EQ(valid_pieces(hinges, search(hinges, Effort::normal)), 1U);
  EXPECT_EQ(valid_pieces(hinges, search_net(hinges, {Effort::normal, Paper{{200, 200}, 5}}).net), 2U);
}

TEST(Search, ACansWallStaysWholeAndItsLidsHangOnNoThread) {
  for (const auto& [around, pieces] : {std::pair(16, 1U), std::pair(100, 3U)}) {
    const shapes::Model can = lathed(around, {{0, 0}, {30, 0}, {30, 80}, {0, 80}});
    const Hinges hinges(can.mesh());
    const Improved found = search_net(hinges, {Effort::normal, Paper{{180, 260}, 5}});
    EXPECT_EQ(valid_pieces(hinges, found.net), pieces);
    int long_cuts = 0;
    for (Index side = 0; side < hinges.joint.size(); ++side)
      long_cuts += hinges.length[side] > 79 && found.joined[side] == 0 ? 1 : 0;
    EXPECT_EQ(long_cuts, 2);
  }
}

TEST(Search, RoundingDoesNotBendTheSliversOfALid) {
  shapes::Model lid;
  for (Index i = 0; i < 100; ++i) {
    const Vec2 at = 30 * direction(2 * pi * i / 100);
    lid.positions.push_back({at[0], at[1], 0});
    if (i >= 2) lid.triangles.push_back({0, i - 1, i});
  }
  lid = shapes::shaken(lid, 1, {5e-5, 5e-5, 5e-5});
  EXPECT_THAT(Hinges(lid.mesh()).joint, testing::Not(testing::Contains(Joint::bent)));
  const shapes::Model pipe = lathed(1000, {{30, 0}, {30, 2000}});
  EXPECT_THAT(Hinges(pipe.mesh()).joint, testing::Contains(Joint::bent).Times(2000));
}

TEST(Search, APolygonThatOnlyJustFitsStaysWhole) {
  holds([](unsigned seed) {
    const auto plate = [](double u, double v) { return Vec3{179.9 * u, 259.9 * v, 0}; };
    const shapes::Model model = shapes::disguised(shapes::sheet(1, 1, plate), seed, 1);
    const Hinges hinges(model.mesh(), {}, std::vector<Index>(2));
    RC_ASSERT(tile_to_fit(hinges, {180, 260}).oversize.empty());
    RC_ASSERT(valid_pieces(hinges, search_net(hinges, {Effort::low, Paper{{180, 260}, 5}}).net) == 1U);
  });
}

TEST(Search, ALongBeamIsCutStraightAcross) {
  shapes::Model beam = shapes::cube();
  const double side = beam.mesh().bounds().size()[0];
  for (Vec3& p : beam.positions) p = (20 / side) * Vec3{30 * p[0], p[1], p[2]};
  const PageTiles tiling = tile_to_fit(Hinges(beam.mesh()), {180, 260});
  EXPECT_EQ(tiling.oversize.size(), 4U);
  const shapes::Model model{tiling.mesh.positions, tiling.mesh.triangles};
  const Hinges hinges(model.mesh(), {}, tiling.tile);
  const Unfolding net = search_net(hinges, {Effort::normal, Paper{{180, 260}, 5}}).net;
  EXPECT_EQ(valid_pieces(hinges, net), 3U);
  EXPECT_EQ(count_flat_cuts(hinges, net), 2 * 2 * 4);
}

TEST(Search, TilesKeepTheSurfaceClosedAndFitThePage) {
  holds([](unsigned seed) {
    const std::array<shapes::Model, 4> models{shapes::cube(), shapes::pretzel(1), rough_sphere(1, seed),
                                              frame()};
    shapes::Model whole = models[pick(0, 3)];
    const double stretch = pick(1, 6);
    for (Vec3& p : whole.positions) p[0] *= stretch;
    whole = shapes::disguised(whole, seed, pick(300, 900) / norm(whole.mesh().bounds().size()));
    const Hinges before(whole.mesh());
    const Vec2 room{static_cast<double>(pick(60, 120)), 100};
    const PageTiles tiling = tile_to_fit(before, room);
    if (tiling.oversize.empty()) return;
    const shapes::Model model{tiling.mesh.positions, tiling.mesh.triangles};
    const Hinges hinges(model.mesh(), {}, tiling.tile);
    RC_ASSERT(std::abs(hinges.area / before.area - 1) < 1e-7);
    RC_ASSERT(std::count(model.twin.begin(), model.twin.end(), none) == 0);
    RC_ASSERT(tile_to_fit(hinges, room).oversize.empty());
    for (Index corner = 0; corner < model.twin.size(); ++corner) {
      const Foot foot{tiling.mesh.parents[corner / 3], tiling.mesh.weights[corner]};
      RC_ASSERT(norm(position_of(before.mesh, foot) - hinges.mesh.corner(corner)) < 1e-6);
    }
  });
}

TEST(Search, ASeamThatEndsInAPlaneCostsNoPiece) {
  const shapes::Model model = scaled(shapes::flat_sheet(2, 2), 30);
  std::vector<std::uint8_t> seam;
  for (Index side = 0; side < 24; ++side)
    seam.push_back(tail(model.triangles, side) == 1 && head(model.triangles, side) == 4 ? 1 : 0);
  const Hinges hinges(model.mesh(), seam);
  EXPECT_EQ(valid_pieces(hinges, search_net(hinges, {Effort::low, Paper{{180, 260}, 5}}).net), 1U);
}

}  // namespace
}  // namespace seamline
