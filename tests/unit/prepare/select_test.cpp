// Choosing by name, trimming at planes, and closing holes.
#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"
#include "prepare/select/fill.h"
#include "prepare/select/names.h"
#include "prepare/select/trim.h"
#include "support/properties.h"
#include "support/shapes.h"
#include "support/soundness.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

shapes::Model trimmed_at(const shapes::Model& model, const std::vector<HalfSpace>& kept) {
  const Trimmed result = trim(model.mesh(), {}, kept);
  return result.changed ? shapes::Model{result.positions, result.triangles} : model;
}

shapes::Model filled_up_to(shapes::Model model, double width, const std::vector<HalfSpace>& cuts = {}) {
  const Filled filled = fill_openings(model.mesh(), {width, cuts});
  model.positions = filled.positions;
  for (const Opening& opening : filled.openings)
    model.triangles.insert(model.triangles.end(), opening.faces.begin(), opening.faces.end());
  return model;
}

double enclosed_by(const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  double volume = 0;
  for (Index face = 0; face < mesh.triangles.size(); ++face)
    volume += dot(mesh.normal(face), mesh.centre(face)) / 6;
  return volume;
}

bool is_watertight(const shapes::Model& model) {
  return is_oriented_manifold(model.positions, model.triangles) &&
         std::ranges::count(model.mesh().twin, none) == 0 && crossing_faces(model.mesh(), 1e-5).empty();
}

/// From 0 to 1 along each axis.
shapes::Model unit_block() {
  shapes::Model model = shapes::cube();
  const Box<3> box = model.mesh().bounds();
  for (Vec3& p : model.positions) p = (1 / box.size()[0]) * (p - box.low);
  return model;
}

/// A ball with a wall of a fifth of its radius.
shapes::Model hollow_ball() {
  shapes::Model inner = shapes::sphere(7);
  for (Vec3& p : inner.positions) p = 0.8 * p;
  for (Triangle& t : inner.triangles) std::swap(t[0], t[1]);
  return shapes::joined(shapes::sphere(8), inner, {});
}

HalfSpace any_side_of(const shapes::Model& model, int axis) {
  const Box<3> box = model.mesh().bounds();
  return {axis, pick(0, 1) == 0 ? 1.0 : -1.0, std::lerp(box.low[axis], box.high[axis], pick(15, 85) / 100.0)};
}

shapes::Model any_solid(unsigned seed) {
  static const std::array solids{shapes::sphere(5), shapes::torus(16, 9), shapes::pretzel(2),
                                 shapes::urchin(5), unit_block(),         hollow_ball()};
  const shapes::Model& model = solids.at(pick(0, 5));
  return pick(0, 1) == 0 ? model : shapes::disguised(model, seed, pick(1, 100));
}

TEST(PartNames, StarsStandForAnyText) {
  EXPECT_TRUE(matches_pattern("*", ""));
  EXPECT_TRUE(matches_pattern("w*l*.00*", "wheel-left.001"));
  EXPECT_FALSE(matches_pattern("ab*ba", "aba"));
  EXPECT_FALSE(matches_pattern("*a*a*", "cat"));
  EXPECT_FALSE(matches_pattern("wheel", "wheels"));
  holds([](unsigned seed) {
    const std::string name = std::to_string(seed) + "-arm-" + std::to_string(seed);
    std::string pattern = name;
    for (int stars = pick(1, 3); stars > 0; --stars)
      pattern.replace(pick(0, static_cast<int>(pattern.size())), pick(0, 4), "*");
    RC_ASSERT(matches_pattern(pattern, name));
    RC_ASSERT(!matches_pattern(pattern + "?", name));
  });
}

TEST(PartNames, AParentTakesItsChildrenAndMeshesComeLast) {
  const std::vector<NamedPart> parts{{"car", PartKind::object},         {"wheel", PartKind::object, 0},
                                     {"van", PartKind::mesh, 1},        {"van", PartKind::object},
                                     {"wheel", PartKind::object, 3},    {"tyre", PartKind::mesh, 4},
                                     {"red, matt", PartKind::material}, {"left door", PartKind::group}};
  const auto named = [&](const char* list) {
    std::string marks;
    for (const bool is_named : parts_named(parts, list, "--keep")) marks += is_named ? 'x' : '.';
    return marks;
  };
  EXPECT_EQ(named("car"), "xxx.....");
  EXPECT_EQ(named("van"), "...xxx..");
  EXPECT_EQ(named("wheel"), ".xx.xx..");
  EXPECT_EQ(named("c*/wheel"), ".xx.....");
  EXPECT_EQ(named("tyre,red, matt"), ".....xx.");
  EXPECT_EQ(named("tyre left door\ncar"), "xxx..x.x");
  EXPECT_EQ(named("door"), ".......x");
  EXPECT_THAT([&] { named("car,whel"); }, ThrowsMessage<Refused>(HasSubstr("'whel'; did you mean 'wheel'?")));
  EXPECT_THAT([&] { named("left wing"); }, ThrowsMessage<Refused>(HasSubstr("'car', 'wheel', 'van'")));
  EXPECT_THROW(named(","), Refused);
}

