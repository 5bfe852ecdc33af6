// The host's rules for surfaces, through the SDK's own class.
#include <gmock/gmock.h>

#include <seamline/context.hpp>

#include "runtime/node_run.h"

namespace seamline {
namespace {

using testing::ElementsAre;

constexpr Key<double> weight{"test.weight", On::vertices};
constexpr Key<Index> label{"test.label", On::pieces};

/// Two faces; sides 2 and 3 are the diagonal.
Surface square() {
  return Context(&runtime::host_table(), nullptr)
      .surface({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1, 2}, {0, 2, 3}});
}

std::vector<Vec2> layout(double gap) {
  return {{0, 0}, {1, 0}, {1, 1}, {0, gap}, {1, 1 + gap}, {0, 1 + gap}};
}

template <class Row>
std::vector<Row> rows(const Surface& surface, Key<Row> key) {
  return {surface.get(key).begin(), surface.get(key).end()};
}

auto fails_with(const char* words) {
  return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words));
}

TEST(Surface, NoNodeCanLoseTheUsersSeams) {
  const Surface marked = square().with(arrays::source_seam, {0, 0, 1, 0, 0, 0});
  for (const Surface& later : {marked, marked.with(arrays::seam, std::vector<std::uint8_t>(6)),
                               marked.without(arrays::seam).with(arrays::uv, layout(0))})
    EXPECT_THAT(rows(later, arrays::seam), ElementsAre(0, 0, 1, 1, 0, 0));
}

TEST(Surface, MaterialsMustFitTheirTables) {
  const Surface named = square().with(arrays::material_names, {'a', 0, 0});
  EXPECT_THAT(rows(named.with(arrays::source_material, {1, none}), arrays::source_material),
              ElementsAre(1, none));
  EXPECT_THAT(
      [&] {
        return named.with(arrays::source_material, {0, 2});
      },
      fails_with("names material 2, but there are 2"));
  EXPECT_THAT([&] { return named.with(arrays::material_colour, {Colour{}}); },
              fails_with("has 1 rows, but needs 2"));
  EXPECT_THAT(
      [&] {
        return named.with(arrays::material_image, {{0, 0}, {0, 1}});
      },
      fails_with("reaches beyond"));
  EXPECT_THAT([&] { return named.with(arrays::group_names, {'a'}); }, fails_with("does not end in 0"));
}

TEST(Surface, EachFaceMustHaveASegment) {
  EXPECT_EQ(square().with(arrays::segment, {7, 0}).get(arrays::segment)[0], 7);
  EXPECT_THAT([] { return square().with(arrays::segment, {0, none}); }, fails_with("wrong at face 1"));
}

TEST(Surface, AMirrorMustBeAReflection) {
  const auto with_mirror = [](const std::vector<Vec3>& rows) {
    return [=] { return square().with(arrays::mirror, rows); };
  };
  EXPECT_EQ(with_mirror({{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {7, 7, 0}})().get(arrays::mirror)[3],
            (Vec3{7, 7, 0}));
  EXPECT_THAT(with_mirror({{-1, 0, 0}}), fails_with("'mirror' has 1 rows, but needs 4"));
  const std::vector<std::vector<Vec3>> others{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {}},
                                              {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {}},
                                              {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}, {}},
                                              {{-2, 0, 0}, {0, 2, 0}, {0, 0, 1}, {}}};
  for (const auto& rows : others) EXPECT_THAT(with_mirror(rows), fails_with("no reflection"));
}

TEST(Surface, UpIsOneUnitVector) {
  const auto with_up = [](const std::vector<Vec3>& rows) {
    return [=] { return square().with(arrays::up, rows); };
  };
  EXPECT_EQ(with_up({{0, 0.6, -0.8}})().get(arrays::up).size(), 1);
  EXPECT_THAT(with_up({{0, 2, 0}}), fails_with("must be a unit vector"));
  EXPECT_THAT(with_up({{0, 1, 0}, {0, 1, 0}}), fails_with("'up' has 2 rows, but needs 1"));
}

