#include "prepare/seams/seams.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

/// Texture coordinates closer than this are the same: about a tenth of a texel in the largest images.
constexpr double uv_tolerance = 5e-6;
/// In radians, so that a right angle counts as one however the model is turned and rounded.
constexpr double angle_tolerance = 1e-5;
/// Over an edge's length: a vertex this close lies on it.
constexpr double on_edge = 1e-3;

template <class Test>
std::vector<Index> inner_edges_where(const Mesh& mesh, const Test& test) {
  return parallel_select<Index>(
      mesh.twin.size(), [&](Index side) { return mesh.twin[side] < side && test(side, mesh.twin[side]); });
}

/// The sides at each vertex number.
class Stars {
 public:
  struct Ray {
    Index number;
    Index side;
    Index far;  ///< The vertex at its other end.

    bool operator<(const Ray& other) const {
      return std::tie(number, side, far) < std::tie(other.number, other.side, other.far);
    }
  };

  explicit Stars(const Mesh& mesh) {
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (mesh.twin[side] != none && mesh.twin[side] > side) continue;
      const Index a = tail(mesh.triangles, side);
      const Index b = head(mesh.triangles, side);
      rays_.push_back({key(mesh, a), side, b});
      rays_.push_back({key(mesh, b), side, a});
    }
    std::sort(rays_.begin(), rays_.end());
  }

  /// A vertex without a number gets one that no file has.
  static Index key(const Mesh& mesh, Index vertex) {
    return mesh.number(vertex) != 0 ? mesh.number(vertex) : none - vertex;
  }

  std::span<const Ray> at(Index number) const {
    const auto begin =
        std::partition_point(rays_.begin(), rays_.end(), [&](const Ray& ray) { return ray.number < number; });
    return {begin,
            std::partition_point(begin, rays_.end(), [&](const Ray& ray) { return ray.number == number; })};
  }

 private:
  std::vector<Ray> rays_;
};

/// The sides that lead straight from one number to another, or none.
std::vector<Index> follow(const Mesh& mesh, const Stars& stars, const NumberedEdge& edge) {
  if (edge[0] == edge[1] || stars.at(edge[0]).empty() || stars.at(edge[1]).empty()) return {};
  const auto position_of = [&](Index number) {
    const Stars::Ray& ray = stars.at(number)[0];
    return mesh.corner(tail(mesh.triangles, ray.side) == ray.far ? next_side(ray.side) : ray.side);
  };
  const Vec3 start = position_of(edge[0]);
  const Vec3 end = position_of(edge[1]);
  const double slack = on_edge * norm(end - start);
  std::vector<Index> sides;
  for (Index at = edge[0];;) {
    const std::size_t before = sides.size();
    const Stars::Ray* onwards = nullptr;
    for (const Stars::Ray& ray : stars.at(at)) {
      const Vec3& point = mesh.positions[ray.far];
      if (mesh.number(ray.far) == edge[1]) sides.push_back(ray.side);
      const bool nearer = norm(end - point) < norm(end - position_of(at));
      if (nearer && squared_distance(point, start, end) <= slack * slack &&
          sides.size() < mesh.positions.size())
        onwards = &ray;
    }
    if (sides.size() > before) return sides;
    if (onwards == nullptr) return {};
    sides.push_back(onwards->side);
    at = Stars::key(mesh, onwards->far);
  }
}

}  // namespace

std::vector<Index> texture_seams(const Mesh& mesh, std::span<const Vec2> uv) {
  return inner_edges_where(mesh, [&](Index side, Index twin) {
    return std::max(norm(uv[side] - uv[next_side(twin)]), norm(uv[next_side(side)] - uv[twin])) >
           uv_tolerance;
  });
}

std::vector<Index> borders(const Mesh& mesh, std::span<const Index> labels) {
  return inner_edges_where(mesh,
                           [&](Index side, Index twin) { return labels[side / 3] != labels[twin / 3]; });
}

std::vector<Index> creases(const Mesh& mesh, double angle, std::span<const Index> polygons) {
  const double least = std::max(angle - angle_tolerance, angle_tolerance);
  return inner_edges_where(mesh, [&](Index side, Index twin) {
    if (!polygons.empty() && polygons[side / 3] == polygons[twin / 3]) return false;
    const auto unit_normal = [&](Index face) { return (0.5 / mesh.area(face)) * mesh.normal(face); };
    return angle_between(unit_normal(side / 3), unit_normal(twin / 3)) >= least;
  });
}

NamedEdges find_edges(const Mesh& mesh, std::span<const NumberedEdge> edges) {
  const Stars stars(mesh);
  NamedEdges found;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::vector<Index> sides = follow(mesh, stars, edges[i]);
    if (sides.empty()) found.strays.push_back(i);
    std::copy_if(sides.begin(), sides.end(), std::back_inserter(found.sides),
                 [&](Index side) { return mesh.twin[side] != none; });
  }
  return found;
}

}  // namespace seamline
