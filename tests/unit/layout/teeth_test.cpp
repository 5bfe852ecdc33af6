// Glue tabs along curved seams.
#include <seamline/geometry/plane/flat_triangle.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "support/developed.h"
#include "support/properties.h"

namespace seamline {
namespace {

using testing::IsEmpty;
using testing::SizeIs;

Finish with_tabs(const Developed& model, double depth = 6) {
  return finish_pieces(model.flat(), {.width = 0, .grain = Grain::free, .tabs = depth});
}

std::array<FlatTriangle, 2> halves_of(Line corners) {
  if (signed_area(corners) < 0) std::reverse(corners.begin(), corners.end());
  return {{{corners[0], corners[1], corners[2]}, {corners[0], corners[2], corners[3]}}};
}

bool meet(const Line& a, const Line& b) {
  for (const FlatTriangle& own : halves_of(a)) {
    for (const FlatTriangle& other : halves_of(b)) {
      if (overlap(own, other, 0)) return true;
    }
  }
  return false;
}

bool is_on_piece(const FlatPieces& flat, const Finish& pattern, Index piece, const Vec2& point) {
  for (Index face = 0; face < flat.piece.size(); ++face) {
    const FlatTriangle corners{pattern.uv[3 * face], pattern.uv[3 * face + 1], pattern.uv[3 * face + 2]};
    const auto is_left = [&](int k) { return orient(corners[k], corners[(k + 1) % 3], point) > -1e-9; };
    if (flat.piece[face] == piece && is_left(0) && is_left(1) && is_left(2)) return true;
  }
  return false;
}

double depth_of(const Tab& tooth) {
  return std::sqrt(squared_distance(tooth.corners[1], tooth.corners[0], tooth.corners[3]));
}

/// The first promise that the teeth break, if any.
std::string fault_of(const Developed& model, const Finish& pattern, double depth = 6) {
  const FlatPieces flat = model.flat();
  double area = 0;
  for (const Path& loop : paths_in(pattern, {Role::outline, Role::hole})) {
    if (!is_simple(loop.points)) return "an outline is not simple";
    area += signed_area(loop.points);
  }
  if (paths_in(pattern, {Role::outline}).size() != flat.count()) return "not one outline for each piece";
  for (Index face = 0; face < flat.piece.size(); ++face) area -= flat_orientation(pattern.uv, face) / 2;
  for (const Tab& tooth : pattern.tabs.all) {
    const Seam& seam = pattern.seams[tooth.bank / 2];
    const auto bank = static_cast<int>(tooth.bank % 2);
    Line added(tooth.corners.begin(), tooth.corners.end());
    for (std::size_t i = tooth.sides.size() - 1; i > 0; --i) added.push_back(pattern.uv[tooth.sides[i]]);
    if (!is_simple(added) || signed_area(added) <= 0) return "a tooth cuts into its piece";
    area -= signed_area(added);
    if (depth_of(tooth) > depth + 1e-9) return "a tooth is too deep";
    if (norm(tooth.glued[0] - seam.point(1 - bank, tooth.stations[bank])) > 1e-9)
      return "a tooth is glued amiss";
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const auto on_top = [&](const Line& t) { return t[1] + share * (t[2] - t[1]); };
      if (is_on_piece(flat, pattern, seam.pieces[bank], on_top(tooth.corners)))
        return "a tooth is on its piece";
      if (!is_on_piece(flat, pattern, seam.pieces[1 - bank], on_top(tooth.glued)))
        return "a glued tooth shows";
    }
    for (const Tab& other : std::span(pattern.tabs.all.data(), &tooth)) {
      const auto& pieces = pattern.seams[other.bank / 2].pieces;
      if (other.bank == (tooth.bank ^ 1)) return "both banks have teeth";
      if (pieces[other.bank % 2] == seam.pieces[bank] && meet(tooth.corners, other.corners))
        return "teeth overlap";
      if (pieces[1 - other.bank % 2] == seam.pieces[1 - bank] && meet(tooth.glued, other.glued))
        return "glued teeth overlap";
    }
  }
  return std::abs(area) < 1e-6 ? "" : "the outlines are not the pieces with their teeth";
}

/// Two plates of 100 mm by these widths, which meet along y.
std::vector<Development> hinge(double angle, double first, double second) {
  return {{[=](double u, double v) {
             return Vec2{first * (u - 1), 100 * v};
           },
           unbent},
          {flat_rectangle(second, 100), [=](const Vec2& p) {
             return Vec3{p[0] * std::cos(angle), p[1], -p[0] * std::sin(angle)};
           }}};
}

TEST(Teeth, AStraightSeamHasOneThatFoldsAsThePiecesMeet) {
  for (const auto& [angle, role] :
       {std::pair{1.2, Role::mountain}, std::pair{-0.4, Role::valley}, std::pair{0.05, Role::mark}}) {
    const Developed model(hinge(angle, 50, 50), {12, 25, 0.3});
    const Finish pattern = with_tabs(model);
    EXPECT_EQ(fault_of(model, pattern), "");
    ASSERT_THAT(pattern.tabs.all, SizeIs(1));
    EXPECT_NEAR(depth_of(pattern.tabs.all[0]), 6, 1e-9);
    const std::vector<Path> feet = paths_in(pattern, {Role::mountain, Role::valley, Role::mark});
    ASSERT_THAT(feet, SizeIs(1));
    EXPECT_EQ(feet[0].role, role);
    EXPECT_NEAR(norm(feet[0].points.back() - feet[0].points[0]), 100, 1);
    EXPECT_THAT(pattern.unnumbered, IsEmpty());
  }
}

TEST(Teeth, GoUnderTheWiderPieceAndNoDeeperThanItIsWide) {
  for (const Index narrow : {0, 1}) {
    const Developed model(narrow == 0 ? hinge(1, 3, 5) : hinge(1, 5, 3), {2, 10});
    const Finish pattern = with_tabs(model);
    EXPECT_EQ(fault_of(model, pattern), "");
    ASSERT_THAT(pattern.tabs.all, SizeIs(1));
    EXPECT_EQ(paths_in(pattern, {Role::tab})[0].piece, narrow);
    EXPECT_THAT(depth_of(pattern.tabs.all[0]), testing::AllOf(testing::Gt(3), testing::Lt(5)));
  }
  const Finish hopeless = with_tabs(Developed(hinge(1, 1, 1), {1, 10}));
  EXPECT_THAT(hopeless.tabs.all, IsEmpty());
  ASSERT_THAT(hopeless.tabs.bare, SizeIs(1));
  EXPECT_NEAR(hopeless.tabs.bare[0].length(), 100, 1e-9);
}

TEST(Teeth, AreAsLongAsTheCurveLetsThemFold) {
  for (const double radius : {40.0, 160.0}) {
    const auto crown = [&](const Vec2& p) {
      return Vec3{radius * std::cos(p[0] / radius), radius * std::sin(p[0] / radius), p[1]};
    };
    const auto brim = [&](double u, double v) { return (radius + 30 * (1 - v)) * direction(3 * u); };
    const Developed hat({{flat_rectangle(3 * radius, 30), crown}, {brim, unbent}},
                        {static_cast<int>(3 * radius), 1});
    const Finish pattern = with_tabs(hat);
    EXPECT_EQ(fault_of(hat, pattern), "");
    EXPECT_EQ(paths_in(pattern, {Role::valley}).size(), pattern.tabs.all.size());
    const double longest = std::sqrt(8 * radius * 0.3);
    EXPECT_NEAR(static_cast<double>(pattern.tabs.all.size()), 3 * radius / longest, 2);
    for (const Tab& tooth : pattern.tabs.all) EXPECT_LT(norm(tooth.corners[3] - tooth.corners[0]), longest);
  }
}

TEST(Teeth, StayOutOfTheTipOfANarrowSlit) {
  for (const double share : {0.5, 0.9, 0.98, 0.999}) {
    SCOPED_TRACE(share);
    const Developed cone({{sector(share, 0, 100), coned(share)}}, {10, 90});
    const Finish pattern = with_tabs(cone);
    EXPECT_EQ(fault_of(cone, pattern), "");
    ASSERT_THAT(pattern.seams, SizeIs(1));
    EXPECT_EQ(pattern.tabs.all.size() == 1 && pattern.tabs.bare.empty(), share <= 0.9);
    EXPECT_EQ(pattern.tabs.all.empty(), share > 0.99);
  }
}

TEST(Teeth, GiveWayToAnAllowance) {
  const Developed model(hinge(1, 50, 50), {2, 2});
  const Finish both = finish_pieces(model.flat(), {.width = 8, .tabs = 6});
  EXPECT_THAT(both.tabs.all, IsEmpty());
  EXPECT_EQ(both.area, finish_pieces(model.flat(), {.width = 8}).area);
}

/// Each face goes to the nearest site.
void cut_around(Developed& model, const Line& sites) {
  model.cut([&](const Vec2& point) {
    const auto nearer = [&](const Vec2& a, const Vec2& b) { return norm(a - point) < norm(b - point); };
    return static_cast<int>(std::min_element(sites.begin(), sites.end(), nearer) - sites.begin());
  });
}

TEST(Teeth, AreNotCrossedByAZigzagBesideTheirFoot) {
  constexpr unsigned seed = 224626;
  Developed model({{flat_rectangle(41, 41), rolled(10.25, direction(seed))}}, {18, 18, 0.25, 0, seed});
  cut_around(model, {{24.19, 23.78}, {0, 0}, {3.28, 29.11}, {3.28, 18.45}, {35.26, 0}});
  EXPECT_EQ(fault_of(model, with_tabs(model, 10), 10), "");
}

TEST(Teeth, KeepTheirPromisesAlongAnyJaggedSeams) {
  holds([](unsigned seed) {
    const double size = pick(30, 200);
    const int cells = pick(4, 24);
    // On the tight rolls the pieces meet at angles, and the teeth are folded.
    Developed model({{flat_rectangle(size, size), rolled(size * pick(3, 20) / 12, direction(seed))}},
                    {cells, cells, 0.25, 0, seed});
    Line sites(pick(2, 8));
    for (Vec2& site : sites) site = size / 100 * Vec2{1.0 * pick(0, 100), 1.0 * pick(0, 100)};
    cut_around(model, sites);
    const Finish butted = with_tabs(model, 0);
    for (const Path& loop : paths_in(butted, {Role::outline, Role::hole})) RC_PRE(is_simple(loop.points));
    const double depth = pick(2, 10);
    const Finish pattern = with_tabs(model, depth);
    RC_ASSERT(fault_of(model, pattern, depth) == "");
    double unaccounted = 0;
    for (const Seam& seam : pattern.seams) unaccounted += seam.length() - 2.4;  // The ends may stay free.
    for (const Tab& tooth : pattern.tabs.all) unaccounted -= tooth.stations[1] - tooth.stations[0] + 0.6;
    for (const BareStretch& bare : pattern.tabs.bare) unaccounted -= bare.length();
    RC_ASSERT(unaccounted < 1e-6);
  });
}

}  // namespace
}  // namespace seamline
