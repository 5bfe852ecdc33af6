// What the built-in plugins' adapters share: from the SDK's values to those of the geometry library.
#pragma once

#include <fmt/core.h>

#include <seamline/sdk.hpp>

#include "base/words.h"
#include "geometry/mesh.h"

namespace seamline {

/// Valid while `surface` lives.
inline Mesh mesh_of(const Surface& surface) {
  return {surface.positions(), surface.triangles(), surface.get(arrays::twin),
          surface.get(arrays::source_vertex)};
}

/// The number in the user's file of the face that a triangle comes from.
inline Index face_number(const Surface& surface, Index face) {
  const auto numbers = surface.get(arrays::source_face);
  return numbers.empty() ? face + 1 : numbers[face];
}

/// A choice whose words stand in the order of an enumeration.
template <class Enum>
Enum chosen(const Context& context, const char* name, const char* words) {
  const std::vector<std::string> all = split(words);
  return static_cast<Enum>(std::find(all.begin(), all.end(), context.text(name)) - all.begin());
}

/// A mesh of many parts can give the same kind of warning thousands of times.
inline void warn_of(const Context& context, const std::vector<std::string>& warnings) {
  constexpr std::size_t most = 10;
  for (std::size_t i = 0; i < std::min(warnings.size(), most); ++i) context.warn(warnings[i]);
  if (warnings.size() > most) context.warn(fmt::format("and {} more of this kind", warnings.size() - most));
}

}  // namespace seamline