TEST(Surface, PricesAreNeverNegativeEvenBeyondTheirFaces) {
  EXPECT_THAT(([] {
                return square().with(arrays::cut_price, {1, 1, -1, 1});
              }),
              fails_with("'cut_price' is wrong at vertex 2"));
  const Remesh larger{
      {{-1, 0, 0}, {1, 0, 0}, {1, 1, 0}}, {{0, 1, 2}}, {0}, {{2, -1, 0}, {0, 1, 0}, {0, 0, 1}}};
  EXPECT_THAT(rows(square().with(arrays::cut_price, {1, 9, 3, 1}).remeshed(larger), arrays::cut_price),
              ElementsAre(0, 9, 3));
}

TEST(Surface, WhatTheReaderKeptMustFitTogether) {
  const Surface quad =
      square().with(arrays::source_polygons, {{4, none, none}}).with(arrays::polygon_vertices, {0, 1, 2, 3});
  const auto refused = [&]<class Row>(Key<Row> key, const std::vector<Row>& rows, const char* words) {
    EXPECT_THAT([&] { return quad.with(key, rows); }, fails_with(words));
  };
  EXPECT_EQ(
      quad.with(arrays::polygon_triangles, {{0, 1, 2}, {0, 2, 3}}).get(arrays::polygon_triangles).size(), 2);
  refused(arrays::polygon_triangles, {{0, 1, 2}, {0, 2, 4}}, "names corner 4, but there are 4");
  refused(arrays::polygon_triangles, {{0, 1, 2}}, "one per face");
  refused(arrays::polygon_vertices, {0, 1, 2, 4}, "names vertex 4");
  refused(arrays::polygon_vertices, {0, 1, 2}, "has 3 rows, but needs 4");
  refused(arrays::polygon_normals, {none, 0, none, none}, "names normal 0, but there are 0");
  refused(arrays::source_polygons, {{4, none, 0}}, "has no name");
  refused(arrays::source_polygons, {{5, none, none}, {4, none, none}}, "must ascend");
  refused(arrays::source_welded, {{5, 1}, {4, 1}}, "must ascend");
  refused(arrays::source_unit, {0}, "above 0");
  refused(arrays::source_scale, {}, "has 0 rows, but needs 1");
}

TEST(Surface, SharesItsArraysAndNeverChanges) {
  const Surface first = square();
  const Surface second = first.with(weight, {1, 2, 3, 4});
  EXPECT_EQ(first.positions().data(), second.positions().data());
  EXPECT_EQ(first.get(arrays::twin).data(), second.get(arrays::twin).data());
  EXPECT_TRUE(first.get(weight).empty());
  EXPECT_TRUE(second.without(weight).get(weight).empty());
}

TEST(Surface, SeamsAndPiecesFollowFromTheLayout) {
  EXPECT_THAT(rows(square().with(arrays::seam, {0, 0, 1, 0, 0, 0}), arrays::seam),
              ElementsAre(0, 0, 1, 1, 0, 0));
  EXPECT_THAT(rows(square().with(arrays::uv, layout(1e-12)), arrays::piece), ElementsAre(0, 0));
  const Surface apart = square().with(arrays::uv, layout(0.1));
  EXPECT_THAT(rows(apart, arrays::piece), ElementsAre(0, 1));
  EXPECT_THAT(rows(apart, arrays::seam), ElementsAre(0, 0, 1, 1, 0, 0));
  EXPECT_THAT(rows(apart.with(arrays::uv, layout(0)), arrays::piece), ElementsAre(0, 1));
}

TEST(Surface, ChangesDropTheLayersThatTheyOutdate) {
  const Surface placed = square()
                             .with(arrays::uv, layout(1))
                             .with(label, {7, 8})
                             .with(arrays::sheet, {0, 0})
                             .with(arrays::sheet_box, {{0, 0, 1, 2}});
  const Surface moved = placed.with(arrays::uv, layout(2));
  EXPECT_TRUE(moved.get(arrays::sheet).empty());
  EXPECT_THAT(rows(moved, label), ElementsAre(7, 8));
  constexpr Key<double> tabs{"flat.test.tabs", On::nothing};
  EXPECT_THAT(rows(placed.with(tabs, {1}).with(arrays::uv, layout(2)), tabs), ElementsAre(1));
  const Surface recut = placed.with(tabs, {1}).with(arrays::seam, placed.seams());
  EXPECT_TRUE(recut.get(tabs).empty());
  EXPECT_TRUE(recut.get(arrays::uv).empty() && recut.get(arrays::piece).empty() && recut.get(label).empty());
}

