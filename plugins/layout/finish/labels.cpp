#include "layout/finish/labels.h"

namespace seamline {
namespace {

// All lengths are in millimetres.
constexpr std::array<double, 4> number_heights{4, 3, 2.2, 1.5};
constexpr std::array<double, 7> name_heights{14, 10, 7, 5, 3.5, 2.4, 1.5};
constexpr double angle_height = 2.5;
/// Among rulings, a number shrinks before it goes further from its seam than this, and a name lies across
/// them before it gets smaller than this.
constexpr double ruled_number_depth = 7;
constexpr double ruled_name_height = 3.5;
/// Around a label: this share of its height, which leaves room for the width of lines.
constexpr double label_margin = 0.2;
/// Shares of a seam or a bend at which a label is tried.
constexpr std::array<double, 13> label_shares{0.5,  0.56, 0.44, 0.62, 0.38, 0.7, 0.3,
                                              0.78, 0.22, 0.86, 0.14, 0.94, 0.06};
/// Along each side of a piece's box.
constexpr int spots_across = 25;

/// Of the piece's length.
constexpr double arrow_share = 0.55;
constexpr double shortest_arrow = 4;
constexpr double longest_head = 6;

SegmentIndex segments_of(const Drawing& drawing, std::initializer_list<Role> roles) {
  std::vector<Segment> segments;
  for (const Path& path : drawing.paths) {
    if (std::find(roles.begin(), roles.end(), path.role) != roles.end()) add_segments(path.points, segments);
  }
  return SegmentIndex(std::move(segments));
}

}  // namespace

PieceLabeller::PieceLabeller(const Borders& borders, const Line& inner, Drawing& drawing)
    : borders_(borders),
      drawing_(drawing),
      ink_(segments_of(drawing, {Role::match, Role::mark, Role::slit, Role::sewing})),
      bends_(segments_of(drawing, {Role::mountain, Role::valley})) {
  Box<2> box;
  for (const Path& path : drawing.paths) {
    for (const Vec2& point : path.points) box.add(point);
    is_ruled_ = is_ruled_ || path.ruling;
  }
  size_ = box.size();
  Line points = inner;
  for (int row = 0; row < spots_across; ++row) {
    for (int column = 0; column < spots_across; ++column)
      points.push_back(box.low +
                       (1.0 / spots_across) * Vec2{(column + 0.5) * size_[0], (row + 0.5) * size_[1]});
  }
  constexpr double pull_to_middle = 0.01;  // Decides among the equally deep points of a strip.
  std::vector<std::pair<double, Vec2>> ranked;
  for (const Vec2& point : points) {
    if (!borders.cuts.enclose(point)) continue;
    const double depth = (borders.sewing.enclose(point) ? 1 : -1) * borders.sewing.nearest(point).distance;
    ranked.emplace_back(pull_to_middle * norm(point - 0.5 * (box.low + box.high)) - depth, point);
  }
  std::sort(ranked.begin(), ranked.end());
  for (const auto& entry : ranked) spots_.push_back(entry.second);
}

bool PieceLabeller::is_free(const OrientedBox& oriented, bool across_bends) const {
  return !borders_.cuts.meet(oriented) && !ink_.meet(oriented) && (across_bends || !bends_.meet(oriented)) &&
         std::none_of(taken_.begin(), taken_.end(),
                      [&](const OrientedBox& other) { return oriented.meets(other); }) &&
         borders_.cuts.enclose(oriented.centre);
}

bool PieceLabeller::place(const Label& label, bool across_bends) {
  const double margin = label_margin * label.height;
  const OrientedBox oriented{
      label.centre, label.axis, {label.width() / 2 + margin, label.height / 2 + margin}};
  if (!is_free(oriented, across_bends)) return false;
  taken_.push_back(oriented);
  drawing_.labels.push_back(label);
  return true;
}

bool PieceLabeller::place_number(const Seam& seam, Index tag, const std::string& text) {
  const auto bank = static_cast<int>(tag % 2);
  const auto place_at = [&](double height, double out, bool last_resort) {
    for (const double share : label_shares) {
      Label label{borders_.piece, text, {}, {}, height};
      const Vec2 way = seam.outward(bank, share * seam.length(), label.width());
      label.centre = seam.point(bank, share * seam.length()) + out * way;
      if (borders_.sewing.nearest(label.centre).tag != tag) continue;
      label.axis = quarter_turn(way);
      if (place(label, last_resort)) return true;
      label.axis = way;
      if ((last_resort || is_ruled_) && place(label, last_resort)) return true;
    }
    return false;
  };
  for (const bool last_resort : {false, true}) {
    for (const double height : number_heights) {
      const double width = borders_.width;
      if (height < width && place_at(height, std::min(width / 2, 1.5 * height), last_resort)) return true;
      for (const double depth : {0.9, 1.4, 2.2, 3.5}) {
        if (is_ruled_ && !last_resort && depth * height > ruled_number_depth) break;
        if (place_at(height, -depth * height, last_resort)) return true;
      }
    }
  }
  return false;
}

bool PieceLabeller::place_on_tooth(std::span<const Tooth> teeth, const Seam& seam, Index tag,
                                   const std::string& text) {
  std::vector<std::pair<double, Trapezoid>> ranked;
  for (const Tooth& tooth : teeth) {
    if (tooth.bank == tag)
      ranked.emplace_back(std::abs(tooth.stations[0] + tooth.stations[1] - seam.length()), tooth.corners);
  }
  std::sort(ranked.begin(), ranked.end());
  // The smallest numbers are for where nothing else fits.
  for (const double height : std::span(number_heights).first(number_heights.size() - 1)) {
    for (const auto& [off_middle, corners] : ranked) {
      const Vec2 centre = 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
      const Vec2 foot = corners[3] - corners[0];
      if (place({borders_.piece, text, centre, (1 / norm(foot)) * foot, height}, false)) return true;
    }
  }
  return false;
}

bool PieceLabeller::place_name(const std::string& text, double most_height) {
  for (const bool last_resort : {false, true}) {
    for (const double height : name_heights) {
      if (is_ruled_ && !last_resort && height < ruled_name_height) break;
      if (height > std::min(most_height, std::max(size_[0], size_[1]) / 4) && height > name_heights.back())
        continue;
      for (const Vec2& spot : spots_) {
        if (!last_resort && !borders_.sewing.enclose(spot)) break;
        for (const Vec2& axis : {Vec2{1, 0}, Vec2{0, 1}}) {
          if (place({borders_.piece, text, spot, axis, height}, last_resort)) return true;
        }
      }
    }
  }
  return false;
}

bool PieceLabeller::place_angle(const BendLine& bend, const std::string& text) {
  const std::size_t middle = bend.points.size() / 2;
  const Vec2 span = bend.points[middle] - bend.points[middle - 1];
  if (!(norm(span) > 0)) return false;
  for (const double share : label_shares) {
    for (const double sign : {1.0, -1.0}) {
      const Vec2 axis = sign / norm(span) * span;
      const Vec2 centre = bend.points[middle - 1] + share * span + angle_height * quarter_turn(axis);
      if (place({borders_.piece, text, centre, axis, angle_height}, false)) return true;
    }
  }
  return false;
}

bool PieceLabeller::place_arrow(bool directed) {
  constexpr double shrinking = 0.8;
  for (const bool last_resort : {false, true}) {
    for (double length = arrow_share * size_[1]; length >= shortest_arrow; length *= shrinking) {
      const double head = std::min(longest_head, length / 5);
      for (const Vec2& spot : spots_) {
        if (!last_resort && !borders_.sewing.enclose(spot)) break;
        const OrientedBox oriented{spot, {1, 0}, {head / 2, (length + head) / 2}};
        if (!is_free(oriented, true)) continue;
        taken_.push_back(oriented);
        const auto draw = [&](Line line) {
          drawing_.paths.push_back({borders_.piece, Role::grain, std::move(line)});
        };
        draw({spot - Vec2{0, length / 2}, spot + Vec2{0, length / 2}});
        for (const double up : {1.0, -1.0}) {
          const Vec2 tip = spot + Vec2{0, up * length / 2};
          if (up > 0 || !directed)
            draw({tip - Vec2{head / 3, up * head}, tip, tip - Vec2{-head / 3, up * head}});
        }
        return true;
      }
    }
  }
  return false;
}

}  // namespace seamline