TEST(TrimConditions, AreReadInManySpellings) {
  const auto first = [](const char* text) {
    const HalfSpace side = parse_trim(text).at(0).any.at(0).within({{0, 0, 10}, {1, 1, 30}});
    return std::tuple{side.axis, side.sign, side.place};
  };
  for (const char* text :
       {"z>20mm", " Z >= 2 cm ", "z>20", "z>+2e1", "z>50%", "z > 50 %", "z>20,0mm", "z>.02m"})
    EXPECT_EQ(first(text), std::tuple(2, 1, 20)) << text;
  EXPECT_EQ(first("x<=-1in"), std::tuple(0, -1, -25.4));
  for (const char* text : {"z>1,x<2", "z>1 x<2", "z>1mm and x<2", "z>1\nx<2", "z>1; x<2"})
    EXPECT_EQ(parse_trim(text).size(), 2) << text;
  const std::vector<TrimClause> mixed = parse_trim("y<1 or z>2, x>0");
  EXPECT_EQ(mixed.at(0).any.size(), 2);
  EXPECT_EQ(mixed.at(0).text, "y<1 or z>2");
  for (const char* text : {"z", "w>1", "z=1", "z>", "z>1furlong", "z>1 or", "or z>1", "z>1,000", ",",
                           "z>1e999", "z>1 or x>1 and y>1", "z>--1", "z>1e+"})
    EXPECT_THROW(parse_trim(text), Refused) << text;
}

TEST(Trimming, LeavesAManifoldThatEndsExactlyInThePlane) {
  holds([](unsigned seed) {
    const shapes::Model model = any_solid(seed);
    const HalfSpace side = any_side_of(model, pick(0, 2));
    const shapes::Model kept = trimmed_at(model, {side});
    const shapes::Model rest = trimmed_at(model, {{side.axis, -side.sign, side.place}});
    RC_ASSERT(is_oriented_manifold(kept.positions, kept.triangles));
    const Mesh mesh = kept.mesh();
    const ClosestPoints closest(model.mesh());
    const double diagonal = norm(model.mesh().bounds().size());
    for (Index corner = 0; corner < mesh.twin.size(); ++corner) {
      const double height = side.height(mesh.corner(corner));
      RC_ASSERT((mesh.twin[corner] == none ? height == 0 : height >= 0));
      RC_ASSERT(std::sqrt(closest.nearest(mesh.centre(corner / 3)).squared_distance) < 0.005 * diagonal);
    }
    RC_ASSERT(std::abs((surface_area(mesh) + surface_area(rest.mesh())) / surface_area(model.mesh()) - 1) <
              0.02);
  });
}

TEST(Trimming, LeavesNoSliversHoweverNearThePlaneComesToVertices) {
  const shapes::Model ball = shapes::sphere(8);
  holds([&](unsigned seed) {
    const double near =
        ball.positions[seed % ball.positions.size()][2] + std::pow(0.1, pick(2, 9)) * pick(-1, 1);
    const shapes::Model kept = trimmed_at(ball, {{2, 1, std::clamp(near, -0.8, 0.8)}});
    const Mesh mesh = kept.mesh();
    for (Index side = 0; side < mesh.twin.size(); ++side)
      RC_ASSERT(2 * mesh.area(side / 3) > 0.08 * std::pow(mesh.length(side), 2));
  });
}

TEST(Trimming, AWallKeepsItsPlaneAndItsTwoTriangles) {
  for (const double place : {0.001, 0.1, 0.5, 0.9}) {
    const shapes::Model kept = trimmed_at(unit_block(), {{2, 1, place}});
    EXPECT_EQ(kept.triangles.size(), 10) << place;
    EXPECT_NEAR(surface_area(kept.mesh()), 5 - 4 * place, 1e-12);
  }
  EXPECT_FALSE(trim(unit_block().mesh(), {}, {{HalfSpace{2, 1, 0}}}).changed);
  EXPECT_TRUE(trimmed_at(unit_block(), {{2, 1, 1}}).triangles.empty());
}

