// Splitting faces: for size, along level sets, and along straightened cuts.
#include <seamline/geometry/mesh/chart.hpp>
#include "cut/repair/refine.h"
#include "cut/repair/straighten.h"
#include "cut/topology/cutter.h"
#include "cut/variational/split.h"
#include "cut/variational/starts.h"
#include "cut/variational/tidy.h"
#include "support/flows.h"
#include "support/properties.h"

namespace seamline::variational {
namespace {

shapes::Model any_model(unsigned seed) {
  const std::array models{shapes::sphere(4), shapes::torus(12, 7), shapes::hills(7), shapes::pretzel(2)};
  return shapes::disguised(shapes::shaken(models[pick(0, 3)], seed, {0.01, 0.01, 0.01}), seed, 30);
}

/// The same surface: each face is tiled by its children, which join as the faces did.
void assert_tiles(const shapes::Model& model, const Remesh& made) {
  const Mesh old = model.mesh();
  const shapes::Model finer{made.positions, made.triangles, {}};
  const Mesh mesh = finer.mesh();
  std::vector<double> areas(old.triangles.size());
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    RC_ASSERT(dot(mesh.normal(face), old.normal(made.parents[face])) > 0);
    areas[made.parents[face]] += mesh.area(face);
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner)
      RC_ASSERT(norm(position_of(old, {made.parents[face], made.weights[corner]}) - mesh.corner(corner)) <
                1e-9);
  }
  for (Index face = 0; face < areas.size(); ++face)
    RC_ASSERT(std::abs(areas[face] / old.area(face) - 1) < 1e-9);
  const Chart before = split_into_charts(old, {})[0];
  const std::vector<Chart> after = split_into_charts(mesh, {});
  RC_ASSERT(after.size() == 1U);
  RC_ASSERT(after[0].genus() == before.genus() && after[0].loops.size() == before.loops.size());
}

std::vector<std::uint8_t> seams_along(const Mesh& mesh, const std::vector<Chain>& chains) {
  std::vector<std::uint8_t> seam(mesh.twin.size());
  for (const Chain& chain : chains) {
    for (std::size_t i = 1; i < chain.size(); ++i) {
      for (Index side = 0; side < seam.size(); ++side) {
        if (tail(mesh.triangles, side) == chain[i - 1] && head(mesh.triangles, side) == chain[i])
          seam[side] = seam[mesh.twin[side]] = 1;
      }
    }
  }
  return seam;
}

double total_length(const std::vector<Vec3>& positions, const std::vector<Chain>& chains) {
  double length = 0;
  for (const Chain& chain : chains) length += length_of(chain, positions);
  return length;
}

TEST(Splitting, BisectingKeepsTheSurfaceAndLeavesNoLongEdge) {
  holds([](unsigned seed) {
    const shapes::Model model = any_model(seed);
    std::vector<double> longest(model.triangles.size(), infinity);
    for (Index face = seed % 5; face < longest.size(); face += 5)
      longest[face] = model.mesh().length(3 * face) / 2.5;
    const Remesh made = bisect_edges(model.mesh(), longest);
    assert_tiles(model, made);
    const Mesh mesh{made.positions, made.triangles};
    for (Index side = 0; side < 3 * made.triangles.size(); ++side)
      RC_ASSERT(mesh.length(side) <= longest[made.parents[side / 3]]);
  });
}

TEST(Splitting, AnyRegionsTileTheSurfaceAndMeetOnTheCut) {
  holds([](unsigned seed) {
    const shapes::Model model = any_model(seed);
    const Domain domain = unit_domain(model);
    const Levels levels = start_at_random(domain, pick(2, 7), seed);
    const Split split = split_faces(domain, levels);
    const shapes::Model finer{split.mesh.positions, split.mesh.triangles, {}};
    const Mesh mesh = finer.mesh();
    double length = 0;
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (mesh.twin[side] < side && split.region[side / 3] != split.region[mesh.twin[side] / 3])
        length += mesh.length(side) / domain.unit;
    }
    RC_ASSERT(std::abs(length - tidy_partition(domain, levels).length(domain)) < 1e-9);
    assert_tiles(model, split.mesh);
  });
}

