#include "fit/wrap/caps.h"

#include "geometry/motions.h"

namespace seamline::wrapping {
namespace {

/// The cotangent weight of an edge between equilateral faces.
constexpr double edge_weight = 0.577;
/// A rough solution serves.
constexpr int sweeps = 40;
constexpr double overrelaxation = 1.8;

/// Of the faces around the cap's own that are at least half as deep.
Cut cut_along(const Shell& shell, std::span<const double> depths, const Cap& cap) {
  const Mesh mesh = shell.mesh();
  std::vector<Index> faces{cap.cut.face};
  std::vector<bool> seen(mesh.triangles.size());
  seen[faces[0]] = true;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (Index side = 3 * faces[i]; side < 3 * faces[i] + 3; ++side) {
      if (shell.line[side] != none || seen[mesh.twin[side] / 3] || depths[shell.from(side)] < cap.depth / 2)
        continue;
      seen[faces.emplace_back(mesh.twin[side] / 3)] = true;
    }
  }
  Vec3 axis{};
  for (const Index face : faces) axis += mesh.normal(face);
  return halving_cut(mesh, faces, direction_of(axis));
}

}  // namespace

Cut halving_cut(const Mesh& mesh, std::span<const Index> faces, const Vec3& axis) {
  Vec3 centre{};
  double area = 0;
  Matrix3 facing{};
  for (const Index face : faces) {
    centre += mesh.area(face) * centre_of(mesh, face);
    area += mesh.area(face);
    const Vec3 normal = direction_of(mesh.normal(face));
    const Vec3 sideways = normal - dot(normal, axis) * axis;
    add_outer(facing, mesh.area(face), sideways, sideways);
  }
  const Vec3 normal = spectrum_of(facing).vectors[0];
  return {std::ranges::min(
              faces, {}, [&](Index f) { return std::abs(dot(area * centre_of(mesh, f) - centre, normal)); }),
          normal};
}

Cap deepest_cap(const Shell& shell) {
  // The Yamabe equation, with 0 on the lines.
  const Stars stars(shell);
  std::vector<double> loads(shell.positions.size());
  for (Index v = 0; v < loads.size(); ++v) {
    if (!stars.ring(v).empty()) loads[v] = defect_at(shell.positions, v, stars.ring(v)) / edge_weight;
  }
  std::vector<double> depths(loads.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Index v = 0; v < loads.size(); ++v) {
      if (stars.ring(v).empty()) continue;
      double sum = loads[v];
      for (const Index other : stars.ring(v)) sum += depths[other];
      depths[v] += overrelaxation * (sum / static_cast<double>(stars.ring(v).size()) - depths[v]);
    }
  }
  Cap cap;
  for (Index side = 0; side < shell.twin.size(); ++side) {
    if (depths[shell.from(side)] > cap.depth) cap = {{side / 3, {}}, depths[shell.from(side)]};
  }
  if (cap.depth > 0) cap.cut = cut_along(shell, depths, cap);
  return cap;
}

}  // namespace seamline::wrapping
