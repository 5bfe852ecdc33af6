#include "fit/wrap/refine/candidate.h"

#include "fit/wrap/shell/crossings.h"

namespace seamline::wrapping {
namespace {

double length_of_seams(const Shell& shell, bool free) {
  double sum = 0;
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] != none && shell.twin[side] < side && (shell.line[side] == free_seam) == free)
      sum += shell.mesh().length(side);
  }
  return sum;
}

}  // namespace

double longest_seams(const Mesh& mesh, std::size_t patches) {
  // However few the patches, a long tube needs a seam along it.
  return std::max(
      settings.tolerance.seam_factor * std::sqrt(static_cast<double>(patches) * surface_area(mesh)),
      1.25 * norm(mesh.bounds().size()));
}

Candidate::Candidate(Shell own, const Goal& goal)
    : shell(std::move(own)),
      patches(Patches(shell).count),
      crossings(find_crossings(shell.mesh())),
      free_length(length_of_seams(shell, true)) {
  const Mesh mesh = shell.mesh();
  const double allowed = longest_seams(mesh, patches);
  seam_share = free_length / std::max(allowed - length_of_seams(shell, false), allowed / 4);

  const ClosestPoints closest(mesh);
  Index hint = none;
  for (const Sample& sample : goal.samples) {
    const Nearest found = closest.nearest(sample.point, hint);
    hint = found.foot.face;
    points.push_back({hint, sample.area / 2, std::sqrt(found.squared_distance)});
  }
  std::vector<double> areas = Tangents(mesh).area;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index v = shell.from(side);
    if (areas[v] == 0) continue;
    const auto [foot, square] = goal.target.closest().nearest(mesh.positions[v], shell.near[v]);
    points.push_back(
        {side / 3, std::exchange(areas[v], 0) * goal.target.weight_at(foot) / 2, std::sqrt(square)});
  }
  for (const Point& point : points) largest = std::max(largest, point.distance);
}

double Candidate::energy(const Prices& prices) const {
  Prices slack = prices;
  slack.seam = 0;
  Rows rows;
  add_shape_terms(shell, Stars(shell), Tangents(shell.mesh()), slack, rows);
  double sum = prices.seam * free_length;
  const double usual = settings.price.usual_row * prices.error * prices.error;
  for (std::size_t row = 0; row < rows.size(); ++row)
    sum += settings.price.shape_weight * usual *
           std::log1p(rows[row].weight * rows[row].residual * rows[row].residual / usual);
  for (const Point& point : points) sum += point.area * distance_energy(point.distance, prices);
  for (const Index face : crossings)
    sum += shell.mesh().area(face) *
           distance_energy(settings.price.crossing_distances * prices.error, {.error = prices.error});
  return sum;
}

double Candidate::mean_distance() const {
  double sum = 0;
  for (const Point& point : points) sum += point.area * point.distance;
  return sum;
}

}  // namespace seamline::wrapping
