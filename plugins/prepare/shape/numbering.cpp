#include "prepare/shape/numbering.h"

#include <tuple>

#include <seamline/geometry/base/ties.hpp>

namespace seamline::shape {
namespace {

struct Part {
  Index shell = 0;
  Index steps = none;  ///< From the trunk.
  double area = 0, border = 0;
  Vec3 moment{};
  std::vector<Index> neighbours;
};

std::vector<Part> parts_of(const Relief& relief, std::span<const Index> parts) {
  std::vector<Part> all(1 + *std::max_element(parts.begin(), parts.end()));
  for (Index face = 0; face < parts.size(); ++face) {
    Part& part = all[parts[face]];
    part.shell = relief.shell[face];
    part.area += relief.area[face];
    part.moment += relief.area[face] * relief.centre[face];
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (relief.across(side) == none || parts[relief.across(side)] == parts[face]) continue;
      part.border += relief.length[side];
      part.neighbours.push_back(parts[relief.across(side)]);
    }
  }
  return all;
}

void count_steps(std::vector<Part>& all, Index trunk) {
  all[trunk].steps = 0;
  std::vector<Index> queue{trunk};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Index next : all[queue[i]].neighbours) {
      if (all[next].steps != none) continue;
      all[next].steps = all[queue[i]].steps + 1;
      queue.push_back(next);
    }
  }
}

}  // namespace

std::vector<Index> numbered(const Relief& relief, std::span<const Index> parts) {
  std::vector<Part> all = parts_of(relief, parts);
  // Twins are told apart by their place, and not by rounding.
  const double size = relief.total_area > 0 ? std::sqrt(relief.total_area) : 1;
  const auto rounded = [&](double length) { return std::round(length / (tie * size)); };
  const auto by_size = [&](const Part& p) {
    const Vec3 at = p.area > 0 ? 1 / p.area * p.moment : Vec3{};
    return std::tuple(-rounded(std::sqrt(p.area)), rounded(at[0]), rounded(at[1]), rounded(at[2]));
  };
  std::vector<Index> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  const auto sort_by = [&](const auto& key) {
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return key(all[a]) < key(all[b]); });
  };
  sort_by([&](const Part& p) {
    return std::tuple(-rounded(std::sqrt(relief.shell_area[p.shell])), -rounded(p.border), by_size(p));
  });
  std::vector<Index> shell_rank(relief.shell_area.size());
  for (Index rank = 0; rank < order.size(); ++rank) {
    if (all[order[rank]].steps != none) continue;
    shell_rank[all[order[rank]].shell] = rank;
    count_steps(all, order[rank]);
  }
  sort_by([&](const Part& p) { return std::tuple(shell_rank[p.shell], p.steps, by_size(p)); });
  std::vector<Index> number(all.size()), result;
  for (Index rank = 0; rank < order.size(); ++rank) number[order[rank]] = rank;
  for (const Index part : parts) result.push_back(number[part]);
  return result;
}

}  // namespace seamline::shape
