#pragma once

#include <span>
#include <string_view>

namespace seamline {

struct Unit {
  std::string_view name;
  double factor;
};

/// In millimetres.
std::span<const Unit> length_units();
/// In radians.
std::span<const Unit> angle_units();

}  // namespace seamline
