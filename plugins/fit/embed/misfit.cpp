#include "fit/embed/misfit.h"

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

double flat_length(std::span<const Vec2> uv, Index side) { return norm(uv[next_side(side)] - uv[side]); }

double share_of(double some, double all) { return all > 0 ? some / all : 0; }

void measure_lengths(const Mesh& rebuilt, std::span<const Vec2> uv, Misfit& misfit) {
  std::vector<std::pair<double, double>> errors;
  double total = 0;
  for (Index side = 0; side < uv.size(); ++side) total += std::abs(flat_orientation(uv, side / 3));
  for (Index side = 0; side < uv.size(); ++side) {
    const double weight = share_of(std::abs(flat_orientation(uv, side / 3)), total);
    if (weight * static_cast<double>(uv.size()) > empty_face_share)
      errors.emplace_back(std::abs(rebuilt.length(side) / flat_length(uv, side) - 1), weight);
  }
  std::sort(errors.begin(), errors.end());
  double below = 0;
  for (const auto& [error, weight] : errors) {
    misfit.mean_error += weight * error;
    if (below < 0.99) misfit.p99_error = error;
    misfit.max_error = error;
    below += weight;
  }
}

}  // namespace

Misfit misfit_of(const Mesh& rebuilt, const Mesh& before, std::span<const Vec2> uv,
                 std::span<const std::uint8_t> seam) {
  Misfit misfit;
  measure_lengths(rebuilt, uv, misfit);
  double seams = 0;
  double inner = 0;
  for (Index side = 0; side < uv.size(); ++side) {
    const Index twin = rebuilt.twin[side];
    if (twin > side) continue;
    const double length = (flat_length(uv, side) + flat_length(uv, twin)) / 2;
    if (seam[side] != 0) {
      seams += length;
      misfit.seam_mismatch += std::abs(flat_length(uv, side) - flat_length(uv, twin));
    } else {
      inner += length;
      if (std::abs(bend_at(rebuilt, side)) > std::abs(bend_at(before, side)) + crumple)
        misfit.crumpled += length;
    }
  }
  misfit.seam_mismatch = share_of(misfit.seam_mismatch, seams);
  misfit.crumpled = share_of(misfit.crumpled, inner);
  return misfit;
}

}  // namespace seamline
