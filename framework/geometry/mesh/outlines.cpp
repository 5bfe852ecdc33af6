#include <seamline/geometry/mesh/outlines.hpp>

namespace seamline {

std::vector<std::vector<Index>> outline_sides(std::span<const Index> twin,
                                              std::span<const std::uint8_t> cut) {
  const auto is_open = [&](Index side) { return twin[side] == none || (!cut.empty() && cut[side] != 0); };
  std::vector<std::vector<Index>> loops;
  std::vector<bool> seen(twin.size());
  for (Index first = 0; first < twin.size(); ++first) {
    if (seen[first] || !is_open(first)) continue;
    loops.emplace_back();
    for (Index side = first; !seen[side];) {
      seen[side] = true;
      loops.back().push_back(side);
      side = next_side(side);
      while (!is_open(side)) side = next_side(twin[side]);
    }
  }
  return loops;
}

}  // namespace seamline
