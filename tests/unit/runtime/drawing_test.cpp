// The public drawing, and what the host does to keep it sound.
#include <gmock/gmock.h>

#include "support/drawn_sheets.h"

namespace seamline {
namespace {

Surface two_cards() { return cards_at({{0, 0}, {100, 0}}); }

/// Its first two paths and its first label are those that were added to the second card.
Surface marked_cards() {
  return with_drawing(two_cards(), {{{1, Role::valley, {{105, 5}, {120, 5}}, -0.5, 2, true, 7},
                                     {1, Role{99}, {{105, 9}, {120, 9}}}},
                                    {{1, "Größe", {115, 20}, {0, 1}, 4, LabelRole::fold_angle}}});
}

Surface with_second_card(const Surface& cards, const std::function<Vec2(const Vec2&)>& place) {
  std::vector<Vec2> uv;
  for (const Vec2& point : cards.get(arrays::uv)) uv.push_back(uv.size() < 6 ? point : place(point));
  return cards.with(arrays::uv, uv);
}

void expect_fault(const std::function<Surface()>& make, const std::string& words) {
  EXPECT_THAT(make, testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words)));
}

TEST(Drawing, FollowsItsPieceAndKeepsAllThatItSays) {
  const auto place = [](const Vec2& point) { return in_frame(point, direction(2)) + Vec2{-7, 400}; };
  const Drawing moved = drawing_of(with_second_card(marked_cards(), place));
  ASSERT_EQ(moved.paths.size(), 4U);
  const Path& fold = moved.paths[0];
  EXPECT_LT(norm(fold.points.at(1) - place({120, 5})), 1e-9);
  EXPECT_EQ(std::tuple(fold.piece, fold.role, fold.angle, fold.radius, fold.ruling, fold.pair, fold.derived),
            std::tuple(1U, Role::valley, -0.5, 2.0, true, 7U, false));
  EXPECT_EQ(moved.paths[1].role, Role{99});
  const Label& label = moved.labels.at(0);
  EXPECT_LT(norm(label.centre + label.axis - place({115, 21})), 1e-9);
  EXPECT_EQ(std::tuple(label.text, label.width(), label.role),
            std::tuple("Größe", 15.0, LabelRole::fold_angle));
}

TEST(Drawing, GivesEachPieceOneOutline) {
  const Drawing all =
      drawing_of(add(add(two_cards(), {{{0, Role::mark, {{1, 1}, {2, 2}}}}}), {{}, {{1, "B"}}}));
  std::vector<std::pair<Index, Role>> paths;
  for (const Path& path : all.paths) paths.emplace_back(path.piece, path.role);
  EXPECT_THAT(paths, testing::ElementsAre(std::pair{0U, Role::outline}, std::pair{1U, Role::outline},
                                          std::pair{0U, Role::mark}));
  EXPECT_EQ(all.labels.size(), 1U);
  expect_fault(
      [] {
        return add(two_cards(), {{{1, Role::outline, {{0, 0}, {1, 0}, {0, 1}}}}});
      },
      "'flat.paths', row 2: piece 1 has an outline already");
}

TEST(Drawing, IsOutdatedByAnyChangeButAMove) {
  const Surface cards = marked_cards();
  const auto positions = cards.positions();
  const auto triangles = cards.triangles();
  // All of these keep the distance between the two corners of each frame.
  const std::vector<Surface> changed{
      with_second_card(cards,
                       [](const Vec2& p) {
                         return Vec2{-p[0], p[1]};
                       }),
      with_second_card(cards,
                       [](const Vec2& p) {
                         return p == Vec2{130, 0} ? Vec2{130, 0.1} : p;
                       }),
      with_second_card(cards,
                       [corner = 0](const Vec2& p) mutable {
                         return p + Vec2{corner++ < 3 ? 0 : 50.0, 0};
                       }),
      cards.remeshed({{positions.begin(), positions.end()},
                      {triangles[2], triangles[3], triangles[0], triangles[1]},
                      {2, 3, 0, 1}}),
      cards.remeshed({{positions.begin(), positions.end()}, {triangles[0], triangles[1]}, {0, 1}})};
  for (const Surface& surface : changed) {
    const Surface later =
        with_second_card(surface, [](const Vec2& p) { return p; }).with(arrays::flat_joint, {0});
    expect_fault([&] { return add(later, {}); }, "the pieces have changed");
    EXPECT_EQ(drawing_of(with_drawing(later, {{}, {{0, "A"}}})).labels.size(), 1U);
  }
  EXPECT_TRUE(cards.with(arrays::seam, cards.seams()).get(arrays::flat_paths).empty());
}

