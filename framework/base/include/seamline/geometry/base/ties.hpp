// Symmetric models are full of ties. Left to rounding, they fall otherwise once the model is turned or
// scaled.
#pragma once

#include <cstdint>

namespace seamline {

/// Spreads each bit of `bits` over the whole result.
inline std::uint64_t scrambled(std::uint64_t bits) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 32) * golden;
  bits = (bits ^ bits >> 29) * golden;
  return bits ^ bits >> 32;
}

/// Values closer than this share are a tie. It is far above rounding, even in a model that lies a million
/// times its size from the origin, and far below what a result would show.
inline constexpr double tie = 1e-5;

/// A fixed number from 0 to `tie`, to add to what is compared, so that the items' numbers decide ties.
inline double tie_break(std::uint64_t item) {
  return tie * 0x1p-64 * static_cast<double>(scrambled(item + 1));
}

}  // namespace seamline
