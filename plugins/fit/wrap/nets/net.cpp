#include "fit/wrap/nets/net.h"

namespace seamline::wrapping {
namespace {

/// The regularisation of the constraints. Less stalls the line search.
constexpr double regularisation = 1e-4;
/// Holds the rigid motions.
constexpr double net_damping = 1e-6;
constexpr int most_net_halvings = 12;
/// A net is at rest if no vertex moves by this many edges.
constexpr double at_rest = 0.01;
constexpr int projections = 5;
constexpr double projection_damping = 1e-9;

/// (d_a - d_c) . d_b for the unit vectors from `centre` to a, b and c.
void add_equal_angles(const GeodesicNet& net, Index centre, const Triangle& ends, double weight, double shift,
                      Rows& rows) {
  std::array<Vec3, 3> d;
  Vec3 lengths;
  for (int k = 0; k < 3; ++k) {
    d[k] = net.points[ends[k]] - net.points[centre];
    lengths[k] = norm(d[k]);
    d[k] = (1 / lengths[k]) * d[k];
  }
  const std::array<Vec3, 3> factors{d[1], d[0] - d[2], -1.0 * d[1]};
  Vec3 sum{};
  for (int k = 0; k < 3; ++k) {
    const Vec3 by = (1 / lengths[k]) * (factors[k] - dot(d[k], factors[k]) * d[k]);
    rows.slope(ends[k], by);
    sum += by;
  }
  rows.slope(centre, -1.0 * sum);
  rows.close(dot(factors[1], d[1]) + shift, weight);
}

/// Calls visit(vertex, neighbours) for all but the corners. On the border the middle one of three is inside.
template <class Visit>
void each_star(const GeodesicNet& net, const Visit& visit) {
  for (int j = 0; j < net.rows; ++j) {
    for (int i = 0; i < net.columns; ++i) {
      const std::array inside{i + 1 < net.columns, j + 1 < net.rows, i > 0, j > 0};
      const auto count = static_cast<std::size_t>(std::count(inside.begin(), inside.end(), true));
      if (count < 3) continue;
      std::array ring{net.at(i + 1, j), net.at(i, j + 1), net.at(i - 1, j), net.at(i, j - 1)};
      if (count == 3)
        std::rotate(ring.begin(),
                    ring.begin() + (std::find(inside.begin(), inside.end(), false) - inside.begin() + 1),
                    ring.end());
      visit(net.at(i, j), std::span<const Index>(ring.data(), count));
    }
  }
}

/// Adds the slopes of `sign` times the edge's squared length, and returns that.
double squared_edge(const GeodesicNet& net, Index a, Index b, double sign, Rows& rows) {
  const Vec3 edge = net.points[b] - net.points[a];
  rows.slope(a, -2 * sign * edge);
  rows.slope(b, 2 * sign * edge);
  return sign * dot(edge, edge);
}

}  // namespace

std::vector<Triangle> GeodesicNet::triangles() const {
  std::vector<Triangle> all;
  for (int j = 0; j + 1 < rows; ++j) {
    for (int i = 0; i + 1 < columns; ++i) {
      all.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      all.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return all;
}

void add_constraints(const GeodesicNet& net, double weight, std::span<const double> shifts, Rows& rows) {
  std::size_t count = 0;
  each_star(net, [&](Index v, std::span<const Index> ring) {
    for (std::size_t k = 0; k < (ring.size() == 4 ? 3U : 1U); ++k) {
      add_equal_angles(net, v, {ring[k], ring[k + 1], ring[(k + 2) % 4]}, weight,
                       shifts.empty() ? 0 : shifts[count++], rows);
    }
  });
}

void add_bending(const GeodesicNet& net, double weight, Rows& rows) {
  each_star(net, [&](Index v, std::span<const Index> ring) {
    if (ring.size() == 4)
      add_vector(net.points, {{{ring[0], 1}, {ring[1], 1}, {ring[2], 1}, {ring[3], 1}, {v, -4}}}, {}, weight,
                 rows);
    else
      add_vector(net.points, {{{ring[0], 2}, {ring[2], 2}, {v, -4}}}, {}, weight, rows);
  });
}

void add_isometry(const GeodesicNet& net, double weight, Rows& rows) {
  for (int j = 0; j < net.rows; ++j) {
    for (int i = 0; i < net.columns; ++i) {
      if (i > 0) rows.close(squared_edge(net, net.at(i - 1, j), net.at(i, j), 1, rows) - 1, weight);
      if (j > 0) rows.close(squared_edge(net, net.at(i, j - 1), net.at(i, j), 1, rows) - 1, weight);
    }
  }
}

void add_opposites(const GeodesicNet& net, double weight, Rows& rows) {
  for (int j = 0; j + 1 < net.rows; ++j) {
    for (int i = 0; i + 1 < net.columns; ++i) {
      const std::array quad{net.at(i, j), net.at(i + 1, j), net.at(i + 1, j + 1), net.at(i, j + 1)};
      for (int k = 0; k < 2; ++k) {
        const double first = squared_edge(net, quad[k], quad[k + 1], 1, rows);
        rows.close(first + squared_edge(net, quad[k + 2], quad[(k + 3) % 4], -1, rows), weight);
      }
    }
  }
}

void add_ties(const GeodesicNet& net, std::span<const Tie> ties, double weight, Rows& rows) {
  for (const auto& [v, shares, goal] : ties)
    add_vector(net.points, {{{v[0], shares[0]}, {v[1], shares[1]}, {v[2], shares[2]}}}, goal, weight, rows);
}

double violation(const GeodesicNet& net) {
  Rows rows;
  add_constraints(net, 1, {}, rows);
  double largest = 0;
  for (std::size_t row = 0; row < rows.size(); ++row)
    largest = std::max(largest, std::abs(rows[row].residual));
  return largest;
}

void NetSolver::optimize(GeodesicNet& net, std::span<const Tie> ties, const NetWeights& weights, int steps) {
  // With the multipliers m, the merit f + m c + c^2 / 2r is f + (c + r m)^2 / 2r but for a constant.
  Rows rows;
  const auto merit = [&](const GeodesicNet& at) {
    rows.clear();
    add_constraints(at, 1 / (2 * regularisation), shifts_, rows);
    shifts_.resize(rows.size());
    add_bending(at, weights.bending, rows);
    add_isometry(at, weights.isometry, rows);
    if (weights.opposites > 0) add_opposites(at, weights.opposites, rows);
    add_ties(at, ties, weights.fit, rows);
    return rows.energy();
  };
  const std::vector<Freedom> freedom(net.points.size(), {3, identity3, net_damping});
  for (int count = 0; count < steps; ++count) {
    const double before = merit(net);
    const std::vector<Vec3> step = solver_.step(rows, freedom);
    std::vector<double> changes(shifts_.size());
    for (std::size_t i = 0; i < changes.size(); ++i)
      changes[i] = rows[i].residual - shifts_[i] + rows.change(i, step);
    GeodesicNet trial = net;
    double share = 1;
    for (int halvings = 0;; ++halvings, share /= 2) {
      if (halvings == most_net_halvings) return;
      trial.points = moved(net.points, step, share);
      if (merit(trial) < before) break;
    }
    net = std::move(trial);
    for (std::size_t i = 0; i < changes.size(); ++i) shifts_[i] += share * changes[i];
    if (std::all_of(step.begin(), step.end(), [](const Vec3& s) { return norm(s) < at_rest; })) return;
  }
}

void NetSolver::enforce(GeodesicNet& net) {
  GaussNewton solver;
  std::vector<Freedom> freedom(net.points.size());
  double damping = projection_damping;
  for (int count = 0, tries = 0; count < projections && tries < 3 * projections; ++tries) {
    Rows rows;
    add_constraints(net, 1, {}, rows);
    for (Freedom& own : freedom) own.damping = damping;
    GeodesicNet trial{net.columns, net.rows, moved(net.points, solver.step(rows, freedom), 1)};
    const bool better = violation(trial) < violation(net);
    if (better) net = std::move(trial);
    count += better ? 1 : 0;
    damping = better ? std::max(damping / 10, projection_damping) : 100 * damping;
  }
}

}  // namespace seamline::wrapping
