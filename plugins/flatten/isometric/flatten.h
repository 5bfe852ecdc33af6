// Lays each piece of a surface flat with the least symmetric Dirichlet energy.
#pragma once

#include "flatten/isometric/relax.h"

namespace seamline::isometric {

enum class Seams { free, equal };
enum class Boundary { free, keep };
enum class Overlap { forbid, allow };

/// Two hashes: of a piece, and of all that its layout depends on.
using Fingerprint = std::array<Index, 4>;

struct Options {
  Seams seams = Seams::free;
  Boundary boundary = Boundary::free;
  Overlap overlap = Overlap::forbid;
  Material material;
  Effort effort;
  double fairing = 0;  ///< How hard the wiggles of seams are pulled straight.
  /// From an earlier layout of this surface, or empty. A piece that has not changed since stays as it is, and
  /// one that was only cut further may start from there.
  std::span<const Vec2> earlier_uv;
  std::span<const Fingerprint> earlier_fingerprints;
};

/// The worst case of some error, and a face of the piece that has it.
struct Shortfall {
  double share = 0;
  Index face = none;
};

struct Flattening {
  std::vector<Vec2> uv;
  std::vector<Fingerprint> fingerprints;  ///< Per face.
  std::size_t steps = 0;                  ///< These two are summed over the pieces.
  std::size_t factorizations = 0;
  std::size_t kept = 0;            ///< Pieces that stayed as they were.
  std::size_t unsettled = 0;       ///< Pieces whose steps or time ran out.
  std::vector<Index> overlapping;  ///< A face of each piece that overlaps itself although that is forbidden.
  Shortfall length_error;          ///< As Ties::error() has it.
  Shortfall forbidden_strain;
};

/// Each piece must be a disk, and may have holes. No face of the result is flipped.
Flattening flatten(const Mesh& mesh, std::span<const std::uint8_t> seam, const Options& options = {});

}  // namespace seamline::isometric
