#include "io/print/tile_page.h"

#include <fmt/format.h>

#include <seamline/geometry/mesh/overlap.hpp>
#include "io/print/sheet_page.h"
#include "io/print/views.h"

namespace seamline {
namespace {

/// Millimetres beyond a window up to which lines are kept, so that their ends do not show.
constexpr double crop_slack = 0.5;
constexpr double largest_target = 4;
/// Along a joint. Two that are far apart fix the angle as well as the place.
constexpr std::array<double, 3> target_shares{0.1, 0.5, 0.9};
constexpr double neighbour_share = 0.3;
constexpr double neighbour_height = 2;

constexpr std::size_t most_maps = 12;
/// The share of its place that a map fills.
constexpr double map_fill = 0.9;

void add_parts_within(const Line& line, const Box<2>& box, std::vector<Line>& parts) {
  bool goes_on = false;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const std::optional<Vec2> shares = shares_within(box, line[i - 1], line[i]);
    const auto at = [&](double share) { return line[i - 1] + share * (line[i] - line[i - 1]); };
    if (shares && !goes_on) parts.push_back({at((*shares)[0])});
    if (shares) parts.back().push_back(at((*shares)[1]));
    goes_on = shares && (*shares)[1] == 1;
  }
}

/// A filled shape stays whole, for the group's clip to trim.
Shape part_within(const Shape& shape, const Box<2>& box) {
  const bool filled = shape.pen.width == 0;
  Shape part{shape.pen, {}, filled && shape.closed};
  for (const Line& line : shape.lines) {
    if (!bounds_of(line).meets(box)) continue;
    filled ? part.lines.push_back(line)
           : add_parts_within(shape.closed ? closed_line(line) : line, box, part.lines);
  }
  return part;
}

Box<2> box_around(const Text& text) {
  Box<2> box;
  for (const double along : {0.0, text.width}) {
    for (const double up : {0.0, text.size})
      box.add(text.origin + along * text.axis + up * quarter_turn(text.axis));
  }
  return box;
}

Line corners_of(const Box<2>& box) {
  return {box.low, {box.high[0], box.low[1]}, box.high, {box.low[0], box.high[1]}};
}

void draw_map(const PrintedSheet& sheet, const Box<2>& place, const Typeface& typeface, Group& group) {
  const Tiling& tiling = *sheet.tiling;
  Box<2> all;
  for (const Cell& cell : tiling.cells) all.add(tiling.grid.window(cell));
  const double zoom = map_fill * std::min(place.size()[0] / all.size()[0], place.size()[1] / all.size()[1]);
  const auto small = [&](Line line) {
    for (Vec2& point : line)
      point = 0.5 * (place.low + place.high) + zoom * (point - 0.5 * (all.low + all.high));
    return line;
  };
  const double height = std::min(3.5, zoom * std::min(tiling.grid.size[0], tiling.grid.size[1]) / 7);
  std::map<Index, Shape> pieces;
  for (const Path& path : tiling.sheet.drawing.paths) {
    if (!is_border(path.role)) continue;
    pieces.try_emplace(path.piece, Shape{{piece_colour(path.piece)}, {}, true})
        .first->second.lines.push_back(small(path.points));
  }
  for (const auto& [piece, shape] : pieces)
    group.shapes.insert(group.shapes.end(), {shape, {{grey_ink, 0.12}, shape.lines, true}});
  for (const Label& label : tiling.sheet.drawing.labels) {
    if (label.role == LabelRole::piece_name)
      group.texts.push_back(
          typeface.label({0, piece_name(label.piece), small({label.centre})[0], {1, 0}, height}));
  }
  for (std::size_t tile = 0; tile < tiling.cells.size(); ++tile) {
    const Line frame = small(corners_of(tiling.grid.core(tiling.cells[tile])));
    group.shapes.push_back({joint_pen, {frame}, true});
    group.texts.push_back(typeface.line(std::to_string(sheet.first + tile + 1),
                                        frame[3] + height * Vec2{0.4, -1.4}, height,
                                        frame[1][0] - frame[0][0], joint_pen.colour));
    group.texts.back().halo = true;
  }
}

}  // namespace

