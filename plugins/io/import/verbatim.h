// The text of its file that a reader keeps when it is told to be verbatim, for the writer of the same format.
#pragma once

#include <seamline/surface.hpp>

namespace seamline::verbatim {

/// An OBJ file's statements o, g and s, each followed by a 0, and the polygon that each stands before.
inline constexpr Key<std::uint8_t> statements{"prepare.file.statements", On::nothing};
inline constexpr Key<Index> statement_places{"prepare.file.statement_places", On::nothing};

/// Per material, followed by a 0: Material::mtl and Material::gltf.
inline constexpr Key<std::uint8_t> mtl{"prepare.file.mtl", On::nothing};
inline constexpr Key<std::uint8_t> gltf{"prepare.file.gltf", On::nothing};

}  // namespace seamline::verbatim
