// The one dart or dividing cut that does most for its price against the places that are strained too much.
#pragma once

#include "cut/repair/check.h"
#include "cut/repair/cut.h"

namespace seamline::cutting::limit {

struct ReliefCut {
  std::vector<Index> sides;  ///< Of the mesh. Empty if there is none.
  Index vertex = none;       ///< Of the mesh: the dart's tip, or the middle of the cut.
  double gain = 0;           ///< The share of the piece's strain energy that it frees.
  double worth = 0;          ///< That, over its price.
};

/// It is judged on a plate that is stiffer where the layout is nearer to the limit. It makes no sliver, and
/// is_banned(vertex) does not hold for it. `tips` is from tips_of().
ReliefCut find_relief_cut(const Piece& piece, const LayoutCheck& check, const Limits& limits,
                          const std::vector<bool>& tips, const std::function<bool(Index)>& is_banned);

}  // namespace seamline::cutting::limit
