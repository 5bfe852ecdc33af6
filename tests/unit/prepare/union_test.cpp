// The outer skin of parts that cross or touch.
#include <set>

#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"
#include "prepare/union/unite.h"
#include "support/properties.h"
#include "support/shapes.h"
#include "support/soundness.h"

namespace seamline {
namespace {

using shapes::Model;

Model block(const Vec3& low, const Vec3& high) {
  Model model = shapes::cube();
  const Box<3> box = model.mesh().bounds();
  for (Vec3& point : model.positions) {
    for (int k = 0; k < 3; ++k) point[k] = point[k] == box.low[k] ? low[k] : high[k];
  }
  return model;
}

/// Open towards -z.
Model hood(const Vec3& low, const Vec3& high) {
  return shapes::without_faces(block(low, high),
                               [&](const Vec3& centre) { return centre[2] < low[2] + 1e-9; });
}

Model panel(const Vec3& corner, const Vec3& along, const Vec3& across, int cells = 1) {
  return shapes::sheet(cells, cells, [&](double u, double v) { return corner + u * along + v * across; });
}

Model ball(int cells, double radius, const Vec3& centre) {
  Model model = shapes::sphere(cells);
  for (Vec3& point : model.positions) point = centre + radius * point;
  return model;
}

Model heap(const std::vector<Model>& parts) {
  Model all;
  for (const Model& part : parts) all = shapes::joined(std::move(all), part, {});
  return all;
}

/// In another pose, and as a file with floats would have it.
Model as_saved(const Model& model, unsigned seed) {
  Model saved = shapes::disguised(model, seed, 1);
  const Vec3 origin = saved.mesh().bounds().low;
  for (Vec3& point : saved.positions) {
    for (int k = 0; k < 3; ++k) point[k] = static_cast<float>(point[k] - origin[k]);
  }
  return saved;
}

struct United {
  explicit United(const Model& model, const UnionOptions& options = {})
      : result(unite({model.mesh()}, options)),
        skin(result.changed ? Model{result.mesh.positions, result.mesh.triangles} : model) {
    const Mesh mesh = skin.mesh();
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      shortest = std::min(shortest, mesh.length(side));
      if (mesh.twin[side] == none) rim += mesh.length(side);
      if (side % 3 == 0) volume += dot(mesh.normal(side / 3), mesh.corner(side) - mesh.positions[0]) / 6;
    }
    for (const auto& [from, to] : result.glue_lines) glued += norm(to - from);
    area = surface_area(mesh);
    is_sound = is_oriented_manifold(skin.positions, skin.triangles) &&
               crossing_faces(mesh, 1e-4 * norm(mesh.bounds().size())).empty();
  }

  Union result;
  Model skin;
  double area = 0;
  double volume = 0;
  double rim = 0;
  double glued = 0;
  double shortest = infinity;
  bool is_sound = false;
};

/// Checks a model as it is drawn, and in other poses.
void expect_skin(const Model& model, double area, double rim, double glued, std::size_t parts) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const United united(seed == 0 ? model : as_saved(model, seed));
    EXPECT_TRUE(united.is_sound);
    EXPECT_NEAR(united.area, area, 1e-4 * area);
    EXPECT_NEAR(united.rim, rim, 1e-3);
    EXPECT_NEAR(united.glued, glued, 1e-3);
    EXPECT_EQ(united.result.parts_after, parts);
    EXPECT_GT(united.shortest, 0.01);
  }
}

TEST(Union, ASoundMeshIsLeftAlone) {
  const Model cubes_on_one_edge = heap({block({0, 0, 0}, {1, 1, 1}), block({1, 1, 0}, {2, 2, 1})});
  const Model ring_round_a_ball = heap({shapes::torus(16, 8), ball(2, 0.1, {})});
  for (const Model& model :
       {shapes::urchin(8), shapes::hills(6), shapes::pretzel(2), cubes_on_one_edge, ring_round_a_ball})
    EXPECT_FALSE(unite({as_saved(model, 1).mesh()}).changed);
}

TEST(Union, CrossingBoxesGetTheExactSkinWithNoNeedlessVertex) {
  const United united(heap({block({0, 0, 0}, {2, 2, 2}), block({1, 0.7, 1.2}, {3, 3, 3})}));
  EXPECT_NEAR(united.volume, 8 + 2 * 2.3 * 1.8 - 1.3 * 0.8, 1e-9);
  EXPECT_EQ(united.skin.positions.size(), 7 + 7 + 6);
  EXPECT_EQ(united.rim, 0);
  EXPECT_TRUE(united.is_sound);
}

