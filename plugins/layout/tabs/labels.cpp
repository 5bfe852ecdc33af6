#include "layout/tabs/labels.h"

namespace seamline {
namespace {

/// All in millimetres. The padding around a label is more than half of a line's width.
constexpr double padding = 0.15;
constexpr double tab_inset = 0.3;
constexpr double shortest_leader = 0.6;
constexpr double longest_leader = 20;
constexpr double largest_cell = 10;
constexpr std::array<double, 5> name_heights{6, 4.5, 3.2, 2.2, least_label_height};

/// A number that has room to grow also keeps further from the blade, by this share of its growth.
constexpr double inset_share = 0.4;
/// In a quarter turn, and in a half turn.
constexpr int leader_ways = 8;
constexpr int label_turns = 8;
/// A name is tried on this many of its piece's largest faces.
constexpr std::size_t name_faces = 60;

FlatTriangle segment(const Vec2& a, const Vec2& b) { return {a, b, 0.5 * (a + b)}; }

std::array<FlatTriangle, 2> halves_of(const Label& label) {
  const Vec2 x = (label.width() / 2 + padding) * label.axis;
  const Vec2 y = (label.height / 2 + padding) * quarter_turn(label.axis);
  const Vec2& c = label.centre;
  return {{{c - x - y, c + x - y, c + x + y}, {c - x - y, c + x + y, c - x + y}}};
}

bool contains(const FlatTriangle& t, const Vec2& point) {
  constexpr double rounding = 1e-9;
  return std::min({orient(t[0], t[1], point), orient(t[1], t[2], point), orient(t[2], t[0], point)}) >=
             -rounding &&
         orient(t[0], t[1], t[2]) > 1e3 * rounding;
}

}  // namespace

Labeller::Labeller(const CutNet& net, const std::vector<Tab>& tabs, double inset, Drawing drawing)
    : net_(net),
      tabs_(tabs),
      inset_(inset),
      drawing_(std::move(drawing)),
      grid_(4 * net.uv.size(), std::clamp(net.cell / 4, 2 * least_label_height, largest_cell)),
      material_grid_(net.uv.size(), std::max(net.cell, least_label_height)) {
  const auto add_material = [&](Index piece, const FlatTriangle& corners) {
    material_grid_.add(static_cast<Index>(material_.size()), piece, box_of(corners));
    material_.push_back(corners);
  };
  for (Index face = 0; face < net.piece.size(); ++face) add_material(net.piece[face], net.corners(face));
  for (const Path& path : drawing_.paths) {
    const std::vector<Vec2>& points = path.points;
    const bool closed = path.role == Role::outline || path.role == Role::hole;
    for (std::size_t i = closed ? 0 : 1; i < points.size(); ++i) {
      const Vec2& before = points[(i + points.size() - 1) % points.size()];
      if (path.role == Role::tab) {
        add_material(path.piece, {points[0], before, points[i]});
      } else {
        add(path.piece, segment(before, points[i]),
            closed || path.role == Role::slit ? Kind::cut : Kind::fold);
      }
    }
  }
}

void Labeller::add(Index piece, const FlatTriangle& corners, Kind kind) {
  grid_.add(static_cast<Index>(items_.size()), piece, box_of(corners));
  items_.push_back({corners, kind});
}

void Labeller::add(const Label& label) {
  for (const FlatTriangle& half : halves_of(label)) add(label.piece, half, Kind::ink);
}

bool Labeller::meets(Index piece, const FlatTriangle& corners, bool folds_too) {
  return grid_.any(piece, box_of(corners), [&](Index i) {
    const Kind kind = items_[i].kind;
    return (kind == Kind::cut || kind == Kind::ink || (kind == Kind::fold && folds_too)) &&
           overlap(corners, items_[i].corners, 0);
  });
}

bool Labeller::fits(const Label& label, bool across_folds) {
  const auto holds = [&](Index i) { return contains(material_[i], label.centre); };
  const auto halves = halves_of(label);
  return !meets(label.piece, halves[0], !across_folds) && !meets(label.piece, halves[1], !across_folds) &&
         material_grid_.any(label.piece, {label.centre, label.centre}, holds);
}

bool Labeller::find_beside(Index side, Label& label, bool on_tab, bool across_folds) {
  if (on_tab && tabs_[side].depth < label.height + tab_inset) return false;
  label.axis = net_.along(side);
  const double offset = label.height / 2 + inset_share * (label.height - least_label_height);
  const double inwards = on_tab ? -(tab_inset + offset) : inset_ + offset;
  // It overhangs its side only from the middle, so that it cannot be taken for that of the next.
  const double play = std::max(0.0, net_.length(side) - label.width()) / 2;
  for (const double shift : {0.0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75}) {
    label.centre = 0.5 * (net_.from(side) + net_.to(side)) + shift * play * label.axis +
                   inwards * quarter_turn(label.axis);
    if (fits(label, across_folds)) return true;
    if (play == 0) break;
  }
  return false;
}

bool Labeller::place_number(Index side, const std::string& text) {
  Label label{net_.piece[side / 3], text, {}, {}, least_label_height};
  if (!find_beside(side, label, true, false) && !find_beside(side, label, false, false) &&
      !(net_.length(side) > label.width() / 2 && find_beside(side, label, false, true))) {
    return place_with_leader(side, text);
  }
  numbers_.push_back({side, drawing_.labels.size(), items_.size()});
  drawing_.labels.push_back(label);
  add(label);
  return true;
}

bool Labeller::find_at_end(const Vec2& end, const Vec2& way, Label& label) {
  for (int turn = 0; turn < label_turns; ++turn) {
    label.axis = in_frame(way, direction(turn * pi / label_turns));
    const Vec2 own = in_frame(way, label.axis);
    label.centre = end + std::min((label.width() / 2 + padding) / std::abs(own[0]),
                                  (label.height / 2 + padding) / std::abs(own[1])) *
                             way;
    if (fits(label, true)) return true;
  }
  return false;
}

bool Labeller::place_with_leader(Index side, const std::string& text) {
  Label label{net_.piece[side / 3], text, {}, {}, least_label_height};
  const std::vector<Vec2>& tab = tabs_[side].points;
  std::vector<std::pair<Vec2, Vec2>> rays;
  for (const double share : {0.5, 0.25, 0.75}) {
    const Vec2 start = net_.from(side) + share * (net_.to(side) - net_.from(side));
    for (int step = 0; step < 2 * leader_ways - 1; ++step) {
      const int notch = (step + 1) / 2 * (step % 2 == 0 ? 1 : -1);
      const Vec2 way = in_frame(quarter_turn(net_.along(side)), direction(notch * pi / (2 * leader_ways)));
      rays.emplace_back(start, way);
      if (share == 0.5 && !tab.empty()) rays.emplace_back(0.5 * (tab.front() + tab.back()), -1 * way);
    }
  }
  for (double length = shortest_leader; length <= longest_leader; length *= 1.25) {
    std::erase_if(rays, [&](const auto& ray) {
      return meets(label.piece, segment(ray.first + 1e-3 * ray.second, ray.first + length * ray.second),
                   false);
    });
    for (const auto& [start, way] : rays) {
      const Vec2 end = start + length * way;
      if (!find_at_end(end, way, label)) continue;
      drawing_.labels.push_back(label);
      drawing_.paths.push_back({label.piece, Role::mark, {start, end}});
      add(label);
      add(label.piece, segment(start, end), Kind::ink);
      return true;
    }
  }
  return false;
}

bool Labeller::place_name(std::vector<Index> faces, const std::string& text) {
  std::stable_sort(faces.begin(), faces.end(), [&](Index a, Index b) {
    return flat_orientation(net_.uv, a) > flat_orientation(net_.uv, b);
  });
  faces.resize(std::min(faces.size(), name_faces));
  for (const double height : name_heights) {
    for (const bool across_folds : {false, true}) {
      for (const Index face : faces) {
        const FlatTriangle corners = net_.corners(face);
        const Vec2 centre = (1.0 / 3) * (corners[0] + corners[1] + corners[2]);
        for (const Vec2& towards : {centre, corners[0], corners[1], corners[2]}) {
          const Label label{net_.piece[face], text, centre + 0.3 * (towards - centre), {1, 0}, height};
          if (!fits(label, across_folds)) continue;
          drawing_.labels.push_back(label);
          add(label);
          return true;
        }
      }
    }
  }
  return false;
}

bool Labeller::place_angle(Index side, const std::string& text) {
  Label label{net_.piece[side / 3], text, {}, {}, least_label_height};
  if (!find_beside(side, label, false, false) && !find_beside(net_.mesh.twin[side], label, false, false))
    return false;
  drawing_.labels.push_back(label);
  add(label);
  return true;
}

void Labeller::enlarge_numbers(double height) {
  for (const Number& number : numbers_) {
    Label& label = drawing_.labels[number.label];
    items_[number.item].kind = items_[number.item + 1].kind = Kind::gone;
    const bool on_tab = cross(label.axis, label.centre - net_.from(number.side)) < 0;
    Label larger = label;
    for (larger.height = height; larger.height > 1.05 * least_label_height; larger.height *= 0.87) {
      if (!find_beside(number.side, larger, on_tab, false)) continue;
      label = larger;
      break;
    }
    add(label);
  }
}

}  // namespace seamline
