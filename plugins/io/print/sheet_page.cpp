#include "io/print/sheet_page.h"

#include <fmt/format.h>

namespace seamline {
namespace {

constexpr Pen cut_pen{black_ink, 0.2};
constexpr Pen faint_pen{{0.55, 0.55, 0.55}, 0.1};
constexpr Pen fold_pen{black_ink, 0.12};
constexpr Pen ruling_pen{{0.1, 0.5, 0.7}, 0.12};
constexpr Pen tab_pen{black_ink, 0, 0.1};
constexpr Pen ruler_pen{black_ink, 0.12};
constexpr Pen sewing_pen{{0.1, 0.25, 0.75}, 0.2};
constexpr Pen match_pen{black_ink, 0.3};
constexpr Pen grain_pen{grey_ink, 0.35};
constexpr double stitch_length = 3;
constexpr double stitch_gap = 1;
constexpr double arrow_width = 0.3;
constexpr double arrow_head = 1.5;

/// Thin black lines are hard to see on a ground with less luma.
constexpr double darkest_ground = 0.45;
/// The ground is looked at in steps of this many millimetres.
constexpr double ground_step = 0.5;

/// The groups of a page, from the bottom up.
constexpr std::array<std::pair<Role, const char*>, 11> layers{{{Role::tab, "tabs"},
                                                               {Role::arrow, "arrows"},
                                                               {Role::mark, "marks"},
                                                               {Role::grain, "grain"},
                                                               {Role::sewing, "sewing"},
                                                               {Role::match, "notches"},
                                                               {Role::mountain, "mountain"},
                                                               {Role::valley, "valley"},
                                                               {Role::slit, "slits"},
                                                               {Role::hole, "holes"},
                                                               {Role::outline, "outlines"}}};

std::vector<Shape> arrow_shapes(const Path& arrow) {
  const Rgb colour = nth_colour(arrow.pair, 0.95, arrow.pair % 2 == 0 ? 0.85 : 0.6);
  Line shaft = arrow.points;
  const Vec2 tip = shaft.back();
  const double length = std::min(arrow_head, norm(tip - shaft[0]) / 2 + arrow_width);
  while (shaft.size() > 2 && norm(tip - shaft[shaft.size() - 2]) < length) shaft.pop_back();
  const Vec2 back = shaft[shaft.size() - 2] - tip;
  if (!(norm(back) > 0)) return {};
  const Vec2 head = std::min(1.0, length / norm(back)) * back;
  shaft.back() = tip + 0.9 * head;
  const Vec2 wing = 0.33 * quarter_turn(head);
  return {{{colour, arrow_width}, {shaft}}, {{colour}, {{tip, tip + head + wing, tip + head - wing}}, true}};
}

/// Dashes that follow a line round its bends.
std::vector<Line> stitches(const Line& line) {
  std::vector<Line> lines{{line[0]}};
  bool inked = true;
  double left = stitch_length;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double length = norm(line[i] - line[i - 1]);
    for (; left < length; left += inked ? stitch_length : stitch_gap) {
      inked = !inked;
      if (inked) lines.emplace_back();
      lines.back().push_back(line[i - 1] + left / length * (line[i] - line[i - 1]));
    }
    left -= length;
    if (inked) lines.back().push_back(line[i]);
  }
  return lines;
}

bool crosses_dark(const Raster& ground, const Vec2& from, const Vec2& to) {
  const int steps = 1 + static_cast<int>(norm(to - from) / ground_step);
  for (int i = 0; i <= steps; ++i) {
    if (dot(ground.at(from + 1.0 * i / steps * (to - from)), {0.3, 0.59, 0.11}) < darkest_ground) return true;
  }
  return false;
}

/// Only under the segments that need it, because it shows on the finished model.
Shape halo_of(const Shape& shape, const Raster& ground) {
  Shape halo{{halo_pen.colour, halo_pen.width + shape.pen.width, halo_pen.opacity}};
  for (const Line& line : shape.lines) {
    for (std::size_t i = shape.closed ? 0 : 1; i < line.size(); ++i) {
      const Vec2& before = line[(i + line.size() - 1) % line.size()];
      if (crosses_dark(ground, before, line[i])) halo.lines.push_back({before, line[i]});
    }
  }
  return halo;
}

}  // namespace

