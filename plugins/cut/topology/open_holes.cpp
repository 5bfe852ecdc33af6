#include "cut/topology/open_holes.h"

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include <seamline/geometry/solve/poisson.hpp>

namespace seamline {
namespace {

/// A spread of scale that no material would notice.
constexpr double negligible_spread = 5e-4;
/// Each hole that is tried costs a factorization.
constexpr std::size_t most_opened = 64;
/// Among several alike tubes one cut alone gains little, so the search goes on for this many holes without
/// gain, and for any hole whose log scale is below `badly_shrunk`.
constexpr std::size_t patience = 2;
constexpr double badly_shrunk = -1.5;

/// A seam is a cost too: one cut must halve the spread, or lessen it by a tenth of the scale.
double cost_of(double spread, std::size_t cuts) {
  return spread + static_cast<double>(cuts) * std::clamp(spread, negligible_spread, 0.1);
}

double spread_of(std::span<const double> values, std::span<const double> areas) {
  Vec3 moments{};
  for (std::size_t v = 0; v < values.size(); ++v)
    moments += areas[v] * Vec3{1, values[v], values[v] * values[v]};
  return std::sqrt(std::max(0.0, moments[2] / moments[0] - std::pow(moments[1] / moments[0], 2)));
}

}  // namespace

std::vector<std::size_t> holes_to_open(const Chart& chart, Intrinsic surface,
                                       std::vector<std::size_t> holes) {
  if (holes.empty()) return {};
  std::vector<Index> rims;  // The vertices of the open loops, where the log scale is 0.
  const auto open = [&](std::size_t loop) {
    rims.insert(rims.end(), chart.loops[loop].vertices.begin(), chart.loops[loop].vertices.end());
  };
  for (std::size_t loop = 0; loop < chart.loops.size(); ++loop) {
    if (!std::binary_search(holes.begin(), holes.end(), loop)) open(loop);
  }
  fill_holes(surface, chart, holes);
  const SymmetricMatrix laplacian = cotan_laplacian(surface);
  const std::vector<double> areas = vertex_areas(surface, chart.faces.size());
  std::vector<double> source = angle_sums(surface);
  for (double& angle : source) angle -= 2 * pi;

  std::vector<std::size_t> opened;
  std::size_t best_count = 0;
  double least_cost = infinity;
  while (true) {
    std::vector<double> scale = source;
    DirichletSolver(laplacian, rims).solve(scale);
    if (const double cost = cost_of(spread_of(scale, areas), opened.size()); cost < least_cost) {
      least_cost = cost;
      best_count = opened.size();
    }
    if (holes.empty() || opened.size() == most_opened || least_cost <= cost_of(0, opened.size() + 1)) break;
    std::vector<double> means;
    for (const std::size_t hole : holes) {
      double& mean = means.emplace_back(tie_break(hole));
      for (const Index v : chart.loops[hole].vertices)
        mean += scale[v] / static_cast<double>(chart.loops[hole].size());
    }
    const auto lowest = std::min_element(means.begin(), means.end());
    if (*lowest >= 0 || (opened.size() >= best_count + patience && *lowest > badly_shrunk)) break;
    const auto hole = holes.begin() + (lowest - means.begin());
    open(opened.emplace_back(*hole));
    holes.erase(hole);
  }
  opened.resize(best_count);
  return opened;
}

}  // namespace seamline
