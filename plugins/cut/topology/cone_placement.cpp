#include "cut/topology/cone_placement.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/solve/poisson.hpp>
#include "cut/topology/cone_angles.h"

namespace seamline {
namespace {

/// A sharper cone would squeeze its faces into needles.
constexpr double largest_defect = 1.75 * pi;
constexpr double smallest_defect = -1.75 * pi;
/// The mean angle that the faces at a cone may be opened to.
constexpr double widest_corner = 0.7 * pi;
/// An angle defect in radians. Less is no curvature.
constexpr double flat_defect = 1e-6;
/// Up to this many cones are chosen one by one and then moved. Among more, each matters little.
constexpr std::size_t few_cones = 16;

class Placer {
 public:
  Placer(const ConeProblem& problem, bool saddles)
      : problem_(problem),
        solver_(cotan_laplacian(problem.surface),
                problem.boundary.empty() ? std::vector<Index>{0} : problem.boundary),
        curvature_(angle_sums(problem.surface)),
        valence_(curvature_.size()) {
    angles_.areas = area_shares(problem.surface, problem.real_faces);
    for (double& angle : curvature_) angle = 2 * pi - angle;
    for (const Index v : problem.boundary) curvature_[v] = 0;
    for (const Triangle& t : problem.surface.triangles) {
      for (const Index v : t) ++valence_[v];
    }
    if (problem.boundary.empty())
      angles_.total =
          2 * pi * std::round(std::accumulate(curvature_.begin(), curvature_.end(), 0.0) / (2 * pi));
    saddles_ = saddles || angles_.total.value_or(1) <= 0;
    angles_.bare_scale = green(curvature_);
    for (double& u : angles_.bare_scale) u = -u;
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

  ConeSet optimise(std::vector<PlacedCone> cones) const { return angles_.optimise(std::move(cones)); }

  /// `set` and the best of a few candidates: the extremes of u and of the energy's gradient.
  std::optional<ConeSet> with_best(const ConeSet& set) const {
    std::vector<Index> candidates = extremes(set, set.scale, 1);
    for (const Index v : extremes(set, green(angles_.sensitivity(set.scale)), 1)) {
      if (std::count(candidates.begin(), candidates.end(), v) == 0) candidates.push_back(v);
    }
    std::vector<ConeSet> trials(candidates.size());
    parallel_for(trials.size(), [&](std::size_t i) { trials[i] = with(set, {&candidates[i], 1}); });
    if (trials.empty()) return {};
    return std::move(*std::min_element(trials.begin(), trials.end(), [](const ConeSet& a, const ConeSet& b) {
      return a.energy < (1 - tie) * b.energy;
    }));
  }

  /// `set` and up to `count` of the local extremes of u.
  std::optional<ConeSet> with_several(const ConeSet& set, std::size_t count) const {
    std::vector<Index> chosen = extremes(set, set.scale, (count + 1) / (saddles_ ? 2 : 1));
    chosen.resize(std::min(chosen.size(), count));
    return chosen.empty() ? std::nullopt : std::optional(with(set, chosen));
  }

  /// Whether the cones carry all curvature without passing their bounds.
  bool suffices(const ConeSet& set) const {
    Vec2 reach{};
    for (const PlacedCone& cone : set.cones) reach += {cone.low, cone.high};
    return reach[0] <= angles_.total.value_or(0) && angles_.total.value_or(0) <= reach[1];
  }

 private:
  /// Solves L x = source. On a closed surface, what the source sums to is taken off evenly.
  std::vector<double> green(std::vector<double> x) const {
    const double excess = angles_.total ? std::accumulate(x.begin(), x.end(), 0.0) : 0;
    for (std::size_t v = 0; v < x.size(); ++v) x[v] -= excess * angles_.areas[v];
    solver_.solve(x);
    return x;
  }

  ConeSet with(const ConeSet& set, std::span<const Index> vertices) const {
    std::vector<PlacedCone> cones = set.cones;
    cones.resize(cones.size() + vertices.size());
    parallel_for(vertices.size(), [&](std::size_t i) {
      const Index v = vertices[i];
      std::vector<double> unit(curvature_.size());
      unit[v] = 1;
      unit = green(std::move(unit));
      const double low =
          saddles_ ? std::clamp(2 * pi - widest_corner * valence_[v], smallest_defect, -0.1) : 0;
      cones[set.cones.size() + i] = {v, 0, low, largest_defect,
                                     std::make_shared<std::vector<float>>(unit.begin(), unit.end())};
    });
    return optimise(std::move(cones));
  }

  /// Up to `count` of the lowest local minima that are free, which call for positive defects; and, if
  /// saddles are allowed, as many maxima.
  std::vector<Index> extremes(const ConeSet& set, std::vector<double> field, std::size_t count) const {
    const auto [least, most] = std::minmax_element(field.begin(), field.end());
    const double range = *most - *least;
    for (std::size_t v = 0; v < field.size(); ++v) field[v] += range * tie_break(v);
    std::vector<bool> free = problem_.allowed;
    for (const PlacedCone& cone : set.cones) free[cone.vertex] = false;
    std::vector<Index> found;
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !saddles_) break;
      const auto lower = [&](Index a, Index b) {
        return std::pair(sign * field[a], a) < std::pair(sign * field[b], b);
      };
      std::vector<bool> lowest = free;
      for (Index side = 0; count > 1 && side < 3 * problem_.real_faces; ++side) {
        const Index v = tail(problem_.surface.triangles, side);
        const Index other = head(problem_.surface.triangles, side);
        if (free[other] && lower(other, v)) lowest[v] = false;
      }
      for (const Index v : found) lowest[v] = false;
      std::vector<Index> minima =
          parallel_select<Index>(field.size(), [&](std::size_t v) -> bool { return lowest[v]; });
      const auto end = minima.begin() + static_cast<std::ptrdiff_t>(std::min(count, minima.size()));
      std::partial_sort(minima.begin(), end, minima.end(), lower);
      found.insert(found.end(), minima.begin(), end);
    }
    return found;
  }

