// A surface's materials, groups, colours and seams in the terms of OBJ and MTL.
#pragma once

#include <seamline/sdk.hpp>

#include "io/obj/obj_writer.h"

namespace seamline {

/// Without the statement that names the material library.
ObjExtras extras_of(const Surface& surface);

struct NamedFile {
  std::string name;
  std::string bytes;
};

/// The material library, followed by its images. `pattern` has one `*`. Empty if there are no materials.
std::vector<NamedFile> material_files(const Surface& surface, const std::string& pattern,
                                      const std::string& stem);

}  // namespace seamline
