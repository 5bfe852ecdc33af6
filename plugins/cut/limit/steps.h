// The rounds of cutting, on all pieces of a mesh. Each returns the sides of the mesh to cut.
#pragma once

#include <functional>

#include "cut/limit/relief_cut.h"

namespace seamline::cutting::limit {

/// A mesh with its seams so far.
struct Seamed {
  Mesh mesh;
  std::span<const std::uint8_t> seam;
  std::span<const std::uint8_t> locked;  ///< Per side, or empty.
  double unit = 1;                       ///< The root of its area.
};

/// Those for which wanted(number, chart) holds. The others are left empty.
std::vector<std::optional<Piece>> pieces_of(const Seamed& seamed,
                                            const std::function<bool(Index, const Chart&)>& wanted);

/// Of cut_of(number, piece), for the pieces that there are.
std::vector<Index> sides_of_all(const std::vector<std::optional<Piece>>& pieces,
                                const std::function<Cut(Index, const Piece&)>& cut_of);

/// Towards disks, which may have holes. None are left once there are no more.
std::vector<Index> cuts_to_disks(const Seamed& seamed);

/// With `once`, a piece gets at most one.
std::vector<Index> dividing_cuts(const Seamed& seamed, std::span<const Vec2> uv, const LayoutCheck& check,
                                 const Limits& limits, bool hollows, bool once);

/// The remedies that should just about meet the strain limit, each in another piece.
std::vector<ReliefCut> relief_cuts_for(const Seamed& seamed, const LayoutCheck& check, const Limits& limits,
                                       const std::function<bool(Index)>& is_banned);

/// The best darts, which together should gain `eagerness` times what the limits call for.
std::vector<Index> relieving_cuts(const Seamed& seamed, const LayoutCheck& check, const Limits& limits,
                                  double eagerness);

}  // namespace seamline::cutting::limit