TEST(Trimming, OrCutsOutACornerAndLeavesTheRestAlone) {
  const shapes::Model ball = shapes::sphere(8);
  const std::vector<HalfSpace> kept{{1, -1, 0.3}, {2, 1, 0.1}};
  const shapes::Model helmet = trimmed_at(ball, kept);
  for (const Vec3& p : helmet.positions) {
    EXPECT_TRUE(p[1] <= 0.3 || p[2] >= 0.1);
    EXPECT_TRUE(p[1] > 0 || std::ranges::count(ball.positions, p) == 1);
  }
  EXPECT_TRUE(is_watertight(filled_up_to(helmet, 3, kept)));
  EXPECT_THAT(trim_segment({Vec3{0, 0, -1}, Vec3{0, 0, 1}}, {{HalfSpace{2, 1, 0.5}, HalfSpace{2, -1, 0}}}),
              ElementsAre(std::array{Vec3{0, 0, -1}, Vec3{}}, std::array{Vec3{0, 0, 0.5}, Vec3{0, 0, 1}}));
}

TEST(Filling, ClosesAnyCutWithFlatCaps) {
  holds([](unsigned seed) {
    const shapes::Model model = any_solid(seed);
    std::vector<HalfSpace> cuts;
    shapes::Model kept = model;
    for (int axis = pick(0, 2); axis < 3; ++axis) {
      cuts.push_back(any_side_of(kept, axis));
      kept = trimmed_at(kept, {cuts.back()});
    }
    const shapes::Model solid = filled_up_to(kept, infinity, cuts);
    RC_ASSERT(is_watertight(solid));
    RC_ASSERT(enclosed_by(solid) > 0);
    const Mesh mesh = solid.mesh();
    for (auto face = static_cast<Index>(kept.triangles.size()); face < solid.triangles.size(); ++face) {
      RC_ASSERT(std::ranges::any_of(cuts, [&](const HalfSpace& cut) {
        return -cut.sign * unit(mesh.normal(face))[cut.axis] > 1 - 1e-9;
      }));
    }
  });
}

TEST(Filling, AHollowModelGetsARing) {
  const shapes::Model half = trimmed_at(hollow_ball(), {{2, 1, 0}});
  EXPECT_NEAR(enclosed_by(filled_up_to(half, 2)), enclosed_by(hollow_ball()) / 2, 1e-3);
  EXPECT_EQ(filled_up_to(half, 1.8).triangles.size(), half.triangles.size());
}

TEST(Filling, ClosesRaggedHolesWithoutNewVertices) {
  holds([](unsigned seed) {
    const shapes::Model ball = shapes::sphere(8);
    const Vec3 middle = ball.positions[seed % ball.positions.size()];
    const double radius = pick(20, 80) / 100.0;
    const shapes::Model open =
        shapes::welded(shapes::without_faces(ball, [&](const Vec3& p) { return norm(p - middle) < radius; }));
    RC_PRE(is_oriented_manifold(open.positions, open.triangles));
    const shapes::Model closed = filled_up_to(shapes::disguised(open, seed, 1), 2.5);
    RC_ASSERT(is_watertight(closed));
    RC_ASSERT(closed.positions.size() == open.positions.size());
  });
}

TEST(Filling, NeverDoublesASheetButClosesItsWindow) {
  const std::array<shapes::Surface, 4> sheets{[](double u, double v) {
                                                return Vec3{u, v, 0};
                                              },
                                              [](double u, double v) {
                                                return Vec3{u, v, 0.1 * std::sin(pi * u) * std::sin(pi * v)};
                                              },
                                              [](double u, double v) {
                                                return Vec3{std::cos(3 * u), std::sin(3 * u), 2 * v};
                                              },
                                              [](double u, double v) {
                                                return Vec3{u, v, (u - 0.5) * (v - 0.5)};
                                              }};
  for (const shapes::Surface& at : sheets) {
    const shapes::Model sheet = shapes::sheet(7, 7, at, [](int i, int j) { return i != 3 || j != 3; });
    EXPECT_EQ(filled_up_to(sheet, 100).triangles.size(), sheet.triangles.size() + 2);
  }
}

TEST(Filling, ClosesATrayButNothingThatWouldCrossOrDouble) {
  shapes::Model tray = shapes::without_faces(unit_block(), [](const Vec3& p) { return p[2] > 0.99; });
  for (Vec3& p : tray.positions) p[2] *= 0.05;
  const auto fate = [](const shapes::Model& model, double width) {
    return fill_openings(model.mesh(), {width}).openings.at(0).fate;
  };
  EXPECT_EQ(fate(tray, 1), Opening::closed);
  EXPECT_EQ(fate(tray, 0.99), Opening::too_wide);
  shapes::Model post = unit_block();
  for (Vec3& p : post.positions) p = 0.2 * p;
  EXPECT_EQ(fate(shapes::joined(tray, post, {0.4, 0.4, 0.01}), 1), Opening::blocked);
  EXPECT_EQ(fate(shapes::joined(tray, unit_block(), {0, 0, 0.05}), 1), Opening::resting);
}

}  // namespace
}  // namespace seamline
