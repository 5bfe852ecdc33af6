#include "prepare/shape/loops.h"

#include <set>

namespace seamline::shape {
namespace {

/// Of a loop's radius.
constexpr double chord_share = 0.5;
/// No probe counts for more, so that one deep cleft makes no neck.
constexpr double sharpest = 75 * pi / 180;
/// A loop is probed at least so many times, and on each edge unless it has more than the most.
constexpr double least_probes = 32;
constexpr std::size_t most_probes = 200;
/// Of a loop's length: its direction is taken between the points so far ahead and behind.
constexpr double tangent_share = 0.06;

/// A loop by its length.
class Track {
 public:
  Track(const Relief& relief, const Loop& loop)
      : is_ring_(tail(relief.mesh.triangles, loop.front()) == head(relief.mesh.triangles, loop.back())) {
    points_.push_back(relief.mesh.corner(loop.front()));
    for (const Index side : loop) {
      points_.push_back(relief.mesh.corner(next_side(side)));
      passed_.push_back(passed_.back() + relief.length[side]);
    }
  }

  double length() const { return passed_.back(); }

  Vec3 at(double way) const {
    way = is_ring_ ? way - length() * std::floor(way / length()) : std::clamp(way, 0.0, length());
    const auto i = std::upper_bound(passed_.begin(), passed_.end() - 1, way) - passed_.begin();
    const double step = passed_[i] - passed_[i - 1];
    return points_[i - 1] + (step > 0 ? (way - passed_[i - 1]) / step : 0) * (points_[i] - points_[i - 1]);
  }

