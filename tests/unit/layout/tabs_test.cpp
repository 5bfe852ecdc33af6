// Tabs, folds, numbers and arrows, on nets that were made without regard to them.
#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/finish/finish.h"
#include "prepare/paper/size.h"
#include "support/nets.h"
#include "support/properties.h"
#include "unfold/search/search.h"

namespace seamline {
namespace {

struct Craft {
  Craft(shapes::Model given, const FinishOptions& options = paper_options(5))
      : model(std::move(given)), mesh(model.mesh()) {
    net = search_net(Hinges(mesh), {Effort::low}).net;
    const std::vector<std::uint8_t> seam(net.uv.size(), 1);
    made = finish_pieces({mesh, net.uv, net.piece, seam}, options);
  }

  std::vector<Path> paths(Role role) const {
    std::vector<Path> all = made.drawing.paths;
    std::erase_if(all, [&](const Path& path) { return path.role != role; });
    return all;
  }

  /// Where a point of a face in the plane is on the model.
  Vec3 on_model(const Vec2& point) const {
    for (Index c = 0; c < net.uv.size(); c += 3) {
      const Vec3 weights =
          (1 / flat_orientation(net.uv, c / 3)) * Vec3{orient(point, net.uv[c + 1], net.uv[c + 2]),
                                                       orient(net.uv[c], point, net.uv[c + 2]),
                                                       orient(net.uv[c], net.uv[c + 1], point)};
      if (std::min({weights[0], weights[1], weights[2]}) >= 0)
        return weights[0] * mesh.corner(c) + weights[1] * mesh.corner(c + 1) +
               weights[2] * mesh.corner(c + 2);
    }
    throw std::runtime_error("the point is on no face");
  }

