// Which way the threads of the cloth run on each piece.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

enum class Grain { length, x, y, z, free };

struct PieceGrain {
  Vec2 way{0, 1};         ///< A unit vector in the plane.
  bool directed = false;  ///< It follows an axis of the model, and points the same way.
};

/// Per piece: across its narrowest width, unless an axis of the model is asked for and has a clear direction
/// on it.
std::vector<PieceGrain> find_grain(const FlatPieces& flat, Grain grain);

}  // namespace seamline
