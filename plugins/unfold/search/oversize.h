// Faces and flat polygons that are larger than the page.
#pragma once

#include <optional>
#include <seamline/surface.hpp>

#include "unfold/net/hinges.h"

namespace seamline {

/// Halves the longest side of each face that does not fit into `room`, until all do. Null if all fit as they
/// are.
std::optional<Remesh> split_to_fit(const Mesh& mesh, const Vec2& room);

/// Lets the flat polygons be cut that do not fit into `room`. Returns a face of each.
std::vector<Index> loosen_to_fit(Hinges& hinges, const Vec2& room);

}  // namespace seamline
