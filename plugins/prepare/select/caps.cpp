#include "prepare/select/caps.h"

#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "common/hole_joiner.h"

namespace seamline {
namespace {

/// A rim that is thinner than this share of its width is flat: a cap on it gets no fold.
constexpr double flat_rim = 1e-4;
/// The search takes cubic time: a tenth of a second for so many.
constexpr std::size_t most_bent_corners = 400;
/// A diagonal costs as much as if it bent by this many radians more. That avoids slivers.
constexpr double diagonal_price = 0.1;
/// A triangle that is thinner than this share of its length has no normal to go by.
constexpr double thinnest_cap = 1e-6;

}  // namespace

RimView::RimView(std::span<const Vec3> positions, const Cycle& rim) : origin(positions[rim[0]]) {
  std::vector<Vec3> points;
  for (const Index v : rim) points.push_back(positions[v]);
  normal = polygon_normal(points);
  area = norm(normal) / 2;
  normal = area > 0 ? unit(normal) : Vec3{0, 0, 1};
  across = unit(cross(normal, std::abs(normal[0]) < 0.5 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}));
  Box<3> box;
  for (const Vec3& point : points) {
    const Vec3 own = local(point);
    box.add(own);
    polygon.push_back({own[0], own[1]});
  }
  thickness = box.size()[2];
  const std::vector<Vec2> hull = convex_hull(polygon);
  const Vec2 size =
      hull.size() < 3 ? Vec2{norm(box.size()), 0} : box_along(hull, smallest_box_axis(hull)).size();
  width = std::max({size[0], size[1], thickness});
}

Vec3 RimView::local(const Vec3& point) const {
  return {dot(point - origin, across), dot(point - origin, cross(normal, across)),
          dot(point - origin, normal)};
}

bool RimView::is_flat() const { return thickness <= flat_rim * width; }

bool RimView::surrounds(const Vec3& point) const {
  const Vec3 own = local(point);
  if (std::abs(own[2]) > flat_rim * width || norm(own) > 2 * width) return false;
  bool is_inside = false;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec2& a = polygon[i];
    const Vec2& b = polygon[(i + 1) % polygon.size()];
    if ((a[1] > own[1]) != (b[1] > own[1]) && (orient(a, b, {own[0], own[1]}) > 0) == (b[1] > a[1]))
      is_inside = !is_inside;
  }
  return is_inside;
}

std::vector<Triangle> projected_cap(std::span<const Vec3> positions, const Cycle& rim,
                                    std::vector<Cycle> holes) {
  const RimView view(positions, rim);
  const Cycle joined = HoleJoiner<Index>(positions, rim).join(std::move(holes));
  if (joined.empty() || !(view.is_flat() || is_simple(view.polygon))) return {};
  std::vector<Vec2> polygon;
  for (const Index v : joined) polygon.push_back({view.local(positions[v])[0], view.local(positions[v])[1]});
  std::vector<Triangle> triangles = triangulate(polygon);
  for (Triangle& t : triangles) {
    if (orient(polygon[t[0]], polygon[t[1]], polygon[t[2]]) <= 0) return {};
    for (Index& corner : t) corner = joined[corner];
  }
  return triangles;
}

std::vector<Triangle> least_bent_cap(std::span<const Vec3> positions, const Cycle& rim,
                                     std::span<const Vec3> normals,
                                     const std::function<bool(Index, Index)>& is_edge) {
  const std::size_t n = rim.size();
  if (n > most_bent_corners) return {};
  struct Span {  // The best cap between the rim from one corner to a later one, and their diagonal.
    double price = infinity;
    double length = 0;
    Vec3 normal{};  // Of the face at the diagonal.
    Index apex = none;
  };
  std::vector<Span> spans(n * n);
  const auto at = [&](std::size_t i) { return positions[rim[i]]; };
  for (std::size_t i = 0; i + 1 < n; ++i) spans[i * n + i + 1] = {0, norm(at(i + 1) - at(i)), normals[i]};
  for (std::size_t step = 2; step < n; ++step) {
    for (std::size_t i = 0, j = step; j < n; ++i, ++j) {
      if (step < n - 1 && is_edge(rim[i], rim[j])) continue;
      Span& best = spans[i * n + j];
      best.length = norm(at(j) - at(i));
      for (auto k = static_cast<Index>(i + 1); k < j; ++k) {
        const Span& left = spans[i * n + k];
        const Span& right = spans[k * n + j];
        double price = left.price + right.price + diagonal_price * best.length;
        if (price >= best.price) continue;
        const Vec3 normal = cross(at(k) - at(i), at(j) - at(i));
        if (norm(normal) <= thinnest_cap * std::pow(left.length + right.length, 2)) continue;
        const Vec3 own = unit(normal);
        price += left.length * norm(own - left.normal) + right.length * norm(own - right.normal);
        if (step == n - 1) price += best.length * norm(own - normals[j]);
        if (price < best.price) best = {price, best.length, own, k};
      }
    }
  }
  if (spans[n - 1].apex == none) return {};
  std::vector<Triangle> triangles;
  for (std::vector<std::array<std::size_t, 2>> open{{0, n - 1}}; !open.empty();) {
    const auto [i, j] = open.back();
    open.pop_back();
    const Index k = spans[i * n + j].apex;
    if (k == none) continue;
    triangles.push_back({rim[i], rim[k], rim[j]});
    open.insert(open.end(), {{i, k}, {k, j}});
  }
  return triangles;
}

}  // namespace seamline
