#include "cut/darts/relief.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

/// A peak waits while another in its part is this many times as high, since that one's cut changes all.
constexpr double overshadowed = 1.6;
/// A peak that is left with less than this share of its distance has been relieved by another's path.
constexpr double relieved = 0.9;

/// Per vertex: the peak that the steepest ascent leads to.
std::vector<Index> climb(const CuttingPaths& paths, std::span<const double> height) {
  std::vector<Index> peak(height.size());
  for (Index v = 0; v < peak.size(); ++v) {
    peak[v] = v;
    if (!paths.is_inner(v)) continue;
    for (const auto& step : paths.steps(v)) {
      if (height[step.to] > height[peak[v]]) peak[v] = step.to;
    }
  }
  for (Index& top : peak) {
    while (peak[top] != top) top = peak[top];
  }
  return peak;
}

}  // namespace

Relief::Relief(CuttingPaths& paths)
    : paths_(paths),
      laplacian_(cotan_laplacian(paths.surface())),
      defects_(angle_sums(paths.surface())),
      areas_(area_shares(paths.surface(), paths.surface().triangles.size())) {
  for (double& angle : defects_) angle = 2 * pi - angle;
}

std::vector<double> Relief::heights() {
  SymmetricMatrix matrix = laplacian_;
  std::vector<double> u = defects_;
  for (Index j = 0; j < matrix.size(); ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (!paths_.is_inner(j) || !paths_.is_inner(matrix.row[k])) matrix.value[k] = 0;
    }
    if (paths_.is_inner(j)) continue;
    matrix.diagonal(j) = 1;
    u[j] = 0;
  }
  if (factor_) {
    factor_->refactorize(matrix);
  } else {
    factor_.emplace(matrix);
  }
  factor_->solve(u);
  for (Index v = 0; v < u.size(); ++v) u[v] = (1 + tie_break(v)) * std::abs(u[v]);
  return u;
}

void Relief::cut_from(std::span<const Index> peaks) {
  std::vector<double> before;
  for (const Index peak : peaks) before.push_back(paths_.distance(peak));
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    if (paths_.distance(peaks[i]) >= relieved * before[i]) paths_.cut_from(peaks[i]);
  }
}

bool Relief::cut_highest_peaks(double level, double share) {
  const std::vector<double> height = heights();
  if (parallel_sum(height.size(), [&](Index v) { return height[v] > level ? areas_[v] : 0; }) <= share)
    return false;
  const std::vector<Index> peak = climb(paths_, height);
  std::vector<Index> peaks;
  for (std::size_t part = 0; part + 1 < paths_.parts().size(); ++part) {
    const Index begin = paths_.parts()[part];
    const Index end = paths_.parts()[part + 1];
    const double highest = *std::max_element(height.begin() + begin, height.begin() + end);
    for (Index v = begin; v < end; ++v) {
      if (peak[v] == v && height[v] > std::max(level, highest / overshadowed)) peaks.push_back(v);
    }
  }
  std::stable_sort(peaks.begin(), peaks.end(), [&](Index a, Index b) { return height[a] > height[b]; });
  cut_from(peaks);
  return true;
}

void Relief::cut_blamed_peaks(std::span<const double> blame, double wanted) {
  const std::vector<double> height = heights();
  const std::vector<Index> peak = climb(paths_, height);
  const auto& triangles = paths_.surface().triangles;
  const auto twin = paths_.twin();

  // A face with all its corners on the boundary goes with the nearest one that has an inner corner.
  std::vector<Index> cause(triangles.size(), none);
  std::vector<Index> queue;
  for (Index f = 0; f < triangles.size(); ++f) {
    for (const Index v : triangles[f]) {
      if (paths_.is_inner(v) && (cause[f] == none || height[peak[v]] > height[cause[f]])) cause[f] = peak[v];
    }
    if (cause[f] != none) queue.push_back(f);
  }
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Index other : twin.subspan(3 * queue[i], 3)) {
      if (other == none || cause[other / 3] != none) continue;
      cause[other / 3] = cause[queue[i]];
      queue.push_back(other / 3);
    }
  }

  std::vector<double> total(height.size());
  std::vector<Index> around;  // Of faces whose piece has no inner vertex left.
  for (Index f = 0; f < triangles.size(); ++f) {
    if (cause[f] != none) total[cause[f]] += blame[f];
    if (cause[f] == none && blame[f] > 0) around.insert(around.end(), {3 * f, 3 * f + 1, 3 * f + 2});
  }
  std::vector<Index> peaks = parallel_select<Index>(total.size(), [&](Index v) { return total[v] > 0; });
  std::stable_sort(peaks.begin(), peaks.end(),
                   [&](Index a, Index b) { return total[a] * height[a] > total[b] * height[b]; });
  std::size_t count = 0;
  while (count < peaks.size() && wanted > 0) wanted -= total[peaks[count++]];
  peaks.resize(count);
  cut_from(peaks);
  if (peaks.empty()) paths_.cut_through(around);
}

}  // namespace seamline
