#include "flatten/bff/seamless.h"

namespace seamline {
namespace {

using Vector = std::vector<double>;

/// In radians, at any vertex.
constexpr double angle_tolerance = 1e-13;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

class GluedSystem {
 public:
  GluedSystem(const ConformalDisk& disk, std::span<const GluedVertex> glued) : disk_(disk), glued_(glued) {
    std::size_t copies = 0;
    for (const GluedVertex& vertex : glued) copies += vertex.copies.size();
    closed_ = copies == disk.size();
  }

  /// The angles that scales of 0 leave too large.
  Vector excess() const {
    Vector angles = collect(disk_.automatic_turning(), false);
    for (std::size_t g = 0; g < angles.size(); ++g) {
      angles[g] = pi * static_cast<double>(glued_[g].copies.size()) - angles[g] - (2 * pi - glued_[g].defect);
    }
    return angles;
  }

  Vector times(const Vector& x) const {
    return collect(disk_.boundary_operator().dirichlet_to_neumann(spread(x, false)), false);
  }

  Vector precondition(const Vector& residual) const {
    Vector x = collect(disk_.boundary_operator().neumann_to_dirichlet(spread(residual, true)), true);
    if (!closed_) {  // The Neumann solve is blind to constants, which a real boundary does fix.
      const double level =
          std::accumulate(residual.begin(), residual.end(), 0.0) / static_cast<double>(x.size());
      for (double& value : x) value += level;
    }
    return x;
  }

  /// On a closed surface the system is singular, and rounding must not add to the total curvature.
  void project(Vector& residual) const {
    const double mean = closed_ ? std::accumulate(residual.begin(), residual.end(), 0.0) /
                                      static_cast<double>(residual.size())
                                : 0;
    for (double& value : residual) value -= mean;
  }

  Vector spread(const Vector& x, bool divided) const {
    Vector all(disk_.size());
    for (std::size_t g = 0; g < x.size(); ++g) {
      for (const std::size_t i : glued_[g].copies) all[i] = x[g] * weight(g, divided);
    }
    return all;
  }

 private:
  double weight(std::size_t g, bool divided) const {
    return divided ? 1 / static_cast<double>(glued_[g].copies.size()) : 1;
  }

  Vector collect(const Vector& all, bool divided) const {
    Vector x(glued_.size());
    for (std::size_t g = 0; g < x.size(); ++g) {
      for (const std::size_t i : glued_[g].copies) x[g] += all[i] * weight(g, divided);
    }
    return x;
  }

  const ConformalDisk& disk_;
  std::span<const GluedVertex> glued_;
  bool closed_ = false;
};

}  // namespace

std::vector<double> seamless_scales(const ConformalDisk& disk, std::span<const GluedVertex> glued) {
  const GluedSystem system(disk, glued);
  Vector x(glued.size());
  Vector residual = system.excess();
  Vector heading(glued.size());
  double before = infinity;
  for (std::size_t step = 0; step < 100 + 2 * glued.size(); ++step) {
    system.project(residual);
    if (std::all_of(residual.begin(), residual.end(), [](double r) { return std::abs(r) < angle_tolerance; }))
      break;
    const Vector guess = system.precondition(residual);
    const double now = inner(residual, guess);
    for (std::size_t g = 0; g < x.size(); ++g) heading[g] = guess[g] + now / before * heading[g];
    const Vector change = system.times(heading);
    const double length = now / inner(heading, change);
    if (!(length > 0) || !std::isfinite(length)) break;  // Rounding has taken over.
    for (std::size_t g = 0; g < x.size(); ++g) {
      x[g] += length * heading[g];
      residual[g] -= length * change[g];
    }
    before = now;
  }
  return system.spread(x, false);
}

}  // namespace seamline
