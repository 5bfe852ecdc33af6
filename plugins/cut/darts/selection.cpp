#include "cut/darts/selection.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

/// A file with six digits gives a developable surface angle defects of up to this.
constexpr double rounding_defect = 2e-5;

constexpr double usual_threshold = 0.8;
/// If that selects more, the curvature is widely distributed, and the paper leaves the part to its Sec. 4.4.
/// On a dome it would select every vertex.
constexpr std::size_t few = 12;

/// Eq. 2, and 0 where it does not count.
std::vector<double> curvatures(const CuttingPaths& paths, bool saddles) {
  const std::vector<double> areas = vertex_areas(paths.surface(), paths.surface().triangles.size());
  std::vector<double> curvature = angle_sums(paths.surface());
  for (Index v = 0; v < curvature.size(); ++v) {
    const double defect = saddles ? std::abs(2 * pi - curvature[v]) : 2 * pi - curvature[v];
    curvature[v] = paths.is_inner(v) && defect > rounding_defect ? (1 + tie_break(v)) * defect / areas[v] : 0;
  }
  return curvature;
}

}  // namespace

std::vector<Index> cut_from_curved_vertices(CuttingPaths& paths, const Selection& selection) {
  const std::vector<double> curvature = curvatures(paths, selection.saddles);
  std::vector<Index> selected;
  for (std::size_t part = 0; part + 1 < paths.parts().size(); ++part) {
    std::vector<Index> ranked(paths.parts()[part + 1] - paths.parts()[part]);
    std::iota(ranked.begin(), ranked.end(), paths.parts()[part]);
    std::stable_sort(ranked.begin(), ranked.end(),
                     [&](Index a, Index b) { return curvature[a] > curvature[b]; });
    if (paths.distance(ranked[0]) == infinity) paths.open_at(ranked[0]);
    const double threshold = selection.count ? 0 : selection.threshold.value_or(usual_threshold);
    const double least = (1 - 2 * tie) * threshold * curvature[ranked[0]];
    std::erase_if(ranked, [&](Index v) { return curvature[v] <= least; });
    if (selection.count) {
      ranked.resize(std::min(ranked.size(), *selection.count));
    } else if (!selection.threshold && ranked.size() > few) {
      continue;
    }
    selected.insert(selected.end(), ranked.begin(), ranked.end());
  }
  paths.cut_nearest_first(selected);
  return selected;
}

}  // namespace seamline
