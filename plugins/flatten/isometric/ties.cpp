#include "flatten/isometric/ties.h"

namespace seamline::isometric {
namespace {

/// Times the root of a piece's area. It leaves about a hundredth of the error that free sides have.
constexpr double first_firmness = 60;
/// Share of the mean side. Shorter ones are no stiffer.
constexpr double short_share = 0.1;

Vec2 along(const Edge& side, std::span<const Vec2> x) { return x[side[1]] - x[side[0]]; }

double surplus(const Tie& tie, std::span<const Vec2> x) {
  return norm(along(tie.side, x)) - (tie.mate[0] == none ? tie.length : norm(along(tie.mate, x)));
}

/// A side of a slack face may have shrunk to nothing.
double safe_length(const Vec2& v) { return std::max(norm(v), 1e-150); }
Vec2 unit(const Vec2& v) { return (1 / safe_length(v)) * v; }

}  // namespace

Ties::Ties(std::vector<Tie> ties, const Membrane& membrane)
    : ties_(std::move(ties)),
      tensions_(ties_.size()),
      firmness_(first_firmness * std::sqrt(membrane.area / static_cast<double>(membrane.pins.size()))) {
  for (const Tie& tie : ties_) mean_length_ += tie.length / static_cast<double>(ties_.size());
}

double Ties::stiffness(const Tie& tie) const {
  return firmness_ / std::max(tie.length, short_share * mean_length_);
}

Link Ties::link(std::size_t i, std::span<const Vec2> x) const {
  const Tie& tie = ties_[i];
  const bool paired = tie.mate[0] != none;
  const Edge& mate = paired ? tie.mate : tie.side;
  const Vec2 own = unit(along(tie.side, x));
  const Vec2 other = paired ? unit(along(mate, x)) : Vec2{};
  const double force = tensions_[i] + stiffness(tie) * surplus(tie, x);
  return {{tie.side[0], tie.side[1], mate[0], mate[1]},
          {-1.0 * own, own, other, -1.0 * other},
          force * force / (2 * stiffness(tie)),
          force,
          stiffness(tie)};
}

void Ties::add_links(std::span<const Vec2> x, std::vector<Link>& links) const {
  for (std::size_t i = 0; i < ties_.size(); ++i) links.push_back(link(i, x));
}

void Ties::add_tension(std::span<const Vec2> x, std::vector<Link>& links) const {
  for (std::size_t i = 0; i < ties_.size(); ++i) {
    const double tension = link(i, x).force;
    const Edge& side = tension > 0 ? ties_[i].side : ties_[i].mate;
    if (tension == 0 || side[0] == none) continue;
    const Vec2 across = quarter_turn(unit(along(side, x)));
    const double resistance = std::abs(tension) / ties_[i].length;
    links.push_back({{side[0], side[1], side[0], side[1]}, {-1.0 * across, across}, 0, 0, resistance});
  }
}

void Ties::add_bending(std::span<const Vec2> x, std::span<const Vec2> step, std::span<Vec2> forces) const {
  const auto growth = [&](const Edge& side) {
    if (side[0] == none) return 0.0;
    const double sideways = cross(unit(along(side, x)), along(side, step));
    return sideways * sideways / (2 * safe_length(along(side, x)));
  };
  for (std::size_t i = 0; i < ties_.size(); ++i) {
    const Link own = link(i, x);
    const double force = own.stiffness * (growth(ties_[i].mate) - growth(ties_[i].side));
    for (int k = 0; k < 4; ++k) forces[own.vertices[k]] += force * own.slopes[k];
  }
}

double Ties::error(std::span<const Vec2> x) const {
  double sum = 0;
  double length = 0;
  double worst = 0;
  for (const Tie& tie : ties_) {
    const double error = std::abs(surplus(tie, x));
    sum += error;
    length += tie.length;
    worst = std::max(worst, error / std::max(tie.length, mean_length_));
  }
  return ties_.empty() ? 0 : std::max(sum / length, worst / 10);
}

void Ties::tighten(std::span<const Vec2> x, double factor) {
  for (std::size_t i = 0; i < ties_.size(); ++i) tensions_[i] = link(i, x).force;
  firmness_ *= factor;
}

}  // namespace seamline::isometric
