#include "fit/wrap/shell/waists.h"

namespace seamline::wrapping {
namespace {

constexpr double clearance_weight = 10;
/// Minus the cosine of the angle between two banks, from which they are across from each other.
constexpr double facing_cosine = 0.8;
/// A waist with less than this share of the least width is a pinch.
constexpr double pinched = 0.35;

/// The nearest point of a side on a line, as seen from a vertex.
struct Bank {
  Index side = none;
  double along = 0;
  Vec3 offset{};
  double distance = infinity;
};

Bank bank_of(const Shell& shell, Index v, Index side) {
  const Vec3 start = shell.positions[shell.from(side)] - shell.positions[v];
  const Vec3 edge = shell.positions[shell.to(side)] - shell.positions[shell.from(side)];
  const double along = edge != Vec3{} ? std::clamp(-dot(start, edge) / dot(edge, edge), 0.0, 1.0) : 0;
  return {side, along, start + along * edge, norm(start + along * edge)};
}

/// For the vertices near the lines of their patch: the nearest bank, and the nearest across from it, if any.
std::vector<std::array<Bank, 2>> find_banks(const Shell& shell, const Stars& stars, double width) {
  std::vector<std::array<Bank, 2>> banks(shell.positions.size());
  const auto offer = [&](Index v, Index side) {
    if (side == none || stars.degree[v] > 0) return;
    const Bank bank = bank_of(shell, v, side);
    if (bank.distance > width * shell.size[v]) return;
    const auto faces = [&](const Bank& other) {
      return dot(bank.offset, other.offset) < -facing_cosine * bank.distance * other.distance;
    };
    auto& [first, second] = banks[v];
    if (bank.distance < first.distance) {
      second = faces(first) ? first : faces(second) ? second : Bank{};
      first = bank;
    } else if (bank.distance < second.distance && faces(first)) {
      second = bank;
    }
  };
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] == none) continue;
    for (Index c = side; shell.line[previous_side(c)] == none; c = shell.twin[previous_side(c)])
      offer(shell.from(previous_side(c)), side);
  }
  for (Index v = 0; v < banks.size(); ++v) {
    for (const Index other : stars.ring(v)) offer(v, banks[other][0].side);
  }
  return banks;
}

bool can_move(const Shell& shell, const std::array<Bank, 2>& banks) {
  return banks[1].side != none &&
         (shell.line[banks[0].side] == free_seam || shell.line[banks[1].side] == free_seam);
}

}  // namespace

void add_clearance(const Shell& shell, const Stars& stars, double width, Rows& rows) {
  const std::vector<std::array<Bank, 2>> banks = find_banks(shell, stars, width);
  for (Index v = 0; v < banks.size(); ++v) {
    const auto& [a, b] = banks[v];
    if (!can_move(shell, banks[v])) continue;
    const double lack = width * shell.size[v] - norm(a.offset - b.offset);
    if (lack <= 0) continue;
    const Vec3 way = unit_or_zero(b.offset - a.offset);
    for (const auto& [bank, by] : {std::pair{a, way}, std::pair{b, -1.0 * way}}) {
      rows.slope(shell.from(bank.side), (1 - bank.along) * by);
      rows.slope(shell.to(bank.side), bank.along * by);
    }
    const double weight = clearance_weight * shell.size[v] * lack;
    rows.close(lack, weight, weight);
  }
}

std::vector<Cut> find_pinches(const Shell& shell, double width) {
  const Patches patches(shell);
  std::vector<Cut> cuts;
  std::vector<bool> taken(patches.count);
  const auto banks = find_banks(shell, Stars(shell), width);
  for (Index v = 0; v < banks.size(); ++v) {
    const auto& [a, b] = banks[v];
    if (!can_move(shell, banks[v]) || taken[patches.of[a.side / 3]] ||
        norm(a.offset - b.offset) >= pinched * width * shell.size[v])
      continue;
    const std::array ends{shell.from(b.side), shell.to(b.side)};
    if (std::ranges::count(ends, shell.from(a.side)) + std::ranges::count(ends, shell.to(a.side)) > 0)
      continue;  // A corner.
    taken[patches.of[a.side / 3]] = true;
    cuts.push_back({a.side / 3, shell.positions[shell.to(a.side)] - shell.positions[shell.from(a.side)]});
  }
  return cuts;
}

}  // namespace seamline::wrapping
