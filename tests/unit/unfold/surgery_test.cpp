#include "unfold/surgery/surgery.h"

#include <tbb/global_control.h>

#include <atomic>

#include "support/nets.h"
#include "support/properties.h"
#include "unfold/surgery/chromosome.h"
#include "unfold/surgery/rearrange.h"
#include "unfold/surgery/subtrees.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using Marks = std::vector<std::uint8_t>;

void no_poll() {}
bool no_limit(double /*done*/) { return false; }

Marks marks_of(const Quilt& quilt) { return {quilt.joined().begin(), quilt.joined().end()}; }

Quilt subtrees(const Hinges& hinges, double cut_share = 0) {
  return spanning_subtrees(hinges, edges_by_weight(hinges), cut_share, no_poll).quilt;
}

std::vector<Attempt> surgery(const Hinges& hinges, std::uint64_t seed = 0, Effort effort = Effort::low) {
  return unfold_by_surgery(hinges, {effort, seed}, no_limit);
}

std::ptrdiff_t count_folds(const Marks& joined) { return std::count(joined.begin(), joined.end(), 1) / 2; }

Index valid_pieces(const Hinges& hinges, const Marks& joined) {
  return valid_pieces(hinges, lay_net(hinges, joined));
}
int count_flat_cuts(const Hinges& hinges, const Marks& joined) {
  return count_flat_cuts(hinges, lay_net(hinges, joined));
}

Chromosome reordered(std::vector<Index> genes, const std::vector<Index>& successes) {
  Chromosome chromosome{std::move(genes)};
  reorder(chromosome, [&](Index gene) { return std::count(successes.begin(), successes.end(), gene) > 0; });
  return chromosome;
}

TEST(Chromosome, ReordersAndMutatesAsInFigure8) {
  Chromosome chromosome = reordered({4, 2, 5, 3, 6, 7, 1, 0}, {1, 4, 6});
  EXPECT_THAT(chromosome.genes, ElementsAre(4, 6, 1, 2, 5, 3, 7, 0));
  EXPECT_EQ(chromosome.successes, 3);
  mutate(chromosome, 1, 3);
  EXPECT_THAT(chromosome.genes, ElementsAre(4, 7, 1, 2, 5, 3, 6, 0));
}

TEST(Chromosome, CrossesAsInFigure8) {
  const Chromosome p{{6, 1, 4, 2, 5, 3, 7, 0}, 3};
  const Chromosome q{{0, 4, 7, 1, 6, 5, 2, 3}, 2};
  EXPECT_THAT(disputed_places(p, q), ElementsAre(0, 1, 7));
  EXPECT_THAT(crossed(p, q, 0, 2).genes, ElementsAre(0, 1, 4, 2, 5, 3, 7, 6));
  EXPECT_THAT(crossed(q, p, 0, 2).genes, ElementsAre(6, 4, 7, 1, 0, 5, 2, 3));
}

TEST(Chromosome, MutationNeedsBothGroups) {
  for (const std::size_t successes : {0, 3}) {
    Chromosome chromosome{{2, 0, 1}, successes};
    mutate(chromosome, 0, 0);
    EXPECT_THAT(chromosome.genes, ElementsAre(2, 0, 1));
  }
}

TEST(Quilt, ASaddleKeepsTwoCutsAndAPeakOne) {
  for (const auto& [model, folds] : {std::pair{fan(8, 0.3), 6}, {fan(8, 0, 0.5), 7}, {fan(8, 0), 7}}) {
    const Hinges hinges(model.mesh());
    Quilt quilt(hinges, no_poll);
    for (Index face = 0; face < 8; ++face) {
      EXPECT_FALSE(quilt.is_stitchable(3 * face + 1)) << "on the boundary";
      const bool stitchable = quilt.is_stitchable(3 * face);
      EXPECT_EQ(quilt.stitch(3 * face), stitchable);
    }
    EXPECT_EQ(count_folds(marks_of(quilt)), folds);
  }
}

TEST(Quilt, StitchesJustWhatDoesNotOverlapWhileCutsComeAndGo) {
  holds([](unsigned seed) {
    const shapes::Model model = rough_sphere(2, seed);
    const Hinges hinges(model.mesh());
    Quilt quilt(hinges, no_poll);
    Random random(seed);
    for (int step = 0; step < 300; ++step) {
      const Index side = random.below(hinges.joint.size());
      Marks joined = marks_of(quilt);
      if (joined[side] != 0 && step % 4 == 0) {
        quilt.cut(side);
      } else if (quilt.parts_patches(side)) {
        joined[side] = joined[hinges.mesh.twin[side]] = 1;
        const bool fits = valid_pieces(hinges, joined) > 0;
        RC_ASSERT(quilt.clashes(side, 1000)[0].empty() == fits);
        RC_ASSERT(quilt.stitch(side) == fits);
      }
    }
    RC_ASSERT(valid_pieces(hinges, marks_of(quilt)) == quilt.patch_count());
  });
}

