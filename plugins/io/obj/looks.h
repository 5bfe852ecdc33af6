// A surface's materials, groups, colours and seams in the terms of OBJ and MTL.
#pragma once

#include <seamline/sdk.hpp>

#include "io/obj/obj_writer.h"

namespace seamline {

/// Without the statement that names the material library.
ObjExtras extras_of(const Surface& surface);

/// Each vertex has that of its first corner. Empty if the surface has none.
std::vector<Vec3> vertex_colours(const Surface& surface);

/// Adds a statement before each face whose label differs from the last. `names` is an array of the surface.
void add_changes(const char* keyword, std::span<const Index> labels, std::span<const std::uint8_t> names,
                 std::map<Index, std::string>& before_face);

struct NamedFile {
  std::string name;
  std::string bytes;
};

/// STEM.mtl, followed by its images STEM.1.png and so on. `more` has further lines for each material, or is
/// empty.
std::vector<NamedFile> material_files(const Surface& surface, const std::string& stem,
                                      const std::vector<std::string>& more = {});

}  // namespace seamline
