// How far one surface lies from another.
#include <seamline/geometry/mesh/distance.hpp>

#include <seamline/geometry/mesh/measures.hpp>

namespace seamline {
namespace {

constexpr std::size_t sample_count = 30000;

/// Barycentric coordinates beyond this come from a face with next to no area, and mean nothing.
constexpr double largest_weight = 1e6;

std::vector<BoxTree<3>::Item> face_boxes(const Mesh& mesh) {
  std::vector<BoxTree<3>::Item> items(mesh.triangles.size());
  for (Index face = 0; face < items.size(); ++face) {
    items[face].id = face;
    for (const Index v : mesh.triangles[face]) items[face].box.add(mesh.positions[v]);
  }
  return items;
}

/// First the samples, then the vertices.
std::vector<Vec3> points_on(const Mesh& mesh) {
  std::vector<Vec3> points;
  for (const Foot& foot : spread_samples(mesh, sample_count)) points.push_back(position_of(mesh, foot));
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
  const ClosestPoints target(to);
  const std::vector<Vec3> points = points_on(from);
  std::vector<double> squares(points.size());
  parallel_each(points.size(),
                [&](std::size_t i) { squares[i] = target.nearest(points[i]).squared_distance; });
  return squares;
}

}  // namespace

Nearest nearest_in_triangle(const std::array<Vec3, 3>& corners, const Vec3& point) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  Vec3 shares{};
  for (int k = 0; k < 3; ++k)
    shares[(k + 2) % 3] = dot(cross(corners[(k + 1) % 3] - corners[k], point - corners[k]), normal);
  Nearest best;
  const auto offer = [&](const Vec3& w) {
    const Vec3 offset =
        w[0] * (corners[0] - point) + w[1] * (corners[1] - point) + w[2] * (corners[2] - point);
    if (dot(offset, offset) < best.squared_distance) best = {{none, w}, dot(offset, offset)};
  };
  if (std::min({shares[0], shares[1], shares[2]}) > 0) {
    const double sum = shares[0] + shares[1] + shares[2];
    offer({shares[0] / sum, shares[1] / sum, shares[2] / sum});
    // In a face with next to no area the shares are rounding errors, and a side may be nearer.
    const Vec3 side = corners[1] - corners[0];
    if (dot(normal, normal) > empty_face_share * dot(side, side) * dot(side, side)) return best;
  }
  for (int k = 0; k < 3; ++k) {
    const Vec3 side = corners[(k + 1) % 3] - corners[k];
    const double squared_length = dot(side, side);
    Vec3 w{};
    w[(k + 1) % 3] =
        squared_length > 0 ? std::clamp(dot(point - corners[k], side) / squared_length, 0.0, 1.0) : 0;
    w[k] = 1 - w[(k + 1) % 3];
    offer(w);
  }
  return best;
}

Nearest nearest_in_face(const Mesh& mesh, Index face, const Vec3& point) {
  const Triangle& t = mesh.triangles[face];
  Nearest found =
      nearest_in_triangle({mesh.positions[t[0]], mesh.positions[t[1]], mesh.positions[t[2]]}, point);
  found.foot.face = face;
  return found;
}

Vec3 weights_in_plane(const Mesh& mesh, Index face, const Vec3& point) {
  const Vec3 normal = mesh.normal(face);
  const Vec3& origin = mesh.corner(3 * face);
  const double second =
      dot(cross(point - origin, mesh.corner(3 * face + 2) - origin), normal) / dot(normal, normal);
  const double third =
      dot(cross(mesh.corner(3 * face + 1) - origin, point - origin), normal) / dot(normal, normal);
  if (std::abs(second) + std::abs(third) < largest_weight) return {1 - second - third, second, third};
  return nearest_in_face(mesh, face, point).foot.weights;
}

ClosestPoints::ClosestPoints(const Mesh& mesh) : mesh_(mesh), tree_(face_boxes(mesh)) {}

Nearest ClosestPoints::search(const Vec3& point, const Vec3& way, Index hint, double squared_limit) const {
  Nearest best{{}, squared_limit};
  const bool any_way = way == Vec3{};
  const auto visit = [&](Index face) {
    if (!any_way && dot(mesh_.normal(face), way) < 0) return infinity;
    const Nearest found = nearest_in_face(mesh_, face, point);
    if (found.squared_distance < best.squared_distance) best = found;
    return found.squared_distance;
  };
  if (hint != none) visit(hint);
  tree_.nearest(point, visit, best.squared_distance);
  return best;
}

double surface_area(const Mesh& mesh) {
  const double area = parallel_sum(mesh.triangles.size(), [&](std::size_t f) { return mesh.area(f); });
  if (!(area > 0)) throw Refused("the surface has no area");
  return area;
}

std::vector<Foot> spread_samples(const Mesh& mesh, std::size_t count) {
  const double step = surface_area(mesh) / static_cast<double>(count);
  std::vector<Foot> feet;
  double passed = 0;
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    passed += mesh.area(face);
    for (auto i = static_cast<double>(feet.size()); (i + 0.5) * step < passed; ++i) {
      Vec2 w{std::fmod(0.5 + i * 0.7548776662466927, 1), std::fmod(0.5 + i * 0.5698402909980532, 1)};
      if (w[0] + w[1] > 1) w = Vec2{1, 1} - w;
      feet.push_back({face, {1 - w[0] - w[1], w[0], w[1]}});
    }
  }
  return feet;
}

Measures measure_distance(const Mesh& mesh, const Mesh& reference) {
  double largest = 0;
  double sum = 0;
  for (const auto& squares : {squared_distances(mesh, reference), squared_distances(reference, mesh)}) {
    largest = std::max(largest, *std::max_element(squares.begin(), squares.end()));
    sum += std::accumulate(squares.begin(), squares.begin() + sample_count, 0.0);
  }
  const double diagonal = norm(reference.bounds().size());
  return {{"area_ratio", surface_area(mesh) / surface_area(reference)},
          {"hausdorff_pct", 100 * std::sqrt(largest) / diagonal},
          {"rms_pct", 100 * std::sqrt(sum / (2 * sample_count)) / diagonal}};
}

}  // namespace seamline