TEST(Subtrees, TheCubeKeepsItsDiagonalsAndHasAPerimeterOf14) {
  const shapes::Model cube = shapes::cube();
  const Hinges hinges(cube.mesh());
  const Marks joined = marks_of(subtrees(hinges));
  double perimeter = 0;
  for (Index side = 0; side < joined.size(); ++side) perimeter += joined[side] == 0 ? hinges.length[side] : 0;
  EXPECT_EQ(count_folds(joined), 11);
  EXPECT_NEAR(perimeter / hinges.mesh.bounds().size()[0], 14, 1e-12);
}

TEST(Subtrees, KeepTheLongestShareOfTheEdges) {
  const shapes::Model model = rough_sphere(6, 1);
  const Hinges hinges(model.mesh());
  std::vector<double> lengths = hinges.length;
  std::sort(lengths.begin(), lengths.end());
  for (const double share : {0.65, 0.7, 0.75}) {
    const Quilt quilt = subtrees(hinges, share);
    EXPECT_NEAR(1.0 * quilt.patch_count() / hinges.face_count(), 1 - 1.5 * (1 - share), 0.03);
    const double shortest = lengths[static_cast<std::size_t>(share * lengths.size()) - 2];
    for (Index side = 0; side < lengths.size(); ++side)
      EXPECT_TRUE(quilt.joined()[side] == 0 || hinges.length[side] >= shortest);
  }
}

TEST(Subtrees, OneCutResolvesAllOverlapsOfASpiral) {
  const shapes::Model ramp = shapes::sheet(60, 1, [](double u, double v) {
    const Vec2 at = (2 - v) * direction(3.5 * pi * u);
    return Vec3{at[0], at[1], u};
  });
  const Hinges hinges(ramp.mesh());
  const Subtrees tree = spanning_subtrees(hinges, edges_by_weight(hinges), 0, no_poll);
  EXPECT_GT(tree.overlaps, 50);
  EXPECT_EQ(tree.cuts, 1);
  EXPECT_EQ(valid_pieces(hinges, marks_of(tree.quilt)), 2);
}

TEST(Fitness, HasTheFourTerms) {
  const shapes::Model square = shapes::sheet(1, 1, [](double u, double v) { return Vec3{u, v, 0}; });
  const Hinges hinges(square.mesh());
  const Fitness apart = fitness_of(Quilt(hinges, no_poll));
  EXPECT_DOUBLE_EQ(apart.value(), 2 + 0.5 + 0.1 * apart.margin + 0.01 * 0.5);
  EXPECT_NEAR(fitness_of(subtrees(hinges)).value(), 1 + 0.1 * (1 - std::sqrt(0.5)), 1e-12);

  const shapes::Model peak = fan(4, 0, 1);
  EXPECT_EQ(fitness_of(subtrees(Hinges(peak.mesh()))).distance, 0) << "the two sides of the cut meet";
}

TEST(Rearrange, MergesWhatNoStitchCan) {
  const shapes::Model model = rough_sphere(5, 2);
  const Hinges hinges(model.mesh());
  const std::vector<Index> edges = edges_by_weight(hinges);
  Quilt quilt(hinges, no_poll);
  for (const Index side : edges) quilt.stitch(side);
  ASSERT_GT(quilt.patch_count(), 1);
  Random random(0);
  rearrange(quilt, edges, 100'000'000, random, no_limit);
  EXPECT_EQ(valid_pieces(hinges, marks_of(quilt)), 1);
}

TEST(Rearrange, CutsAFlatEdgeToSaveAPieceButNeverAPolygon) {
  const shapes::Model model = frame();
  const Hinges polygons(model.mesh(), {}, std::vector<Index>(model.triangles.size(), 1));
  const Marks whole = surgery(polygons)[0].joined;
  EXPECT_EQ(count_flat_cuts(polygons, whole), 0);
  const Hinges flat(model.mesh());
  const Attempt best = surgery(flat)[0];
  EXPECT_EQ(valid_pieces(flat, best.joined), best.fitness.patches);
  EXPECT_LT(best.fitness.patches, valid_pieces(polygons, whole));
}

TEST(Surgery, LeavesFlatRegionsWholeWhereThatCostsNoPiece) {
  shapes::Model box = shapes::cube();
  for (Vec3& p : box.positions) p[0] *= 5;  // The diagonals of its ends are among the shorter edges.
  const Hinges hinges(box.mesh());
  for (const Attempt& attempt : surgery(hinges)) EXPECT_EQ(count_flat_cuts(hinges, attempt.joined), 0);
  EXPECT_EQ(count_flat_cuts(hinges, marks_of(subtrees(hinges))), 0);
}

