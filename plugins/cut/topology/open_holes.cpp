#include "cut/topology/open_holes.h"

#include "geometry/dense.h"
#include "geometry/poisson.h"

namespace seamline {
namespace {

/// A spread of scale that no material would notice.
constexpr double negligible_spread = 5e-4;
/// A hole that opens by less, in radians, is flat.
constexpr double least_gap = 1e-6;
/// Each hole that is weighed costs a solve. The others, with smaller gaps, stay closed.
constexpr std::size_t most_weighed = 48;

/// A seam is a cost too: one cut must halve the spread, or lessen it by a tenth of the scale.
double cost_of(double spread, std::size_t cuts) {
  return spread + static_cast<double>(cuts) * std::clamp(spread, negligible_spread, 0.1);
}

struct Hole {
  std::size_t loop;
  double gap;  ///< The angle by which it would open.
};

class HoleModel {
 public:
  HoleModel(const Chart& chart, const Intrinsic& surface, std::span<const std::size_t> holes)
      : chart_(chart),
        laplacian_(cotan_laplacian(surface)),
        rims_(all_rims(chart)),
        solver_(laplacian_, rims_) {
    const std::vector<double> angles = angle_sums(surface);
    std::vector<double> scale(angles.size());
    for (std::size_t v = 0; v < scale.size(); ++v) scale[v] = angles[v] - 2 * pi;
    solver_.solve(scale);
    std::vector<double> turning = laplacian_.times(scale);
    for (const Index v : rims_) turning[v] += pi - angles[v];
    for (const std::size_t loop : holes) holes_.push_back({loop, 2 * pi + sum_on(loop, turning)});
    std::erase_if(holes_, [](const Hole& hole) { return std::abs(hole.gap) < least_gap; });
    std::stable_sort(holes_.begin(), holes_.end(),
                     [](const Hole& a, const Hole& b) { return std::abs(a.gap) > std::abs(b.gap); });
    holes_.resize(std::min(holes_.size(), most_weighed));
    weigh(std::move(scale), vertex_areas(surface, surface.triangles.size()));
  }

  const std::vector<Hole>& holes() const { return holes_; }

  /// The standard deviation of the log scale factor.
  double spread(const std::vector<bool>& open) const {
    const std::size_t n = holes_.size();
    std::vector<double> matrix(n * n);
    std::vector<double> right(n);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j)
        matrix[i * n + j] = open[i] || open[j] ? (i == j ? 1 : 0) : flux_[i][j];
      right[i] = open[i] ? 0 : -holes_[i].gap;
    }
    std::vector<double> amounts = solve_dense(matrix, right);
    amounts.push_back(1);
    double variance = 0;
    for (std::size_t i = 0; i <= n; ++i) {
      for (std::size_t j = 0; j <= n; ++j) variance += amounts[i] * covariance_[i][j] * amounts[j];
    }
    return std::sqrt(std::max(variance, 0.0));
  }

 private:
  static std::vector<Index> all_rims(const Chart& chart) {
    std::vector<Index> rims;
    for (const Loop& loop : chart.loops) rims.insert(rims.end(), loop.vertices.begin(), loop.vertices.end());
    return rims;
  }

  double sum_on(std::size_t loop, std::span<const double> values) const {
    double sum = 0;
    for (const Index v : chart_.loops[loop].vertices) sum += values[v];
    return sum;
  }

  /// The scale factor is `all_open` plus some amount of each hole's harmonic measure.
  void weigh(std::vector<double> all_open, const std::vector<double>& areas) {
    std::vector<std::vector<double>> fields;
    for (const Hole& hole : holes_) {
      std::vector<double> values;
      for (std::size_t loop = 0; loop < chart_.loops.size(); ++loop)
        values.resize(values.size() + chart_.loops[loop].size(), loop == hole.loop ? 1 : 0);
      const std::vector<double> flux =
          laplacian_.times(fields.emplace_back(solver_.extend(laplacian_, values)));
      flux_.emplace_back();
      for (const Hole& other : holes_) flux_.back().push_back(sum_on(other.loop, flux));
    }
    fields.push_back(std::move(all_open));
    const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
    for (std::vector<double>& field : fields) {
      const double mean = std::inner_product(field.begin(), field.end(), areas.begin(), 0.0) / area;
      for (std::size_t v = 0; v < field.size(); ++v)
        field[v] = (field[v] - mean) * std::sqrt(areas[v] / area);
    }
    for (const std::vector<double>& a : fields) {
      covariance_.emplace_back();
      for (const std::vector<double>& b : fields)
        covariance_.back().push_back(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
    }
  }

  const Chart& chart_;
  SymmetricMatrix laplacian_;
  std::vector<Index> rims_;
  DirichletSolver solver_;
  std::vector<Hole> holes_;
  std::vector<std::vector<double>> flux_;
  std::vector<std::vector<double>> covariance_;
};

}  // namespace

std::vector<std::size_t> holes_to_open(const Chart& chart, const Intrinsic& surface,
                                       std::span<const std::size_t> holes) {
  if (holes.empty()) return {};
  const HoleModel model(chart, surface, holes);
  // Open the best hole again and again, then keep the best start of that sequence: among several alike
  // tubes, one cut alone gains little.
  std::vector<bool> open(model.holes().size());
  std::vector<std::size_t> sequence;
  double least_cost = model.spread(open);
  std::size_t best_count = 0;
  while (cost_of(0, sequence.size() + 1) < least_cost) {
    std::size_t best = open.size();
    double least = infinity;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (open[i] || model.holes()[i].gap <= 0) continue;
      open[i] = true;
      if (const double spread = model.spread(open); spread < least) {
        least = spread;
        best = i;
      }
      open[i] = false;
    }
    if (best == open.size()) break;
    open[best] = true;
    sequence.push_back(model.holes()[best].loop);
    if (const double cost = cost_of(least, sequence.size()); cost < least_cost) {
      least_cost = cost;
      best_count = sequence.size();
    }
  }
  sequence.resize(best_count);
  return sequence;
}

}  // namespace seamline
