#include <seamline/geometry/shape/symmetry.hpp>
#include "geometry/shape/groups.h"

#include <seamline/geometry/matrix3.hpp>
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using shapes::Model;
using Sizes = std::array<std::size_t, 3>;
constexpr double phi = std::numbers::phi;

void expect_exact_group(const std::vector<Motion>& group) {
  ASSERT_FALSE(group.empty());
  EXPECT_LT(gap_between(group[0].rows, identity3), 1e-12);
  for (const Motion& a : group) {
    EXPECT_LT(gap_between(times(a.rows, transposed(a.rows)), identity3), 1e-8);
    const Matrix3 product = times(a.rows, group.back().rows);
    const auto is_product = [&](const Motion& m) { return gap_between(m.rows, product) < 1e-8; };
    EXPECT_EQ(std::count_if(group.begin(), group.end(), is_product), 1);
  }
}

/// Of the groups for mirror, rotation and all.
Sizes sizes_of(const Model& model) {
  const Mesh mesh = model.mesh();
  Sizes sizes{};
  for (int kind = 0; kind < 3; ++kind) {
    const std::vector<Motion> group = find_symmetry(mesh, static_cast<SymmetryKind>(kind));
    expect_exact_group(group);
    EXPECT_LE(asymmetry(mesh, group.back()), most_asymmetry);
    sizes[kind] = group.size();
  }
  return sizes;
}

/// A closed surface with the radius that `radius` gives each direction, on vertices without any symmetry.
Model star(const std::function<double(const Vec3&)>& radius, int cells = 20) {
  Model model = shapes::shaken(shapes::sphere(cells), 5, (0.3 / cells) * Vec3{1, 1, 1});
  for (Vec3& p : model.positions) p = radius(unit(p)) * unit(p);
  return model;
}

/// With a bump at each image of `peak`.
Model bumpy(const std::vector<Motion>& generators, const std::vector<Vec3>& peaks) {
  const std::vector<Motion> group = group_of(generators);
  return star([&](const Vec3& p) {
    double height = 0;
    for (const Motion& motion : group) {
      for (std::size_t i = 0; i < peaks.size(); ++i)
        height = std::max(height, std::exp(20 * (dot(motion(unit(peaks[i])), p) - 1)) / (i + 2.0));
    }
    return 1 + height;
  });
}

bool keeps_vertices(const Model& model, const std::vector<Motion>& group) {
  return std::all_of(group.begin(), group.end(), [&](const Motion& motion) {
    return std::all_of(model.positions.begin(), model.positions.end(), [&](const Vec3& p) {
      return std::any_of(model.positions.begin(), model.positions.end(),
                         [&, moved = motion(p)](const Vec3& q) { return norm(moved - q) < 1e-3; });
    });
  });
}

TEST(Symmetry, MotionsMovePointsAboutTheirCentre) {
  EXPECT_LT(norm(mirror_in({0, 3, 0}, {0, 1, 0})({5, 4, 2}) - Vec3{5, -2, 2}), 1e-12);
  EXPECT_LT(norm(rotation_about({0, 0, 2}, 4, {1, 0, 0})({2, 0, 7}) - Vec3{1, 1, 7}), 1e-12);
  EXPECT_THROW(mirror_in({}, {}), Refused);
  EXPECT_THROW(rotation_about({1, 0, 0}, 0, {}), Refused);
}

TEST(Symmetry, TheCentroidGoesByAreaAndAsymmetryByDistance) {
  const Model sheets = shapes::joined(shapes::flat_sheet(1, 1), shapes::flat_sheet(1, 1), {0, 0, 2});
  const Vec3 centre = area_centroid(sheets.mesh());
  EXPECT_LT(norm(centre - Vec3{0.5, 0.5, 1}), 1e-12);
  EXPECT_NEAR(asymmetry(sheets.mesh(), mirror_in({0, 0, 1}, {0, 0, 1.1})), 0.2 / std::sqrt(2), 1e-12);
  const Model crowded = shapes::sheet(9, 2, [](double u, double v) { return Vec3{u * u * u, v, 0}; });
  EXPECT_LT(norm(area_centroid(crowded.mesh()) - Vec3{0.5, 0.5, 0}), 1e-12);
  EXPECT_THROW(find_symmetry(Model{{{}, {}, {}}, {{0, 1, 2}}}.mesh(), SymmetryKind::all), Refused);
}

TEST(Symmetry, TypedAxesGiveAnExactGroup) {
  const std::vector<Motion> group = group_of(std::array{
      rotation_about({0, 0.526, 0.851}, 5, {}), rotation_about({1, 1, 1}, 3, {}), mirror_in({1, 0, 0}, {})});
  EXPECT_EQ(group.size(), 120);
  expect_exact_group(group);
  EXPECT_EQ(group_of(std::array{mirror_in({1, 0, 0}, {}), mirror_in({0.866, 0.5, 0}, {})}).size(), 12);
  EXPECT_EQ(group_of(std::array{rotation_about({1, 2, 3}, 120, {})}).size(), 120);
  EXPECT_EQ(group_of({}).size(), 1);
}

TEST(Symmetry, EndlessAndLargeGroupsAreEmpty) {
  EXPECT_TRUE(group_of(std::array{rotation_about({0, 0, 1}, 121, {})}).empty());
  EXPECT_TRUE(
      group_of(std::array{rotation_about({0, 0, 1}, 4, {}), rotation_about({1, 0, 0}, 3, {})}).empty());
  EXPECT_TRUE(group_of(std::array{rotation_about({0, 0, 1}, 4, {}), mirror_in({1, 0, 0.02}, {})}).empty());
  EXPECT_TRUE(group_of(std::array{mirror_in({1, 0, 0}, {}), mirror_in({1, 0, 0}, {1, 0, 0})}).empty());
}

