#include "flatten/bff/conformal_disk.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {

ConformalDisk::ConformalDisk(Intrinsic surface, const std::vector<Index>& boundary,
                             std::vector<double> lengths, BoundaryOperator::Method method)
    : lengths_(std::move(lengths)) {
  std::vector<double> source;
  SymmetricMatrix laplacian;
  parallel_invoke([&] { laplacian = cotan_laplacian(surface); }, [&] { source = angle_sums(surface); });
  surface = {};  // The factorization is the peak of a run's memory.
  operator_ = std::make_unique<BoundaryOperator>(std::move(laplacian), boundary, method);
  // The old curvature, negated: -Omega inside and -k on the boundary.
  for (double& angle : source) angle -= 2 * pi;
  for (const Index v : boundary) source[v] += pi;
  automatic_ = operator_->reduce(source);
  for (double& angle : automatic_) angle = -angle;
}

std::vector<double> ConformalDisk::turning_for(std::span<const double> scales) const {
  std::vector<double> turning = operator_->dirichlet_to_neumann(scales);
  for (std::size_t i = 0; i < size(); ++i) turning[i] += automatic_[i];
  return turning;
}

std::vector<double> ConformalDisk::scales_for(std::span<const double> turning) const {
  std::vector<double> flux(size());
  for (std::size_t i = 0; i < size(); ++i) flux[i] = turning[i] - automatic_[i];
  return operator_->neumann_to_dirichlet(flux);
}

std::vector<double> ConformalDisk::lengths_for(std::span<const double> scales) const {
  constexpr double widest_scale = 150;  // Beyond it, squares of lengths overflow or vanish.
  std::vector<double> wanted(size());
  for (std::size_t i = 0; i < size(); ++i) {
    wanted[i] = lengths_[i] *
                std::exp(std::clamp((scales[i] + scales[(i + 1) % size()]) / 2, -widest_scale, widest_scale));
  }
  return wanted;
}

std::vector<Vec2> ConformalDisk::extend(std::vector<Vec2> curve, Extension extension) const {
  if (extension == Extension::holomorphic) {
    // The Hilbert transform (Sec. 4.3.3). The conjugate is harmonic too, so its boundary values fix it.
    const std::size_t n = size();
    std::vector<double> flux(n);
    double mean = 0;
    for (std::size_t i = 0; i < n; ++i) {
      flux[i] = (curve[(i + n - 1) % n][0] - curve[(i + 1) % n][0]) / 2;
      mean += curve[i][1] / static_cast<double>(n);
    }
    const std::vector<double> conjugate = operator_->neumann_to_dirichlet(flux);
    for (std::size_t i = 0; i < n; ++i) curve[i][1] = mean + conjugate[i];
  }
  return operator_->extend(curve);
}

}  // namespace seamline
