#include "layout/sheets/meetings.h"

#include <map>

namespace seamline {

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
