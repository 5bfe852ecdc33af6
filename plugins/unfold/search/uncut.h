// Parts that lie flat without a cut. They get no tabs, so they may fill the page's room.
#pragma once

#include "unfold/search/search.h"

namespace seamline {

/// The parts that need no cut, and fit into `room` but not into `room_between_tabs`. The faces of all others
/// have no piece.
Unfolding lay_uncut_parts(const Hinges& hinges, const Vec2& room, const Vec2& room_between_tabs);

/// search_net() for the faces that have no piece in `uncut`. The other arguments are those of Hinges. The
/// result has only the net and the seeds.
Improved search_beside(Unfolding uncut, const Mesh& mesh, std::span<const std::uint8_t> seam,
                       std::span<const Index> polygons, const SearchOptions& options);

}  // namespace seamline
