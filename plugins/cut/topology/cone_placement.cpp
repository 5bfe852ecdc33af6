#include "cut/topology/cone_placement.h"

#include "base/parallel.h"
#include "cut/topology/cone_angles.h"
#include "geometry/poisson.h"

namespace seamline {
namespace {

/// A sharper cone is nearly a tube, along which the scale changes exponentially.
constexpr double largest_defect = 1.6 * pi;
constexpr double smallest_defect = -1.75 * pi;
/// The mean angle that the faces at a cone may be opened to.
constexpr double widest_corner = 0.7 * pi;
/// In radians. Less is no curvature.
constexpr double flat_defect = 1e-9;
/// Moving cones costs as much as placing them again, and gains little where there are many.
constexpr std::size_t most_moved = 32;

/// With Z = G M G, where G solves the Poisson problem and x' M x is the variance of x over the area, the
/// cones t on a surface of curvature K have the energy (t - K)' Z (t - K).
class Placer {
 public:
  Placer(const ConeProblem& problem, const ConeOptions& options)
      : problem_(problem),
        closed_(problem.boundary.empty()),
        solver_(cotan_laplacian(problem.surface), closed_ ? std::vector<Index>{0} : problem.boundary),
        areas_(vertex_areas(problem.surface, problem.real_faces)),
        curvature_(angle_sums(problem.surface)),
        valence_(areas_.size()) {
    const double area = std::accumulate(areas_.begin(), areas_.end(), 0.0);
    for (double& share : areas_) share /= area;
    for (double& angle : curvature_) angle = 2 * pi - angle;
    for (const Index v : problem.boundary) curvature_[v] = 0;
    for (const Triangle& t : problem.surface.triangles) {
      for (const Index v : t) ++valence_[v];
    }
    if (closed_) total_ = 2 * pi * std::round(std::accumulate(curvature_.begin(), curvature_.end(), 0.0) / (2 * pi));
    saddles_ = options.saddles || (closed_ && *total_ <= 0);
    pull_ = apply_z(curvature_);
    bare_energy_ = std::inner_product(pull_.begin(), pull_.end(), curvature_.begin(), 0.0);
  }

  /// The surface's own curved vertices, if there are few enough: then nothing is distorted.
  std::optional<std::vector<Cone>> exact(std::size_t count) const {
    std::vector<Cone> cones;
    for (Index v = 0; v < curvature_.size(); ++v) {
      if (std::abs(curvature_[v]) < flat_defect) continue;
      if (cones.size() == count || !problem_.allowed[v] || (curvature_[v] < 0 && !saddles_)) return {};
      cones.push_back({v, curvature_[v]});
    }
    return cones;
  }

  struct Set {
    std::vector<Index> vertices;
    std::vector<std::vector<double>> z;  ///< Row i has the entries up to the diagonal.
    AngleSolution best;
  };

  /// `set` and the best of a few candidates. Null if there are none.
  std::optional<Set> grown(const Set& set) const {
    const std::vector<Index> candidates = find_candidates(set);
    std::vector<Set> trials(candidates.size(), set);
    parallel_for(trials.size(), [&](std::size_t i) {
      std::vector<double> unit(areas_.size());
      unit[candidates[i]] = 1;
      const std::vector<double> column = apply_z(std::move(unit));
      Set& trial = trials[i];
      trial.vertices.push_back(candidates[i]);
      trial.z.emplace_back();
      for (const Index v : trial.vertices) trial.z.back().push_back(column[v]);
      optimise(trial);
    });
    if (trials.empty()) return {};
    return *std::min_element(trials.begin(), trials.end(), [](const Set& a, const Set& b) { return a.best.energy < b.best.energy; });
  }

  Set without_first(Set set) const {
    set.vertices.erase(set.vertices.begin());
    set.z.erase(set.z.begin());
    for (auto& row : set.z) row.erase(row.begin());
    optimise(set);
    return set;
  }

  /// The same cones, with the first one last.
  static Set rotated(const Set& set) {
    const std::size_t n = set.vertices.size();
    Set turned = set;
    for (std::size_t i = 0; i < n; ++i) {
      turned.vertices[i] = set.vertices[(i + 1) % n];
      turned.best.angles[i] = set.best.angles[(i + 1) % n];
      for (std::size_t j = 0; j <= i; ++j) turned.z[i][j] = entry(set, (i + 1) % n, (j + 1) % n);
    }
    return turned;
  }

  bool is_better(const Set& a, const Set& b) const { return a.best.energy < b.best.energy - 1e-9 * bare_energy_; }

  /// Whether the cones carry all curvature without passing their bounds.
  bool suffices(const Set& set) const {
    double reach = 0;
    for (const Index v : set.vertices) reach += total_.value_or(0) >= 0 ? largest_defect : -lowest(v);
    return reach >= std::abs(total_.value_or(0));
  }

 private:
  static double entry(const Set& set, std::size_t i, std::size_t j) { return set.z[std::max(i, j)][std::min(i, j)]; }

