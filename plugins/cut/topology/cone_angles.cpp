#include "cut/topology/cone_angles.h"

#include <numeric>

#include <seamline/geometry/solve/dense.hpp>
#include <seamline/geometry/vec.hpp>

namespace seamline {
namespace {

using Vector = std::vector<double>;

constexpr double power = 2;
constexpr int newton_steps = 8;

/// exp(2u) and exp(-2u) times the areas, each brought to a sum of 1.
struct Weights {
  Vector grown;
  Vector shrunk;
  double energy;

  Weights(const Vector& scale, const Vector& areas) : grown(scale.size()), shrunk(scale.size()) {
    const auto [least, most] = std::minmax_element(scale.begin(), scale.end());
    const double middle = (*least + *most) / 2;
    const double rate = std::min(power, 1000 / (*most - *least + 1));  // Lest it overflow.
    Vec2 sums{};
    for (std::size_t v = 0; v < scale.size(); ++v) {
      const double factor = std::exp(rate * (scale[v] - middle));
      sums += {grown[v] = areas[v] * factor, shrunk[v] = areas[v] / factor};
    }
    for (double& weight : grown) weight /= sums[0];
    for (double& weight : shrunk) weight /= sums[1];
    energy = (std::log(sums[0]) + std::log(sums[1])) * power / rate;
  }
};

struct Model {
  Vector gradient;
  Vector hessian;
};

Model quadratic_model(const std::vector<PlacedCone>& cones, const Weights& weights) {
  const std::size_t k = cones.size();
  const std::size_t n = weights.grown.size();
  Model model{Vector(k), Vector(k * k)};
  std::vector<Vec2> means(k);
  Vector weighted(n);
  for (std::size_t c = 0; c < k; ++c) {
    const std::vector<float>& g = *cones[c].green;
    for (std::size_t v = 0; v < n; ++v) {
      means[c] += {g[v] * weights.grown[v], g[v] * weights.shrunk[v]};
      weighted[v] = g[v] * (weights.grown[v] + weights.shrunk[v]);
    }
    model.gradient[c] = power * (means[c][0] - means[c][1]);
    for (std::size_t d = 0; d <= c; ++d) {
      const double moment =
          std::transform_reduce(weighted.begin(), weighted.end(), cones[d].green->begin(), 0.0);
      model.hessian[c * k + d] = model.hessian[d * k + c] =
          power * power * (moment - dot(means[c], means[d]));
    }
    model.hessian[c * k + c] += 1e-7;  // Where one small place holds all the weight, it is singular.
  }
  return model;
}

void meet_total(std::vector<PlacedCone>& cones, double total) {
  double missing = total;
  for (const PlacedCone& cone : cones) missing -= cone.defect;
  const auto room = [&](const PlacedCone& cone) {
    return (missing > 0 ? cone.high : cone.low) - cone.defect;
  };
  double all_room = 0;
  for (const PlacedCone& cone : cones) all_room += room(cone);
  const double share = std::abs(missing) < std::abs(all_room) ? missing / all_room : 1;
  for (PlacedCone& cone : cones)
    cone.defect += share * room(cone) + (missing - share * all_room) / static_cast<double>(cones.size());
}

/// The step to the model's minimum over the `free` cones, and after it the multiplier of the total.
Vector free_step(const Model& model, const Vector& slope, const std::vector<std::size_t>& free,
                 bool keeps_total) {
  const std::size_t m = free.size() + 1;
  Vector matrix(m * m, keeps_total ? 1 : 0);
  Vector right(m);
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (std::size_t j = 0; j < free.size(); ++j)
      matrix[i * m + j] = model.hessian[free[i] * slope.size() + free[j]];
    right[i] = -slope[free[i]];
  }
  matrix.back() = keeps_total && !free.empty() ? 0 : 1;
  return solve_dense(matrix, right);
}

/// The step to the model's minimum within the bounds, by the primal active-set method.
Vector bounded_step(const std::vector<PlacedCone>& cones, const Model& model, bool keeps_total) {
  const std::size_t k = cones.size();
  Vector step(k);
  const auto room = [&](std::size_t c, bool up) {
    return (up ? cones[c].high : cones[c].low) - cones[c].defect - step[c];
  };
  const auto slope = [&] {
    Vector now(k);
    for (std::size_t c = 0; c < k; ++c)
      now[c] = std::inner_product(step.begin(), step.end(), &model.hessian[c * k], model.gradient[c]);
    return now;
  };
  std::vector<std::size_t> free(k);
  std::iota(free.begin(), free.end(), 0);
  for (std::size_t round = 0; round < 3 * k; ++round) {
    const Vector move = free_step(model, slope(), free, keeps_total);
    double reach = 1;
    auto blocker = free.end();
    for (auto c = free.begin(); c != free.end(); ++c) {
      const double own = move[c - free.begin()];
      if (std::abs(own) < 1e-12 || room(*c, own > 0) / own >= reach) continue;
      reach = std::max(room(*c, own > 0) / own, 0.0);
      blocker = c;
    }
    for (std::size_t i = 0; i < free.size(); ++i) step[free[i]] += reach * move[i];
    if (blocker != free.end()) {
      free.erase(blocker);
      continue;
    }
    const Vector now = slope();
    Vector pulls(k);  // Away from the bound that each held cone is at.
    for (std::size_t c = 0; c < k; ++c)
      pulls[c] = (room(c, true) < -room(c, false) ? 1 : -1) * (now[c] + move.back());
    for (const std::size_t c : free) pulls[c] = 0;
    const auto strongest = std::max_element(pulls.begin(), pulls.end());
    if (*strongest < 1e-9) break;
    free.push_back(strongest - pulls.begin());
  }
  return step;
}

void add_green(Vector& scale, double amount, const PlacedCone& cone) {
  const std::vector<float>& green = *cone.green;
  for (std::size_t v = 0; v < scale.size(); ++v) scale[v] += amount * green[v];
}

}  // namespace

ConeSet AngleProblem::optimise(std::vector<PlacedCone> cones) const {
  if (total) meet_total(cones, *total);
  Vector scale = bare_scale;
  for (const PlacedCone& cone : cones) add_green(scale, cone.defect, cone);
  Weights weights(scale, areas);
  for (int round = 0; round < newton_steps && !cones.empty(); ++round) {
    const Model model = quadratic_model(cones, weights);
    const Vector step = bounded_step(cones, model, total.has_value());
    const double promise = -std::inner_product(step.begin(), step.end(), model.gradient.begin(), 0.0);
    if (!(promise > 2e-3 * weights.energy)) break;
    const double before = weights.energy;
    for (double length = 1; length > 1e-3; length /= 2) {
      Vector trial = scale;
      for (std::size_t c = 0; c < cones.size(); ++c) add_green(trial, length * step[c], cones[c]);
      Weights next(trial, areas);
      if (next.energy > weights.energy - 0.1 * length * promise) continue;
      for (std::size_t c = 0; c < cones.size(); ++c) cones[c].defect += length * step[c];
      scale = std::move(trial);
      weights = std::move(next);
      break;
    }
    if (weights.energy == before) break;  // No step helped, and the next round would try the same ones.
  }
  return {std::move(cones), std::move(scale), weights.energy};
}

Vector AngleProblem::sensitivity(const Vector& scale) const {
  Weights weights(scale, areas);
  for (std::size_t v = 0; v < scale.size(); ++v)
    weights.grown[v] = power * (weights.grown[v] - weights.shrunk[v]);
  return std::move(weights.grown);
}

}  // namespace seamline