  shapes::Model model;
  Mesh mesh;
  Unfolding net;
  Finish made;
};

/// Per seam, or 0 where it has no tab.
std::vector<double> tab_depths(const Finish& made) {
  std::vector<double> depths(made.seams.size());
  for (const Tab& tab : made.tabs.all) depths[tab.bank / 2] = tab.depth;
  return depths;
}

shapes::Model cube_of(double side) {
  return shapes::disguised(shapes::cube(), 1, side / shapes::cube().mesh().bounds().size()[0]);
}

TEST(Tabs, ACubeHasFiveFoldsAndSevenFullTabs) {
  const Craft cube(cube_of(50));
  EXPECT_EQ(cube.made.bends, 5U);
  EXPECT_EQ(cube.paths(Role::mountain).size(), 12U);
  EXPECT_THAT(cube.paths(Role::valley), testing::IsEmpty());
  EXPECT_THAT(tab_depths(cube.made),
              testing::AllOf(testing::SizeIs(7), testing::Each(testing::DoubleNear(5, 1e-9))));
  ASSERT_EQ(cube.paths(Role::outline).size(), 1U);
  EXPECT_NEAR(signed_area(cube.paths(Role::outline)[0].points), 6 * 50 * 50 + 7 * 45 * 5, 30);
  EXPECT_EQ(cube.made.drawing.labels.size(), 2 * 7 + 1U);
}

TEST(Tabs, EdgesInALineShareOneTabAndOneNumber) {
  const std::vector<Vec2> profile{{0, 0}, {30, 0}, {30, 10}, {30, 20}, {30, 30}, {30, 40}, {0, 40}};
  const Craft box(lathed(4, profile));
  EXPECT_EQ(box.made.seams.size(), 7U);
  EXPECT_THAT(tab_depths(box.made), testing::Each(testing::DoubleNear(5, 1e-9)));
}

TEST(Tabs, DoNotShowInAWindow) {
  // Each wall is a frame, 3 mm wide.
  const shapes::Model walls = shapes::welded(shapes::sheet(
      12, 3,
      [](double u, double v) {
        constexpr std::array<double, 4> marks{0, 3, 37, 40};
        const long i = std::lround(12 * u);
        const long wall = i / 3;
        const Vec2 at = in_frame({marks[i % 3] - 20, -20}, direction(-pi / 2 * static_cast<double>(wall)));
        return Vec3{at[0], at[1], marks[std::lround(3 * v)]};
      },
      [](int i, int j) { return i % 3 != 1 || j != 1; }));
  EXPECT_THAT(tab_depths(Craft(walls).made),
              testing::ElementsAre(testing::AllOf(testing::Gt(2), testing::Lt(3))));
}

TEST(Tabs, TheInsideOfACubeHasOnlyValleys) {
  shapes::Model model = cube_of(50);
  for (Triangle& t : model.triangles) std::swap(t[0], t[1]);
  FinishOptions options = paper_options(5);
  options.tabs = 0;
  options.angles = true;
  const Craft cube(model, options);
  EXPECT_EQ(cube.paths(Role::valley).size(), 5U);
  EXPECT_THAT(cube.paths(Role::tab), testing::IsEmpty());
  EXPECT_THAT(cube.made.drawing.labels, testing::Contains(testing::Field(&Label::text, "90°")).Times(5));
  EXPECT_THAT(cube.made.drawing.labels, testing::Contains(testing::Field(&Label::text, "6.")).Times(2));
}

TEST(Tabs, ASeamOfTheUserThatDoesNotOpenIsASlit) {
  const shapes::Model model = shapes::sheet(2, 2, [](double u, double v) { return Vec3{50 * u, 50 * v, 0}; });
  const Mesh mesh = model.mesh();
  std::vector<Vec2> uv;
  std::vector<std::uint8_t> seam;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    uv.push_back({mesh.corner(side)[0], mesh.corner(side)[1]});
    seam.push_back(mesh.corner(side) + mesh.corner(next_side(side)) == Vec3{50, 25, 0} ? 1 : 0);
  }
  const Finish made = finish_pieces({mesh, uv, std::vector<Index>(8), seam, seam}, paper_options(5));
  EXPECT_THAT(made.drawing.paths, testing::ElementsAre(testing::Field(&Path::role, Role::outline),
                                                       testing::Field(&Path::role, Role::slit)));
  EXPECT_THAT(made.slits, testing::SizeIs(1));
}

TEST(Tabs, ASliverAlongAnEdgeOfACubeMakesNoValley) {
  holds([](unsigned seed) {
    FinishOptions options = paper_options(5);
    options.angles = true;
    const Craft cube(
        shapes::disguised(shapes::shaken(with_sliver(cube_of(50), pick(0, 35)), seed, {1e-3, 1e-3, 1e-3}),
                          seed, 1),
        options);
    RC_ASSERT(cube.paths(Role::valley).empty());
    for (const Label& label : cube.made.drawing.labels)
      RC_ASSERT(!label.text.ends_with("°") || label.text == "90°");
  });
}

TEST(Tabs, AFinIsGluedToTheFaceThatItStandsOn) {
  const shapes::Model model{
      {{0, 0, 0}, {50, 0, 0}, {25, 30, 0}, {25, -30, 0}, {0, 0, 0}, {50, 0, 0}, {25, 0, 30}},
      {{0, 1, 2}, {1, 0, 3}, {4, 5, 6}}};
  const std::vector<Vec2> uv{{0, 0},    {50, 0}, {25, 30}, {50, 0}, {0, 0},
                             {25, -30}, {0, 0},  {50, 0},  {25, 30}};
  const Finish made = finish_pieces(
      {model.mesh(), uv, std::vector<Index>{0, 0, 1}, std::vector<std::uint8_t>(9)}, paper_options(5));
  EXPECT_THAT(tab_depths(made), testing::ElementsAre(testing::DoubleNear(5, 1e-9)));
  std::vector<std::pair<Index, Role>> lines;
  for (const Path& path : made.drawing.paths) lines.emplace_back(path.piece, path.role);
  // The tab goes to the side that the fin faces.
  EXPECT_THAT(lines, testing::IsSupersetOf({std::pair{1U, Role::tab}, {1U, Role::valley}, {0U, Role::mark}}));
  for (const char* text : {"1A", "1B"})
    EXPECT_THAT(made.drawing.labels, testing::Contains(testing::Field(&Label::text, text)));
}

TEST(Tabs, NeverLieOnAFaceOrATabAndLabelsNeverOnALabel) {
  holds([](unsigned seed) {
    FinishOptions options = paper_options(5);
    options.tabs = pick(1, 12);
    options.angles = pick(0, 1) == 1;
    const Craft craft(shapes::disguised(rough_sphere(pick(1, 3), seed), seed, pick(8, 80)), options);
    std::vector<FlatTriangle> paper;
    double area = 0;
    for (Index c = 0; c < craft.net.uv.size(); c += 3)
      paper.push_back({craft.net.uv[c], craft.net.uv[c + 1], craft.net.uv[c + 2]});
    for (const Path& tab : craft.paths(Role::tab)) {
      for (std::size_t i = 2; i < tab.points.size(); ++i)
        paper.push_back({tab.points[0], tab.points[i - 1], tab.points[i]});
    }
    std::vector<FlatTriangle> ink;
    for (const Label& label : craft.made.drawing.labels) {
      const Vec2 x = label.width() / 2 * label.axis;
      const Vec2 y = label.height / 2 * quarter_turn(label.axis);
      for (const double sign : {1, -1})
        ink.push_back(
            {label.centre - sign * (x + y), label.centre + sign * (x - y), label.centre + sign * (x + y)});
      RC_ASSERT(label.height >= 1.5);
    }
    for (const auto* all : {&paper, &ink}) {
      for (std::size_t i = 0; i < all->size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) RC_ASSERT(!overlap((*all)[i], (*all)[j], 1e-4));
      }
    }
    for (const FlatTriangle& t : paper) area += orient(t[0], t[1], t[2]) / 2;
    const std::vector<Path> outlines = craft.paths(Role::outline);
    RC_ASSERT(outlines.size() == 1U);
    RC_ASSERT(is_simple(outlines[0].points));
    RC_ASSERT(std::abs(signed_area(outlines[0].points) / area - 1) < 1e-4);
    for (const double depth : tab_depths(craft.made)) RC_ASSERT(depth <= options.tabs + 1e-9);
  });
}

