// What is drawn on flat pieces and cut around them: outlines, tabs, folds, marks and labels. Any node may add
// to it, and the writers put it on pages. It is tied to the pieces, so it follows when they are moved.
//
// <seamline/sdk.hpp> does not include this header.
#pragma once

#include <algorithm>
#include <cmath>

#include "surface.hpp"

namespace seamline {

/// The numbers are fixed. Writers draw a role that they do not know as a mark.
enum class Role : Index {
  outline = 0,   ///< Closed and counter-clockwise, around the faces and tabs. One per piece.
  hole = 1,      ///< Closed and clockwise.
  slit = 2,      ///< An open cut.
  mountain = 3,  ///< A fold, as seen from the outside of the model.
  valley = 4,
  mark = 5,    ///< A thin line that is drawn, and neither cut nor folded.
  tab = 6,     ///< Closed: the area that takes glue. Its border is in the other paths already.
  arrow = 7,   ///< With its head at the last point.
  sewing = 8,  ///< Where the surface ends and the allowance begins.
  match = 9,   ///< A notch, or the ring around the end of a seam.
  grain = 10,  ///< A stroke of the arrow along the grain.
};

/// Such a path does not repeat its first point. A path of any other role must do so to form a ring.
inline bool is_closed(Role role) { return role == Role::outline || role == Role::hole || role == Role::tab; }

struct Path {
  Index piece = 0;
  Role role = Role::mark;
  std::vector<Vec2> points{};
  double angle = 0;     ///< A fold's radians from flat, positive for a mountain. 0 if unknown or uneven.
  double radius = 0;    ///< Above 0 if a fold is the middle of a rounded bend.
  bool ruling = false;  ///< A fold that is no crease, but one of the straight lines of a smooth bend.
  Index pair = 0;       ///< Two arrows that are glued together have the same.
  /// Made from the pieces, by drawing_of() or a finishing node. The next finishing node replaces what is
  /// derived, and keeps the rest.
  bool derived = false;
};

/// The numbers are fixed. Writers take a role that they do not know for a note.
enum class LabelRole : Index { note = 0, piece_name = 1, seam_number = 2, fold_angle = 3 };

/// One line of UTF-8, which a writer keeps within a box of width() by `height`.
struct Label {
  Index piece = 0;
  std::string text{};
  Vec2 centre{};
  Vec2 axis{1, 0};    ///< The direction of reading, as a unit vector.
  double height = 3;  ///< The height of digits and capitals.
  LabelRole role = LabelRole::note;
  bool derived = false;  ///< As for a path.

  double width() const {
    const auto starts_letter = [](char byte) { return (byte & 0xC0) != 0x80; };
    return 0.75 * height * static_cast<double>(std::count_if(text.begin(), text.end(), starts_letter));
  }
};

/// Its coordinates are millimetres in the plane of the surface's uv.
struct Drawing {
  std::vector<Path> paths{};
  std::vector<Label> labels{};
};

/// How the pieces of a pattern are joined. Those of stiff sheet are glued by tabs, or meet edge to edge.
enum class Joinery : std::uint8_t { sewn = 0, tabs = 1, butt = 2 };

/// The manual's page on the drawing gives their rows.
namespace arrays {
inline constexpr Key<std::array<Index, 2>> flat_frame{"flat.frame", On::pieces};
inline constexpr Key<std::array<Index, 5>> flat_paths{"flat.paths", On::nothing};
inline constexpr Key<Vec2> flat_points{"flat.points", On::nothing};
inline constexpr Key<Vec2> flat_bends{"flat.bends", On::nothing};
inline constexpr Key<std::array<Index, 4>> flat_labels{"flat.labels", On::nothing};
inline constexpr Key<std::array<double, 5>> flat_label_boxes{"flat.label_boxes", On::nothing};
inline constexpr Key<std::uint8_t> flat_text{"flat.text", On::nothing};
inline constexpr Key<double> flat_allowance{"flat.allowance", On::nothing};
inline constexpr Key<std::uint8_t> flat_joint{"flat.joint", On::nothing};
inline constexpr Key<Vec2> flat_tab_room{"flat.tab_room", On::edges};

/// The flags of a row of flat_paths. One of flat_labels can have the first.
inline constexpr Index derived_flag = 1;
inline constexpr Index ruling_flag = 2;
}  // namespace arrays

namespace detail {

/// Has its origin at one corner of a piece, and its x axis towards another.
class PieceFrame {
 public:
  PieceFrame(std::span<const Vec2> uv, const std::array<Index, 2>& corners) : origin_(uv[corners[0]]) {
    const Vec2 span = from_origin(uv[corners[1]]);
    if (const double length = std::sqrt(span[0] * span[0] + span[1] * span[1]); length > 0)
      axis_ = {1 / length * span[0], 1 / length * span[1]};
  }

