#include "layout/sheets/drawing.h"

#include <map>

#include <seamline/geometry/mesh/outlines.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// Per piece: two of its corners, which give its frame, and their distance.
constexpr Key<Vec3> anchor_rows{"flat.seamline.anchors", On::nothing};
/// Per path: its piece, role, tint, and number of points.
constexpr Key<std::array<Index, 4>> path_rows{"flat.seamline.paths", On::nothing};
constexpr Key<Vec2> point_rows{"flat.seamline.points", On::nothing};
/// Per label: its piece, centre, axis, height, and number of letters.
constexpr Key<Vec<7>> label_rows{"flat.seamline.labels", On::nothing};
constexpr Key<std::uint8_t> letter_rows{"flat.seamline.letters", On::nothing};

/// Rounding changes the distance of two corners by far less than this many millimetres.
constexpr double same_distance = 1e-5;

struct Frame {
  Frame(std::span<const Vec2> uv, const Vec3& anchor) : origin(uv[static_cast<Index>(anchor[0])]) {
    const Vec2 span = uv[static_cast<Index>(anchor[1])] - origin;
    if (norm(span) > 0) axis = (1 / norm(span)) * span;
  }

  Vec2 turned(const Vec2& local) const { return local[0] * axis + local[1] * quarter_turn(axis); }

  Vec2 origin;
  Vec2 axis{1, 0};
};

Index count_pieces(std::span<const Index> piece) { return 1 + *std::max_element(piece.begin(), piece.end()); }

Drawing bare_outlines(const Surface& flat) {
  const auto uv = flat.get(arrays::uv);
  const auto piece = flat.get(arrays::piece);
  Drawing drawing;
  for (const std::vector<Index>& loop : outline_sides(flat.get(arrays::twin), flat.get(arrays::seam))) {
    Path& path = drawing.paths.emplace_back(Path{piece[loop[0] / 3], Role::hole});
    for (const Index side : loop) path.points.push_back(uv[side]);
  }
  mark_outlines(drawing);
  return drawing;
}

}  // namespace

void mark_outlines(Drawing& drawing) {
  std::map<Index, std::pair<double, Path*>> largest;
  for (Path& path : drawing.paths) {
    if (path.role != Role::hole) continue;
    const double area = signed_area(path.points);
    auto& best = largest.try_emplace(path.piece, area, &path).first->second;
    if (area > best.first) best = {area, &path};
  }
  for (const auto& [piece, best] : largest) best.second->role = Role::outline;
}

std::string piece_name(Index piece) {
  constexpr std::string_view letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";
  std::string name;
  for (std::size_t rest = std::size_t{piece} + 1; rest > 0; rest = (rest - 1) / letters.size())
    name.insert(name.begin(), letters[(rest - 1) % letters.size()]);
  return name;
}

std::string number_text(std::size_t number, Index piece, Index partner) {
  const std::string digits = std::to_string(number);
  const bool turns = digits.find_first_of("23457") == std::string::npos;
  if (partner != piece) {  // Upside down, an L is a 7.
    const std::string name = piece_name(partner);
    return digits + name + (turns && name == "L" ? "." : "");
  }
  std::string turned(digits.rbegin(), digits.rend());
  for (char& digit : turned) digit = digit == '6' ? '9' : digit == '9' ? '6' : digit;
  return turns && turned[0] != '0' && turned != digits ? digits + "." : digits;
}

std::string name_text(Index piece) {
  const std::string name = piece_name(piece);
  return name.find_first_of("MWNZ") != std::string::npos ? name + "." : name;
}

Surface with_drawing(const Surface& flat, const Drawing& drawing) {
  const auto uv = flat.get(arrays::uv);
  const auto piece = flat.get(arrays::piece);
  std::vector<Vec3> anchors(count_pieces(piece), {-1, -1, -1});
  for (Index corner = 0; corner < uv.size(); ++corner) {
    auto& [first, furthest, distance] = anchors[piece[corner / 3]];
    if (first < 0) first = corner;
    if (const double own = norm(uv[corner] - uv[static_cast<Index>(first)]); own > distance) {
      furthest = corner;
      distance = own;
    }
  }
  std::vector<std::array<Index, 4>> paths;
  std::vector<Vec2> points;
  for (const Path& path : drawing.paths) {
    const Frame frame(uv, anchors[path.piece]);
    paths.push_back(
        {path.piece, static_cast<Index>(path.role), path.tint, static_cast<Index>(path.points.size())});
    for (const Vec2& point : path.points) points.push_back(in_frame(point - frame.origin, frame.axis));
  }
  std::vector<Vec<7>> labels;
  std::vector<std::uint8_t> letters;
  for (const Label& label : drawing.labels) {
    const Frame frame(uv, anchors[label.piece]);
    const Vec2 centre = in_frame(label.centre - frame.origin, frame.axis);
    const Vec2 axis = in_frame(label.axis, frame.axis);
    labels.push_back({static_cast<double>(label.piece), centre[0], centre[1], axis[0], axis[1], label.height,
                      static_cast<double>(label.text.size())});
    letters.insert(letters.end(), label.text.begin(), label.text.end());
  }
  return flat.with(anchor_rows, std::move(anchors))
      .with(path_rows, std::move(paths))
      .with(point_rows, std::move(points))
      .with(label_rows, std::move(labels))
      .with(letter_rows, std::move(letters));
}

Drawing drawing_of(const Surface& flat) {
  const auto anchors = flat.get(anchor_rows);
  if (anchors.empty()) return bare_outlines(flat);
  const auto uv = flat.get(arrays::uv);
  const auto piece = flat.get(arrays::piece);
  bool fits = anchors.size() == count_pieces(piece);
  for (Index p = 0; fits && p < anchors.size(); ++p) {
    const auto first = static_cast<Index>(anchors[p][0]);
    const auto second = static_cast<Index>(anchors[p][1]);
    fits = std::max(first, second) < uv.size() && piece[first / 3] == p && piece[second / 3] == p &&
           std::abs(norm(uv[second] - uv[first]) - anchors[p][2]) <= same_distance;
  }
  if (!fits) throw std::runtime_error("the pieces have changed since their tabs and marks were made");

  Drawing drawing;
  const Vec2* point = flat.get(point_rows).data();
  for (const auto& [owner, role, tint, count] : flat.get(path_rows)) {
    const Frame frame(uv, anchors[owner]);
    Path& path = drawing.paths.emplace_back(Path{owner, static_cast<Role>(role), {}, tint});
    for (Index i = 0; i < count; ++i) path.points.push_back(frame.origin + frame.turned(*point++));
  }
  const std::uint8_t* letter = flat.get(letter_rows).data();
  for (const Vec<7>& row : flat.get(label_rows)) {
    const auto owner = static_cast<Index>(row[0]);
    const Frame frame(uv, anchors[owner]);
    const std::string text(letter, letter + static_cast<Index>(row[6]));
    letter += text.size();
    drawing.labels.push_back(
        {owner, text, frame.origin + frame.turned({row[1], row[2]}), frame.turned({row[3], row[4]}), row[5]});
  }
  return drawing;
}

}  // namespace seamline
