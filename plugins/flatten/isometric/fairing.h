// What it costs that outlines turn, left or right: the total variation of their direction. It takes out
// wiggles, and has no force on a curve that bends one way.
#pragma once

#include "flatten/isometric/link.h"

namespace seamline::isometric {

struct Bend {
  Triangle vertices;  ///< Three in a row on an outline.
  double price;       ///< Energy per radian.
};

/// Its stiffness is the force over the angle, which never overshoots.
inline Link link_of(const Bend& bend, std::span<const Vec2> x) {
  constexpr double straight = 0.01;  // In radians. Below this, the price is quadratic.
  const auto [a, b, c] = bend.vertices;
  const Vec2 in = x[b] - x[a];
  const Vec2 out = x[c] - x[b];
  const Vec2 first = (1 / dot(in, in)) * quarter_turn(in);
  const Vec2 last = (1 / dot(out, out)) * quarter_turn(out);
  const double angle = turn(in, out);
  const double root = std::sqrt(angle * angle + straight * straight);
  return {{a, b, c, b},
          {first, -1.0 * (first + last), last, {}},
          bend.price * (root - straight),
          bend.price * angle / root,
          bend.price / root};
}

}  // namespace seamline::isometric
