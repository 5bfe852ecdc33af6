// Vertices that a parameter names by their numbers in the user's file.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// Per vertex: the values of the pairs in parameter `name`, and `otherwise` at the others.
std::vector<double> values_at_vertices(const Surface& surface, const Context& context, const char* name,
                                       double otherwise);

/// The index of the vertex with this number in the user's file. Refuses if no face has it.
Index vertex_numbered(const Surface& surface, std::int64_t number, const char* parameter);

}  // namespace seamline
