#include "prepare/shape/sweep.h"

#include <Eigen/SparseCholesky>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline::shape {
namespace {

/// For a shell that is the whole model, and the fewest for any.
constexpr double most_sources = 40, fewest_sources = 6;
/// A level is proposed if none has a better border until the area has grown by this factor.
constexpr double window = 1.25;
/// Of the shell. A larger region is the rest of one that the opposite sweep finds.
constexpr double largest_share = 0.6;
/// A border with a higher mean price runs through next to no valley.
constexpr double highest_mean_price = 0.97;
/// Two levels are the same if their areas differ by less than this share, and so do their places.
constexpr double alike = 0.15;

/// Each is the farthest from those before it, where a valley is a long way.
std::vector<Index> sources_of(const Cells& cells, std::size_t count) {
  Vec3 middle{};
  for (Index i = 0; i < cells.size(); ++i) middle += cells.area[i] / cells.total * cells.centre[i];
  const auto farthest = [&](const auto& distance) {
    Index best = 0;
    for (Index i = 0; i < cells.size(); ++i) best = distance(i) > distance(best) ? i : best;
    return best;
  };
  std::vector<Index> sources{farthest([&](Index i) { return norm(cells.centre[i] - middle); })};
  ShortestPaths paths(cells.size());
  while (sources.size() < std::min(count, cells.size())) {
    paths.add_source(sources.back());
    paths.spread([&](Index from) {
      for (const Cells::Link& link : cells.links(from)) {
        paths.step(from, link.to, link.gap * (link.cost > 0 ? link.length / link.cost : 1));
      }
    });
    sources.push_back(farthest([&](Index i) { return paths.distance(i); }));
  }
  return sources;
}

/// By Eigen, since a paper model needs CHOLMOD for nothing else, and loading it would take longer than this.
class Fields {
 public:
  explicit Fields(const Cells& cells) {
    constexpr double drain = 0.01;  // So little that the field reaches everywhere.
    const auto count = static_cast<int>(cells.size());
    std::vector<Eigen::Triplet<double>> entries;
    for (int i = 0; i < count; ++i) {
      entries.emplace_back(i, i, drain * cells.area[i] / cells.total);
      for (const Cells::Link& link : cells.links(i)) {
        const double conductance = std::clamp(link.cost / link.gap, tie, 1 / tie);
        entries.emplace_back(i, i, conductance);
        entries.emplace_back(i, link.to, -conductance);
      }
    }
    Eigen::SparseMatrix<double> matrix(count, count);
    matrix.setFromTriplets(entries.begin(), entries.end());
    factor_.compute(matrix);
  }

  /// The cells, from the highest value down. Should rounding spoil the factor, the order is merely useless.
  std::vector<Index> order_from(Index source) const {
    Eigen::VectorXd field = Eigen::VectorXd::Unit(factor_.rows(), source);
    if (factor_.info() == Eigen::Success) field = factor_.solve(field).eval();
    std::vector<std::pair<double, Index>> ranks(field.size());
    for (Index i = 0; i < ranks.size(); ++i) ranks[i] = {-field[i], i};
    if (field.allFinite()) std::sort(ranks.begin(), ranks.end());
    std::vector<Index> order;
    for (const auto& rank : ranks) order.push_back(rank.second);
    return order;
  }

 private:
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor_;
};

/// The cells that hang together with `last`, among those up to it in one sweep.
struct Level {
  std::size_t sweep = 0;
  Index last = 0;  ///< Its place in the order.
  double area = 0, length = 0, cost = 0;
  Vec3 moment{};

  /// The less, the better its border.
  double ratio() const { return cost * cost / (length * std::sqrt(area)); }

  void add(const Level& other) {
    area += other.area;
    length += other.length;
    cost += other.cost;
    moment += other.moment;
  }

