// The symmetric Dirichlet energy (Smith and Schaefer 2015) less its least value, with penalties for what else
// is asked of a layout. A face with the singular values s and t costs its area times f(s) + f(t), where
// f(s) = s^2 + 1 / s^2 - 2, and more outside the range that is wanted.
#pragma once

#include "flatten/isometric/contacts.h"
#include "flatten/isometric/fairing.h"
#include "flatten/isometric/membrane.h"
#include "flatten/isometric/ties.h"

namespace seamline::isometric {

/// What may happen to the flat piece, compared with the surface.
enum class Allow { both, stretch, compression };

struct Material {
  Allow allow = Allow::both;
  double max_strain = infinity;
};

/// A layout and the energy there.
struct State {
  std::vector<Vec2> points;
  double value = 0;
  std::vector<Vec2> gradient;
  std::vector<double> determinants;  ///< Per face.
};

class Energy {
 public:
  /// The strain of the forbidden kind that is aimed at.
  static constexpr double aim = 1e-3;

  /// `membrane` must outlive it.
  explicit Energy(const Membrane& membrane, const Material& material = {}, Ties ties = {},
                  std::vector<Contacts> contacts = {}, std::vector<Bend> bends = {});

  const Membrane& membrane() const { return membrane_; }
  const Ties& ties() const { return ties_; }

  /// Fills in the rest of `state` from its points. False if a face is flipped or an outline meets itself.
  bool evaluate(State& state) const;

  /// Factorizes a positive definite stand-in for the Hessian. False if rounding defeats that.
  [[nodiscard]] bool factorize(std::span<const Vec2> x);
  /// From forces to the displacements that balance them, in place.
  void solve(std::span<Vec2> forces) const;
  /// A straight step stretches whatever it turns. These forces take that back, to second order.
  std::vector<Vec2> bending_forces(std::span<const Vec2> x, std::span<const Vec2> step) const;

  /// The share of the area that is strained beyond the limit.
  double share_over_limit(std::span<const Vec2> x) const;
  /// Strain just above max-strain gets to cost so many times more, and strain far above it not.
  void harden(double hardness) { hardness_ = hardness; }

  /// The largest strain of the kind that is not allowed.
  double forbidden_strain(std::span<const Vec2> x) const;
  /// Updates the multipliers of the ties and of forbidden strain, and multiplies their stiffness by `factor`.
  void tighten(std::span<const Vec2> x, double factor);

 private:
  struct Modes;

  /// What f has beyond the symmetric Dirichlet energy, with two derivatives.
  Vec3 penalty(std::size_t face, double stretch) const;
  Modes modes(std::size_t face, std::span<const Vec2> x) const;
  double forbidden_strain(const Face& face, std::span<const Vec2> x) const;
  bool find_links(std::span<const Vec2> x, std::vector<Link>& links) const;
  void make_room(std::span<const Link> links);
  /// Adds the gradient of the flat area, times `factor`.
  void inflate(std::span<const Vec2> x, double factor, std::span<Vec2> sums) const;

  const Membrane& membrane_;
  Allow allow_;
  double max_strain_;
  double hardness_ = 0;
  double guarded_strain_ = infinity;  ///< A lower strain has no penalty, unless it is forbidden.
  double area_stiffness_ = 0;   ///< Holds the total area, which the wish would otherwise trade for strain.
  double bound_stiffness_;      ///< Against forbidden strain.
  std::vector<double> shifts_;  ///< Per face: its multiplier, as a strain.
  Ties ties_;
  std::vector<Contacts> contacts_;
  std::vector<Bend> bends_;

  std::optional<System<Block>> system_;
  std::vector<Vec2> swelling_;  ///< The area's term is dense. It takes this, squared, from the inverse.
};

inline double inner(std::span<const Vec2> a, std::span<const Vec2> b) {
  Vec2 sums{};
  for (std::size_t i = 0; i < a.size(); ++i) sums += Vec2{a[i][0] * b[i][0], a[i][1] * b[i][1]};
  return sums[0] + sums[1];
}

inline void add_multiple(std::span<Vec2> sums, double factor, std::span<const Vec2> terms) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += factor * terms[i];
}

}  // namespace seamline::isometric
