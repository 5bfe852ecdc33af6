// The paper's area term has a given weight. Here the area is given, and the weight is what each step needs.
#include "cut/variational/patch.h"

#include "cut/variational/loops.h"

namespace seamline::variational {
namespace {

/// The radius at the start, and the most by which a step widens the patch, in faces.
constexpr double first_radius = 2;
constexpr double fastest_growth = 0.5;
/// Half the least width of a lobe, and of the gap between two, in faces.
constexpr double neck_reach = 1.8;
constexpr double last_blur = 0.6;
constexpr double area_tolerance = 0.005;

double patch_area(const Domain& domain, const Levels& levels) {
  double area = 0;
  for (const Element& element : domain.elements) {
    Vec3 values{};
    for (int k = 0; k < 3; ++k) values[k] = levels[0][element.nodes[k]] - levels[1][element.nodes[k]];
    std::sort(values.begin(), values.end());
    const auto [a, b, c] = values;
    area += element.area * (a >= 0   ? 0
                            : c <= 0 ? 1
                            : b > 0  ? a * a / ((b - a) * (c - a))
                                     : 1 - c * c / ((c - a) * (c - b)));
  }
  return area;
}

}  // namespace

Patch grow_patch(const Domain& domain, const PatchOptions& options) {
  std::vector<double> beyond = distances_from(domain, {&options.centre, 1}, 1);
  const double radius = std::max(options.cover, first_radius * domain.spacing);
  for (double& distance : beyond) distance -= radius;
  Flow flow(domain, loops_round(domain, {&options.centre, 1}, beyond), {options.energy, {}, {}, 0});

  double area = patch_area(domain, flow.levels());
  const std::vector<double> reach(beyond.size(), neck_reach * domain.spacing);
  const auto constrain = [&](Levels& levels) {
    keep_width(domain, flow.levels(), reach, levels);
    const double length = flow.priced_length();
    const double wanted = std::min(1.0, area + fastest_growth * domain.spacing * length);
    const double shift = (wanted - patch_area(domain, levels)) / length;
    for (Index v = 0; v < beyond.size(); ++v) {
      levels[0][v] = std::min(levels[0][v] - shift, beyond[v]);
      levels[1][v] = -levels[0][v];
    }
    keep_topology(domain, flow.cut().region, levels);
    area = patch_area(domain, levels);
  };
  std::size_t steps = 0;
  for (double largest = 0; area < 1 - area_tolerance && area > largest && !options.descent.watch(0);
       ++steps) {
    largest = (1 + area_tolerance / 10) * area;
    flow.step(options.descent.length_weight, constrain);
  }
  Patch patch{descend(flow, options.descent, constrain)};
  patch.outcome.steps += steps;
  // Where the constraints hold the outline, they do so vertex by vertex.
  const std::vector<Index> rough = patch.outcome.levels.regions();
  Diffusion(domain, std::pow(last_blur * domain.spacing, 2)).apply(patch.outcome.levels.columns(0, 2));
  keep_topology(domain, rough, patch.outcome.levels);
  patch.area = patch_area(domain, patch.outcome.levels);
  const std::vector<Index> region = patch.outcome.levels.regions();
  for (Index v = 0; v < region.size(); ++v)
    patch.covers &= region[v] == 0 || beyond[v] + radius >= options.cover - domain.spacing;
  return patch;
}

}  // namespace seamline::variational
