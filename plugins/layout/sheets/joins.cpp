#include "layout/sheets/joins.h"

#include <map>

#include "layout/sheets/tab_seeds.h"

namespace seamline {

std::vector<std::uint8_t> sides_apart(const Mesh& mesh, std::span<const Vec2> uv,
                                      std::span<const Index> piece, std::span<const std::uint8_t> seam) {
  std::vector<std::uint8_t> apart(uv.size());
  for (Index side = 0; side < apart.size(); ++side) {
    const Index other = mesh.twin[side];
    if (other == none || seam[side] == 0) continue;
    const double gap = std::max(norm(uv[side] - uv[next_side(other)]), norm(uv[other] - uv[next_side(side)]));
    apart[side] = piece[side / 3] != piece[other / 3] || gap > narrowest_cut ? 1 : 0;
  }
  return apart;
}

std::vector<Index> next_on_loops(std::span<const std::vector<Index>> loops, std::size_t sides) {
  std::vector<Index> next(sides, none);
  for (const std::vector<Index>& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) next[loop[i]] = loop[(i + 1) % loop.size()];
  }
  return next;
}

std::vector<std::vector<Index>> find_meetings(const Mesh& mesh) {
  const auto ends_of = [&](Index side) -> std::pair<Vec3, Vec3> {
    return std::minmax(mesh.corner(side), mesh.corner(next_side(side)));
  };
  std::map<std::pair<Vec3, Vec3>, std::size_t> numbers;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none) numbers.try_emplace(ends_of(side), numbers.size());
  }
  std::vector<std::vector<Index>> meetings(numbers.size());
  for (Index side = 0; side < mesh.twin.size() && !numbers.empty(); ++side) {
    if (const auto found = numbers.find(ends_of(side)); found != numbers.end())
      meetings[found->second].push_back(side);
  }
  std::erase_if(meetings, [](const std::vector<Index>& sides) { return sides.size() < 2; });
  return meetings;
}

}  // namespace seamline
