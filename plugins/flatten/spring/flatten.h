// Lays each piece of a surface flat by the spring-mass model.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Tells one piece from any other, and from itself once it is cut or reshaped.
using Fingerprint = std::array<Index, 2>;

struct SpringLayout {
  std::vector<Vec2> uv;
  std::vector<Fingerprint> fingerprints;  ///< Per face: of its piece.
  double energy = 0;
  std::size_t steps = 0;      ///< The most that any piece took.
  std::size_t unsettled = 0;  ///< Pieces that had not come to rest when their steps or the time ran out.
};

struct SpringOptions {
  /// From an earlier layout of this mesh, or empty. A piece that has not changed since stays as it is, and
  /// one that was only cut further starts from there.
  std::span<const Vec2> earlier_uv;
  std::span<const Fingerprint> earlier_fingerprints;
  /// Sources of 2D corners for the other pieces to start from, each asked only if those before it left a
  /// piece folded. The last resort is a circle.
  std::vector<std::function<std::vector<Vec2>()>> starts;
  std::function<bool()> should_stop;  ///< May be empty.
};

/// Each piece must be a disk, and may have holes. No face of the result is flipped.
SpringLayout flatten_by_springs(const Mesh& mesh, std::span<const std::uint8_t> seam,
                                const SpringOptions& options = {});

}  // namespace seamline
