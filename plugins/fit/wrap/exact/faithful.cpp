#include "fit/wrap/exact/faithful.h"

#include <seamline/geometry/mesh/measures.hpp>
#include "common/crossing.h"
#include "fit/wrap/exact/holes.h"

namespace seamline::wrapping {
namespace {

/// Share of the diagonal: 0.03 mm on a model of 250 mm.
constexpr double deep_crossing = 1e-4;
/// The share of its area that a hole must keep.
constexpr double least_hole_kept = 0.6;

std::vector<double> hole_areas(const Mesh& mesh) {
  std::vector<double> areas;
  for (const Rim& rim : rims_of(mesh)) areas.push_back(norm(rim.normal) / 2);
  std::ranges::sort(areas, std::greater());
  return areas;
}

}  // namespace

std::vector<Index> find_deep_crossings(const Mesh& mesh) {
  return crossing_faces(mesh, deep_crossing * norm(mesh.bounds().size()));
}

Flaw find_flaw(const Mesh& made, const Mesh& model, double limit) {
  if (!find_deep_crossings(made).empty() && find_deep_crossings(model).empty()) return Flaw::crosses;
  const double diagonal = norm(model.bounds().size());
  const std::vector<double> given = hole_areas(model);
  std::vector<double> kept = hole_areas(made);
  kept.resize(given.size());
  for (std::size_t i = 0; i < given.size(); ++i) {
    const bool is_crack = std::sqrt(given[i]) < 10 * deep_crossing * diagonal;
    if (!is_crack && kept[i] < least_hole_kept * given[i]) return Flaw::shrinks_hole;
  }
  return measure_distance(made, model).at("hausdorff_pct") / 100 * diagonal > limit ? Flaw::strays
                                                                                    : Flaw::nothing;
}

}  // namespace seamline::wrapping
