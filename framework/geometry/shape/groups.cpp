#include "geometry/shape/groups.h"

#include <seamline/geometry/shape/symmetry.hpp>

namespace seamline {
namespace {

constexpr std::size_t largest_group = 120;
/// Twice what rounding an axis to three digits does to a mirror.
constexpr double typing_slack = 4e-3;
/// Errors add up along a product, so a coarse match comes first. The finest tells apart 120 turns of one
/// axis.
constexpr std::array matching_gaps{0.3, 0.1, 0.025};
constexpr double rounding = 1e-9;

/// Element i > 0 is element `parent[i]` times generator `letter[i]`.
struct Products {
  std::vector<Matrix3> elements{identity3};
  std::vector<std::size_t> parent{0};
  std::vector<std::size_t> letter{0};
  std::vector<std::vector<std::size_t>> next;  ///< By element and generator.
};

/// Stops once there are too many.
Products multiply_out(std::span<const Matrix3> generators, double gap) {
  Products all;
  for (std::size_t i = 0; i < all.elements.size() && all.elements.size() <= largest_group; ++i) {
    all.next.emplace_back();
    for (std::size_t s = 0; s < generators.size(); ++s) {
      const Matrix3 product = times(all.elements[i], generators[s]);
      const auto same = std::find_if(all.elements.begin(), all.elements.end(),
                                     [&](const Matrix3& m) { return gap_between(m, product) < gap; });
      all.next[i].push_back(same - all.elements.begin());
      if (same != all.elements.end()) continue;
      all.elements.push_back(product);
      all.parent.push_back(i);
      all.letter.push_back(s);
    }
  }
  return all;
}

/// Replaces each g by the mean of (g h) h' over all h, which squares the error of the multiplication table.
void make_exact(Products& all) {
  const std::size_t size = all.elements.size();
  std::vector<std::size_t> product(size);
  for (int round = 0; round < 6; ++round) {
    const std::vector<Matrix3> old = all.elements;
    for (std::size_t g = 1; g < size; ++g) {
      Matrix3 mean{};
      for (std::size_t h = 0; h < size; ++h) {
        product[h] = h == 0 ? g : all.next[product[all.parent[h]]][all.letter[h]];
        const Matrix3 term = times(old[product[h]], transposed(old[h]));
        for (int i = 0; i < 3; ++i) mean[i] += (1.0 / static_cast<double>(size)) * term[i];
      }
      const Matrix3 cubed = times(times(mean, transposed(mean)), mean);  // A Newton step to orthogonality.
      for (int i = 0; i < 3; ++i) all.elements[g][i] = 1.5 * mean[i] - 0.5 * cubed[i];
    }
  }
}

bool is_group_near(const Products& all, std::span<const Matrix3> generators, double slack) {
  for (std::size_t s = 0; s < generators.size(); ++s) {
    const Matrix3& exact = all.elements[all.next[0][s]];
    if (!(gap_between(exact, generators[s]) <= slack && std::abs(trace(exact) - trace(generators[s])) < 1e-6))
      return false;
    for (std::size_t g = 0; g < all.elements.size(); ++g) {
      if (!(gap_between(times(all.elements[g], exact), all.elements[all.next[g][s]]) < rounding))
        return false;
    }
  }
  return true;
}

Vec3 given_direction(const Vec3& direction) {
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (!std::isnormal(length)) throw Refused("the direction of a mirror or an axis has no length");
  return (1 / length) * direction;
}

}  // namespace

double gap_between(const Matrix3& a, const Matrix3& b) {
  double sum = 0;
  for (int i = 0; i < 3; ++i) sum += dot(a[i] - b[i], a[i] - b[i]);
  return std::sqrt(sum / 2);
}

std::vector<Matrix3> close_group(std::span<const Matrix3> generators, double slack) {
  for (const double gap : matching_gaps) {
    Products all = multiply_out(generators, gap);
    if (all.elements.size() > largest_group) continue;
    if (!is_group_near(all, generators, slack)) make_exact(all);
    if (is_group_near(all, generators, slack)) return std::move(all.elements);
  }
  return {};
}

Motion mirror_in(const Vec3& normal, const Vec3& centre) {
  return {reflection_along(given_direction(normal)), centre};
}

Motion rotation_about(const Vec3& axis, int order, const Vec3& centre) {
  if (order < 1) throw Refused("the order of a rotation is at least 1, not " + std::to_string(order));
  return {turn_about(given_direction(axis), 2 * pi / order), centre};
}

std::vector<Motion> group_of(std::span<const Motion> generators) {
  if (generators.empty()) return {{identity3, {}}};
  const auto common = std::find_if(generators.begin(), generators.end(), [&](const Motion& own) {
    return std::all_of(generators.begin(), generators.end(), [&](const Motion& other) {
      return norm(other(own.centre) - own.centre) <= typing_slack * norm(own.centre - other.centre);
    });
  });
  if (common == generators.end()) return {};
  std::vector<Matrix3> matrices;
  for (const Motion& motion : generators) matrices.push_back(motion.rows);
  std::vector<Motion> group;
  for (const Matrix3& rows : close_group(matrices, typing_slack)) group.push_back({rows, common->centre});
  return group;
}

}  // namespace seamline
