// Where faces meet without being joined.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// The places where a boundary lies along another edge, as prepare.mend leaves them where it has had to cut.
/// Each has all the sides that lie there, ascending.
std::vector<std::vector<Index>> find_meetings(const Mesh& mesh);

}  // namespace seamline
