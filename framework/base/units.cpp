#include <seamline/geometry/base/text.hpp>

#include <array>
#include <numbers>

namespace seamline {

std::span<const Unit> length_units() {
  static constexpr std::array<Unit, 7> units{
      {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"um", 1e-3}, {"in", 25.4}, {"ft", 304.8}, {"pt", 25.4 / 72}}};
  return units;
}

std::span<const Unit> angle_units() {
  static constexpr double degree = std::numbers::pi / 180;
  static constexpr std::array<Unit, 3> units{{{"deg", degree}, {"°", degree}, {"rad", 1}}};
  return units;
}

}  // namespace seamline
