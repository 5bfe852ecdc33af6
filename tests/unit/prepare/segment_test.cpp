#include "prepare/shape/segment.h"

#include <set>

#include <seamline/geometry/paths/polylines.hpp>
#include "prepare/shape/curves.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::shape {
namespace {

using shapes::Model;
using Parts = std::vector<Index>;

std::size_t count_of(const Parts& parts) { return std::set(parts.begin(), parts.end()).size(); }

std::vector<double> shares_of(const Model& model, const Parts& parts) {
  const Mesh mesh = model.mesh();
  const double total = surface_area(mesh);
  std::vector<double> shares(count_of(parts));
  for (Index face = 0; face < parts.size(); ++face) shares.at(parts[face]) += mesh.area(face) / total;
  return shares;
}

std::vector<std::uint8_t> borders_between(const Mesh& mesh, const Parts& parts) {
  std::vector<std::uint8_t> border(mesh.twin.size());
  for (Index side = 0; side < border.size(); ++side)
    border[side] = mesh.twin[side] != none && parts[side / 3] != parts[mesh.twin[side] / 3] ? 1 : 0;
  return border;
}

bool each_hangs_together(const Model& model, const Parts& parts) {
  const Mesh mesh = model.mesh();
  return label_pieces(mesh.twin, borders_between(mesh, parts)).count == count_of(parts);
}

struct Knob {
  Vec3 centre;
  double radius;
};

/// The unit ball, with smaller ones sunk into it.
Model with_knobs(Model ball, const std::vector<Knob>& knobs) {
  for (Vec3& p : ball.positions) {
    p = unit(p);
    double reach = 1;
    for (const auto& [centre, radius] : knobs) {
      const double along = dot(p, centre), half_chord = radius * radius - dot(centre, centre) + along * along;
      if (half_chord > 0) reach = std::max(reach, along + std::sqrt(half_chord));
    }
    p = reach * p;
  }
  return ball;
}

/// A head, and two ears that mirror in x = 0.
std::vector<Knob> head_and_ears() {
  return {{{0, 0, 1.1}, 0.65}, {{1, 0.4, -0.2}, 0.45}, {{-1, 0.4, -0.2}, 0.45}};
}

TEST(Segment, AShapeWithoutANeckIsOnePart) {
  const auto straight = [](double) { return 1.0; };
  Model bent = shapes::tube(16, 60, 12, straight);
  for (Vec3& p : bent.positions) p = {(3 + p[0]) * std::cos(p[2] / 4), p[1], (3 + p[0]) * std::sin(p[2] / 4)};
  Model dented = shapes::sphere(14);
  for (Vec3& p : dented.positions) p[2] = std::min(p[2], 1 - p[2]);
  const std::vector<Model> models{shapes::sphere(10),
                                  shapes::shaken(shapes::sphere(20), 1, {0.01, 0.01, 0.01}),
                                  shapes::cube(),
                                  shapes::tube(12, 30, 20, straight),
                                  shapes::tube(24, 12, 3, [](double h) { return 1 - 0.9 * h; }),
                                  shapes::torus(24, 12),
                                  shapes::flat_sheet(8, 8),
                                  shapes::half_octahedron(),
                                  bent,
                                  dented};
  for (std::size_t i = 0; i < models.size(); ++i)
    EXPECT_EQ(count_of(find_segments(models[i].mesh())), 1) << i;
}

TEST(Segment, KnobsArePartedAtTheirCreasesAndNumberedFromTheTrunk) {
  for (const int cells : {12, 48}) {  // The finer is swept in patches.
    const std::vector<Knob> knobs = head_and_ears();
    const Model model = with_knobs(shapes::sphere(cells), knobs);
    const Mesh mesh = model.mesh();
    const Parts parts = find_segments(mesh);
    ASSERT_EQ(count_of(parts), 4);
    const ClosestPoints closest(mesh);
    const auto part_at = [&](const Vec3& p) { return parts[closest.nearest(p).foot.face]; };
    EXPECT_EQ(part_at({0, -1, 0}), 0);
    EXPECT_EQ(part_at(2 * knobs[0].centre), 1);
    EXPECT_EQ(part_at(2 * knobs[1].centre) + part_at(2 * knobs[2].centre), 5);
    const std::vector<Chain> loops = chain_seams(mesh, borders_between(mesh, parts));
    EXPECT_EQ(loops.size(), 3);
    for (const Chain& loop : loops) {
      EXPECT_EQ(loop.front(), loop.back());
      for (const Index v : loop) EXPECT_LT(norm(model.positions[v]), 1 + 4.0 / cells);
    }
  }
}

TEST(Segment, AnOpenTubeIsPartedAtItsWaist) {
  const Model model = shapes::tube(16, 20, 6, [](double h) { return 0.3 + 3 * std::abs(h - 0.3); });
  const Mesh mesh = model.mesh();
  const Parts parts = find_segments(mesh);
  for (Index face = 0; face < parts.size(); ++face)
    ASSERT_EQ(parts[face], mesh.centre(face)[2] < 1.8 ? 1 : 0);
}

TEST(Segment, ShellsComeByFallingArea) {
  Model speck = shapes::cube();
  for (Vec3& p : speck.positions) p = 0.01 * p;
  const Model body = with_knobs(shapes::sphere(12), head_and_ears());
  const Model model = shapes::joined(shapes::joined(speck, body, {5, 0, 0}), shapes::cube(), {0, 9, 0});
  const Parts parts = find_segments(model.mesh());
  EXPECT_EQ(count_of(parts), 6);
  EXPECT_EQ(parts.front(), 5);
  EXPECT_EQ(parts.back(), 4);
}

TEST(Segment, PoseScaleAndNumberingChangeNothing) {
  const Model model = with_knobs(shapes::shaken(shapes::sphere(8), 3, {0.03, 0.03, 0.03}), head_and_ears());
  const std::vector<double> shares = shares_of(model, find_segments(model.mesh()));
  ASSERT_EQ(shares.size(), 4);
  holds([&](unsigned seed) {
    const Model other = shapes::disguised(model, seed, std::pow(10.0, pick(-4, 4)));
    const std::vector<double> found = shares_of(other, find_segments(other.mesh()));
    RC_ASSERT(found.size() == shares.size());
    for (std::size_t i = 0; i < found.size(); ++i) RC_ASSERT(std::abs(found[i] - shares[i]) < 1e-9);
  });
}

TEST(Segment, TheMirrorGivesAFaintNeckItsTwin) {
  const auto groove = [](double h, double at) { return std::max(0.0, 1 - 10 * std::abs(h - at)); };
  const Model rod =
      shapes::tube(16, 40, 12, [&](double h) { return 1 - 0.15 * groove(h, 0.2) - 0.08 * groove(h, 0.8); });
  EXPECT_EQ(count_of(find_segments(rod.mesh())), 2);
  const std::vector<double> shares =
      shares_of(rod, find_segments(rod.mesh(), {.mirror = Plane{{0, 0, 1}, {0, 0, 6}}}));
  ASSERT_EQ(shares.size(), 3);
  EXPECT_NEAR(shares[1], shares[2], 0.005);
}

TEST(Segment, AMirrorThatDoesNotFitInventsNoPart) {
  const Model model = with_knobs(shapes::sphere(12), {{{1.1, 0, 0}, 0.6}});
  EXPECT_EQ(find_segments(model.mesh(), {.mirror = Plane{{1, 0, 0}, {}}}), find_segments(model.mesh()));
}

TEST(Segment, AnyMeshGetsPartsThatHangTogetherAlsoAlongCurves) {
  holds([](unsigned seed) {
    Model model = shapes::shaken(with_knobs(shapes::sphere(pick(1, 8)), head_and_ears()), seed,
                                 0.02 * pick(0, 10) * Vec3{1, 1, 1});
    for (int i = pick(0, 8); i > 0; --i) {
      const int face = pick(0, static_cast<int>(model.triangles.size()) - 1);
      const Triangle t = model.triangles[face];
      if (i % 2 == 0) model.triangles.erase(model.triangles.begin() + face);
      if (i % 2 == 1) model.positions[t[0]] = model.positions[t[1]];
    }
    const Mesh mesh = model.mesh();
    SegmentOptions options;
    if (pick(0, 1) == 1) options.mirror = Plane{{1, 0, 0}, {}};
    const Parts parts = find_segments(mesh, options);
    const Curved curved = along_curves(mesh, parts);
    const Model split{curved.mesh.positions, curved.mesh.triangles};
    RC_ASSERT(*std::max_element(parts.begin(), parts.end()) + 1U == count_of(parts));
    RC_ASSERT(count_of(curved.parts) == count_of(parts));
    RC_ASSERT(each_hangs_together(model, parts) && each_hangs_together(split, curved.parts));
    RC_ASSERT(std::abs(surface_area(split.mesh()) / surface_area(model.mesh()) - 1) < 1e-12);
    RC_ASSERT(std::count(split.twin.begin(), split.twin.end(), none) ==
              std::count(model.twin.begin(), model.twin.end(), none));
  });
}

TEST(Segment, FacesWithoutAnyAreaAreOnePart) {
  Model model = shapes::sphere(3);
  for (Vec3& p : model.positions) p = {p[0], 0, 0};
  EXPECT_EQ(count_of(find_segments(model.mesh())), 1);
}

TEST(Segment, ACurveIsNearlyAsShortAsTheCircleThatItsEdgesFollow) {
  const Model ball = shapes::sphere(16);
  const Mesh mesh = ball.mesh();
  Parts parts;
  for (Index face = 0; face < ball.triangles.size(); ++face)
    parts.push_back(dot(mesh.centre(face), unit(Vec3{1, 2, 3})) > 0.6 ? 1 : 0);
  const auto over_circle = [](const Mesh& m, const Parts& labels) {
    return length_of(chain_seams(m, borders_between(m, labels)).at(0), m.positions) / (2 * pi * 0.8);
  };
  const Curved curved = along_curves(mesh, parts);
  EXPECT_GT(over_circle(mesh, parts), 1.15);
  EXPECT_NEAR(over_circle(Model{curved.mesh.positions, curved.mesh.triangles}.mesh(), curved.parts), 1, 0.02);
}

}  // namespace
}  // namespace seamline::shape
