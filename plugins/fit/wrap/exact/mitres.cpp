#include "fit/wrap/exact/mitres.h"

#include <set>

#include <seamline/geometry/mesh/distance.hpp>
#include "fit/wrap/shell/features.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {
namespace {

/// An angle defect, in radians. Less may be a file's rounding.
constexpr double least_mitre_defect = 2e-3;
/// The turn of a mitre at a vertex: a little more than on a ring of twelve.
constexpr double sharpest_mitre_turn = 35 * pi / 180;
/// More are the profile of a round shape, and nobody wants to join so many strips.
constexpr std::size_t most_mitres = 12;
/// The mean width of the sections, in edges of the lines. The rows of a ball are about one edge wide.
constexpr double narrowest_section = 2;

class MitreTracer {
 public:
  MitreTracer(const Mesh& mesh, std::span<const double> defects)
      : mesh_(mesh), defects_(defects), on_boundary_(mesh.positions.size()) {
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (mesh.twin[side] == none) on_boundary_[tail(mesh.triangles, side)] = true;
    }
  }

  /// The line through the vertex of `corner` that passes most defects. Empty if there is none.
  std::vector<Index> best_through(Index corner) const {
    std::vector<Index> best;
    each_corner_around(mesh_.twin, corner, [&](Index first) {
      std::vector<Index> line = trace(first);
      if (!line.empty() && on_boundary_[head(mesh_.triangles, line.back())])
        line = trace(mesh_.twin[line.back()]);
      if (defects_on(line) > defects_on(best)) best = std::move(line);
    });
    return best;
  }

  std::ptrdiff_t defects_on(std::span<const Index> line) const {
    return std::ranges::count_if(line, [&](Index side) {
      return std::abs(defects_[tail(mesh_.triangles, side)]) > least_mitre_defect;
    });
  }

 private:
  /// As straight on as can be, until it closes or meets the boundary. Empty if it does neither.
  std::vector<Index> trace(Index first) const {
    std::vector<Index> line{first};
    for (std::set<Index> passed;;) {
      const Index at = head(mesh_.triangles, line.back());
      if (on_boundary_[at] || at == tail(mesh_.triangles, first)) return line;
      const Index next =
          straightest_after(mesh_, line.back(), sharpest_mitre_turn, [](Index) { return true; });
      if (next == none || !passed.insert(at).second) return {};
      line.push_back(next);
    }
  }

  const Mesh& mesh_;
  std::span<const double> defects_;
  std::vector<bool> on_boundary_;
};

}  // namespace

std::vector<std::uint8_t> with_mitres_closed(const Mesh& mesh, std::vector<std::uint8_t> creases) {
  std::vector<int> degrees(mesh.positions.size());
  for (Index side = 0; side < creases.size(); ++side)
    degrees[tail(mesh.triangles, side)] += mesh.twin[side] == none ? 2 : creases[side];
  const std::vector<double> defects = inner_defects(mesh, std::vector<std::uint8_t>(creases.size()));
  const MitreTracer tracer(mesh, defects);
  for (Index first = 0; first < creases.size(); ++first) {
    if (creases[first] == 0 || degrees[tail(mesh.triangles, first)] != 1) continue;
    const std::vector<Index> line = tracer.best_through(first);
    if (std::ranges::count(line, first) + std::ranges::count(line, mesh.twin[first]) == 0 ||
        2 * tracer.defects_on(line) <= std::ssize(line))
      continue;
    for (const Index side : line) {
      creases[side] = creases[mesh.twin[side]] = 1;
      degrees[tail(mesh.triangles, side)] = 2;
    }
  }
  return creases;
}

std::optional<std::vector<std::uint8_t>> with_mitres(const Mesh& mesh, std::vector<std::uint8_t> seam,
                                                     std::span<const Vec3> tips) {
  const std::vector<double> defects = inner_defects(mesh, seam);
  const MitreTracer tracer(mesh, defects);
  std::vector<bool> is_passed(defects.size());
  std::size_t lines = 0;
  double narrowest_area = 0;
  for (Index corner = 0; corner < seam.size(); ++corner) {
    const Index vertex = tail(mesh.triangles, corner);
    if (is_passed[vertex] || std::abs(defects[vertex]) <= least_mitre_defect ||
        std::ranges::count(tips, mesh.corner(corner)) > 0)
      continue;
    const std::vector<Index> line = tracer.best_through(corner);
    if (line.empty() || ++lines > most_mitres) return std::nullopt;
    for (const Index side : line) {
      if (is_passed[tail(mesh.triangles, side)]) return std::nullopt;
      is_passed[tail(mesh.triangles, side)] = true;
      seam[side] = seam[mesh.twin[side]] = 1;
      narrowest_area += narrowest_section * mesh.length(side) * mesh.length(side);
    }
    if (!is_passed[vertex]) return std::nullopt;
  }
  if (lines == 0 || surface_area(mesh) < narrowest_area) return std::nullopt;
  return seam;
}

}  // namespace seamline::wrapping