Group footer(const Page& page, const std::string& name, const std::string& title, const Typeface& typeface) {
  constexpr double ruler_share = 0.6;
  constexpr double roomy_width = 85;  // That of A6. The words shrink on a narrower page.
  const double width = page.room().size()[0];
  const double scale = std::min(1.0, width / roomy_width);
  const Vec2 left{page.margin + ruler_pen.width, page.margin + ruler_pen.width};
  const Vec2 right{page.margin + width, left[1]};
  const int length = std::clamp(10 * static_cast<int>(ruler_share * width / 10), 10, 100);
  Shape ruler{ruler_pen, {{left, left + Vec2{1.0 * length, 0}}}};
  for (int mm = 0; mm <= length; ++mm) {
    const double tick = mm % 10 == 0 ? 2.6 : mm % 5 == 0 ? 1.8 : 1.1;
    ruler.lines.push_back({left + Vec2{1.0 * mm, 0}, left + Vec2{1.0 * mm, tick}});
  }
  const double taken = std::max<double>(length, std::min(ruler_share * width, 100.0));
  const double rest = width - taken - 3 * scale;
  const std::string words = fmt::format("This ruler must measure {} mm", length);
  return {"footer",
          {},
          {ruler},
          {typeface.line(words, left + Vec2{0, 3.6}, 1.8 * scale, taken, grey_ink),
           typeface.line(name, right + Vec2{0, 3.4}, 2.2 * scale, rest, black_ink, 1),
           typeface.line(title, right + Vec2{0, 0.6}, 1.8 * scale, rest, grey_ink, 1)}};
}

std::vector<Shape> shapes_of(const Path& path) {
  if (path.role == Role::arrow) return arrow_shapes(path);
  if (path.role == Role::sewing) return {{sewing_pen, stitches(path.points)}};
  if (path.role == Role::match) return {{match_pen, {path.points}}};
  if (path.role == Role::grain) return {{grain_pen, {path.points}}};
  if (is_fold(path.role)) return {{path.ruling ? ruling_pen : fold_pen, dashes(path)}};
  return {{is_cut(path.role)        ? cut_pen
           : path.role == Role::tab ? tab_pen
                                    : faint_pen,
           {path.points},
           is_closed(path.role)}};
}

Picture marked_page(const Sheet& sheet, const Raster& ground, const Typeface& typeface) {
  Picture picture{sheet.page.size, {{"colours", ground.images()}}};
  Group halos{"halos"};
  for (const auto& [role, name] : layers) {
    Group& group = picture.groups.emplace_back(Group{name});
    for (const Path& path : sheet.drawing.paths) {
      if (path.role != role) continue;
      for (Shape& shape : shapes_of(path)) {
        if (Shape halo = halo_of(shape, ground); role != Role::tab && !halo.lines.empty())
          halos.shapes.push_back(std::move(halo));
        group.shapes.push_back(std::move(shape));
      }
    }
  }
  picture.groups.insert(picture.groups.begin() + 1, std::move(halos));
  Group& labels = picture.groups.emplace_back(Group{"labels"});
  for (const Label& label : sheet.drawing.labels) {
    Text& text = labels.texts.emplace_back(typeface.label(label));
    for (const double up : {0.0, 0.5, 1.0}) {
      const Vec2 start = text.origin + up * label.height * quarter_turn(label.axis);
      text.halo = text.halo || crosses_dark(ground, start, start + text.width * label.axis);
    }
  }
  return picture;
}

Picture clean_page(const Sheet& sheet, const Raster& ground) {
  Group cuts{"outlines"};
  for (const Path& path : sheet.drawing.paths) {
    if (is_cut(path.role)) cuts.shapes.push_back({faint_pen, {path.points}, is_closed(path.role)});
  }
  return {sheet.page.size, {{"colours", ground.images()}, cuts}};
}

}  // namespace seamline
