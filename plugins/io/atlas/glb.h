#pragma once

#include <functional>

#include "io/atlas/model.h"

namespace seamline {

/// Gives `put` the bytes of a GLB file, and returns warnings. The new coordinates are TEXCOORD_0, and the old
/// ones, which the images use, TEXCOORD_1. `poll` is called now and then, and may throw.
std::vector<std::string> write_glb(const Model& model, const std::function<void(std::string_view)>& put,
                                   const std::function<void()>& poll);

}  // namespace seamline
