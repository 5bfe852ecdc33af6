#pragma once

#include <functional>

#include "io/atlas/model.h"

namespace seamline {

/// Gives `put` the text of an OBJ file, piece by piece. `library` names its MTL file, or is empty.
void write_wavefront(const Model& model, const std::string& library,
                     const std::function<void(std::string_view)>& put);

}  // namespace seamline
