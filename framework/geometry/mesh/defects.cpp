#include <seamline/geometry/mesh/defects.hpp>

#include <fmt/format.h>

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

double signed_volume(const Mesh& mesh, Index face, const Vec3& origin) {
  return dot(mesh.normal(face), mesh.corner(3 * face) - origin) / 6;
}

}  // namespace

EdgeDefects find_edge_defects(const Mesh& mesh) {
  std::vector<Index> open =
      parallel_select<Index>(mesh.twin.size(), [&](std::size_t side) { return mesh.twin[side] == none; });
  const auto ends = [&](Index side) -> std::pair<Index, Index> {
    return std::minmax({tail(mesh.triangles, side), head(mesh.triangles, side)});
  };
  std::stable_sort(open.begin(), open.end(), [&](Index a, Index b) { return ends(a) < ends(b); });
  EdgeDefects defects;
  for (std::size_t i = 0, j = 0; i < open.size(); i = j) {
    while (j < open.size() && ends(open[j]) == ends(open[i])) ++j;
    if (j - i == 1) ++defects.boundary_edges;
    if (j - i == 2) defects.reversed.push_back(open[i]);
    if (j - i > 2) defects.crowded.push_back(open[i]);
  }
  return defects;
}

std::vector<Index> find_inside_out(const Mesh& mesh) {
  struct Part {
    Index first = none;
    bool closed = true;
    double volume = 0;
    double area = 0;
  };
  const DisjointSets::Labels labels = label_pieces(mesh.twin, {});
  std::vector<Part> parts(labels.count);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none) parts[labels.of[side / 3]].closed = false;
  }
  for (Index face = 0; face < labels.of.size(); ++face) {
    Part& part = parts[labels.of[face]];
    if (!part.closed) continue;
    if (part.first == none) part.first = face;
    part.volume += signed_volume(mesh, face, mesh.corner(3 * part.first));
    part.area += mesh.area(face);
  }
  std::vector<Index> found;
  for (const Part& part : parts) {
    if (part.volume < -1e-9 * std::pow(part.area, 1.5)) found.push_back(part.first);
  }
  return found;
}

std::string locate_edge(const Mesh& mesh, Index side) {
  return fmt::format("between vertices {} and {}", mesh.number(tail(mesh.triangles, side)),
                     mesh.number(head(mesh.triangles, side)));
}

}  // namespace seamline
