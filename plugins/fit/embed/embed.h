// A surface rebuilt in space from its layout, after Nicholas Sharp and Keenan Crane, "Variational Surface
// Cutting" (2018), Sec. 7.2. The manual's page on embedding lists the departures.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct EmbedOptions {
  double smoothing = 1;  ///< The weight of bending. Above 0.
  /// Is told the share that is done. Returns true to get the best result so far.
  std::function<bool(double)> stop = [](double) { return false; };
};

struct Embedding {
  std::vector<Vec3> positions;  ///< Unused vertices stay.
  std::size_t rounds = 0;       ///< Over all parts.
  bool settled = true;
};

/// `uv` is per corner, and `seam` marks both sides of each seam. Each part takes the size of its layout,
/// about its own centroid. Throws Refused if a part with area has none in the layout.
Embedding embed(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                const EmbedOptions& options = {});

}  // namespace seamline