TEST(Union, BoxesOnAGridGiveTheSkinOfTheirCellsInAnyPose) {
  holds([](unsigned seed) {
    constexpr int size = 5;
    std::vector<Model> parts;
    std::set<std::array<int, 3>> solid;
    for (int count = pick(2, 7); count > 0; --count) {
      std::array<int, 3> low{};
      std::array<int, 3> high{};
      for (int k = 0; k < 3; ++k) high[k] = pick((low[k] = pick(0, size - 1)) + 1, size);
      parts.push_back(
          block({1.0 * low[0], 1.0 * low[1], 1.0 * low[2]}, {1.0 * high[0], 1.0 * high[1], 1.0 * high[2]}));
      for (int x = low[0]; x < high[0]; ++x) {
        for (int y = low[1]; y < high[1]; ++y) {
          for (int z = low[2]; z < high[2]; ++z) solid.insert({x, y, z});
        }
      }
    }
    double area = 0;
    std::set<std::array<int, 3>> air{{-1, -1, -1}};
    for (std::vector<std::array<int, 3>> due(air.begin(), air.end()); !due.empty();) {
      const std::array<int, 3> cell = due.back();
      due.pop_back();
      for (int way = 0; way < 6; ++way) {
        std::array<int, 3> next = cell;
        next[way / 2] += way % 2 == 0 ? 1 : -1;
        if (solid.contains(next)) {
          ++area;
        } else if (next[way / 2] >= -1 && next[way / 2] <= size && air.insert(next).second) {
          due.push_back(next);
        }
      }
    }
    const United united(seed % 3 == 0 ? heap(parts) : as_saved(heap(parts), seed));
    RC_ASSERT(united.is_sound);
    RC_ASSERT(united.rim == 0);
    RC_ASSERT(std::abs(united.area - area) < 1e-4 * area);
    RC_ASSERT(std::abs(united.volume - (std::pow(size + 2, 3) - air.size())) < 1e-4 * area);
    RC_ASSERT(united.shortest > 0.01);
  });
}

TEST(Union, AnyHeapOfSolidsGetsAClosedSkinThatLiesOnThem) {
  holds([](unsigned seed) {
    Random random(seed);
    std::vector<Model> parts;
    for (int count = pick(2, 4); count > 0; --count) {
      Model part = shapes::disguised(count % 2 == 0 ? shapes::sphere(pick(1, 3)) : shapes::torus(7, 4),
                                     seed + count, 1);
      const Vec3 shift = Vec3{random.share(), random.share(), random.share()} - part.mesh().bounds().low;
      for (Vec3& point : part.positions) point += shift;
      parts.push_back(part);
    }
    const Model model = heap(parts);
    const United united(model);
    RC_ASSERT(united.is_sound);
    RC_ASSERT(united.rim == 0);
    RC_ASSERT(united.volume > 0);
    const Mesh given = model.mesh();
    const ClosestPoints closest(given);
    const Mesh mesh = united.skin.mesh();
    for (Index face = 0; face < mesh.triangles.size(); ++face)
      RC_ASSERT(closest.nearest(mesh.centre(face)).squared_distance <
                std::pow(2e-3 * norm(given.bounds().size()), 2));
  });
}

TEST(Union, AnyHeapOfSheetsAndShellsOnAGridComesOutSound) {
  holds([](unsigned seed) {
    std::vector<Model> parts;
    for (int count = pick(2, 5); count > 0; --count) {
      const Vec3 low{1.0 * pick(0, 2), 1.0 * pick(0, 2), 1.0 * pick(0, 2)};
      const Vec3 size{1.0 * pick(1, 3), 1.0 * pick(1, 3), 1.0 * pick(1, 3)};
      const int kind = pick(0, 3);
      parts.push_back(
          kind == 0   ? block(low, low + size)
          : kind == 1 ? hood(low, low + size)
                      : panel(low, {size[0], 0, 0}, kind == 2 ? Vec3{0, size[1], 0} : Vec3{0, 0, size[2]}));
    }
    const Model model = as_saved(heap(parts), seed);
    const United united(model);
    RC_ASSERT(united.is_sound);
    RC_ASSERT(united.shortest > 1e-3);
    RC_ASSERT(united.area < 1.0001 * surface_area(model.mesh()));
    RC_ASSERT(norm(united.skin.mesh().bounds().size() - model.mesh().bounds().size()) < 1e-2);
  });
}

