// Finds the straight line through a point along which a developable surface keeps its normal.
#pragma once

#include "layout/finish/bent_piece.h"

namespace seamline {

struct Ruling {
  Vec2 from{};
  Vec2 to{};
  Vec3 normal{};  ///< Its mean, of any length.
  bool mountain = false;

  Vec2 at(double share) const { return from + share * (to - from); }
  Vec2 way() const { return (1 / norm(to - from)) * (to - from); }
};

/// Turns a line about `pivot`, from the unit vector `guess` on, until the normals in a strip around it show
/// no trend along it. The strip runs from border to border, so the noise of single faces cancels. There is no
/// result if the line is too short to tell, or if the surface bends along it too.
std::optional<Ruling> fit_ruling(const BentPiece& piece, const Vec2& pivot, const Vec2& guess);

}  // namespace seamline
