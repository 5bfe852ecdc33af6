#include <seamline/geometry/plane/triangulation.hpp>

#include <optional>
#include <queue>
#include <utility>

#include <seamline/geometry/base/edges.hpp>
#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// In radians: opposite angles must pass a half turn by this much for a flip, so that flipping ends.
constexpr double flip_margin = 1e-6;
/// A point this close to a side, as a share of the side's length, is on it.
constexpr double on_line = 1e-9;

/// The fan of a polygon with more corners has slivers.
constexpr std::size_t largest_fan = 6;
/// In radians: just over a right angle, so that rounding does not decide about one.
constexpr double folded_over = pi / 2 + 1e-3;

/// Seen along its mean normal, a strongly twisted polygon has no sharp outline, but this much is clearly
/// beyond it.
constexpr double most_overhang = 0.02;

class EarClipper {
 public:
  explicit EarClipper(std::span<const Vec2> polygon)
      : points_(polygon), next_(polygon.size()), previous_(polygon.size()), waiting_(polygon.size(), 1) {
    const auto n = static_cast<Index>(polygon.size());
    for (Index i = 0; i < n; ++i) {
      next_[i] = (i + 1) % n;
      previous_[i] = (i + n - 1) % n;
    }
    std::vector<BoxTree<2>::Item> items;
    for (Index i = 0; i < n; ++i) {
      if (!is_convex(i)) items.push_back({{polygon[i], polygon[i]}, i});
      due_.push((i + 1) % n);
    }
    blockers_.emplace(std::move(items));
  }

  std::vector<Triangle> run() {
    std::vector<Triangle> triangles;
    Index at = 0;
    for (std::size_t left = points_.size(); left >= 3; --left) {
      const Index ear = find_ear(at, left);
      triangles.push_back({previous_[ear], ear, next_[ear]});
      next_[previous_[ear]] = next_[ear];
      previous_[next_[ear]] = previous_[ear];
      at = std::exchange(next_[ear], none);
      // Only these can have become ears. Making them wait avoids fans, which take many flips to undo.
      for (const Index neighbour : {previous_[at], at}) {
        due_.push(neighbour);
        ++waiting_[neighbour];
      }
    }
    return triangles;
  }

 private:
  double bulge(Index i) const { return orient(points_[previous_[i]], points_[i], points_[next_[i]]); }

  bool is_convex(Index i) const {
    const Vec2 base = points_[next_[i]] - points_[previous_[i]];
    return bulge(i) > on_line * dot(base, base);
  }

  bool is_ear(Index i) const {
    if (!is_convex(i)) return false;
    const Vec2& a = points_[previous_[i]];
    const Vec2& b = points_[i];
    const Vec2& c = points_[next_[i]];
    const double slack = -on_line * dot(c - a, c - a);
    Box<2> bounds;
    for (const Vec2& corner : {a, b, c}) bounds.add(corner);
    const double margin = 4 * on_line * norm(c - a);
    const auto reaches = [&](const Box<2>& box) {
      const auto is_outside = [&](const Vec2& from, const Vec2& to) {
        const Vec2 innermost{to[1] > from[1] ? box.low[0] : box.high[0],
                             to[0] > from[0] ? box.high[1] : box.low[1]};
        return orient(from, to, innermost) < slack;
      };
      for (int k = 0; k < 2; ++k) {
        if (box.low[k] > bounds.high[k] + margin || box.high[k] < bounds.low[k] - margin) return false;
      }
      return !is_outside(a, b) && !is_outside(b, c) && !is_outside(c, a);
    };
    return !blockers_->any(reaches, [&](Index j) {
      const Vec2& p = points_[j];
      if (next_[j] == none || orient(c, a, p) < slack || orient(a, b, p) < 0 || orient(b, c, p) < 0)
        return false;
      if (p != a && p != b && p != c) return true;
      // Another visit to one of the ear's corners blocks it only if one of its sides leads inside.
      const auto leads_in = [&](const Vec2& q) {
        return (p == c || orient(a, b, q) > 0) && (p == a || orient(b, c, q) > 0) &&
               (p == b || orient(c, a, q) > 0);
      };
      return leads_in(points_[next_[j]]) || leads_in(points_[previous_[j]]);
    });
  }