Picture cropped(const Picture& whole, const Box<2>& window, const Page& paper) {
  const Vec2 by = paper.room().low - window.low;
  const Box<2> wider{window.low - Vec2{crop_slack, crop_slack}, window.high + Vec2{crop_slack, crop_slack}};
  Picture picture{paper.size};
  for (const Group& group : whole.groups) {
    Group& part = picture.groups.emplace_back(Group{.name = group.name, .clip = paper.room()});
    for (const Image& image : group.images) {
      if (image.box.meets(window))
        part.images.emplace_back(image).box = {image.box.low + by, image.box.high + by};
    }
    for (const Shape& shape : group.shapes) {
      Shape within = part_within(shape, wider);
      for (Line& line : within.lines) {
        for (Vec2& point : line) point += by;
      }
      if (!within.lines.empty()) part.shapes.push_back(std::move(within));
    }
    for (const Text& text : group.texts) {
      if (box_around(text).meets(window)) part.texts.emplace_back(text).origin += by;
    }
  }
  return picture;
}

Shape target_at(const Vec2& centre, double radius) {
  return {joint_pen,
          {circle_line(centre, 0.6 * radius),
           {centre - Vec2{radius, 0}, centre + Vec2{radius, 0}},
           {centre - Vec2{0, radius}, centre + Vec2{0, radius}}}};
}

Group joints(const PrintedSheet& sheet, std::size_t tile, bool is_back, const Page& paper,
             const Typeface& typeface) {
  const std::vector<Cell>& cells = sheet.tiling->cells;
  const double half = sheet.tiling->grid.overlap / 2;
  const Box<2> room = paper.room();
  Group group{"joints"};
  for (int axis = 0; axis < 2; ++axis) {
    for (const int way : {-1, 1}) {
      Cell next = cells[tile];
      next[axis] += is_back && axis == 0 ? -way : way;
      const auto neighbour = std::find(cells.begin(), cells.end(), next);
      if (neighbour == cells.end()) continue;
      const auto at = [&](double share, double out) {
        Vec2 point = room.low + share * room.size();
        point[axis] = (way < 0 ? room.low[axis] + half : room.high[axis] - half) + way * out;
        return point;
      };
      group.shapes.push_back({joint_pen, {{at(0, 0), at(1, 0)}}});
      for (const double share : target_shares)
        group.shapes.push_back(target_at(at(share, 0), std::min(half, largest_target)));
      const double height = std::min(neighbour_height, half / 2);
      const std::string words = fmt::format("to page {}", sheet.first + (neighbour - cells.begin()) + 1);
      group.texts.push_back(typeface.label(
          {0, words, at(neighbour_share, height), axis == 0 ? Vec2{0, 1} : Vec2{1, 0}, height}));
      group.texts.back().colour = joint_pen.colour;
    }
  }
  return group;
}

std::vector<Picture> map_pages(const Printout& printout, const Page& page, const std::string& title,
                               const Typeface& typeface) {
  std::vector<const PrintedSheet*> tiled;
  for (const PrintedSheet& sheet : printout.sheets) {
    if (sheet.pages() > 1) tiled.push_back(&sheet);
  }
  Box<2> room = page.room();
  const double height = room.size()[0] / 60;
  const Vec2 top{room.low[0], room.high[1] - height};
  room.high[1] -= 2 * height;
  const auto share = static_cast<double>(std::min(tiled.size(), most_maps));
  const double columns = std::max(1.0, std::round(std::sqrt(share * room.size()[0] / room.size()[1])));
  const double rows = std::ceil(share / columns);
  const Vec2 size{room.size()[0] / columns, room.size()[1] / std::max(1.0, rows)};
  std::vector<Picture> pages;
  for (std::size_t i = 0; i < tiled.size(); ++i) {
    const auto place = static_cast<double>(i % most_maps);
    if (place == 0) {
      const Text heading = typeface.line("Map: how the pages join", top, height, room.size()[0]);
      pages.push_back({page.size, {{"map", {}, {}, {heading}}, footer(page, "Map", title, typeface)}});
    }
    const Vec2 low{room.low[0] + std::fmod(place, columns) * size[0],
                   room.high[1] - (std::floor(place / columns) + 1) * size[1]};
    draw_map(*tiled[i], {low, low + size}, typeface, pages.back().groups[0]);
  }
  return pages;
}

}  // namespace seamline
