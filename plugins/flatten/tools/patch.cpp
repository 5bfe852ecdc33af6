#include "flatten/tools/patch.h"

#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/solve/lbfgs.hpp>

namespace seamline {
namespace {

using Points = std::vector<Vec2>;

/// The share of the energy that holds areas; the rest holds angles.
constexpr double area_weight = 0.1;
/// Against a face's energy of about 2: the cost of moving an outline by, and stretching it by, a whole edge.
constexpr double place_stiffness = 1e2;
constexpr double length_stiffness = 1e4;
constexpr int max_rounds = 40;
constexpr int steps_per_round = 60;
constexpr std::size_t remembered_steps = 8;

/// A positive stand-in for the determinant, which it approaches as epsilon falls.
double softened(double determinant, double epsilon) {
  const double root = std::sqrt(epsilon * epsilon + determinant * determinant);
  return determinant > 0 ? (determinant + root) / 2 : epsilon * epsilon / (2 * (root - determinant));
}

class Energy {
 public:
  explicit Energy(const TangledPatch& patch)
      : patch_(patch), start_(patch.points), compliance_(patch.free_count), bias_(patch.outline.size()) {
    std::vector<double> stiffness(patch.points.size());
    for (std::size_t f = 0; f < patch.triangles.size(); ++f) {
      gradients_.push_back(hat_gradients(f));
      for (int k = 0; k < 3; ++k)
        stiffness[patch.triangles[f][k]] += 2 * dot(gradients_[f][k], gradients_[f][k]);
    }
    for (const auto& [a, b] : patch.outline) {
      for (const Index v : {a, b})
        stiffness[v] += (place_stiffness + length_stiffness / 10) / squared_span(a, b);
    }
    for (std::size_t v = 0; v < patch.free_count; ++v) compliance_[v] = 1 / stiffness[v];
  }

  double least_determinant(const Points& x) const {
    double least = infinity;
    for (std::size_t f = 0; f < gradients_.size(); ++f)
      least = std::min(least, cross(jacobian(x, f)[0], jacobian(x, f)[1]));
    return least;
  }

  /// `gradient` gets an entry per free point.
  double evaluate(const Points& x, double epsilon, Points& gradient) const {
    gradient.assign(x.size(), {});
    double energy = 0;
    for (std::size_t f = 0; f < gradients_.size(); ++f) {
      const std::array<Vec2, 2> j = jacobian(x, f);
      const double determinant = cross(j[0], j[1]);
      const double chi = softened(determinant, epsilon);
      const double own = ((1 - area_weight) * (dot(j[0], j[0]) + dot(j[1], j[1])) +
                          area_weight * (1 + determinant * determinant)) /
                         chi;
      const double by_determinant = 2 * area_weight * determinant / chi -
                                    own / std::sqrt(epsilon * epsilon + determinant * determinant);
      const Vec2 by_first = (2 * (1 - area_weight) / chi) * j[0] - by_determinant * quarter_turn(j[1]);
      const Vec2 by_second = (2 * (1 - area_weight) / chi) * j[1] + by_determinant * quarter_turn(j[0]);
      for (int k = 0; k < 3; ++k)
        gradient[patch_.triangles[f][k]] += gradients_[f][k][0] * by_first + gradients_[f][k][1] * by_second;
      energy += own;
    }
    for (std::size_t e = 0; e < bias_.size(); ++e) {
      const auto [a, b] = patch_.outline[e];
      const double span = squared_span(a, b);
      const Vec2 edge = x[b] - x[a];
      const double strain = outline_strain(x, e) + bias_[e];
      energy += length_stiffness * strain * strain;
      for (const Index v : {a, b}) {
        const Vec2 moved = x[v] - start_[v];
        energy += place_stiffness * dot(moved, moved) / span;
        gradient[v] += (2 * place_stiffness / span) * moved +
                       ((v == a ? -2 : 2) * length_stiffness * strain / span) * edge;
      }
    }
    gradient.resize(patch_.free_count);
    return energy;
  }

  /// The step of the method of multipliers, by which the outline's lengths become exact.
  void tighten(const Points& x) {
    for (std::size_t e = 0; e < bias_.size(); ++e) bias_[e] += outline_strain(x, e);
  }

  double worst_strain(const Points& x) const {
    double worst = 0;
    for (std::size_t e = 0; e < bias_.size(); ++e) worst = std::max(worst, std::abs(outline_strain(x, e)));
    return worst;
  }

  /// Gives the outline's edges their lengths back, one after another and over again.
  void restore_lengths(Points& x) const {
    for (int sweep = 0; sweep < 200; ++sweep) {
      for (const auto& [a, b] : patch_.outline) {
        const Vec2 excess = (1 - std::sqrt(squared_span(a, b)) / norm(x[b] - x[a])) * (x[b] - x[a]);
        const double share = a >= patch_.free_count ? 0 : b >= patch_.free_count ? 1 : 0.5;
        x[a] += share * excess;
        x[b] += (share - 1) * excess;
      }
    }
  }

  /// The inverse of a rough diagonal of the Hessian, which makes the search blind to the sizes of faces.
  void precondition(std::span<double> direction) const {
    for (std::size_t i = 0; i < direction.size(); ++i) direction[i] *= compliance_[i / 2];
  }