TEST(Union, WhatLiesInsideGoesAndIsCounted) {
  const United united(heap({block({0, 0, 0}, {3, 3, 3}), ball(2, 1, {1.5, 1.5, 1.5})}));
  EXPECT_EQ(united.skin.triangles, block({0, 0, 0}, {3, 3, 3}).triangles);
  EXPECT_THAT(united.result.hidden_parts, testing::ElementsAre(12));
}

TEST(Union, APartThatCrossesItselfGetsItsOuterSkin) {
  // A sausage, bent round until one end is deep in the other.
  Model bent = shapes::sphere(12);
  for (Vec3& p : bent.positions) {
    const Vec2 around = (3 + p[1]) * direction(-3.6 * p[0]);
    p = {around[0], around[1], p[2]};
  }
  ASSERT_FALSE(crossing_faces(bent.mesh(), 1e-3).empty());
  const United united(bent);
  EXPECT_TRUE(united.is_sound);
  EXPECT_EQ(united.rim, 0);
  EXPECT_LT(united.area, 0.97 * surface_area(bent.mesh()));
  EXPECT_EQ(2 * united.skin.positions.size(), united.skin.triangles.size()) << "it is a ring now";
}

TEST(Union, AnOpenShellJoinsTheBodyThatItEntersOrStandsOn) {
  const Model body = block({0, 0, 0}, {4, 4, 1});
  expect_skin(heap({body, hood({1, 1, 0.5}, {2, 2, 3})}), 48 + 8, 0, 0, 1);
  expect_skin(heap({body, hood({1, 1, 1}, {2, 2, 3})}), 48 + 8, 0, 0, 1);
}

TEST(Union, OpenShellsHideWhatIsPushedIntoThem) {
  const Model house = hood({0, 0, 0}, {4, 4, 4});
  expect_skin(heap({house, block({3, 1, 2}, {5, 2, 3})}), 80 + 4, 16, 0, 1);
  // An annex, with its rim flush.
  expect_skin(heap({house, hood({3, 1, 0}, {6, 3, 2})}), 80 + 3 * 4, 20, 0, 1);
}

TEST(Union, WhatShowsInABowlStaysUnlessAskedOtherwise) {
  const Model model = heap({hood({0, 0, 0}, {4, 4, 2}), ball(2, 0.5, {2, 2, 1})});
  EXPECT_FALSE(United(model).result.changed);
  EXPECT_NEAR(United(model, {.keep_visible = false}).area, 48, 1e-9);
}

TEST(Union, ASheetIsTrimmedAtTheBodyWhichStaysWhole) {
  const Model body = block({0, 0, 0}, {4, 4, 2});
  const Model leaf = heap({body, panel({1, 2.3, 1}, {2, 0, 0}, {0, 0, 3})});
  expect_skin(leaf, 64 + 4, 8, 2, 2);
  EXPECT_EQ(United(leaf).skin.triangles.size(), 12 + 2);
  // A sail through a mast.
  expect_skin(heap({block({0, 0, 0}, {1, 1, 5}), panel({-1, 0.5, 1}, {3, 0, 0}, {0, 0, 2})}), 22 + 4, 12, 4,
              3);
}

TEST(Union, OfTwoCrossingSheetsTheLargerStaysWhole) {
  expect_skin(heap({panel({-2, 0, 0}, {4, 0, 0}, {0, 0, 3}), panel({0.1, -1, 1}, {0, 2, 0}, {0, 0, 1})}), 14,
              14 + 8, 2, 3);
}

TEST(Union, SheetsThatOverlapInOnePlaneBecomeOne) {
  expect_skin(heap({panel({0, 0, 0}, {3, 0, 0}, {0, 3, 0}), panel({2, 1.5, 0}, {2, 0, 0}, {0, 2, 0})}), 11.5,
              15, 0, 1);
  expect_skin(heap({panel({0, 0, 0}, {3, 0, 0}, {0, 2, 0}), panel({2, 0, 0}, {2, 0, 0}, {0, 2, 0})}), 8, 12,
              0, 1);
}