TEST(Surgery, OnePatchHasTheCutsThatTopologyNeeds) {
  for (const auto& [model, genus] :
       {std::pair{shapes::cube(), 0}, {rough_sphere(3, 1), 0}, {shapes::torus(10, 6), 1}}) {
    const Hinges hinges(model.mesh());
    const Marks joined = surgery(hinges)[0].joined;
    EXPECT_EQ(valid_pieces(hinges, joined), 1);
    EXPECT_EQ(std::count(joined.begin(), joined.end(), 0) / 2, model.positions.size() - 1 + 2 * genus);
  }
}

TEST(Surgery, TriesThreeSharesAndPutsTheFittestFirst) {
  const shapes::Model model = rough_sphere(3, 3);
  const std::vector<Attempt> all = surgery(Hinges(model.mesh()));
  ASSERT_EQ(all.size(), 3);
  EXPECT_THAT((std::array{all[0].cut_pct, all[1].cut_pct, all[2].cut_pct}),
              testing::UnorderedElementsAre(65, 70, 75));
  EXPECT_LE(all[0].fitness.value(), all[1].fitness.value());
  EXPECT_LE(all[1].fitness.value(), all[2].fitness.value());
}

TEST(Surgery, MoreEffortGivesAFitterNet) {
  const shapes::Model model = rough_sphere(3, 3);
  const Hinges hinges(model.mesh());
  EXPECT_LT(surgery(hinges, 0, Effort::normal)[0].fitness.value(), surgery(hinges)[0].fitness.value());
}

TEST(Surgery, EndsWhereNoSinglePieceExists) {
  const shapes::Model saddle = fan(8, 0.3);
  const Hinges hinges(saddle.mesh());
  EXPECT_EQ(valid_pieces(hinges, surgery(hinges)[0].joined), 2);
}

TEST(Surgery, KeepsGivenSeams) {
  const shapes::Model model = shapes::sphere(4);
  const Mesh mesh = model.mesh();
  Marks equator(mesh.twin.size());
  for (Index side = 0; side < equator.size(); ++side)
    equator[side] = std::abs(mesh.corner(side)[2]) + std::abs(mesh.corner(next_side(side))[2]) < 1e-9 ? 1 : 0;
  const Hinges hinges(mesh, equator);
  const Marks stitched = surgery(hinges)[0].joined;
  EXPECT_EQ(valid_pieces(hinges, stitched), 2);
  for (const Marks& joined : {stitched, marks_of(subtrees(hinges))})
    EXPECT_EQ(std::inner_product(joined.begin(), joined.end(), equator.begin(), 0), 0);
}

TEST(Surgery, DependsOnTheSeedAndNotOnTheThreads) {
  const shapes::Model model = rough_sphere(3, 5);
  const Hinges hinges(model.mesh());
  const Marks joined = surgery(hinges, 7)[0].joined;
  EXPECT_NE(surgery(hinges, 8)[0].joined, joined);
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  EXPECT_EQ(surgery(hinges, 7)[0].joined, joined);
}

TEST(Surgery, IsValidWheneverTimeIsUp) {
  const shapes::Model model = rough_sphere(5, 2);
  const Hinges hinges(model.mesh());
  for (const int calls : {0, 10, 200}) {
    std::atomic<int> left = calls;
    const Attempt best = unfold_by_surgery(hinges, {Effort::high}, [&](double) { return --left < 0; })[0];
    EXPECT_EQ(valid_pieces(hinges, best.joined), best.fitness.patches);
    EXPECT_LT(best.evolution.generations, 20);
  }
  EXPECT_THROW(unfold_by_surgery(hinges, {}, [](double) -> bool { throw std::runtime_error("stop"); }),
               std::runtime_error);
}

TEST(Surgery, BothMethodsGiveValidNetsOfDisguisedShapes) {
  const std::vector<shapes::Model> models{
      shapes::hills(4), shapes::torus(6, 4),
      frame(),          shapes::urchin(2),
      fan(6, 0.8),      shapes::joined(shapes::cube(), shapes::half_octahedron(), {5, 0, 0})};
  holds([&](unsigned seed) {
    const shapes::Model model = shapes::disguised(
        shapes::shaken(models[seed % models.size()], seed, pick(0, 1) * Vec3{0.05, 0.05, 0.05}), seed,
        std::pow(10, pick(-6, 6)));
    const Hinges hinges(model.mesh());
    const Quilt tree = subtrees(hinges);
    RC_ASSERT(valid_pieces(hinges, marks_of(tree)) == tree.patch_count());
    if (pick(0, 3) > 0) return;  // The search takes far longer.
    const Attempt best = surgery(hinges, seed)[0];
    RC_ASSERT(valid_pieces(hinges, best.joined) == best.fitness.patches);
    RC_ASSERT(count_folds(best.joined) + best.fitness.patches == hinges.face_count());
  });
}

}  // namespace
}  // namespace seamline
