// The plain values and the exceptions of the C++ layer. Include <seamline/sdk.hpp> for all of it.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <stdexcept>

#include "plugin.h"

namespace seamline {

using Index = std::uint32_t;
using Vec2 = std::array<double, 2>;
using Vec3 = std::array<double, 3>;
using Triangle = std::array<Index, 3>;  ///< Counter-clockwise, seen from outside.
using Colour = std::array<double, 4>;   ///< Red, green and blue in sRGB, and opacity, each from 0 to 1.

inline constexpr Index none = SL_NONE;

enum class Stage : std::uint32_t {
  nothing = SL_STAGE_NONE,
  mesh = SL_STAGE_MESH,
  seamed = SL_STAGE_SEAMED,
  flat = SL_STAGE_FLAT,
  sheets = SL_STAGE_SHEETS,
  same = SL_STAGE_SAME,
};

/// Throw this when the user's input is at fault. Any other exception counts as the node's own failure.
class Refused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Unwinds a node whose result is no longer wanted. Let it pass.
class Cancelled {};

namespace detail {
/// Set once a node of this library has been called. The geometry library asks it for the sparse solver.
__attribute__((visibility("hidden"))) inline std::atomic<const sl_host*> running_host = nullptr;
}  // namespace detail

}  // namespace seamline
