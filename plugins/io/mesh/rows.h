// Indices, colours and texture coordinates, from the forms in which the plain formats give them.
#pragma once

#include "io/import/polygon_mesh.h"

namespace seamline {

/// What is wrong with an index that should count from 0.
inline std::string index_fault(double index, std::size_t vertices) {
  return fmt::format("the vertex index {} is out of range: there are {}, counted from 0", index, vertices);
}

/// Marks a channel that the file leaves out.
inline constexpr double unset = -1;
inline constexpr Colour no_colour{unset, unset, unset, unset};

/// Brings colours into 0 to 1 from `full`, or, if that is 0, from 255 where they are clearly beyond 1.
/// Unset channels become 1.
void normalise(std::span<Colour> colours, double full = 0);

/// Sets the corners' colours from normalised ones per vertex and per polygon. Either may be empty.
void spread_colours(PolygonMesh& mesh, std::span<const Colour> of_vertices,
                    std::span<const Colour> of_polygons);

void spread_uv(PolygonMesh& mesh, std::span<const Vec2> of_vertices);

}  // namespace seamline