TEST(Surface, RemeshingCarriesEachKindOfArray) {
  const Surface before = square()
                             .with(weight, {0, 10, 20, 30})
                             .with(arrays::cone, {1, 0, 2, 0})
                             .with(arrays::source_face, {5, 6})
                             .with(arrays::uv, layout(1))
                             .with(label, {7, 8});
  // A new vertex in the middle of the diagonal, with the second face's halves first.
  const Vec3 a{1, 0, 0};
  const Vec3 b{0, 1, 0};
  const Vec3 c{0, 0, 1};
  const Surface after =
      before.remeshed({{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 0}},
                       {{0, 4, 3}, {4, 2, 3}, {0, 1, 4}, {4, 1, 2}},
                       {1, 1, 0, 0},
                       {a, {0.5, 0.5, 0}, c, {0.5, 0.5, 0}, b, c, a, b, {0.5, 0, 0.5}, {0.5, 0, 0.5}, b, c}});
  EXPECT_THAT(rows(after, weight), ElementsAre(0, 10, 20, 30, 10));
  EXPECT_THAT(rows(after, arrays::cone), ElementsAre(1, 0, 2, 0, 0));
  EXPECT_THAT(rows(after, arrays::source_face), ElementsAre(6, 6, 5, 5));
  EXPECT_THAT(rows(after, arrays::seam), ElementsAre(1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1));
  EXPECT_EQ(after.get(arrays::uv)[1], (Vec2{0.5, 1.5}));
  EXPECT_THAT(rows(after, label), ElementsAre(8, 7));
}

TEST(Surface, RejectsWhatBreaksTheRules) {
  EXPECT_THAT([] { return square().with(weight, {1, 2}); }, fails_with("has 2 rows, but needs 4"));
  EXPECT_THAT(
      [] {
        return square().with(arrays::position, {{0, 0, 0}});
      },
      fails_with("has 1 rows, but needs 4"));
  EXPECT_THAT([] { return square().with(arrays::triangle, {{0, 1, 2}}); }, fails_with("only remeshing"));
  EXPECT_THAT([] { return square().without(arrays::position); }, fails_with("needs the array 'position'"));
  EXPECT_THAT([] { return square().with(arrays::piece, {0, 0}); }, fails_with("derived by the host"));
  EXPECT_THAT([] { return square().with(label, {0}); }, fails_with("no 'uv' yet"));
  EXPECT_THAT(
      [] {
        return square().with(Key<double>{"weight", On::nothing}, {});
      },
      fails_with("is no standard array"));
  EXPECT_THAT(
      [] {
        return square().with(Key<double>{"source.later", On::nothing}, {});
      },
      fails_with("is no standard array"));
  EXPECT_THAT(
      [] {
        return square().with(Key<double>{"uv", On::nothing}, {});
      },
      fails_with("standard domain"));
  EXPECT_THAT(
      [] {
        return square().get(Key<Vec2>{"position", On::vertices});
      },
      fails_with("not of the type"));
  EXPECT_THAT(
      [] {
        return square()
            .with(arrays::uv, layout(0))
            .with(arrays::sheet_box, {{0, 0, 1, 1}})
            .with(arrays::sheet, {1});
      },
      fails_with("names sheet 1"));
  EXPECT_THAT(
      [] {
        return square().remeshed({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}, {2}, {}});
      },
      fails_with("names parent 2"));
  EXPECT_THAT(
      [] {
        return square().remeshed({{{0, 0, 0}, {1, 0, 0}}, {{0, 1, 1}}, {0}, {}});
      },
      fails_with("names a vertex twice"));
}

}  // namespace
}  // namespace seamline
