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

/// STEM.mtl, followed by its images STEM.1.png and so on.
std::vector<NamedFile> material_files(const Surface& surface, const std::string& stem);

}  // namespace seamline