TEST(Union, AFaceThatIsGivenTwiceStaysOnce) {
  const Model front = panel({0, 0, 0}, {3, 0, 0}, {0, 2, 0});
  expect_skin(heap({front, panel({0, 0, 0}, {3, 0, 0}, {0, 2, 0}, 2)}), 6, 10, 0, 1);
  expect_skin(heap({front, panel({3, 0, 0}, {-3, 0, 0}, {0, 2, 0})}), 6, 10, 0, 1);
  expect_skin(shapes::welded(heap({front, panel({3, 0, 0}, {-3, 0, 0}, {0, 2, 0})})), 6, 10, 0, 1);
  expect_skin(heap({block({0, 0, 0}, {1, 2, 3}), block({0, 0, 0}, {1, 2, 3})}), 22, 0, 0, 1);
  expect_skin(heap({block({0, 0, -1}, {3, 2, 0}), front}), 22, 0, 0, 1);
  // A leaf with two sides, in a body.
  expect_skin(heap({block({-1, -1, -1}, {4, 1, 1}), front, panel({3, 0, 0}, {-3, 0, 0}, {0, 2, 0})}), 48 + 3,
              8, 3, 2);
}

TEST(Union, ALabelTakesThePlaceOfWhatItCovers) {
  const Model model = heap({block({0, 0, 0}, {4, 4, 1}), panel({1, 1, 1}, {2, 0, 0}, {0, 1, 0})});
  expect_skin(model, 48, 0, 0, 1);
  expect_skin(heap({block({0, 0, 0}, {4, 4, 1}), panel({0, 1, 1}, {4, 0, 0}, {0, 1, 0})}), 48, 0, 0, 1);
  const United united(model);
  double shown = 0;
  for (Index face = 0; face < united.skin.triangles.size(); ++face)
    shown += united.result.mesh.parents[face] >= 12 ? united.skin.mesh().area(face) : 0;
  EXPECT_NEAR(shown, 2, 1e-6);
}

TEST(Union, AStepTooLowToCutGoes) {
  const United united(heap({block({0, 0, 0}, {100, 100, 50}), block({60, 20, 10}, {150, 70, 50.05})}));
  EXPECT_TRUE(united.is_sound);
  EXPECT_EQ(united.rim, 0);
  EXPECT_GT(united.shortest, 1);
}

TEST(Union, AWiderGapIsBridgedOnlyIfAskedFor) {
  const Model model = heap({block({0, 0, 0}, {100, 100, 100}), block({100.03, 20, 20}, {150, 70, 70})});
  EXPECT_FALSE(United(model).result.changed);
  const United united(model, {.gap = 2.5e-4});
  EXPECT_EQ(united.result.parts_after, 1);
  EXPECT_EQ(united.rim, 0);
}

TEST(Union, TexturesColoursAndSeamsStayInPlace) {
  const Model model = heap({block({0, 0, 0}, {2, 2, 2}), ball(3, 0.9, {2, 1.1, 1.9})});
  const Mesh mesh = model.mesh();
  const auto uv_at = [](Index face, const Vec3& p) {
    return face < 12 ? Vec2{p[0] + p[2], p[1]} : Vec2{p[1], -p[2]};
  };
  const auto is_seam = [](const Vec3& a, const Vec3& b) {
    return std::min({a[0], a[2], b[0], b[2]}) > 2 - 1e-9 && a[0] + a[2] + b[0] + b[2] < 8 + 1e-9;
  };
  std::vector<Vec2> uv;
  std::vector<Colour> colours;
  std::vector<std::uint8_t> seam;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    uv.push_back(uv_at(side / 3, mesh.corner(side)));
    colours.push_back(side < 36 ? Colour{1, 0, 0, 1} : Colour{0, 0, 1, 1});
    seam.push_back(is_seam(mesh.corner(side), mesh.corner(next_side(side))));
  }
  const Union result = unite({.mesh = mesh, .seam = seam, .own_seam = seam, .uv = uv, .colour = colours});
  const Mesh skin{result.mesh.positions, result.mesh.triangles, {}, {}};
  double seam_length = 0;
  for (Index side = 0; side < result.uv.size(); ++side) {
    const Index parent = result.mesh.parents[side / 3];
    EXPECT_LT(norm(result.uv[side] - uv_at(parent, skin.corner(side))), 5e-3);
    EXPECT_EQ(result.colour[side], colours[3 * parent]);
    EXPECT_EQ(result.own_seam[side] != 0, is_seam(skin.corner(side), skin.corner(next_side(side))));
    seam_length += result.seam[side] * skin.length(side) / 2;
  }
  EXPECT_NEAR(seam_length, 2 - 2 * 0.87, 0.08);
}

}  // namespace
}  // namespace seamline