TEST(Drawing, BadArraysAreRefusedWithTheirRow) {
  const Surface cards = marked_cards();
  const auto refused = [&]<class Row>(Key<Row> key, const std::vector<Row>& rows, const std::string& words) {
    expect_fault([&] { return cards.with(key, rows); }, words);
  };
  refused(arrays::flat_frame, {{0, 2}}, "'flat.frame' has 1 rows, but needs 2");
  refused(arrays::flat_frame, {{0, 2}, {6, 2}}, "'flat.frame', row 1: a corner is not on that piece");
  refused(arrays::flat_frame, {{0, none}, {6, 8}}, "'flat.frame', row 0");
  refused(arrays::flat_paths, {{1, 5, 0, 0, 2}, {2, 5, 0, 0, 4}}, "'flat.paths', row 1: it names piece 2");
  refused(arrays::flat_paths, {{1, 5, 4, 0, 2}, {1, 5, 0, 0, 4}},
          "'flat.paths', row 0: it has unknown flags");
  refused(arrays::flat_paths, {{1, 5, 0, 0, 4}, {1, 5, 0, 0, 2}},
          "'flat.paths', row 1: it has too few points");
  refused(arrays::flat_paths, {{1, 5, 0, 0, 4}}, "'flat.bends' has 2 rows, but needs 1");
  refused(arrays::flat_points, std::vector<Vec2>(3), "row 1: it ends at 4, but 'flat.points' has 3 rows");
  refused(arrays::flat_bends, {{0, 0}, {1, -1}}, "'flat.bends', row 1: its radius is negative");
  refused(arrays::flat_labels, {{5, 0, 0, 7}}, "'flat.labels', row 0: it names piece 5");
  refused(arrays::flat_labels, {{1, 0, 2, 7}}, "'flat.labels', row 0: it has unknown flags");
  refused(arrays::flat_labels, {{1, 0, 0, 0}}, "'flat.labels', row 0: it has no text");
  refused(arrays::flat_labels, {{1, 0, 0, 3}}, "not one line of UTF-8");  // It ends within a letter.
  refused(arrays::flat_text, {'a'}, "row 0: it ends at 7, but 'flat.text' has 1 rows");
  refused(arrays::flat_label_boxes, {{0, 0, 0, 0, 3}}, "'flat.label_boxes', row 0: its axis");
  refused(arrays::flat_label_boxes, {{0, 0, 1, 0, 0}}, "'flat.label_boxes', row 0: its height");
  refused(arrays::flat_allowance, {-1}, "'flat.allowance', row 0");
  refused(arrays::flat_allowance, {}, "'flat.allowance' has 0 rows, but needs 1");
  refused(arrays::flat_joint, {3}, "'flat.joint', row 0");
  refused(arrays::flat_tab_room, std::vector<Vec2>(12, {-1, 0}), "'flat.tab_room', row 0: its depth");
  refused(arrays::flat_tab_room, std::vector<Vec2>(12, {1, 2}), "'flat.tab_room', row 0: its tip");
  expect_fault([&] { return cards.without(arrays::flat_frame); }, "'flat.paths' needs 'flat.frame'");
  expect_fault([&] { return cards.without(arrays::flat_label_boxes); }, "'flat.label_boxes' has 0 rows");
  expect_fault(
      [&] {
        return add(cards, {{{2, Role::mark, {{0, 0}, {1, 1}}}}});
      },
      "it names piece 2, but there are 2");
  expect_fault([&] { return add(cards.without(arrays::uv), {}); }, "needs flat pieces");
  for (const char* text : {"a\nb", "\x7F", "\x80", "\xC3", "\xC3(", "\xC0\xAF", "\xE0\x80\xAF",
                           "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
    expect_fault([&] { return add(cards, {{}, {{0, text}}}); }, "'flat.labels', row 1: its text");
  }
  EXPECT_EQ(drawing_of(add(cards, {{}, {{0, "\u725B\U0001F404"}}})).labels.at(1).width(), 4.5);
}

}  // namespace
}  // namespace seamline