 private:
  double squared_span(Index a, Index b) const { return dot(start_[b] - start_[a], start_[b] - start_[a]); }

  double outline_strain(const Points& x, std::size_t e) const {
    const auto [a, b] = patch_.outline[e];
    return (dot(x[b] - x[a], x[b] - x[a]) / squared_span(a, b) - 1) / 2;
  }

  /// On the face's shape on the surface, at the size that it has in the layout now.
  std::array<Vec2, 3> hat_gradients(std::size_t f) const {
    const Triangle& t = patch_.triangles[f];
    Vec3 l = patch_.lengths[f];
    l = norm(l) > 0 ? fattened(l, 1e-4 * norm(l)) : Vec3{1, 1, 1};
    l = (std::sqrt(squared_span(t[0], t[1]) + squared_span(t[1], t[2]) + squared_span(t[2], t[0])) /
         norm(l)) *
        l;
    const double along = (l[0] * l[0] + l[2] * l[2] - l[1] * l[1]) / (2 * l[0]);
    const double height = 2 * triangle_area(l) / l[0];
    const Vec2 second{1 / l[0], -along / (l[0] * height)};
    const Vec2 third{0, 1 / height};
    return {Vec2{} - second - third, second, third};
  }

  std::array<Vec2, 2> jacobian(const Points& x, std::size_t f) const {
    const Triangle& t = patch_.triangles[f];
    const Vec2 a = x[t[1]] - x[t[0]];
    const Vec2 b = x[t[2]] - x[t[0]];
    return {gradients_[f][1][0] * a, gradients_[f][1][1] * a + gradients_[f][2][1] * b};
  }

  const TangledPatch& patch_;
  Points start_;
  std::vector<std::array<Vec2, 3>> gradients_;
  std::vector<double> compliance_;
  std::vector<double> bias_;
};

/// L-BFGS with a backtracking search. Returns the share of the energy that is gone.
double minimise(const Energy& energy, double epsilon, Points& x) {
  Lbfgs lbfgs(remembered_steps, Lbfgs::Scale::fitted);
  Points gradient;
  const double first = energy.evaluate(x, epsilon, gradient);
  double value = first;
  for (int iteration = 0; iteration < steps_per_round; ++iteration) {
    Points way = gradient;
    lbfgs.make_step(coordinates_of(way), [&](std::span<double> forces) { energy.precondition(forces); });
    double slope = 0;
    for (std::size_t v = 0; v < way.size(); ++v) slope += dot(gradient[v], way[v]);

    Points trial = x;
    Points trial_gradient;
    double length = 2;
    double trial_value = infinity;
    while (!(trial_value <= value + 1e-4 * length * slope)) {
      if ((length /= 2) < 1e-18) return 1 - value / first;
      for (std::size_t v = 0; v < way.size(); ++v) trial[v] = x[v] + length * way[v];
      trial_value = energy.evaluate(trial, epsilon, trial_gradient);
    }
    const std::size_t unknowns = 2 * way.size();
    lbfgs.remember(coordinates_of(x).first(unknowns), coordinates_of(trial).first(unknowns),
                   coordinates_of(gradient), coordinates_of(trial_gradient));
    const bool stalled = value - trial_value < 1e-9 * value;
    x = std::move(trial);
    gradient = std::move(trial_gradient);
    value = trial_value;
    if (stalled) break;
  }
  return 1 - value / first;
}

bool any_folded(const TangledPatch& patch) {
  for (std::size_t f = 0; f < patch.triangles.size(); ++f) {
    const Triangle& t = patch.triangles[f];
    if (patch.counts[f] &&
        is_folded(patch.points[t[0]], patch.points[t[1]], patch.points[t[2]], patch.lengths[f]))
      return true;
  }
  return false;
}

}  // namespace

bool is_folded(const Vec2& a, const Vec2& b, const Vec2& c, const Vec3& lengths) {
  constexpr double thinnest = 1e-5;
  const double flat = orient(a, b, c) / 2;
  const double size = dot(b - a, b - a) + dot(c - b, c - b) + dot(a - c, a - c);
  return !(flat > 0) || flat * dot(lengths, lengths) < thinnest * triangle_area(lengths) * size;
}

bool unfold_patch(TangledPatch& patch) {
  Energy energy(patch);
  double epsilon = 0.2 * std::max(0.5, -energy.least_determinant(patch.points));
  for (int round = 0; round < max_rounds; ++round) {
    const double progress = minimise(energy, epsilon, patch.points);
    energy.tighten(patch.points);
    if (!any_folded(patch) && progress < 0.05 && energy.worst_strain(patch.points) < 1e-2) {
      const Points before = patch.points;
      energy.restore_lengths(patch.points);
      if (!any_folded(patch) && energy.worst_strain(patch.points) < 1e-4) return true;
      patch.points = before;
    }
    // The paper's rule, with at least half of the way taken each time.
    const double least = energy.least_determinant(patch.points);
    const double aim = std::min(0.5, 1 - progress) * softened(least, epsilon);
    epsilon = least < aim ? 2 * std::sqrt(aim * (aim - least)) : 1e-6;
  }
  return !any_folded(patch) && energy.worst_strain(patch.points) < 1e-4;
}

}  // namespace seamline
