#include "prepare/resample/original.h"

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {
namespace {

/// A curve that turns by more has a corner: an octagon has, and a circle of nine or more edges has not.
constexpr double corner_turn = 42 * pi / 180;

/// Lengths below this share of the model's diagonal are rounding errors.
constexpr double resolution_share = 1e-9;

/// Turns that differ by less are equal, so that rounding does not choose among them.
constexpr double same_turn = 1e-6;

/// A walk passes over faces up to this many times as far from its goal as the best so far, to get over bumps.
constexpr double detour = 1.5;

/// The side of the curve on which `t` lies, and the share of it that comes before.
std::pair<std::size_t, double> locate(const Curve& curve, double t) {
  const std::size_t i =
      std::upper_bound(curve.along.begin() + 1, curve.along.end() - 1, t) - curve.along.begin() - 1;
  return {i, std::clamp((t - curve.along[i]) / (curve.along[i + 1] - curve.along[i]), 0.0, 1.0)};
}

double turn_between(const Mesh& mesh, Index before, Index side) {
  return angle_between(mesh.corner(side) - mesh.corner(before),
                       mesh.corner(next_side(side)) - mesh.corner(side));
}

/// The faces that one search has seen, by open addressing.
class Seen {
 public:
  bool insert(Index face) {
    if (2 * count_ >= slots_.size()) {
      count_ = 0;
      for (const Index old : std::exchange(slots_, std::vector<Index>(4 * slots_.size(), none))) {
        if (old != none) insert(old);
      }
    }
    for (std::size_t i = face * std::size_t{0x9E3779B1} >> 12;; ++i) {
      Index& slot = slots_[i & (slots_.size() - 1)];
      if (slot == face) return false;
      if (slot != none) continue;
      slot = face;
      ++count_;
      return true;
    }
  }

 private:
  std::vector<Index> slots_ = std::vector<Index>(64, none);
  std::size_t count_ = 0;
};

}  // namespace

Original::Original(const Mesh& source, std::span<const Lines> lines, const OriginalOptions& options)
    : twin_(source.twin),
      lines_(lines),
      kept_(~options.given_up),
      resolution_(resolution_share * norm(source.bounds().size())) {
  for (const Lines here : lines) lost_ |= here & options.given_up;
  split_fans(source);
  shared_ = corner_;
  mark_junctions();
  trace_curves();
  if (options.tip_defect < pi) mark_tips(options.tip_defect, options.spacing);
  for (const Curve& curve : curves_) mark_turns(curve, options.spacing);
}

void Original::split_fans(const Mesh& source) {
  triangles_.resize(source.triangles.size());
  std::vector<Index> first_copy(source.positions.size(), none);
  for (const Chart& chart : split_into_charts(source, {})) {
    const auto offset = static_cast<Index>(positions_.size());
    for (const Index v : chart.vertices) {
      corner_.push_back(first_copy[v] != none);
      if (corner_.back()) corner_[first_copy[v]] = true;
      first_copy[v] = static_cast<Index>(positions_.size());
      positions_.push_back(source.positions[v]);
    }
    for (std::size_t f = 0; f < chart.faces.size(); ++f) {
      for (int k = 0; k < 3; ++k) triangles_[chart.faces[f]][k] = offset + chart.triangles[f][k];
    }
  }
}

void Original::mark_junctions() {
  std::vector<Index> degree(positions_.size());
  std::vector<Lines> kind(positions_.size());
  for (Index side = 0; side < twin_.size(); ++side) {
    if (kept_at(side) == 0 || twin_[side] < side) continue;
    for (const Index v : {tail(triangles_, side), head(triangles_, side)}) {
      if (degree[v]++ > 0 && kind[v] != kept_at(side)) corner_[v] = true;
      kind[v] = kept_at(side);
    }
  }
  for (Index v = 0; v < degree.size(); ++v) {
    if (degree[v] != 0 && degree[v] != 2) corner_[v] = true;
  }
}

/// A tip bends more than all the surface within half a new edge of it, which the bumps of a scan do not.
void Original::mark_tips(double least_defect, double spacing) {
  const Mesh own = mesh();
  std::vector<double> defects = angle_defects(own);
  std::vector<Index> face_at(positions_.size());
  for (Index side = 0; side < twin_.size(); ++side) {
    face_at[tail(triangles_, side)] = side / 3;
    if (twin_[side] == none || own.length(side) < resolution_) defects[tail(triangles_, side)] = 0;
  }
  for (Index v = 0; v < defects.size(); ++v) {
    if (corner_[v] || defects[v] <= least_defect + same_turn) continue;
    Seen faces;
    Seen vertices;
    double nearby = 0;
    for (std::vector<Index> open{face_at[v]}; !open.empty() && nearby < 2 * defects[v];) {
      const Index face = open.back();
      open.pop_back();
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        if (norm(own.corner(side) - positions_[v]) > spacing / 2) continue;
        if (vertices.insert(tail(triangles_, side))) nearby += std::abs(defects[tail(triangles_, side)]);
        if (twin_[side] != none && faces.insert(twin_[side] / 3)) open.push_back(twin_[side] / 3);
      }
    }
    corner_[v] = nearby < 2 * defects[v];
  }
}