  double lowest(Index v) const { return saddles_ ? std::clamp(2 * pi - widest_corner * valence_[v], smallest_defect, -0.1) : 0; }

  /// G. On a closed surface, what the source sums to is spread evenly.
  std::vector<double> apply_g(std::vector<double> x) const {
    const double excess = closed_ ? std::accumulate(x.begin(), x.end(), 0.0) : 0;
    for (std::size_t v = 0; v < x.size(); ++v) x[v] -= excess * areas_[v];
    solver_.solve(x);
    return x;
  }

  double mean(const std::vector<double>& x) const { return std::inner_product(x.begin(), x.end(), areas_.begin(), 0.0); }

  std::vector<double> apply_gm(std::vector<double> x) const {
    const double before = mean(x);
    for (std::size_t v = 0; v < x.size(); ++v) x[v] = (x[v] - before) * areas_[v];
    solver_.solve(x);
    const double after = closed_ ? mean(x) : 0;
    for (double& value : x) value -= after;
    return x;
  }

  std::vector<double> apply_z(std::vector<double> x) const { return apply_gm(apply_g(std::move(x))); }

  void optimise(Set& set) const {
    AngleProblem problem;
    problem.sum = set.vertices.empty() ? std::nullopt : total_;
    for (std::size_t i = 0; i < set.vertices.size(); ++i) {
      for (std::size_t j = 0; j < set.vertices.size(); ++j) problem.hessian.push_back(entry(set, i, j));
      problem.linear.push_back(pull_[set.vertices[i]]);
      problem.low.push_back(lowest(set.vertices[i]));
      problem.high.push_back(largest_defect);
    }
    set.best = solve_angles(std::move(problem));
  }

  /// The extremes of u, and of the energy's gradient. A minimum calls for a positive defect.
  std::vector<Index> find_candidates(const Set& set) const {
    std::vector<double> source(curvature_.size());
    for (std::size_t v = 0; v < source.size(); ++v) source[v] = -curvature_[v];
    std::vector<bool> allowed = problem_.allowed;
    for (std::size_t i = 0; i < set.vertices.size(); ++i) {
      source[set.vertices[i]] += set.best.angles[i];
      allowed[set.vertices[i]] = false;
    }
    const std::vector<double> scale = apply_g(std::move(source));
    std::vector<Index> candidates;
    for (const std::vector<double>& field : {scale, apply_gm(scale)}) {
      for (const double sign : {1.0, -1.0}) {
        if (sign < 0 && !saddles_) continue;
        Index best = none;
        for (Index v = 0; v < field.size(); ++v) {
          if (allowed[v] && (best == none || sign * field[v] < sign * field[best])) best = v;
        }
        if (best != none && std::count(candidates.begin(), candidates.end(), best) == 0) candidates.push_back(best);
      }
    }
    return candidates;
  }

  const ConeProblem& problem_;
  bool closed_;
  DirichletSolver solver_;
  std::vector<double> areas_;  ///< They sum to 1.
  std::vector<double> curvature_;
  std::vector<int> valence_;
  std::optional<double> total_;
  bool saddles_ = false;
  std::vector<double> pull_;  ///< Z K
  double bare_energy_ = 0;
};

}  // namespace

std::size_t fewest_cones(std::size_t genus) {
  if (genus == 1) return 0;
  const double curvature = 4 * pi * (1 - static_cast<double>(genus));
  return static_cast<std::size_t>(std::ceil(curvature / (genus == 0 ? largest_defect : smallest_defect)));
}

std::vector<Cone> place_cones(const ConeProblem& problem, const ConeOptions& options) {
  if (std::count(problem.allowed.begin(), problem.allowed.end(), true) == 0) return {};
  const Placer placer(problem, options);
  if (auto cones = placer.exact(options.count)) return std::move(*cones);

  const std::size_t moves = options.count <= most_moved ? 2 * options.count : 0;
  const auto should_stop = [&](std::size_t step) {
    return options.should_stop && options.should_stop(static_cast<double>(step) / static_cast<double>(options.count + moves));
  };
  Placer::Set set;
  while (set.vertices.size() < options.count && !(should_stop(set.vertices.size()) && placer.suffices(set))) {
    auto larger = placer.grown(set);
    if (!larger) break;
    set = std::move(*larger);
  }
  for (std::size_t move = 0, unchanged = 0; move < moves && unchanged < set.vertices.size() && !should_stop(options.count + move); ++move) {
    auto moved = placer.grown(placer.without_first(set));
    const bool better = moved && placer.is_better(*moved, set);
    set = better ? std::move(*moved) : Placer::rotated(set);
    unchanged = better ? 0 : unchanged + 1;
  }
  std::vector<Cone> cones;
  for (std::size_t i = 0; i < set.vertices.size(); ++i) {
    if (std::abs(set.best.angles[i]) > flat_defect) cones.push_back({set.vertices[i], set.best.angles[i]});
  }
  return cones;
}

}  // namespace seamline
