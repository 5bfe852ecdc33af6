// Reading a scene in a process of its own, which may crash without harm.
#pragma once

#include <functional>

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Runs the program `worker` on the file. Calls `waiting` at least ten times a second, and ends the process
/// if that throws. Throws Refused if the file is at fault.
PolygonMesh read_in_process(const std::string& worker, const std::string& path,
                            const std::function<void()>& waiting, bool verbatim = false);

}  // namespace seamline
