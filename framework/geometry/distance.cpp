// How far one surface lies from another.
#include "geometry/box_tree.h"
#include "geometry/measures.h"

namespace seamline {
namespace {

constexpr std::size_t sample_count = 30000;

double squared_distance_to_face(const Mesh& mesh, Index face, const Vec3& point) {
  const Vec3 normal = mesh.normal(face);
  bool inside = dot(normal, normal) > 0;
  double best = infinity;
  for (Index side = 3 * face; side < 3 * face + 3; ++side) {
    const Vec3& from = mesh.corner(side);
    const Vec3& to = mesh.corner(next_side(side));
    best = std::min(best, squared_distance(point, from, to));
    inside = inside && dot(cross(to - from, point - from), normal) >= 0;
  }
  const double height = dot(point - mesh.corner(3 * face), normal);
  return inside ? height * height / dot(normal, normal) : best;
}

double area_of(const Mesh& mesh) {
  const double area = parallel_sum(mesh.triangles.size(), [&](std::size_t f) { return mesh.area(f); });
  if (!(area > 0)) throw Refused("the surface has no area");
  return area;
}

/// First the samples, at equal steps of area and by a low-discrepancy sequence within faces; then the
/// vertices.
std::vector<Vec3> points_on(const Mesh& mesh) {
  const double step = area_of(mesh) / sample_count;
  std::vector<Vec3> points;
  double passed = 0;
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    passed += mesh.area(face);
    for (auto i = static_cast<double>(points.size()); (i + 0.5) * step < passed; ++i) {
      Vec2 w{std::fmod(0.5 + i * 0.7548776662466927, 1), std::fmod(0.5 + i * 0.5698402909980532, 1)};
      if (w[0] + w[1] > 1) w = Vec2{1, 1} - w;
      points.push_back((1 - w[0] - w[1]) * mesh.corner(3 * face) + w[0] * mesh.corner(3 * face + 1) +
                       w[1] * mesh.corner(3 * face + 2));
    }
  }
  std::vector<bool> taken(mesh.positions.size());
  for (const Triangle& t : mesh.triangles) {
    for (const Index v : t) {
      if (!taken[v]) points.push_back(mesh.positions[v]);
      taken[v] = true;
    }
  }
  return points;
}

std::vector<double> squared_distances(const Mesh& from, const Mesh& to) {
  std::vector<BoxTree<3>::Item> items(to.triangles.size());
  for (Index face = 0; face < items.size(); ++face) {
    items[face].id = face;
    for (const Index v : to.triangles[face]) items[face].box.add(to.positions[v]);
  }
  const BoxTree<3> tree(std::move(items));
  const std::vector<Vec3> points = points_on(from);
  std::vector<double> squares(points.size());
  parallel_each(points.size(), [&](std::size_t i) {
    squares[i] =
        tree.nearest(points[i], [&](Index face) { return squared_distance_to_face(to, face, points[i]); });
  });
  return squares;
}

}  // namespace

Measures measure_distance(const Mesh& mesh, const Mesh& reference) {
  double largest = 0;
  double sum = 0;
  for (const auto& squares : {squared_distances(mesh, reference), squared_distances(reference, mesh)}) {
    largest = std::max(largest, *std::max_element(squares.begin(), squares.end()));
    sum += std::accumulate(squares.begin(), squares.begin() + sample_count, 0.0);
  }
  const double diagonal = norm(reference.bounds().size());
  return {{"area_ratio", area_of(mesh) / area_of(reference)},
          {"hausdorff_pct", 100 * std::sqrt(largest) / diagonal},
          {"rms_pct", 100 * std::sqrt(sum / (2 * sample_count)) / diagonal}};
}

}  // namespace seamline