  Vec2 own_way(const Vec2& way) const { return turned(way, -axis_[1]); }
  Vec2 own_point(const Vec2& point) const { return own_way(from_origin(point)); }
  Vec2 plane_way(const Vec2& own) const { return turned(own, axis_[1]); }
  Vec2 plane_point(const Vec2& own) const {
    const Vec2 way = plane_way(own);
    return {origin_[0] + way[0], origin_[1] + way[1]};
  }

 private:
  Vec2 from_origin(const Vec2& point) const { return {point[0] - origin_[0], point[1] - origin_[1]}; }
  Vec2 turned(const Vec2& way, double sine) const {
    return {axis_[0] * way[0] - sine * way[1], axis_[0] * way[1] + sine * way[0]};
  }

  Vec2 origin_;
  Vec2 axis_{1, 0};
};

inline std::size_t count_pieces(const Surface& flat) {
  const auto piece = flat.get(arrays::piece);
  if (piece.empty()) throw std::runtime_error("a drawing needs flat pieces, but the surface has no 'uv'");
  return std::size_t{1} + *std::max_element(piece.begin(), piece.end());
}

/// Per piece: its first corner, and the one furthest from that.
inline std::vector<std::array<Index, 2>> frame_corners(const Surface& flat) {
  const auto uv = flat.get(arrays::uv);
  const auto piece = flat.get(arrays::piece);
  std::vector<std::array<Index, 2>> frames(count_pieces(flat), {none, none});
  std::vector<double> spans(frames.size(), -1);
  for (Index corner = 0; corner < uv.size(); ++corner) {
    const Index own = piece[corner / 3];
    const Index first = std::min(frames[own][0], corner);
    const Vec2 way{uv[corner][0] - uv[first][0], uv[corner][1] - uv[first][1]};
    if (const double span = std::sqrt(way[0] * way[0] + way[1] * way[1]); span > spans[own]) {
      frames[own] = {first, corner};
      spans[own] = span;
    }
  }
  return frames;
}

/// Gives each piece that has no outline the borders of its faces. That with the largest area is the outline.
inline void add_bare_borders(const Surface& flat, std::vector<Path>& paths) {
  const auto uv = flat.get(arrays::uv);
  const auto twin = flat.get(arrays::twin);
  const auto seam = flat.get(arrays::seam);
  const auto piece = flat.get(arrays::piece);
  const auto next = [](Index side) { return side % 3 == 2 ? side - 2 : side + 1; };
  const auto is_open = [&](Index side) { return twin[side] == none || seam[side] != 0; };
  std::vector<bool> outlined(count_pieces(flat));
  for (const Path& path : paths) outlined[path.piece] = outlined[path.piece] || path.role == Role::outline;
  std::vector<std::pair<double, Index>> largest(outlined.size(), {-HUGE_VAL, none});
  std::vector<bool> seen(twin.size());
  for (Index first = 0; first < twin.size(); ++first) {
    if (seen[first] || !is_open(first) || outlined[piece[first / 3]]) continue;
    Path loop{.piece = piece[first / 3], .role = Role::hole, .derived = true};
    double area = 0;
    for (Index side = first; !seen[side];) {
      seen[side] = true;
      loop.points.push_back(uv[side]);
      area += (uv[side][0] - uv[next(side)][0]) * (uv[side][1] + uv[next(side)][1] - 2 * uv[first][1]);
      for (side = next(side); !is_open(side);) side = next(twin[side]);
    }
    largest[loop.piece] = std::max(largest[loop.piece], {area, static_cast<Index>(paths.size())});
    paths.push_back(std::move(loop));
  }
  for (const auto& [area, index] : largest) {
    if (index != none) paths[index].role = Role::outline;
  }
}

}  // namespace detail

/// Where the pieces lie now. A piece that was given no outline has the borders of its faces. Throws if the
/// pieces have been remeshed, divided or reshaped since the drawing was made.
inline Drawing drawing_of(const Surface& flat) {
  std::vector<detail::PieceFrame> frames;
  for (const auto& corners : flat.get(arrays::flat_frame)) {
    if (corners[0] == none)
      throw std::runtime_error("the pieces have changed since their tabs and marks were made");
    frames.emplace_back(flat.get(arrays::uv), corners);
  }
  Drawing drawing;
  const auto points = flat.get(arrays::flat_points);
  const auto bends = flat.get(arrays::flat_bends);
  Index at = 0;
  for (const auto& [piece, role, flags, pair, end] : flat.get(arrays::flat_paths)) {
    const auto [angle, radius] = bends[drawing.paths.size()];
    Path& path = drawing.paths.emplace_back(Path{piece, static_cast<Role>(role), {}, angle, radius});
    path.ruling = (flags & arrays::ruling_flag) != 0;
    path.pair = pair;
    path.derived = (flags & arrays::derived_flag) != 0;
    for (; at < end; ++at) path.points.push_back(frames[piece].plane_point(points[at]));
  }
  const auto text = flat.get(arrays::flat_text);
  const auto boxes = flat.get(arrays::flat_label_boxes);
  at = 0;
  for (const auto& [piece, role, flags, end] : flat.get(arrays::flat_labels)) {
    const auto [x, y, axis_x, axis_y, height] = boxes[drawing.labels.size()];
    drawing.labels.push_back({piece, std::string(text.begin() + at, text.begin() + end),
                              frames[piece].plane_point({x, y}), frames[piece].plane_way({axis_x, axis_y}),
                              height, static_cast<LabelRole>(role), (flags & arrays::derived_flag) != 0});
    at = end;
  }
  detail::add_bare_borders(flat, drawing.paths);
  return drawing;
}

/// The surface with this drawing in place of any that it has. Throws if the host finds fault with it.
[[nodiscard]] inline Surface with_drawing(const Surface& flat, const Drawing& drawing) {
  const auto uv = flat.get(arrays::uv);
  const auto corners = detail::frame_corners(flat);
  // For a piece that does not exist, any frame will do: the host then says which row names it.
  const auto frame_of = [&](Index piece) {
    return detail::PieceFrame(uv, corners[piece < corners.size() ? piece : 0]);
  };
  std::vector<std::array<Index, 5>> paths;
  std::vector<Vec2> points;
  std::vector<Vec2> bends;
  for (const Path& path : drawing.paths) {
    const detail::PieceFrame frame = frame_of(path.piece);
    for (const Vec2& point : path.points) points.push_back(frame.own_point(point));
    const Index flags = (path.derived ? arrays::derived_flag : 0) | (path.ruling ? arrays::ruling_flag : 0);
    paths.push_back(
        {path.piece, static_cast<Index>(path.role), flags, path.pair, static_cast<Index>(points.size())});
    bends.push_back({path.angle, path.radius});
  }
  std::vector<std::array<Index, 4>> labels;
  std::vector<std::array<double, 5>> boxes;
  std::vector<std::uint8_t> text;
  for (const Label& label : drawing.labels) {
    const detail::PieceFrame frame = frame_of(label.piece);
    const Vec2 centre = frame.own_point(label.centre);
    const Vec2 axis = frame.own_way(label.axis);
    text.insert(text.end(), label.text.begin(), label.text.end());
    labels.push_back({label.piece, static_cast<Index>(label.role), label.derived ? arrays::derived_flag : 0,
                      static_cast<Index>(text.size())});
    boxes.push_back({centre[0], centre[1], axis[0], axis[1], label.height});
  }
  // The host checks the two tables against the arrays that they refer to, so they go first and come last.
  return flat.without(arrays::flat_paths)
      .without(arrays::flat_labels)
      .with(arrays::flat_frame, corners)
      .with(arrays::flat_points, std::move(points))
      .with(arrays::flat_bends, std::move(bends))
      .with(arrays::flat_label_boxes, std::move(boxes))
      .with(arrays::flat_text, std::move(text))
      .with(arrays::flat_paths, std::move(paths))
      .with(arrays::flat_labels, std::move(labels));
}

/// The surface with `more` appended to its drawing. Throws as the two functions above do.
[[nodiscard]] inline Surface add(const Surface& flat, const Drawing& more) {
  Drawing all = drawing_of(flat);
  all.paths.insert(all.paths.end(), more.paths.begin(), more.paths.end());
  all.labels.insert(all.labels.end(), more.labels.begin(), more.labels.end());
  return with_drawing(flat, all);
}

}  // namespace seamline