void Original::trace_curves() {
  const Mesh own = mesh();
  std::vector<bool> traced(twin_.size());
  const auto trace = [&](Index start) {
    Curve& curve = curves_.emplace_back(Curve{kept_at(start), {}, {0}});
    for (Index side = start; !traced[side];) {
      traced[side] = true;
      if (twin_[side] != none) traced[twin_[side]] = true;
      curve.sides.push_back(side);
      if (corner_[head(triangles_, side)]) break;
      for (side = next_side(side); kept_at(side) == 0;) side = next_side(twin_[side]);
    }
  };
  for (Index side = 0; side < twin_.size(); ++side) {
    if (kept_at(side) != 0 && !traced[side] && corner_[tail(triangles_, side)]) trace(side);
  }
  // What is left are loops. Each starts at its sharpest turn, which stays.
  for (Index side = 0; side < twin_.size(); ++side) {
    if (kept_at(side) == 0 || traced[side]) continue;
    trace(side);
    std::vector<Index>& sides = curves_.back().sides;
    std::size_t start = 0;
    double sharpest = turn_between(own, sides.back(), sides[0]);
    for (std::size_t i = 1; i < sides.size(); ++i) {
      const double turn = turn_between(own, sides[i - 1], sides[i]);
      if (turn > sharpest + same_turn) std::tie(start, sharpest) = std::pair(i, turn);
    }
    std::rotate(sides.data(), sides.data() + start, sides.data() + sides.size());
    corner_[tail(triangles_, sides[0])] = true;
  }
  for (Curve& curve : curves_) {
    for (const Index side : curve.sides)
      curve.along.push_back(curve.along.back() + std::max(own.length(side), resolution_));
  }
}

/// A sharp turn is a corner if a smooth stretch leads up to it. Within a zigzag it is one only if the curve
/// turns there when seen from afar too, and more than at the turns nearby.
void Original::mark_turns(const Curve& curve, double spacing) {
  struct Turn {
    Index vertex;
    double t;
    double from_afar;
  };
  const Mesh own = mesh();
  std::vector<Turn> turns{{none, 0, 0}};
  for (std::size_t i = 1; i < curve.sides.size(); ++i) {
    if (turn_between(own, curve.sides[i - 1], curve.sides[i]) <= corner_turn) continue;
    const double t = curve.along[i];
    const Vec3& at = own.corner(curve.sides[i]);
    turns.push_back({tail(triangles_, curve.sides[i]), t,
                     angle_between(at - point_on(curve, t - spacing), point_on(curve, t + spacing) - at)});
  }
  turns.push_back({none, curve.along.back(), 0});
  // The corners of a polygon that is small as a whole still count.
  const double smooth = std::min(spacing, curve.along.back() / 9);
  for (std::size_t i = 1; i + 1 < turns.size(); ++i) {
    const Turn& turn = turns[i];
    bool stands_out = turn.from_afar > corner_turn;
    for (std::size_t j = i - 1; stands_out && j > 0 && turn.t - turns[j].t < spacing; --j)
      stands_out = turn.from_afar > turns[j].from_afar + same_turn;
    for (std::size_t j = i + 1; stands_out && j < turns.size() && turns[j].t - turn.t < spacing; ++j)
      stands_out = turn.from_afar > turns[j].from_afar - same_turn;
    if (stands_out || std::max(turn.t - turns[i - 1].t, turns[i + 1].t - turn.t) >= smooth)
      corner_[turn.vertex] = true;
  }
}

Foot Original::foot_on(const Curve& curve, double t, bool left) const {
  const auto [i, share] = locate(curve, t);
  const Index side = left ? curve.sides[i] : twin_[curve.sides[i]];
  Foot foot{side / 3, {}};
  foot.weights[side % 3] = left ? 1 - share : share;
  foot.weights[(side + 1) % 3] = left ? share : 1 - share;
  return foot;
}

Vec3 Original::point_on(const Curve& curve, double t) const {
  return position_of(mesh(), foot_on(curve, t, true));
}

double Original::sag(const Curve& curve, double from, double to) const {
  if (from > to) std::swap(from, to);
  const Vec3 a = point_on(curve, from);
  const Vec3 b = point_on(curve, to);
  double largest = 0;
  for (std::size_t i = locate(curve, from).first + 1; i < curve.sides.size() && curve.along[i] < to; ++i)
    largest = std::max(largest, squared_distance(mesh().corner(curve.sides[i]), a, b));
  return std::sqrt(largest);
}

Nearest Original::walk(Index face, const Vec3& point, Lines walls) const {
  const Mesh own = mesh();
  const double close_enough = resolution_ * resolution_;
  Nearest best = nearest_in_face(own, face, point);
  if (best.squared_distance <= close_enough) return best;
  Seen seen;
  seen.insert(face);
  std::vector<std::pair<double, Index>> front;
  front.reserve(16);
  front.emplace_back(best.squared_distance, face);
  while (!front.empty() && best.squared_distance > close_enough) {
    std::pop_heap(front.begin(), front.end(), std::greater());
    const auto [squared, from] = front.back();
    front.pop_back();
    if (squared > detour * detour * best.squared_distance) break;
    for (Index side = 3 * from; side < 3 * from + 3; ++side) {
      if ((lines_[side] & (walls | line::boundary)) != 0) continue;
      const double to_side = squared_distance(point, own.corner(side), own.corner(next_side(side)));
      if (to_side > detour * detour * best.squared_distance || !seen.insert(twin_[side] / 3)) continue;
      const Nearest found = nearest_in_face(own, twin_[side] / 3, point);
      if (found.squared_distance < best.squared_distance) best = found;
      front.emplace_back(found.squared_distance, found.foot.face);
      std::push_heap(front.begin(), front.end(), std::greater());
    }
  }
  return best;
}

}  // namespace seamline