  Index find_ear(Index at, std::size_t left) {
    while (!due_.empty()) {
      const Index i = due_.front();
      due_.pop();
      if (--waiting_[i] == 0 && next_[i] != none && is_ear(i)) return i;
    }
    Index smallest = at;  // A polygon that crosses itself, or lies on one line, can be without ears.
    for (std::size_t tried = 0; tried < left && patience_ > 0; ++tried, --patience_, at = next_[at]) {
      if (is_ear(at)) return at;
      if (std::abs(bulge(at)) < std::abs(bulge(smallest))) smallest = at;
    }
    return smallest;
  }

  std::span<const Vec2> points_;
  std::vector<Index> next_;
  std::vector<Index> previous_;
  std::queue<Index> due_;
  std::vector<Index> waiting_;          ///< How often each point is in `due_`.
  std::optional<BoxTree<2>> blockers_;  ///< Only a point that is not convex can be the first inside an ear.
  std::size_t patience_ = 1'000'000;    ///< How many more points such searches may look at.
};

/// Keeps a triangulation Delaunay by flipping edges.
class Flipper {
 public:
  Flipper(std::vector<Vec2>& points, std::vector<Triangle> triangles)
      : points_(points), triangles_(std::move(triangles)), twin_(find_twins(triangles_, points.size())) {
    for (Index side = 0; side < twin_.size(); ++side) suspects_.push_back(side);
    settle();
  }

  const std::vector<Triangle>& triangles() const { return triangles_; }

  void insert(Index face, const Vec2& point) {
    const auto middle = static_cast<Index>(points_.size());
    points_.push_back(point);
    const Triangle old = triangles_[face];
    const Triangle outer{twin_[3 * face], twin_[3 * face + 1], twin_[3 * face + 2]};
    const auto added = static_cast<Index>(triangles_.size());
    const Triangle faces{face, added, added + 1};
    triangles_.resize(added + 2);
    twin_.resize(3 * triangles_.size());
    for (int k = 0; k < 3; ++k) {
      triangles_[faces[k]] = {old[k], old[(k + 1) % 3], middle};
      link(3 * faces[k], outer[k]);
      link(3 * faces[k] + 1, 3 * faces[(k + 1) % 3] + 2);
      suspects_.push_back(3 * faces[k]);
    }
    settle();
  }

 private:
  void link(Index side, Index other) {
    twin_[side] = other;
    if (other != none) twin_[other] = side;
  }

  void settle() {
    // Rounding in a polygon that crosses itself could keep it going for ever.
    for (std::size_t budget = 64 * twin_.size(); !suspects_.empty() && budget > 0; --budget) {
      const Index side = suspects_.back();
      suspects_.pop_back();
      if (twin_[side] != none) flip_if_better(side, twin_[side]);
    }
  }

  void flip_if_better(Index side, Index other) {
    const Index a = tail(triangles_, side);
    const Index b = tail(triangles_, other);
    const Index c = tail(triangles_, previous_side(side));
    const Index d = tail(triangles_, previous_side(other));
    const auto& p = points_;
    const double opposite =
        std::abs(turn(p[a] - p[c], p[b] - p[c])) + std::abs(turn(p[b] - p[d], p[a] - p[d]));
    if (opposite <= pi + flip_margin || orient(p[c], p[a], p[d]) <= 0 || orient(p[d], p[b], p[c]) <= 0)
      return;
    const std::array<Index, 4> inner = flip_edge(triangles_, twin_, side);
    suspects_.insert(suspects_.end(), inner.begin(), inner.end());
  }

  std::vector<Vec2>& points_;
  std::vector<Triangle> triangles_;
  std::vector<Index> twin_;
  std::vector<Index> suspects_;
};

std::vector<Triangle> triangulate_as_seen(std::span<const Vec3> polygon) {
  Vec3 normal = polygon_normal(polygon);
  normal = norm(normal) > 0 ? (1 / norm(normal)) * normal : Vec3{0, 0, 1};
  // The frame turns with the polygon, so that the triangles do not depend on how it lies.
  Vec3 across{};
  for (const Vec3& point : polygon) {
    const Vec3 next = cross(normal, point - polygon[0]);
    if (norm(next) > pi * norm(across)) across = next;
  }
  across = norm(across) > 0 ? (1 / norm(across)) * across : across;
  const Vec3 up = cross(normal, across);
  std::vector<Vec2> flat;
  for (const Vec3& point : polygon)
    flat.push_back({dot(point - polygon[0], across), dot(point - polygon[0], up)});
  return triangulate(flat);
}

