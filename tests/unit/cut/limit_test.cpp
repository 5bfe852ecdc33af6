// The parts of cut.limit that need no flattener.
#include <seamline/geometry/mesh/distance.hpp>
#include "cut/limit/plan.h"
#include "cut/repair/divide.h"
#include "cut/repair/rejoin.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::cutting::limit {
namespace {

using Seam = std::vector<std::uint8_t>;

Piece piece_of(const shapes::Model& model, const Seam& locked = {}) {
  const Mesh mesh = model.mesh();
  return {split_into_charts(mesh, {}).at(0), mesh, locked, std::sqrt(surface_area(mesh))};
}

std::vector<Chart> charts_after(const shapes::Model& model, const Piece& piece, const Cut& cut) {
  const Mesh mesh = model.mesh();
  Seam seam(mesh.twin.size());
  for (const Index edge : cut.edges()) seam[piece.side_of[edge]] = seam[mesh.twin[piece.side_of[edge]]] = 1;
  return split_into_charts(mesh, seam);
}

bool is_one_disk(const std::vector<Chart>& charts) {
  return charts.size() == 1 && charts[0].genus() == 0 && charts[0].loops.size() == 1 &&
         charts[0].loops[0].size() > 2;
}

double sum_of(std::span<const double> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

Cut planned(const PieceGraph& graph, double density, Index cells, double work, unsigned seed = 0) {
  const PlanOptions options{.cells = cells, .work = work};
  return Plan(graph, options, Random(seed)).cut(density);
}

TEST(LimitGraph, AHoleHasTheCurvatureOfItsLid) {
  const Piece tube = piece_of(shapes::tube(12, 4, 2, [](double) { return 1; }));
  const auto hole = [](const PieceGraph& graph) {
    return graph.curvatures.at(std::find(graph.kinds.begin(), graph.kinds.end(), NodeKind::hole) -
                               graph.kinds.begin());
  };
  EXPECT_NEAR(hole(tube.graph), 2 * pi, 1e-9);
  const auto flat = [](double x, double y) { return Vec3{x, y, 0}; };
  EXPECT_NEAR(hole(piece_of(shapes::sheet(5, 5, flat, [](int i, int j) { return i != 2 || j != 2; })).graph),
              0, 1e-9);
}

TEST(LimitGraph, CellsKeepAreaAndCurvature) {
  const Piece piece = piece_of(shapes::urchin(16));
  const Cells cells(piece.graph, 200);
  EXPECT_NEAR(cells.graph().size(), 200, 100);
  EXPECT_NEAR(cells.graph().area(), 1, 1e-9);
  EXPECT_NEAR(sum_of(cells.graph().curvatures), 4 * pi, 1e-9);
}

/// A clamped disk of radius R under the load K has the energy pi K^2 R^6 / 192.
TEST(LimitPlate, AShallowCapHasTheEnergyOfAClampedDisk) {
  constexpr double angle = 0.3;
  const double expected = std::pow(angle, 4) / 192;  // For each area.
  const Piece piece = piece_of(shapes::cap(14, angle));
  EXPECT_NEAR(Plate(Cut(piece.graph)).energy() / expected, 1, 0.08);
  const Piece finer = piece_of(shapes::cap(40, angle));
  const Cells cells(finer.graph, 400);
  // Cells lie further apart along edges than in truth, which the search allows for.
  EXPECT_NEAR(Plate(Cut(cells.graph())).energy() / expected, 1.5, 0.5);
}

TEST(LimitPlate, ForeseesWhatTogglingDoesAndComesBack) {
  const Piece piece = piece_of(shapes::hills(8));
  Plate plate{Cut(piece.graph)};
  const double first = plate.energy();
  holds([&](unsigned /*seed*/) {
    std::vector<Index> all;
    for (int round = 0; round < 2; ++round) {
      std::vector<Index> nodes;
      for (int count = pick(1, 9); count > 0; --count)
        nodes.push_back(pick(1, static_cast<int>(piece.graph.size()) - 1));
      std::sort(nodes.begin(), nodes.end());
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
      const double foreseen = plate.energy() + plate.change(nodes);
      plate.toggle(nodes);
      RC_ASSERT(std::abs(plate.energy() - foreseen) < 1e-9 * first);
      all.insert(all.end(), nodes.begin(), nodes.end());
    }
    RC_ASSERT(plate.energy() < (1 + 1e-9) * first);
    for (const Index node : all) plate.toggle({&node, 1});
    RC_ASSERT(std::abs(plate.energy() - first) < 1e-8 * first);
  });
}

TEST(LimitPlan, OpensAnyClosedShapeIntoOneDisk) {
  const std::vector models{shapes::cube(), shapes::sphere(6), shapes::torus(16, 10), shapes::pretzel(3)};
  holds([&](unsigned seed) {
    const shapes::Model model = shapes::disguised(models[pick(0, 3)], seed, 3);
    const Piece piece = piece_of(model);
    Cut cut = planned(piece.graph, 0.002 * pick(1, 30), pick(40, 150), 3e5, seed);
    complete(cut);  // A handle can be thinner than a cell.
    RC_ASSERT(is_one_disk(charts_after(model, piece, cut)));
  });
}

TEST(LimitPlan, CutsACubeAlongSevenEdges) {
  const Piece piece = piece_of(shapes::cube());
  EXPECT_NEAR(planned(piece.graph, 1e-6, 100, 1e7).length(), 7 / std::sqrt(6), 1e-3);
}

TEST(LimitPlan, AnnealingTakesBackWhatIsNotNeeded) {
  const Piece piece = piece_of(shapes::urchin(8));
  Cut start(piece.graph);
  complete(start);
  const Cooling cooling{.energy = 0.005, .work = 3e7, .heat = 0.5};
  double least_ratio = infinity;  // So short a search does not always find the best shape.
  for (unsigned seed = 1; seed <= 12; ++seed) {
    Annealer annealer(start, Random(seed));
    annealer.grow(cooling);
    const double greedy = annealer.cut().length();
    EXPECT_LE(annealer.energy(), cooling.energy);
    annealer.grow({.energy = cooling.energy / 10});
    const double grown = annealer.cut().length();
    ASSERT_GT(grown, 1.5 * greedy);
    annealer.anneal(cooling, [] { return false; });
    EXPECT_LT(annealer.cut().length(), grown);
    EXPECT_LT(annealer.energy(), 1.1 * cooling.energy);
    EXPECT_NEAR(annealer.energy() / Plate(annealer.cut()).energy(), 1, 1e-6);
    least_ratio = std::min(least_ratio, annealer.cut().length() / greedy);
  }
  EXPECT_LT(least_ratio, 1.05);
}

TEST(LimitPlan, KeepsOffLockedEdges) {
  const shapes::Model model = shapes::sphere(10);
  const Mesh mesh = model.mesh();
  Seam locked(mesh.twin.size());
  for (Index side = 0; side < locked.size(); ++side) locked[side] = side / 6 == mesh.twin[side] / 6 ? 1 : 0;
  ASSERT_EQ(std::count(locked.begin(), locked.end(), 1), mesh.triangles.size());
  const Piece piece = piece_of(model, locked);
  const Cut cut = planned(piece.graph, 0.005, 100, 1e6);
  for (const Index edge : cut.edges()) EXPECT_EQ(locked[piece.side_of[edge]], 0);
  EXPECT_TRUE(is_one_disk(charts_after(model, piece, cut)));
}

TEST(LimitCut, OpensMoreHandlesThanAHomologyClassHasBits) {
  const shapes::Model model = shapes::pretzel(40);
  const Mesh mesh = model.mesh();
  Seam seam(mesh.twin.size());
  for (int round = 0; round < 5; ++round) {
    for (const Index side : cuts_to_disks({mesh, seam})) seam[side] = seam[mesh.twin[side]] = 1;
  }
  EXPECT_TRUE(is_one_disk(split_into_charts(mesh, seam)));
}

TEST(LimitDivide, PartsAnLAtItsCornerIfHollowsAreDearEnough) {
  const auto flat = [](double x, double y) { return Vec3{x, y, 0}; };
  const shapes::Model model = shapes::sheet(20, 20, flat, [](int i, int j) { return i < 4 || j < 4; });
  const Piece piece = piece_of(model);
  std::vector<Vec2> uv;
  for (const Triangle& t : model.triangles) {
    for (const Index v : t) uv.push_back({model.positions[v][0], model.positions[v][1]});
  }
  const double unit = 0.6;
  EXPECT_EQ(divide(piece, uv, unit, {.hollows = true}, {.hollow_price = 0.2}).edge_count(), 0);
  const Cut cut = divide(piece, uv, unit, {.hollows = true}, {.hollow_price = 1});
  EXPECT_EQ(charts_after(model, piece, cut).size(), 2);
  EXPECT_NEAR(cut.length() * unit, 0.2, 0.09);
}

/// A flat sheet with seams along its grid lines.
struct Grid {
  static constexpr int cells = 60;
  static Index at(int i, int j) { return j * (cells + 1) + i; }

  void cut(std::array<int, 2> from, std::array<int, 2> to) {
    const Mesh mesh = model.mesh();
    const auto is_on = [&](Index v) {
      const int i = static_cast<int>(v % (cells + 1));
      const int j = static_cast<int>(v / (cells + 1));
      return from[0] <= i && i <= to[0] && from[1] <= j && j <= to[1];
    };
    for (Index side = 0; side < seam.size(); ++side)
      seam[side] |= is_on(tail(mesh.triangles, side)) && is_on(head(mesh.triangles, side)) ? 1 : 0;
  }

  /// Each piece lies where it is, but for the `opening` of the faces right of the middle.
  std::vector<Closing> closings(double narrowest_neck, double opening = 0) const {
    const Mesh mesh = model.mesh();
    std::vector<Vec2> uv;
    for (Index c = 0; c < seam.size(); ++c) {
      const double middle =
          mesh.corner(c)[0] + mesh.corner(next_side(c))[0] + mesh.corner(previous_side(c))[0];
      const bool opens = tail(mesh.triangles, c) == at(cells / 2, 0) && middle > 1.5;
      uv.push_back({mesh.corner(c)[0] + (opens ? opening : 0), mesh.corner(c)[1]});
    }
    return find_closings({mesh, seam}, uv, LayoutCheck(mesh, seam, uv, {}), narrowest_neck);
  }

  shapes::Model model = shapes::sheet(cells, cells, [](double x, double y) { return Vec3{x, y, 0}; });
  Seam seam = Seam(3 * model.triangles.size());
};

TEST(LimitClosings, NoPieceIsSewnOnByANeck) {
  Grid grid;
  grid.model = shapes::sheet(
      Grid::cells, Grid::cells,
      [](double x, double y) {
        return Vec3{x, y, 0};
      },
      [](int i, int j) { return j < 2 || std::abs(i - 30) > 3; });
  grid.seam.assign(3 * grid.model.triangles.size(), 0);
  grid.cut({30, 0}, {30, 2});
  EXPECT_EQ(grid.closings(0).size(), 1);
  EXPECT_EQ(grid.closings(0.2).size(), 0);
}

TEST(LimitClosings, ADartsMisfitIsHowWideItOpensForItsLength) {
  Grid grid;
  grid.cut({30, 0}, {30, 1});
  EXPECT_NEAR(grid.closings(0, 0).at(0).misfit, 0, 1e-6);
  const Closing open = grid.closings(0, 0.01).at(0);
  EXPECT_TRUE(open.is_dart);
  EXPECT_NEAR(open.misfit, 0.01 * Grid::cells / std::sqrt(2), 1e-9);
}

}  // namespace
}  // namespace seamline::cutting::limit
