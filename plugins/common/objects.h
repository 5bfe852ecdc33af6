// The tree of names that a modelling program shows, on its way from the readers to those who choose by name.
#pragma once

#include <seamline/surface.hpp>

namespace seamline {

/// A mesh is the data below an object. Its name often differs from the object's, and seldom matters.
enum class PartKind : Index { object, group, mesh, material };

namespace objects {
inline constexpr Key<Index> of_face{"prepare.object", On::faces};  ///< Its row in the others, or `none`.
inline constexpr Key<std::uint8_t> names{"prepare.object.names", On::nothing};
/// The parent, which is an earlier row or `none`, and the PartKind.
inline constexpr Key<std::array<Index, 2>> tree{"prepare.object.tree", On::nothing};
}  // namespace objects

}  // namespace seamline