 private:
  bool is_ring_;
  std::vector<Vec3> points_;
  std::vector<double> passed_{0};
};

/// Counter-clockwise about `axis`.
double turn_between(const Vec3& a, const Vec3& b, const Vec3& axis) {
  return std::atan2(dot(cross(a, b), axis), dot(a, b));
}

struct Walk {
  Vec3 first{};     ///< Its direction at the start.
  Vec3 farthest{};  ///< The way from there to its farthest point.
};

/// From `start` on `side`, into that side's face and on within its part, in the plane across `tangent`.
Walk walk_from(const Mesh& mesh, std::span<const Index> parts, Index side, const Vec3& start,
               const Vec3& tangent, double length) {
  const auto height = [&](Index corner) { return dot(mesh.corner(corner) - start, tangent); };
  const Index part = parts[side / 3];
  Walk walk;
  Vec3 at = start;
  for (std::size_t step = 0; side != none && parts[side / 3] == part && length > 0 && step < parts.size();
       ++step) {
    const bool with_tail = (height(previous_side(side)) < 0) == (height(side) < 0);
    const Index exit = with_tail ? next_side(side) : previous_side(side);
    const double from = height(exit), to = height(next_side(exit));
    if ((from < 0) == (to < 0)) break;
    const Vec3 way =
        mesh.corner(exit) + from / (from - to) * (mesh.corner(next_side(exit)) - mesh.corner(exit)) - at;
    if (walk.first == Vec3{}) walk.first = way;
    at += (norm(way) > length ? length / norm(way) : 1) * way;
    length -= norm(way);
    if (norm(at - start) > norm(walk.farthest)) walk.farthest = at - start;
    side = mesh.twin[exit];
  }
  return walk;
}

/// Between the chords to both sides. It is added up from three angles, since it exceeds half a turn where an
/// arm sinks into the trunk.
double outward_turn(const Walk& left, const Walk& right, const Vec3& tangent) {
  return turn_between(right.farthest, right.first, tangent) +
         turn_between(-1 * right.first, left.first, tangent) +
         turn_between(left.first, left.farthest, tangent);
}

}  // namespace

std::vector<Loop> loops_of(const Relief& relief, const Region& region) {
  const std::vector<Index> border = region.border(relief);
  // Around the vertex, through the region's faces.
  const auto neighbour = [&](Index side, auto turn) {
    for (side = turn(side); relief.across(side) != none; side = turn(relief.mesh.twin[side])) {
      if (!region.has[relief.across(side)]) return side;
    }
    return none;
  };
  std::set<Index> left(border.begin(), border.end());
  std::vector<Loop> loops;
  for (const bool rings : {false, true}) {
    for (const Index first : border) {
      if (!left.contains(first) || (!rings && neighbour(first, previous_side) != none)) continue;
      Loop& loop = loops.emplace_back();
      for (Index side = first; left.erase(side) > 0; side = neighbour(side, next_side)) loop.push_back(side);
    }
  }
  return loops;
}

double length_of(const Relief& relief, const Loop& loop) {
  double sum = 0;
  for (const Index side : loop) sum += relief.length[side];
  return sum;
}

double concavity_of(const Relief& relief, std::span<const Loop> loops, std::span<const Index> parts) {
  const Mesh& mesh = relief.mesh;
  double sum = 0, weights = 0;
  for (const Loop& loop : loops) {
    const Track track(relief, loop);
    const double chord = chord_share * track.length() / (2 * pi), span = tangent_share * track.length();
    double passed = 0;
    const std::size_t stride = 1 + loop.size() / most_probes;
    for (std::size_t place = 0; place < loop.size(); ++place) {
      const Index side = loop[place];
      const double length = relief.length[side];
      // The edges of a regular loop are not to hang on a rounding.
      const int probes = length > 0 && place % stride == 0
                             ? static_cast<int>(1.01 + least_probes * length / track.length())
                             : 0;
      for (int i = 0; i < probes; ++i) {
        const double way = passed + (i + 0.5) / probes * length;
        const Vec3 start = track.at(way), tangent = unit_or_zero(track.at(way + span) - track.at(way - span));
        const double weight =
            dot(mesh.corner(next_side(side)) - mesh.corner(side), tangent) * stride / probes;
        if (weight <= 0 || parts[side / 3] != parts[relief.across(side)]) continue;
        const Walk left = walk_from(mesh, parts, side, start, tangent, chord);
        const Walk right = walk_from(mesh, parts, mesh.twin[side], start, tangent, chord);
        if (left.first == Vec3{} || right.first == Vec3{}) continue;
        sum += weight * std::clamp(outward_turn(left, right, tangent), -sharpest, sharpest);
        weights += weight;
      }
      passed += length;
    }
  }
  return weights > 0 ? sum / weights : 0;
}

double prominence_of(const Relief& relief, const Region& region, std::span<const Loop> loops) {
  const Mesh& mesh = relief.mesh;
  const Vec3 origin = mesh.corner(loops[0][0]);
  // The volume, with a lid on each loop and on each opening of the mesh, against that of a disc on each loop.
  double volume = 0, discs = 0;
  for (const Index face : region.faces) volume += dot(relief.centre[face] - origin, mesh.normal(face)) / 6;
  const auto lid = [&](std::span<const Index> sides) {
    Vec3 middle{}, normal{};
    double length = 0;
    for (const Index side : sides) {
      const Vec3 from = mesh.corner(side) - origin, to = mesh.corner(next_side(side)) - origin;
      middle += relief.length[side] / 2 * (from + to);
      normal += 0.5 * cross(to, from);
      length += relief.length[side];
    }
    if (length > 0) volume += dot(middle, normal) / (3 * length);
    return norm(normal) * length / (2 * pi);
  };
  std::vector<Index> rim;
  for (const Index face : region.faces) {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (mesh.twin[side] == none) rim.push_back(side);
    }
  }
  for (const Loop& loop : loops) {
    if (tail(mesh.triangles, loop.front()) == head(mesh.triangles, loop.back())) {
      discs += lid(loop);
    } else {
      rim.insert(rim.end(), loop.begin(), loop.end());
    }
  }
  const double opening = lid(rim);
  if (discs == 0) discs = opening;
  return discs > 0 ? volume / discs : 0;
}

}  // namespace seamline::shape
