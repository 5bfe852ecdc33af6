// What a reader keeps of its file beyond the standard arrays when it is told to be verbatim, and how a
// layout's corners lead back to the file's.
#pragma once

#include <seamline/surface.hpp>

namespace seamline::verbatim {

/// One row: the millimetres that 1 stands for when the model is written again.
inline constexpr Key<double> unit{"prepare.file.unit", On::nothing};

/// These three are absent where the triangles are the file's polygons. Per polygon: where its corners end,
/// its group and its material.
inline constexpr Key<std::array<Index, 3>> polygons{"prepare.file.polygons", On::nothing};
/// Per corner of a polygon.
inline constexpr Key<Index> vertices{"prepare.file.vertices", On::nothing};
/// Per triangle: its corners among those of the polygons.
inline constexpr Key<Triangle> corners{"prepare.file.corners", On::nothing};

inline constexpr Key<Vec3> normals{"prepare.file.normals", On::nothing};
/// Per corner of a polygon: its row in `normals`, or `none`.
inline constexpr Key<Index> normal_rows{"prepare.file.normal_rows", On::nothing};

/// An OBJ file's statements o, g and s, each followed by a 0, and the polygon that each stands before.
inline constexpr Key<std::uint8_t> statements{"prepare.file.statements", On::nothing};
inline constexpr Key<Index> statement_places{"prepare.file.statement_places", On::nothing};

/// Per material, followed by a 0: Material::mtl and Material::gltf.
inline constexpr Key<std::uint8_t> mtl{"prepare.file.mtl", On::nothing};
inline constexpr Key<std::uint8_t> gltf{"prepare.file.gltf", On::nothing};

/// From prepare.mend with keep-faces: the corner of its input, from 1. A later split leaves 0 at new points.
inline constexpr Key<Index> input_corner{"prepare.input_corner", On::corners, true};

}  // namespace seamline::verbatim
