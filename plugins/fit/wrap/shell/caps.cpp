#include "fit/wrap/shell/caps.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/solve/dense.hpp>

namespace seamline::wrapping {
namespace {

/// The cotangent weight of an edge between equilateral faces.
constexpr double edge_weight = 0.577;
/// A rough solution serves.
constexpr int sweeps = 40;
constexpr double overrelaxation = 1.8;

constexpr double least_cap_depth = 0.8;

}  // namespace

Cut halving_cut(const Mesh& mesh, std::span<const Index> faces, const Vec3& axis) {
  Vec3 centre{};
  double area = 0;
  Matrix3 facing{};
  for (const Index face : faces) {
    centre += mesh.area(face) * mesh.centre(face);
    area += mesh.area(face);
    const Vec3 normal = unit_or_zero(mesh.normal(face));
    const Vec3 sideways = normal - dot(normal, axis) * axis;
    add_outer(facing, mesh.area(face), sideways, sideways);
  }
  const Vec3 normal = spectrum_of(facing).vectors[0];
  return {std::ranges::min(faces, {},
                           [&](Index f) { return std::abs(dot(area * mesh.centre(f) - centre, normal)); }),
          normal};
}

std::vector<double> cap_depths(const Shell& shell) {
  // The Yamabe equation, with 0 on the lines.
  const Stars stars(shell);
  std::vector<double> loads = defects_of(shell, stars);
  for (double& load : loads) load /= edge_weight;
  std::vector<double> depths(loads.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Index v = 0; v < loads.size(); ++v) {
      if (stars.ring(v).empty()) continue;
      double sum = loads[v];
      for (const Index other : stars.ring(v)) sum += depths[other];
      depths[v] += overrelaxation * (sum / static_cast<double>(stars.ring(v).size()) - depths[v]);
    }
  }
  return depths;
}

std::pair<double, Index> deepest(const Shell& shell) { return largest_of(shell, cap_depths(shell)); }

std::vector<Cap> find_caps(const Shell& shell) {
  const Mesh mesh = shell.mesh();
  const std::vector<double> depths = cap_depths(shell);
  const auto depth_of = [&](Index face) { return depths[mesh.triangles[face][0]]; };
  std::vector<Index> tips =
      parallel_select<Index>(mesh.triangles.size(), [&](Index f) { return depth_of(f) > least_cap_depth; });
  std::ranges::stable_sort(tips, std::greater(), depth_of);
  std::vector<bool> seen(mesh.triangles.size());
  std::vector<Cap> caps;
  for (const Index tip : tips) {
    if (seen[tip]) continue;
    seen[tip] = true;
    std::vector<Index> faces{tip};
    Vec3 axis{};
    double bulk = 0;
    for (std::size_t i = 0; i < faces.size(); ++i) {
      axis += mesh.normal(faces[i]);
      bulk += mesh.area(faces[i]) * depth_of(faces[i]);
      for (Index side = 3 * faces[i]; side < 3 * faces[i] + 3; ++side) {
        const Index next = mesh.twin[side] / 3;
        if (shell.line[side] == none && !seen[next] &&
            depth_of(next) > std::min(depth_of(tip) / 2, least_cap_depth))
          seen[faces.emplace_back(next)] = true;
      }
    }
    caps.push_back({halving_cut(mesh, faces, unit_or_zero(axis)), bulk});
  }
  std::ranges::stable_sort(caps, std::greater(), &Cap::bulk);
  return caps;
}

double bulk_of(std::span<const Cap> caps) {
  double sum = 0;
  for (const Cap& cap : caps) sum += cap.bulk;
  return sum;
}

}  // namespace seamline::wrapping