  const ConeProblem& problem_;
  DirichletSolver solver_;
  std::vector<double> curvature_;
  std::vector<int> valence_;
  AngleProblem angles_;
  bool saddles_ = false;
};

}  // namespace

std::size_t fewest_cones(std::size_t genus) {
  if (genus == 1) return 0;
  const double curvature = 4 * pi * (1 - static_cast<double>(genus));
  return static_cast<std::size_t>(std::ceil(curvature / (genus == 0 ? largest_defect : smallest_defect)));
}

std::vector<Cone> place_cones(const ConeProblem& problem, const ConeOptions& options) {
  if (std::count(problem.allowed.begin(), problem.allowed.end(), true) == 0) return {};
  const Placer placer(problem, options.saddles);
  if (auto cones = placer.exact(options.count)) return std::move(*cones);

  const std::size_t moves = options.count <= few_cones ? options.count : 0;
  const auto should_stop = [&](std::size_t step) {
    return options.should_stop &&
           options.should_stop(static_cast<double>(step) / static_cast<double>(options.count + moves));
  };
  ConeSet set = placer.optimise({});
  while (set.cones.size() < options.count && !(should_stop(set.cones.size()) && placer.suffices(set))) {
    const std::size_t have = set.cones.size();
    auto larger = have < few_cones ? placer.with_best(set)
                                   : placer.with_several(set, std::min(have / 4, options.count - have));
    if (!larger) break;
    set = std::move(*larger);
  }
  for (std::size_t move = 0; move < std::min(moves, set.cones.size()) && !should_stop(options.count + move);
       ++move) {
    auto moved = placer.with_best(placer.optimise({set.cones.begin() + 1, set.cones.end()}));
    if (moved && moved->energy < (1 - tie) * set.energy &&
        (placer.suffices(*moved) || !placer.suffices(set))) {
      set = std::move(*moved);
    } else {
      std::rotate(set.cones.begin(), set.cones.begin() + 1, set.cones.end());
    }
  }
  std::vector<Cone> cones;
  for (const PlacedCone& cone : set.cones)
    cones.push_back({cone.vertex, std::abs(cone.defect) > flat_defect ? cone.defect : 0});
  return cones;
}

}  // namespace seamline