/// How much of the triangles lies outside the outline, seen along the mean normal, over the area inside.
double overhang(std::span<const Vec3> polygon, std::span<const Triangle> triangles) {
  const Vec3 normal = polygon_normal(polygon);
  double sum = 0;
  for (const Triangle& t : triangles)
    sum += std::max(0.0, -dot(normal, cross(polygon[t[1]] - polygon[t[0]], polygon[t[2]] - polygon[t[0]])));
  return sum > 0 ? sum / dot(normal, normal) : 0;
}

/// The widest angle between two of the triangles' normals. One without area to speak of counts as folded
/// flat.
double widest_fold(std::span<const Vec3> polygon, std::span<const Triangle> triangles) {
  constexpr double least_share = 1e-3;
  std::array<Vec3, largest_fan - 2> normals{};
  double area = 0;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    const Triangle& t = triangles[i];
    area += norm(normals[i] = cross(polygon[t[1]] - polygon[t[0]], polygon[t[2]] - polygon[t[0]]));
  }
  double least_cosine = 1;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    if (norm(normals[i]) <= least_share * area) return pi;
    for (std::size_t j = 0; j < i; ++j)
      least_cosine =
          std::min(least_cosine, dot(normals[i], normals[j]) / norm(normals[i]) / norm(normals[j]));
  }
  return std::acos(std::max(least_cosine, -1.0));
}

}  // namespace

std::vector<Triangle> triangulate(std::span<const Vec2> polygon) {
  std::vector<Vec2> points(polygon.begin(), polygon.end());
  return Flipper(points, EarClipper(polygon).run()).triangles();
}

Vec3 polygon_normal(std::span<const Vec3> polygon) {
  Vec3 normal{};
  for (std::size_t i = 2; i < polygon.size(); ++i)
    normal += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return normal;
}

void triangulate(std::span<const Vec3> polygon, std::vector<Triangle>& triangles) {
  const std::size_t n = polygon.size();
  if (n > largest_fan) {
    triangles = triangulate_as_seen(polygon);
    return;
  }
  triangles.clear();
  for (Index k = 2; k < n; ++k) triangles.push_back({0, k - 1, k});
  const double fold = widest_fold(polygon, triangles);
  const bool is_plane = fold < least_twist;
  if (fold <= folded_over && (n == 4 || !is_plane)) return;
  std::vector<Triangle> other =
      n == 4 ? std::vector<Triangle>{{1, 2, 3}, {1, 3, 0}} : triangulate_as_seen(polygon);
  const double outside = overhang(polygon, triangles);
  const bool leaves_outline =
      outside > (fold > pi - least_twist ? on_line : most_overhang) && overhang(polygon, other) < outside / 2;
  if (is_plane || leaves_outline || widest_fold(polygon, other) < fold / 2) triangles = std::move(other);
}

std::vector<Triangle> triangulate_evenly(std::vector<Vec2>& points) {
  constexpr double growth = 0.3;  // What the wanted size gains per unit of distance from the outline.
  std::vector<double> sizes = dual_lengths(side_lengths(points));
  const std::size_t most = 8 * points.size();
  Flipper flipper(points, EarClipper(points).run());
  for (std::size_t before = 0; before < points.size();) {
    before = points.size();
    for (Index face = 0; face < flipper.triangles().size() && points.size() < most; ++face) {
      const Triangle t = flipper.triangles()[face];
      const Vec2 centre = (1.0 / 3) * (points[t[0]] + points[t[1]] + points[t[2]]);
      double size = infinity;
      double clearance = infinity;
      for (const Index v : t) {
        size = std::min(size, sizes[v] + growth * norm(points[v] - centre));
        clearance = std::min(clearance, norm(points[v] - centre));
      }
      // In a crack, a point would only make the slivers thinner.
      if (clearance < size || orient(points[t[0]], points[t[1]], points[t[2]]) < 0.1 * size * size) continue;
      sizes.push_back(size);
      flipper.insert(face, centre);
    }
  }
  return flipper.triangles();
}

}  // namespace seamline
