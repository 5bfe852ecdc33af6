// COLLADA's primitives of every kind as polygons and line segments, checked.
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

/// A corner's row in each of the channels.
using CornerRows = std::array<Index, std::tuple_size_v<Channels>>;

/// A line segment counts as a polygon of two corners.
std::vector<std::vector<CornerRows>> polygons_of(const Xml& primitive, const Channels& channels,
                                                 std::span<const Vec3> positions);

}  // namespace seamline
