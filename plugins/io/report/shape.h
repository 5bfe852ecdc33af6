// What the page shows of a surface. page/shape.js reads it.
#pragma once

#include <functional>
#include <map>
#include <seamline/surface.hpp>

#include "io/report/columns.h"
#include "layout/sheets/drawing.h"

namespace seamline {

struct PackedShape {
  std::string facts;  ///< A JSON object with the sizes, names and colours.
  std::map<std::string, Column> columns;
};

/// `layout` is flat. `cuts` are shown beside its faces. progress(share) is called between the steps, and may
/// throw.
PackedShape pack_shape(const Surface& layout, std::span<const Path> cuts,
                       const std::function<void(double)>& progress);

/// The lines around the tabs and allowances. None for bare pieces. Throws as drawing_of() does.
std::vector<Path> cuts_beside_faces(const Surface& layout);

}  // namespace seamline
