#pragma once

#include <seamline/types.hpp>
#include <string>
#include <vector>

namespace seamline {

struct LoadedMesh {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> source_faces;  ///< Per triangle: the number of its polygon in the file, from 1.
  std::vector<std::string> warnings;
};

/// Reads the vertices and polygons of Wavefront OBJ text from decode_text(). Throws Refused with
/// "path:line: what is wrong".
LoadedMesh parse_obj(std::string text, const std::string& path);

}  // namespace seamline