TEST(Tabs, ArrowsOfOneTintComeToLieBesideEachOtherAndPointTheSameWay) {
  for (const Numbering numbering : {Numbering::outline, Numbering::gluing}) {
    FinishOptions options = paper_options(5);
    options.arrows = true;
    options.numbering = numbering;
    const Craft craft(shapes::disguised(shapes::torus(9, 6), 2, 60), options);
    std::map<Index, std::vector<std::vector<Vec2>>> by_tint;
    for (const Path& arrow : craft.paths(Role::arrow)) by_tint[arrow.pair].push_back(arrow.points);
    std::size_t edges = 0;
    for (const auto& [tint, pair] : by_tint) {
      ASSERT_EQ(pair.size(), 2U);
      ASSERT_EQ(pair[0].size(), pair[1].size());
      edges += pair[0].size() / 2;
      for (std::size_t i = 0; i < pair[0].size(); ++i)
        EXPECT_LT(norm(craft.on_model(pair[0][i]) - craft.on_model(pair[1][i])), 4);
    }
    EXPECT_EQ(edges, craft.made.seams.size());
    EXPECT_LT(by_tint.size(), edges);
  }
}

TEST(Tabs, InGluingOrderEachEdgeClosesANotchAndSharpOnesComeFirst) {
  FinishOptions options = paper_options(5);
  options.numbering = Numbering::gluing;
  const Craft craft(shapes::disguised(shapes::urchin(6), 5, 100), options);
  std::vector<Index> cuts;
  for (const Seam& seam : craft.made.seams) cuts.push_back(seam.sides[0][0]);
  std::vector<int> open(craft.mesh.positions.size());
  for (const Index side : cuts) {
    ++open[tail(craft.mesh.triangles, side)];
    ++open[head(craft.mesh.triangles, side)];
  }
  Vec2 bends{};
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    const int at_tail = --open[tail(craft.mesh.triangles, cuts[i])];
    EXPECT_EQ(std::min(at_tail, --open[head(craft.mesh.triangles, cuts[i])]), 0) << i;
    bends[2 * i / cuts.size()] += std::abs(bend_at(craft.mesh, cuts[i]));
  }
  EXPECT_GT(bends[0], bends[1]);
}

TEST(Size, DependsOnTheShapeAndThePageButNotOnTheUnit) {
  const auto size_at = [](double unit, const Vec2& room) {
    shapes::Model model = shapes::sphere(6);
    for (Vec3& position : model.positions) position = unit * position;
    return size_for_pages(model.mesh(), room, 5);
  };
  EXPECT_EQ(size_at(1e-3, {190, 270}), size_at(1e4, {190, 270}));
  EXPECT_GT(size_at(1, {574, 814}), 1.5 * size_at(1, {190, 270}));
  EXPECT_GT(size_at(1, {190, 270}), 3 * least_size(shapes::sphere(6).mesh(), 5));
}

}  // namespace
}  // namespace seamline
