// COLLADA's primitives of every kind as a <polylist>, checked. Assimp would drop polygons with holes, take a
// fan for an outline, and read a negative index as 0.
#pragma once

#include <span>

#include "io/scene/collada/file.h"

namespace seamline {

/// An input of a primitive. Without a source it is left out.
struct Channel {
  Xml source;
  std::size_t offset = 0;
  std::size_t rows = 0;
};

/// The positions, the texture coordinates, the colours and the normals.
using Channels = std::array<Channel, 4>;

struct Polylist {
  std::size_t faces = 0;  ///< Line segments count as faces.
  std::string sizes;
  std::string indices;
};

Polylist polylist_of(const Xml& primitive, const Channels& channels, std::span<const Vec3> positions);

}  // namespace seamline
