#pragma once

#include <seamline/geometry/vec.hpp>

namespace seamline {

inline Vec3 unit_or_zero(const Vec3& a) { return dot(a, a) > 0 ? (1 / norm(a)) * a : a; }

}  // namespace seamline