TEST(Splitting, ACutThroughVerticesStaysStraight) {
  const shapes::Model model = shapes::sheet(10, 10, [](double x, double y) { return Vec3{x, y, 0}; });
  const Domain domain(model.mesh(), {}, 1);
  const Partition cut =
      tidy_partition(domain, levels_of(domain.mesh, [](const Vec3& p) { return p[0] + 0.5 * p[1] - 0.7; }));
  for (const CutPoint& point : cut.points) {
    if (point.next == none) continue;
    const Vec3 way =
        position_of(domain.mesh, cut.points[point.next].foot) - position_of(domain.mesh, point.foot);
    EXPECT_NEAR(dot(way, {1, 0.5, 0}) / norm(way), 0, 0.05);
  }
}

class Detour : public testing::Test {
 protected:
  Detour() {
    for (Index i = 1; i <= 9; ++i) chain.push_back(11 + i);
    for (Index j = 2; j <= 7; ++j) chain.push_back(11 * j + 9);
  }

  double straightened_length(std::vector<Chain> others, const std::vector<double>& prices = {}) const {
    others.push_back(chain);
    const Mesh mesh = model.mesh();
    const Straightened taut = straighten(mesh, seams_along(mesh, others), {&chain, 1}, prices);
    return total_length(taut.mesh.positions, taut.chains);
  }

  /// A bent sheet of 10 by 10 unit cells, and a cut from (1, 1) over (9, 1) to (9, 7).
  shapes::Model model = shapes::sheet(10, 10, [](double x, double y) {
    return Vec3{std::cos(2 * x) / (2 * std::sin(0.1)), std::sin(2 * x) / (2 * std::sin(0.1)), 10 * y};
  });
  Chain chain;
};

TEST_F(Detour, BecomesAGeodesic) { EXPECT_NEAR(straightened_length({}), 10, 1e-3); }

TEST_F(Detour, CatchesOnAnotherCut) {
  EXPECT_NEAR(straightened_length({{11 * 3 + 7, 11 * 4 + 7}}), std::hypot(6, 2) + std::hypot(2, 4), 0.03);
}

TEST_F(Detour, KeepsOutOfDearPlaces) {
  std::vector<double> prices(model.positions.size(), 100);
  for (const Index v : chain) prices[v] = 1;
  EXPECT_GT(straightened_length({}, prices), 13);
}

TEST(Splitting, StraightenedCutsAreShorterAndLeaveADisk) {
  holds([](unsigned seed) {
    const shapes::Model model = any_model(seed);
    const Mesh mesh = model.mesh();
    CutOptions options;
    options.cone_count = pick(3, 6);
    const DiskCuts cuts = cut_to_disks(mesh, {}, {}, options);
    std::vector<std::uint8_t> stops(mesh.positions.size());
    for (Index side = 0; side < mesh.twin.size(); ++side)
      stops[tail(mesh.triangles, side)] |= mesh.twin[side] == none ? 1 : 0;
    const std::vector<Chain> chains = chain_seams(mesh, cuts.seam, stops);
    Straightened taut = straighten(mesh, cuts.seam, chains, {});
    taut.chains.insert(taut.chains.end(), taut.waiting.begin(), taut.waiting.end());
    RC_ASSERT(total_length(taut.mesh.positions, taut.chains) <= 1.01 * total_length(model.positions, chains));
    const shapes::Model finer{taut.mesh.positions, taut.mesh.triangles, {}};
    const Mesh after = finer.mesh();
    const std::vector<Chart> charts = split_into_charts(after, seams_along(after, taut.chains));
    RC_ASSERT(charts.size() == 1U && charts[0].genus() == 0 && charts[0].loops.size() == 1U);
    assert_tiles(model, taut.mesh);
  });
}

}  // namespace
}  // namespace seamline::variational
