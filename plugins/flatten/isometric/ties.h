// Sides that must be as long as another side, or as on the surface: an augmented Lagrangian.
#pragma once

#include "flatten/isometric/link.h"
#include "flatten/isometric/membrane.h"

namespace seamline::isometric {

struct Tie {
  Edge side;
  Edge mate;      ///< `none` twice if the side keeps its own length.
  double length;  ///< On the surface.
};

class Ties {
 public:
  /// The mean error of the lengths that is aimed at.
  static constexpr double aim = 3e-4;

  Ties() = default;
  Ties(std::vector<Tie> ties, const Membrane& membrane);

  bool empty() const { return ties_.empty(); }

  void add_links(std::span<const Vec2> x, std::vector<Link>& links) const;
  /// A taut side resists turning. These links have only a stiffness.
  void add_tension(std::span<const Vec2> x, std::vector<Link>& links) const;
  /// See Energy::bending_forces().
  void add_bending(std::span<const Vec2> x, std::span<const Vec2> step, std::span<Vec2> forces) const;

  /// The mean relative error by length, or a tenth of the worst side's if that is more. A short side's
  /// is relative to the mean side.
  double error(std::span<const Vec2> x) const;
  /// Updates the multipliers, and then multiplies the stiffness by `factor`.
  void tighten(std::span<const Vec2> x, double factor);

 private:
  double stiffness(const Tie& tie) const;
  Link link(std::size_t i, std::span<const Vec2> x) const;

  std::vector<Tie> ties_;
  std::vector<double> tensions_;
  double firmness_ = 0;
  double mean_length_ = 0;
};

}  // namespace seamline::isometric
