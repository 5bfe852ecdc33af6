#include "prepare/shape/cells.h"

namespace seamline::shape {
namespace {

/// Above so many faces, cells grow to this share of the shell's area, which is still finer than a valley.
constexpr std::size_t most_single_faces = 24000;
constexpr double cell_share = 1.0 / 6000;

}  // namespace

Cells::Cells(const Relief& relief, Index shell) : total(relief.shell_area[shell]) {
  const std::vector<Index>& all = relief.shell_faces[shell];
  const double largest = all.size() > most_single_faces ? cell_share * total : 0;
  std::vector<Index> cell_of(relief.area.size(), none);
  std::vector<bool> seen(relief.area.size());
  for (const Index seed : all) {
    if (seen[seed]) continue;
    double sum = relief.area[seed];
    Vec3 moment{};
    const auto takes = [&](Index side) {
      const Index face = relief.across(side);
      if (sum + relief.area[face] >= largest) return false;
      sum += relief.area[face];
      moment += relief.area[face] * (relief.centre[face] - relief.centre[seed]);
      return true;
    };
    for (const Index face : flood(relief, seed, seen, takes)) {
      cell_of[face] = static_cast<Index>(size());
      members.push_back(face);
    }
    first_member.push_back(static_cast<Index>(members.size()));
    area.push_back(sum);
    centre.push_back(relief.centre[seed] + (sum > 0 ? 1 / sum : 0) * moment);
  }
  for (Index cell = 0; cell < size(); ++cell) {
    for (const Index face : faces(cell)) {
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        if (relief.across(side) == none || cell_of[relief.across(side)] == cell) continue;
        const Index to = cell_of[relief.across(side)];
        auto link = std::find_if(all_links.begin() + first_link[cell], all_links.end(),
                                 [&](const Link& known) { return known.to == to; });
        if (link == all_links.end())
          link = all_links.insert(link, {to, 0, 0, norm(centre[to] - centre[cell])});
        *link = {to, link->length + relief.length[side], link->cost + relief.cost(side),
                 std::max(link->gap, relief.gap[side])};
      }
    }
    first_link.push_back(static_cast<Index>(all_links.size()));
  }
}

}  // namespace seamline::shape
