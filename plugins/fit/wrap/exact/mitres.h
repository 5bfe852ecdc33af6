// The joints between developable sections, such as the mitres of an elbow or the rims of a reducer. They may
// bend gently, or on some sides not at all, so they are found by their angle defects.
#pragma once

#include <optional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

/// A sharp mitre is a crease that fades out at the sides of its pipe, where the sections would hang together.
std::vector<std::uint8_t> with_mitres_closed(const Mesh& mesh, std::vector<std::uint8_t> creases);

/// `seam` with a few smooth lines, each closed or from boundary to boundary, that pass all vertices with a
/// defect but the `tips`. Null if there are no such lines, or if they are only the rows of a round shape's
/// facets.
std::optional<std::vector<std::uint8_t>> with_mitres(const Mesh& mesh, std::vector<std::uint8_t> seam,
                                                     std::span<const Vec3> tips);

}  // namespace seamline::wrapping
