// What stands behind Cholesky: a dense factor for a tiny system, and otherwise CHOLMOD's.
#pragma once

#include <seamline/types.hpp>

#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline {

namespace detail {

/// Cholesky says what these do.
class Factor {
 public:
  enum class System { whole, forward, backward };

  virtual ~Factor() = default;
  virtual void refactorize(const SymmetricMatrix& matrix) = 0;
  virtual void solve(System system, std::span<double> columns) const = 0;
  virtual std::span<const int> order() const = 0;
  virtual std::vector<double> last_block(std::size_t size) const = 0;
};

}  // namespace detail
using detail::Factor;

}  // namespace seamline

/// The entry point of libseamline_cholmod.so. The caller owns the result.
extern "C" SL_EXPORT seamline::Factor* seamline_factorize(const seamline::SymmetricMatrix& matrix,
                                                          std::span<const seamline::Index> last);