TEST(Symmetry, AnyRoundedGeneratorsOfAGroupGiveItBack) {
  holds([](unsigned seed) {
    const Matrix3 turn = turn_about(unit(Vec3{std::sin(seed), std::cos(3.0 * seed), 0.4}), seed);
    const auto typed = [&](const Vec3& axis) {
      Vec3 digits = times(turn, unit(axis));
      for (double& x : digits) x = std::round(1000 * x) / 1000;
      return digits;
    };
    const int order = pick(2, 30);
    RC_ASSERT(group_of(std::array{rotation_about(typed({0, 0, 1}), order, {}),
                                  mirror_in(typed({1, 0, 0}), {}), mirror_in(typed({0, 0, 1}), {})})
                  .size() == 4U * order);
    RC_ASSERT(group_of(std::array{mirror_in(typed({1, 0, 0}), {}), mirror_in(typed({0, 1, 0}), {}),
                                  mirror_in(typed({phi, phi - 1, 1}), {})})
                  .size() == 120U);
  });
}

TEST(Symmetry, FindsTheGroupOfAShapeWhoseTrianglesHaveNone) {
  const Motion x = mirror_in({1, 0, 0}, {});
  const Motion diagonal = rotation_about({1, 1, 1}, 3, {});
  const auto about_z = [](int order) { return rotation_about({0, 0, 1}, order, {}); };
  const Motion inversion{times(about_z(2).rows, reflection_along({0, 0, 1})), {}};
  const std::vector<Vec3> peaks{{1, 0.3, 0.5}, {0.5, 1, -0.4}, {-0.3, 0.3, -1}};
  const std::vector<std::pair<Model, Sizes>> cases{
      {bumpy({}, peaks), {1, 1, 1}},
      {bumpy({x}, peaks), {2, 1, 2}},
      {bumpy({about_z(3)}, peaks), {1, 3, 3}},
      {bumpy({inversion}, {{1, 0, 0}, {1, 1, 0}, {0.3, -0.6, 1}, {-0.5, 1, 0.7}}), {1, 1, 2}},
      {bumpy({{times(about_z(4).rows, reflection_along({0, 0, 1})), {}}}, peaks), {1, 2, 4}},
      {bumpy({about_z(7)}, {{1, 0, 0.3}}), {2, 7, 14}},
      {bumpy({about_z(2), diagonal}, {{1, 1, 1}}), {2, 3, 24}},
      {bumpy({about_z(4), diagonal}, {{1, 0, 0}}), {2, 4, 48}},
      {bumpy({about_z(2), diagonal}, {{0, 1, phi}}), {2, 5, 120}}};
  unsigned seed = 0;
  for (const auto& [model, sizes] : cases) {
    ++seed;
    EXPECT_EQ(sizes_of(shapes::disguised(model, seed, std::pow(10.0, seed - 5.0))), sizes) << seed;
  }
}

TEST(Symmetry, FindsPrismsOfAnyLengthAtAnyTurn) {
  holds([](unsigned seed) {
    const int sides = pick(3, 8);
    const Model prism = shapes::tube(sides, 2, 0.3 * pick(1, 20), [](double) { return 1; });
    const Model model = shapes::disguised(shapes::shaken(prism, seed, {0.001, 0.001, 0.001}), seed, 7);
    RC_ASSERT(find_symmetry(model.mesh(), SymmetryKind::all).size() == 4U * sides);
  });
}

TEST(Symmetry, RoundShapesFollowTheirVertices) {
  const auto vase = [](int around) {
    return shapes::tube(around, 6, 2, [](double height) { return 1 + height * height; });
  };
  const std::vector<std::pair<Model, Sizes>> cases{{shapes::cube(), {2, 4, 48}},
                                                   {shapes::sphere(8), {2, 4, 48}},
                                                   {vase(36), {2, 6, 12}},
                                                   {vase(25), {2, 5, 10}},
                                                   {shapes::torus(32, 10), {2, 8, 32}}};
  for (const auto& [plain, sizes] : cases) {
    const Model model = shapes::disguised(plain, 3, 1);
    EXPECT_EQ(sizes_of(model), sizes);
    EXPECT_TRUE(keeps_vertices(model, find_symmetry(model.mesh(), SymmetryKind::all)));
  }
  EXPECT_EQ(sizes_of(vase(37)), (Sizes{2, 6, 12}));
  EXPECT_EQ(sizes_of(star([](const Vec3&) { return 1; })), (Sizes{2, 6, 120}));
}

TEST(Symmetry, TiesGoToTheCoordinatePlanes) {
  for (const Model& model : {shapes::cube(), shapes::sphere(8), star([](const Vec3&) { return 1; })}) {
    const Matrix3 m = find_symmetry(model.mesh(), SymmetryKind::mirror).back().rows;
    EXPECT_NEAR(std::min({m[0][0], m[1][1], m[2][2]}), -1, 1e-9);
  }
}

TEST(Symmetry, AFlatSheetIsNotItsOwnMirror) {
  EXPECT_EQ(sizes_of(shapes::disguised(shapes::flat_sheet(4, 4), 1, 1)), (Sizes{2, 4, 8}));
  EXPECT_EQ(sizes_of({{{0, 0, 0}, {3, 0, 0}, {0.5, 1, 0}}, {{0, 1, 2}}}), (Sizes{1, 1, 1}));
}

}  // namespace
}  // namespace seamline
