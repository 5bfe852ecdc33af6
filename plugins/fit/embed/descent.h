// Brings a shell to rest.
#pragma once

#include <functional>
#include <optional>

#include <seamline/geometry/solve/cholesky.hpp>
#include "fit/embed/shell.h"

namespace seamline {

/// Limited-memory BFGS in rounds of a few steps, each on a new factorization of the shell's stiffness.
class Descent {
 public:
  /// Valid while `shell` is.
  explicit Descent(const Shell& shell) : shell_(shell), x_(shell.start()) {}

  /// Returns the share of the energy that the round took away. It ends early once stop() says so.
  double round(double bending, const std::function<bool()>& stop);

  const std::vector<double>& positions() const { return x_; }

 private:
  const Shell& shell_;
  std::vector<double> x_;
  std::optional<Cholesky> factor_;
};

}  // namespace seamline
