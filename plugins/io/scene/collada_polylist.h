// COLLADA's primitives of every kind as a <polylist>, checked. Assimp would drop polygons with holes, take a
// fan for an outline, and read a negative index as 0.
#pragma once

#include <span>

#include "io/scene/collada_file.h"

namespace seamline {

/// An input of a primitive. Without a source it is left out.
struct Channel {
  Xml source;
  std::size_t offset = 0;
  std::size_t rows = 0;
};

struct Polylist {
  std::size_t faces = 0;  ///< Line segments count as faces.
  std::string sizes;
  std::string indices;
};

/// The channels are the positions, the texture coordinates and the colours.
Polylist polylist_of(const Xml& primitive, const std::array<Channel, 3>& channels,
                     std::span<const Vec3> positions);

}  // namespace seamline
