#include "cut/topology/cone_angles.h"

#include <numeric>

#include "geometry/dense.h"
#include "geometry/vec.h"

namespace seamline {
namespace {

std::vector<double> gradient(const AngleProblem& problem, const std::vector<double>& x) {
  std::vector<double> g(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) g[i] = std::inner_product(x.begin(), x.end(), &problem.hessian[i * x.size()], -problem.linear[i]);
  return g;
}

std::vector<double> feasible_start(AngleProblem& problem) {
  const std::size_t n = problem.linear.size();
  std::vector<double> x(n);
  if (!problem.sum) return x;
  std::vector<double>& bound = *problem.sum >= 0 ? problem.high : problem.low;
  const double share = *problem.sum / std::accumulate(bound.begin(), bound.end(), 0.0);
  for (std::size_t i = 0; i < n; ++i) {
    x[i] = share * bound[i];
    if (share > 1) bound[i] = x[i];
  }
  return x;
}

/// The step to the minimum over the `free` angles, and after it the multiplier of the sum.
std::vector<double> newton_step(const AngleProblem& problem, const std::vector<double>& g, const std::vector<std::size_t>& free) {
  const std::size_t m = free.size() + 1;
  const std::size_t n = g.size();
  const double link = problem.sum && !free.empty() ? problem.hessian[0] : 0;  // Of the Hessian's size, for the pivots' sake.
  std::vector<double> matrix(m * m, link);
  std::vector<double> right(m);
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (std::size_t j = 0; j < free.size(); ++j) matrix[i * m + j] = problem.hessian[free[i] * n + free[j]];
    right[i] = -g[free[i]];
  }
  matrix.back() = 0;
  std::vector<double> step = solve_dense(matrix, right);
  step.back() *= link;
  return step;
}

}  // namespace

AngleSolution solve_angles(AngleProblem problem) {
  // The primal active-set method: x is always feasible, so it may stop at any round.
  std::vector<double> x = feasible_start(problem);
  const std::size_t n = x.size();
  std::vector<std::size_t> free(n);
  std::iota(free.begin(), free.end(), 0);
  for (std::size_t round = 0; round < 4 * n; ++round) {
    const std::vector<double> step = newton_step(problem, gradient(problem, x), free);
    double reach = 1;
    auto blocker = free.end();
    for (auto i = free.begin(); i != free.end(); ++i) {
      const double move = step[i - free.begin()];
      const double room = (move > 0 ? problem.high[*i] : problem.low[*i]) - x[*i];
      if (std::abs(move) > 1e-12 && room / move < reach) {
        reach = std::max(room / move, 0.0);
        blocker = i;
      }
    }
    for (std::size_t i = 0; i < free.size(); ++i) x[free[i]] += reach * step[i];
    if (blocker != free.end()) {
      free.erase(blocker);
      continue;
    }
    const std::vector<double> g = gradient(problem, x);
    std::size_t freed = n;
    double strongest = 1e-12 * problem.hessian[0];
    for (std::size_t i = 0; i < n; ++i) {
      if (std::find(free.begin(), free.end(), i) != free.end()) continue;
      const double pull = (x[i] - problem.low[i] < problem.high[i] - x[i] ? -1 : 1) * (g[i] + step.back());
      if (pull > strongest) {
        strongest = pull;
        freed = i;
      }
    }
    if (freed == n) break;
    free.push_back(freed);
  }
  const std::vector<double> g = gradient(problem, x);
  double energy = 0;
  for (std::size_t i = 0; i < n; ++i) energy += x[i] * (g[i] - problem.linear[i]);
  return {std::move(x), energy};
}

}  // namespace seamline
