#include "cut/variational/visibility.h"

namespace seamline::variational {
namespace {

/// How far the edge of a shadow is blurred, over the root of the area.
constexpr double softness = 0.03;

/// From `from` to `from + way`.
struct Sight {
  Vec3 from;
  Vec3 way;

  bool meets(const Box<3>& box) const {
    double enters = 0;
    double leaves = 1;
    for (int k = 0; k < 3; ++k) {
      if (way[k] == 0) {
        if (from[k] < box.low[k] || from[k] > box.high[k]) return false;
        continue;
      }
      const double a = (box.low[k] - from[k]) / way[k];
      const double b = (box.high[k] - from[k]) / way[k];
      enters = std::max(enters, std::min(a, b));
      leaves = std::min(leaves, std::max(a, b));
    }
    return enters <= leaves;
  }

  /// False for a face that has the start as a corner.
  bool meets(const Mesh& mesh, Index face) const {
    const Vec3 a = mesh.corner(3 * face) - from;
    const Vec3 b = mesh.corner(3 * face + 1) - from;
    const Vec3 c = mesh.corner(3 * face + 2) - from;
    const Vec3 sides{dot(way, cross(a, b)), dot(way, cross(b, c)), dot(way, cross(c, a))};
    const auto [low, high] = std::minmax({sides[0], sides[1], sides[2]});
    const double share = dot(a, cross(b, c)) / (sides[0] + sides[1] + sides[2]);
    return (low >= 0 || high <= 0) && share > 0 && share < 1;
  }
};

}  // namespace

std::vector<double> visibility_from(const Domain& domain, const Vec3& eye) {
  const Mesh& mesh = domain.mesh;
  std::vector<BoxTree<3>::Item> faces(mesh.triangles.size());
  for (Index face = 0; face < faces.size(); ++face) {
    faces[face].id = face;
    for (const Index v : mesh.triangles[face]) faces[face].box.add(mesh.positions[v]);
  }
  const BoxTree<3> tree(std::move(faces));
  std::vector<double> seen(domain.vertex_count());
  std::vector<double> facing(seen.size());
  parallel_each(seen.size(), [&](Index v) {
    const Sight sight{mesh.positions[v], eye - mesh.positions[v]};
    facing[v] =
        norm(sight.way) > 0 ? std::max(0.0, dot(domain.normal_at(v), sight.way) / norm(sight.way)) : 1;
    const bool hidden = tree.any([&](const Box<3>& box) { return sight.meets(box); },
                                 [&](Index face) { return sight.meets(mesh, face); });
    seen[v] = hidden ? 0 : 1;
  });
  Diffusion(domain, softness * softness).apply(seen);
  for (std::size_t v = 0; v < seen.size(); ++v) seen[v] = std::clamp(seen[v], 0.0, 1.0) * facing[v];
  return seen;
}

}  // namespace seamline::variational
