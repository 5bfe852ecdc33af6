// The readers of the plain formats. Each takes a file's bytes, and throws Refused with "path:line: why" or
// "path: at byte N: why". None allocates what a header claims before it has seen that the file can hold it.
#pragma once

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Also reads the material libraries and images that the file names.
PolygonMesh parse_obj(std::string bytes, const std::string& path, bool verbatim = false);
/// Corners at the very same place share a vertex, numbered in the order of first use.
PolygonMesh parse_binary_stl(std::string_view bytes, const std::string& path);
PolygonMesh parse_text_stl(std::string bytes, const std::string& path);
PolygonMesh parse_ply(std::string bytes, const std::string& path, bool verbatim = false);
PolygonMesh parse_off(std::string bytes, const std::string& path, bool verbatim = false);

}  // namespace seamline
