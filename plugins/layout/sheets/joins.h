// Where flat pieces are to be joined.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Per side: 1 if it has a twin that lies elsewhere in the plane. A cut that has not opened needs no joint.
std::vector<std::uint8_t> sides_apart(const Mesh& mesh, std::span<const Vec2> uv,
                                      std::span<const Index> piece, std::span<const std::uint8_t> seam);

/// Per side: the one that follows it on its loop, or `none`.
std::vector<Index> next_on_loops(std::span<const std::vector<Index>> loops, std::size_t sides);

/// The places where a boundary lies along another edge, as prepare.mend leaves them where it has had to cut.
/// Each has all the sides that lie there, ascending.
std::vector<std::vector<Index>> find_meetings(const Mesh& mesh);

}  // namespace seamline
