// Between stretches that are w apart, a source f leaves a Dirichlet energy of f^2 w^2 / 12 per area, and
// their length costs alpha / w. The sum is least where f^2 w^3 = 6 alpha. That gives the source for a
// spacing, and the scale of alpha, which then falls until the curve is as long as it should be.
#include "cut/variational/filling.h"

#include <seamline/geometry/base/ties.hpp>
#include "cut/variational/loops.h"

namespace seamline::variational {
namespace {

/// A step changes the length weight by at most this share, and by `gain` times the share that the length is
/// off.
constexpr double fastest_change = 0.02;
constexpr double gain = 0.1;
/// Steps after the length has first come within `length_tolerance`, in which the spacing evens out.
constexpr std::size_t settling = 200;
constexpr double length_tolerance = 0.02;
/// The spacing that the length weight starts from, over the root of the area.
constexpr double first_spacing = 0.2;
/// How near two stretches may come, over the spacing.
constexpr double least_width = 0.5;

/// A circle around the innermost vertex of each set of free ones, for a spacing that is `factor` times as
/// wide.
Levels first_circles(const Domain& domain, std::span<const double> spacing, double factor) {
  const Index n = domain.vertex_count();
  DisjointSets sets(n);
  for (Index side = 0; side < domain.mesh.twin.size(); ++side) {
    const Index a = tail(domain.mesh.triangles, side);
    const Index b = head(domain.mesh.triangles, side);
    if (domain.fixed[a] == 0 && domain.fixed[b] == 0) sets.join(a, b);
  }
  const DisjointSets::Labels pieces = std::move(sets).labels();
  const std::vector<double> depth =
      distances_from(domain, parallel_select<Index>(n, [&](Index v) { return domain.fixed[v] != 0; }), 1);
  const auto room = [&](Index v) { return (1 + tie_break(v)) * depth[v] / spacing[v]; };
  std::vector<Index> centres(pieces.count, none);
  for (Index v = 0; v < n; ++v) {
    Index& centre = centres[pieces.of[v]];
    if (room(v) > (centre == none ? 1 : room(centre))) centre = v;
  }
  const std::vector<Index> centre_of = centres;
  std::erase(centres, none);
  std::vector<double> inside = distances_from(domain, centres, 1);
  for (Index v = 0; v < n; ++v) {
    const Index centre = centre_of[pieces.of[v]];
    if (centre != none) inside[v] -= std::min(depth[centre] / 2, factor * spacing[centre]);
  }
  return loops_round(domain, centres, inside);
}

}  // namespace

Filling fill_with_curves(Domain& domain, const FillingOptions& options) {
  double wanted = 0;
  for (const Element& element : domain.elements) {
    const double spacing = domain.value_at({element.face, {1.0 / 3, 1.0 / 3, 1.0 / 3}}, options.spacing);
    domain.curvature[element.face] = std::pow(spacing, -1.5);
    wanted += element.area / spacing;
    // A boundary or seam serves as a stretch for the side that it bounds.
    for (Index side = 3 * element.face; side < 3 * element.face + 3; ++side) {
      if (domain.is_border[side] != 0) wanted -= domain.mesh.length(side) / domain.unit / 2;
    }
  }
  const double area = std::accumulate(domain.areas.begin(), domain.areas.end(), 0.0);
  const double factor = std::max(1.0, first_spacing * wanted / std::sqrt(area));
  Flow flow(domain, first_circles(domain, options.spacing, factor), {Energy::dirichlet});
  std::vector<double> reach;
  for (const double spacing : options.spacing) reach.push_back(least_width / 2 * spacing);
  const auto constrain = [&](Levels& levels) {
    keep_width(domain, flow.levels(), reach, levels);
    keep_topology(domain, flow.cut().region, levels);
  };
  double weight = std::pow(factor, 3) / 6;
  std::size_t steps = 0;
  for (std::size_t settled = 0; steps < options.steps && wanted > 0 && !flow.cut().points.empty(); ++steps) {
    const double excess = flow.priced_length() / wanted - 1;
    if (settled > 0 || excess > -length_tolerance) ++settled;
    if ((settled > settling && std::abs(excess) < length_tolerance) ||
        options.watch(std::min(1.0, 1 + excess)))
      break;
    weight *= 1 + std::clamp(gain * excess, -fastest_change, fastest_change);
    flow.step(weight, constrain);
  }
  return {flow.levels(), flow.priced_length(), wanted, steps};
}

}  // namespace seamline::variational
