// Mends the few local faults that a linear flattener leaves: flipped faces, and notches in an outline whose
// sides cross for a short way. Both count as folded here.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct Untangled {
  std::vector<Vec2> uv;    ///< Empty if nothing was folded.
  std::size_t folded = 0;  ///< Before.
  std::size_t left = 0;
  std::size_t outline_vertices_moved = 0;
  double outline_shift = 0;  ///< The furthest that one of them went, over the root of its piece's area.
};

/// Around each group of folded faces it frees ever more rings of vertices: first with the outline fixed,
/// then with the outline held stiffly. A group that does not come out stays as it was. No time limit
/// ends this, since a folded layout is no result; `poll`, which may be empty, can throw.
Untangled untangle(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                   const std::function<void()>& poll);

}  // namespace seamline
