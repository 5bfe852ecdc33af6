#pragma once

#include <cstddef>

#include <seamline/geometry/base/ties.hpp>

namespace seamline {

/// The same numbers with any compiler, which the standard library's distributions do not promise.
class Random {
 public:
  /// Each `stream` of a seed is a sequence of its own.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scrambled(scrambled(seed + 1) + stream)) {}

  /// Above 0 and below 1.
  double share() { return 0x1p-52 * (static_cast<double>(next() >> 12) + 0.5); }
  /// `count` is below 2^32.
  std::uint32_t below(std::size_t count) { return static_cast<std::uint32_t>((next() >> 32) * count >> 32); }

 private:
  std::uint64_t next() { return scrambled(state_ += 0x9E3779B97F4A7C15); }

  std::uint64_t state_;
};

}  // namespace seamline
