#include "cut/variational/flow.h"

#include <seamline/geometry/base/parallel.hpp>
#include "cut/variational/marching.h"
#include "cut/variational/outline.h"

namespace seamline::variational {
namespace {

/// How far the length term of the longest step blurs, and how far the distortion moves the cut at most, in
/// faces. The step is halved until all but the share `outliers` of the cut keep within half of that.
constexpr double longest_blur = 1.3;
constexpr double furthest_move = 1;
constexpr double outliers = 0.01;
constexpr int most_halvings = 20;
/// Distances are exact for this many faces and this many blurs from the cut.
constexpr double band_faces = 2;
constexpr double band_blurs = 3;

/// Regions that are solved for together.
constexpr Index batch = 4;
/// The steps over which convergence is judged.
constexpr std::size_t patience = 50;

double blur_of(const Domain& domain, int halvings) {
  return longest_blur * domain.spacing * std::sqrt(std::ldexp(1.0, -halvings));
}

double band_of(const Domain& domain, int halvings) {
  return band_faces * domain.spacing + band_blurs * blur_of(domain, halvings);
}

}  // namespace

Flow::Flow(const Domain& domain, Levels start, FlowOptions options)
    : domain_(domain),
      options_(std::move(options)),
      levels_(std::move(start)),
      cut_(domain, levels_),
      distortion_(domain, options_.energy, weights_for(domain, options_.energy), options_.only,
                  options_.tolerated),
      symmetrizer_(domain, options_.symmetry),
      pace_(pace_of(domain)) {
  if (symmetrizer_) {
    symmetrizer_.replicate(levels_);
    cut_ = Partition(domain_, levels_);
  }
  for (Index region = 0; region < levels_.count(); ++region)
    redistance(domain_, cut_, region, band_of(domain_, 0), Beside::replace, levels_[region]);
  for (Index region = 0; symmetrizer_ && region < levels_.count(); ++region)
    symmetrizer_.average(levels_[region]);
  survey();
}

void Flow::survey() {
  levels_.project();
  cut_ = Partition(domain_, levels_);
  // The band is for a step that is longer than the last, which the next may be.
  const double band = band_of(domain_, std::max(halvings_ - 1, 0));
  parallel_for(levels_.count() + 1, [&](std::size_t task) {
    if (task == 0) {
      response_ = distortion_.respond(cut_);
    } else {
      redistance(domain_, cut_, task - 1, band, Beside::keep, levels_[task - 1]);
    }
  });
}

/// How fast the distortion moves each point into its own region: the more distorted side shrinks.
std::vector<double> Flow::speeds() const {
  std::vector<double> speeds(cut_.points.size());
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    if (const Index across = cut_.points[i].across; across != none)
      speeds[i] =
          domain_.value_at(cut_.points[i].foot, pace_) * (response_.slope[i] - response_.slope[across]);
  }
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    const CutPoint& point = cut_.points[i];
    if (point.across == none) speeds[i] = (speeds[point.previous] + speeds[point.next]) / 2;
  }
  return speeds;
}

double Flow::choose_time(const std::vector<double>& speeds, double length_weight) {
  const auto time = [&] { return std::pow(blur_of(domain_, halvings_), 2) / length_weight; };
  const auto is_too_long = [&] {
    double excess = 0;
    for (std::size_t i = 0; i < speeds.size(); ++i) {
      const CutPoint& point = cut_.points[i];
      const bool far = time() * std::abs(speeds[i]) > furthest_move / 2 * domain_.sizes[point.foot.face];
      excess += dual_length(cut_, point) * ((far ? 1 : 0) - outliers);
    }
    return excess > 0;
  };
  halvings_ = std::max(halvings_ - 1, 0);
  while (halvings_ < most_halvings && is_too_long()) ++halvings_;
  return time();
}

double Flow::step(double length_weight, const std::function<void(Levels&)>& constrain) {
  std::vector<double> moves = speeds();
  const double time = choose_time(moves, length_weight);
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const double most = furthest_move * domain_.sizes[cut_.points[i].foot.face];
    moves[i] = std::clamp(time * moves[i], -most, most);
  }
  moves = distortion_.extend(cut_, moves);
  const Diffusion& diffusion =
      diffusions_.try_emplace(halvings_, domain_, time * length_weight, options_.prices, pace_).first->second;
  const Levels before = symmetrizer_ ? levels_ : Levels(0, 1);
  parallel_for((levels_.count() + batch - 1) / batch, [&](std::size_t task) {
    const Index begin = task * batch;
    const Index end = std::min(begin + batch, levels_.count());
    for (Index region = begin; region < end; ++region) {
      const std::span<double> values = levels_[region];
      for (std::size_t v = 0; v < values.size(); ++v)
        values[v] += cut_.region[v] == region ? moves[v] : -moves[v];
    }
    diffusion.apply(levels_.columns(begin, end));
    for (Index region = begin; symmetrizer_ && region < end; ++region)
      symmetrizer_.restrain(before[region], std::ldexp(1.0, -halvings_), levels_[region]);
  });
  if (constrain) constrain(levels_);
  survey();
  return time;
}

Outcome descend(Flow& flow, const Descent& descent, const std::function<void(Levels&)>& constrain) {
  const auto energy = [&] { return flow.response().energy + descent.length_weight * flow.priced_length(); };
  const auto length = [&] { return flow.cut().length(flow.domain()); };
  Outcome best{flow.levels(), flow.response().energy, length(), flow.response().energy, length()};
  std::vector<double> least{energy()};
  while (best.steps < descent.steps && !best.converged &&
         !descent.watch(static_cast<double>(best.steps) / static_cast<double>(descent.steps))) {
    flow.step(descent.length_weight, constrain);
    ++best.steps;
    if (energy() < least.back()) {
      best.levels = flow.levels();
      best.distortion = flow.response().energy;
      best.length = length();
    }
    least.push_back(std::min(least.back(), energy()));
    best.converged = flow.cut().points.empty() ||
                     (best.steps >= patience &&
                      least[best.steps - patience] - least.back() < descent.tolerance * least.back());
  }
  return best;
}

}  // namespace seamline::variational