  bool is_like(const Level& other) const {
    return std::abs(area - other.area) < alike * area &&
           norm(1 / area * moment - 1 / other.area * other.moment) < alike * std::sqrt(area);
  }
};

/// Adds the cells one by one, and gives the best levels of each set that grows.
std::vector<Level> best_levels(const Cells& cells, std::span<const Index> order, double least_area) {
  struct Growth {
    Level now;
    Level best;  ///< Within the window. It has no area if there is none.
  };
  std::vector<Level> found;
  std::vector<Growth> growths;
  std::vector<Index> growth_of(order.size(), none);  // For the root of each set.
  DisjointSets sets(order.size());
  const auto settle = [&](Growth& growth) {
    if (growth.best.area > 0) found.push_back(growth.best);
    growth.best = {};
  };
  for (Index step = 0; step < order.size(); ++step) {
    const Index cell = order[step];
    Level added{0, step, cells.area[cell], 0, 0, cells.area[cell] * cells.centre[cell]};
    Index main = none;
    for (const Cells::Link& link : cells.links(cell)) {
      const double sign = growth_of[link.to] == none ? 1 : -1;
      added.length += sign * link.length;
      added.cost += sign * link.cost;
      if (sign > 0) continue;
      Index other = growth_of[sets.find(link.to)];
      sets.join(cell, link.to);
      if (main == none || growths[other].now.area > growths[main].now.area) std::swap(main, other);
      if (other != none && other != main) {
        settle(growths[other]);
        growths[main].now.add(growths[other].now);
      }
      growth_of[sets.find(cell)] = main;
    }
    if (main == none) {
      main = static_cast<Index>(growths.size());
      growths.emplace_back();
    }
    growth_of[cell] = main;
    Growth& growth = growths[main];
    Level& now = growth.now;
    now.add(added);
    now.last = step;
    if (now.area > window * growth.best.area) settle(growth);
    if (now.area < least_area || now.area > largest_share * cells.total || !(now.cost > 0) ||
        now.cost > highest_mean_price * now.length)
      continue;
    if (growth.best.area == 0 || now.ratio() < growth.best.ratio()) growth.best = now;
  }
  for (Growth& growth : growths) settle(growth);
  return found;
}

}  // namespace

Sweeps::Sweeps(const Relief& relief, Index shell, double least_area)
    : relief_(relief), cells_(relief, shell) {
  const double share = cells_.total / relief.total_area;
  const std::vector<Index> sources =
      sources_of(cells_, std::lround(std::lerp(fewest_sources, most_sources, share)));
  const Fields fields(cells_);
  // Down from each source, and up towards it.
  orders_.resize(2 * sources.size());
  std::vector<std::vector<Level>> levels(orders_.size());
  parallel_for(sources.size(), [&](std::size_t i) {
    orders_[2 * i] = fields.order_from(sources[i]);
    orders_[2 * i + 1].assign(orders_[2 * i].rbegin(), orders_[2 * i].rend());
    for (const std::size_t sweep : {2 * i, 2 * i + 1}) {
      levels[sweep] = best_levels(cells_, orders_[sweep], least_area);
      for (Level& level : levels[sweep]) level.sweep = sweep;
    }
  });
  std::vector<Level> all;
  for (const std::vector<Level>& some : levels) all.insert(all.end(), some.begin(), some.end());
  std::stable_sort(all.begin(), all.end(),
                   [](const Level& a, const Level& b) { return a.ratio() < b.ratio(); });
  // A level is dropped beside any better one, dropped or not, so that only local minima stay.
  for (auto level = all.begin(); level != all.end(); ++level) {
    if (std::none_of(all.begin(), level, [&](const Level& better) { return better.is_like(*level); }))
      ends_.emplace_back(level->sweep, level->last);
  }
}

Region Sweeps::region(std::size_t i) const {
  const auto& [sweep, last] = ends_[i];
  std::vector<bool> open(cells_.size());
  for (Index step = 0; step < last; ++step) open[orders_[sweep][step]] = true;
  std::vector<Index> reached{orders_[sweep][last]}, faces;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const auto members = cells_.faces(reached[next]);
    faces.insert(faces.end(), members.begin(), members.end());
    for (const Cells::Link& link : cells_.links(reached[next])) {
      if (open[link.to]) reached.push_back(link.to);
      open[link.to] = false;
    }
  }
  return {relief_, std::move(faces)};
}

}  // namespace seamline::shape
