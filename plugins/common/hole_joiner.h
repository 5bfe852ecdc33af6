// From a flat polygon with holes to one that triangulate() takes.
#pragma once

#include <seamline/geometry/plane/triangulation.hpp>

namespace seamline {

/// Joins each hole to the outline by a doubled side that crosses no other. A Corner is the index of a
/// position, or an array that starts with one.
template <class Corner>
class HoleJoiner {
 public:
  using Ring = std::vector<Corner>;

  HoleJoiner(std::span<const Vec3> positions, Ring outline)
      : positions_(positions), outline_(std::move(outline)), normal_(normal_of(outline_)) {}

  /// Empty if a hole cannot be reached.
  Ring join(std::vector<Ring> holes) {
    for (Ring& hole : holes) {
      if (dot(normal_of(hole), normal_) > 0) std::reverse(hole.begin(), hole.end());
    }
    while (!holes.empty()) {
      if (!join_next(holes)) return {};
    }
    return outline_;
  }

 private:
  const Vec3& at(const Ring& ring, std::size_t i) const {
    if constexpr (std::is_same_v<Corner, Index>) {
      return positions_[ring[i % ring.size()]];
    } else {
      return positions_[ring[i % ring.size()][0]];
    }
  }

  double side(const Vec3& a, const Vec3& b, const Vec3& c) const { return dot(cross(b - a, c - a), normal_); }

  Vec3 normal_of(const Ring& ring) const {
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < ring.size(); ++i) points.push_back(at(ring, i));
    return polygon_normal(points);
  }

  /// Whether the way from a corner to `point` starts within the face. The outline may pass a vertex twice.
  bool faces(const Ring& ring, std::size_t i, const Vec3& point) const {
    const Vec3& before = at(ring, i + ring.size() - 1);
    const bool left_of_in = side(before, at(ring, i), point) > 0;
    const bool left_of_out = side(at(ring, i), at(ring, i + 1), point) > 0;
    return side(before, at(ring, i), at(ring, i + 1)) > 0 ? left_of_in && left_of_out
                                                          : left_of_in || left_of_out;
  }

  bool crosses(const Ring& ring, const Vec3& a, const Vec3& b) const {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec3& c = at(ring, i);
      const Vec3& d = at(ring, i + 1);
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return true;
    }
    return false;
  }

  /// The first hole that can be reached, by the shortest way.
  bool join_next(std::vector<Ring>& holes) {
    double shortest = infinity;
    std::array<std::size_t, 3> best{};
    for (std::size_t h = 0; h < holes.size() && shortest == infinity; ++h) {
      for (std::size_t j = 0; j < holes[h].size(); ++j) {
        for (std::size_t i = 0; i < outline_.size(); ++i) {
          const Vec3& a = at(outline_, i);
          const Vec3& b = at(holes[h], j);
          const auto blocks = [&](const Ring& ring) { return crosses(ring, a, b); };
          if (dot(a - b, a - b) >= shortest || !faces(outline_, i, b) || !faces(holes[h], j, a) ||
              blocks(outline_) || std::any_of(holes.begin(), holes.end(), blocks))
            continue;
          shortest = dot(a - b, a - b);
          best = {h, j, i};
        }
      }
    }
    if (shortest == infinity) return false;
    const auto [h, j, i] = best;
    Ring detour = std::move(holes[h]);
    holes.erase(holes.begin() + h);
    std::rotate(detour.begin(), detour.begin() + j, detour.end());
    detour.insert(detour.end(), {detour[0], outline_[i]});
    outline_.insert(outline_.begin() + i + 1, detour.begin(), detour.end());
    return true;
  }

  std::span<const Vec3> positions_;
  Ring outline_;
  Vec3 normal_;
};

}  // namespace seamline
