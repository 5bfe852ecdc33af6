// Printed pages, before they become files.
#include <gmock/gmock.h>

#include "common/resized.h"
#include "io/print/cover.h"
#include "io/print/paint.h"
#include "io/print/sheet_page.h"
#include "support/drawn_sheets.h"

namespace seamline {
namespace {

using testing::HasSubstr;

constexpr Rgb red{1, 0, 0};
constexpr Rgb green{0, 1, 0};
constexpr Rgb blue{0, 0, 1};

Surface with_material(const Surface& surface, const Colour& colour, const std::string& image = "") {
  return surface.with(arrays::material_names, {'s', 'k', 'i', 'n', 0})
      .with(arrays::source_images, {image.begin(), image.end()})
      .with(arrays::material_colour, {colour})
      .with(arrays::material_image, {{0, static_cast<Index>(image.size())}})
      .with(arrays::source_material, std::vector<Index>(surface.triangles().size()))
      .with(arrays::source_uv, {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}});
}

/// A colour for each two faces.
Surface with_colours(const Surface& surface, const std::vector<Rgb>& colours) {
  std::vector<Colour> corners;
  for (const Rgb& c : colours) corners.insert(corners.end(), 6, {c[0], c[1], c[2], 1});
  return surface.with(arrays::source_colour, corners);
}

Raster painted(const Surface& layout, const Surface& original = {}, double bleed = 1) {
  return Painter(layout, original, {8, bleed}).paint(sheets_of(layout)[0], 0);
}

Box<2> extent_of(const Group& group) {
  Box<2> box;
  for (const Image& image : group.images) box.add(image.box);
  for (const Shape& shape : group.shapes) {
    for (const Line& line : shape.lines)
      std::ranges::for_each(line, [&](const Vec2& point) { box.add(point); });
  }
  for (const Text& text : group.texts)
    box.add({text.origin, text.origin + Vec2{text.width, 0.7 * text.size}});
  return box;
}

void expect_within(const Box<2>& inner, const Box<2>& outer) {
  for (int k = 0; k < 2; ++k) {
    EXPECT_GE(inner.low[k], outer.low[k] - 1e-9);
    EXPECT_LE(inner.high[k], outer.high[k] + 1e-9);
  }
}

TEST(Print, AnyBytesBecomePlainText) {
  EXPECT_EQ(plain_text(" a\n\t<b>&\\\x01\x7F \u725B "), "a <b>&\\ \u725B");
  for (const char* bad : {"\xFF", "\xC3", "\xED\xA0\x80", "\xEF\xBF\xBF", "\xF7\xBF\xBF\xBF"})
    EXPECT_EQ(plain_text(std::string("a") + bad + "b"), "a\uFFFDb");
  EXPECT_LT(plain_text(std::string(100000, 'x')).size(), 300);
}

TEST(Print, LabelsFitTheirBoxes) {
  const Typeface typeface;
  for (const char* words : {"1", "137B", "6.", "35°", "WMWM", "QJ"}) {
    const Label label{0, words, {50, 45}, {0.6, -0.8}, 3};
    const Text text = typeface.label(label);
    const Vec2 start = in_frame(text.origin - label.centre, label.axis);
    expect_within({start, start + Vec2{text.width, 0}}, {{-label.width() / 2, -1.5}, {label.width() / 2, 0}});
    EXPECT_GT(text.size, label.height) << words;
  }
  EXPECT_EQ(typeface.label({0, "35°", {}, {1, 0}, 3}).letters, "35\u00B0");
}

TEST(Print, TheFooterStaysInItsStrip) {
  const Typeface typeface;
  for (const Page& page : {Page{{40, 47}}, Page{{105, 148}}, Page{{297, 210}, 0}, Page{{841, 1189}, 25}}) {
    const Group group = footer(page, "Sheet 12 of 15, outside", std::string(500, 'W'), typeface);
    expect_within(extent_of(group), {{page.margin, page.margin}, {page.room().high[0], page.room().low[1]}});
    const Line& ruler = group.shapes[0].lines[0];
    EXPECT_THAT(group.texts[0].letters, HasSubstr(" " + decimal(norm(ruler[1] - ruler[0])) + " mm"));
    EXPECT_EQ(group.texts[1].letters, "Sheet 12 of 15, outside");
    EXPECT_LT(group.texts[0].origin[0] + group.texts[0].width, group.texts[1].origin[0]);
  }
}

TEST(Print, TheCoverListsEachPieceOnAnyPage) {
  const Typeface typeface;
  const Surface layout = cards_at(std::vector<Vec2>(300, {520, 70}));
  for (const Vec2& size :
       {Vec2{105, 148}, Vec2{148, 105}, Vec2{210, 297}, Vec2{1189, 841}, Vec2{2000, 100}}) {
    Sheet sheet = drawn_sheet();
    sheet.page.size = size;
    std::size_t listed = 0;
    for (const Picture& page :
         cover_pages(layout, {&sheet, 1}, {std::string(500, 'W'), true, true}, typeface)) {
      for (const Group& group : page.groups) {
        expect_within(extent_of(group), {{10, 10}, page.size - Vec2{10, 10}});
        listed += std::ranges::count(group.texts, "sheet 1", &Text::letters);
      }
    }
    EXPECT_EQ(listed, 300);
  }
}

TEST(Print, TheCoverNamesOnlyWhatTellsPiecesApart) {
  const Sheet sheet = drawn_sheet();
  const auto mentions = [&](std::vector<Index> groups) {
    const Surface layout = cards_at({{520, 70}, {560, 70}})
                               .with(arrays::group_names, {'a', 'r', 'm', 0, 'l', 'e', 'g', 0})
                               .with(arrays::source_group, std::move(groups));
    const std::vector<Picture> pages = cover_pages(layout, {&sheet, 1}, {}, Typeface());
    std::ptrdiff_t count = 0;
    for (const Group& group : pages[0].groups)
      count += std::ranges::count(group.texts, "arm", &Text::letters);
    return count;
  };
  EXPECT_EQ(mentions({0, 0, 1, 1}), 1);
  EXPECT_EQ(mentions({0, 0, 0, 0}), 0);
}

TEST(Print, AnImageLiesTheRightWayRound) {
  using namespace std::string_literals;
  const std::string image = "P6 2 2 255\n\xFF\0\0\0\xFF\0\0\0\xFF\xFF\xFF\0"s;
  const Raster raster = painted(with_material(cards_at({{520, 70}}), {1, 1, 1, 1}, image));
  EXPECT_EQ(raster.at({25, 55}), red);
  EXPECT_EQ(raster.at({45, 55}), green);
  EXPECT_EQ(raster.at({25, 35}), blue);
  EXPECT_EQ(raster.at({50.8, 55}), green);  // The bleed does not go on into the image's next copy.
}

TEST(Print, ColoursBleedButNotOntoOtherFaces) {
  const Surface layout = with_colours(cards_at({{520, 70}, {552, 70}}), {red, blue});
  const Raster raster = painted(layout, {}, 5);
  for (int i = 0; i < 300; ++i) EXPECT_EQ(raster.at({20 + 0.1 * i, 30 + 0.1 * i}), red);
  EXPECT_EQ(raster.at({50.8, 45}), red);
  EXPECT_EQ(raster.at({51.2, 45}), blue);
  EXPECT_EQ(raster.at({53, 45}), blue);
  EXPECT_EQ(raster.at({15.2, 45}), red);
  EXPECT_EQ(raster.at({16, 26}), paper_white);
}

TEST(Print, OnlyRealColoursGetARaster) {
  const Surface card = cards_at({{520, 70}});
  EXPECT_FALSE(Looks(card).has_colours());
  EXPECT_FALSE(Looks(with_material(card, {0.8, 0.8, 0.8, 1})).has_colours());
  EXPECT_TRUE(Looks(with_material(card, {0.1, 0.1, 0.1, 1})).has_colours());
  EXPECT_TRUE(Looks(with_material(card, {0.8, 0.8, 0.7, 1})).has_colours());
  const Looks broken(with_material(card, {1, 1, 1, 1}, "no image"));
  EXPECT_FALSE(broken.has_colours());
  EXPECT_THAT(broken.warnings(), testing::ElementsAre(HasSubstr("'skin' cannot be decoded")));
}

TEST(Print, ColoursComeFromTheSideOfTheOriginalThatFacesTheSameWay) {
  // A plate at a tenth of the size: its green underside is nearest, and its top is half red and half blue.
  const std::vector<Vec3> positions{{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0},   {0, 0, 1},
                                    {3, 0, 1}, {3, 3, 1}, {0, 3, 1}, {1.5, 0, 1}, {1.5, 3, 1}};
  const Surface plate =
      Context(&runtime::host_table(), nullptr)
          .surface(positions, {{0, 2, 1}, {0, 3, 2}, {4, 8, 9}, {4, 9, 7}, {8, 5, 6}, {8, 6, 9}});
  const Raster raster = painted(cards_at({{520, 70}}).with(arrays::source_scale, {20}),
                                with_colours(plate, {green, red, blue}).with(arrays::source_scale, {2}));
  for (int i = 0; i < 30; ++i) {
    EXPECT_EQ(raster.at({34.8, 30.5 + i}), red);
    EXPECT_EQ(raster.at({35.2, 30.5 + i}), blue);
  }
}

TEST(Print, ColoursComeFromAFacesOwnShellAndSideOfAKeptBorder) {
  // A green plate is nearest. The card comes from the one above it, whose halves are red and blue.
  const std::vector<Vec3> positions{{0, 0, 0},  {30, 0, 0},  {30, 30, 0}, {0, 30, 0}, {0, 0, 1},
                                    {30, 0, 1}, {30, 30, 1}, {0, 30, 1},  {15, 0, 1}, {15, 30, 1}};
  const Surface plates =
      Context(&runtime::host_table(), nullptr)
          .surface(positions, {{0, 1, 2}, {0, 2, 3}, {4, 8, 9}, {4, 9, 7}, {8, 5, 6}, {8, 6, 9}})
          .with(arrays::source_face, {1, 1, 2, 2, 3, 3});
  const Surface original = with_colours(plates, {green, red, blue});
  const Surface card = cards_at({{520, 70}}).with(arrays::source_face, {2, 2});
  EXPECT_EQ(painted(card, original).at({25, 45}), red);
  EXPECT_EQ(painted(card, original).at({45, 45}), blue);
  EXPECT_EQ(painted(card.with(borders_kept, {1}), original).at({45, 45}), red);
}

TEST(Print, OnlyADarkGroundGetsHalos) {
  const Typeface typeface;
  for (const double grey : {0.1, 0.9}) {
    const Raster ground = painted(with_colours(cards_at({{530, 70}}), {{grey, grey, grey}}));
    const Picture picture = marked_page(drawn_sheet(), ground, typeface);
    EXPECT_EQ(std::ranges::find(picture.groups, "halos", &Group::name)->shapes.empty(), grey > 0.5);
    EXPECT_EQ(picture.groups.back().texts[0].halo, grey < 0.5);
  }
}

TEST(Print, AHugePageGetsFewerPixels) {
  const Raster raster({{0, 0}, {5000, 5000}}, 8);
  EXPECT_LE(raster.index(0, raster.rows()), 32e6);
  EXPECT_NEAR(raster.columns() / raster.density(), 5000, 1);
}

}  // namespace
}  // namespace seamline
