#include "cut/repair/strip.h"

namespace seamline {
namespace {

/// The right and the left end of a side, in the plane.
using Gate = std::array<Vec2, 2>;

/// The sides of the unfolded strip, between gates without width for its start and its end.
std::vector<Gate> unfold(const Mesh& mesh, const Strip& strip) {
  Gate gate{Vec2{0, 0}, Vec2{mesh.length(strip[0]), 0}};
  const Vec2 start = mesh.apex(strip[0], gate[0], gate[1]);
  std::vector<Gate> gates{{start, start}};
  for (std::size_t i = 0; i < strip.size(); ++i) {
    gates.push_back(gate);
    const Index entry = mesh.twin[strip[i]];
    const Vec2 apex = mesh.apex(entry, gate[1], gate[0]);
    if (i + 1 == strip.size()) {
      gates.push_back({apex, apex});
    } else {
      gate[strip[i + 1] == next_side(entry) ? 1 : 0] = apex;
    }
  }
  return gates;
}

/// The gate and its end at which the path from `apex` bends next, or else the last gate.
std::pair<std::size_t, int> next_bend(const std::vector<Gate>& gates, std::size_t first, const Vec2& apex) {
  std::array<std::size_t, 2> narrowest{first, first};
  for (std::size_t i = first + 1; i < gates.size(); ++i) {
    for (const int end : {0, 1}) {
      const auto is_inward_of = [&](int other) {
        return (end == 0 ? 1 : -1) * orient(apex, gates[narrowest[other]][other], gates[i][end]) > 0;
      };
      if (!is_inward_of(end)) continue;
      if (is_inward_of(1 - end)) return {narrowest[1 - end], 1 - end};
      narrowest[end] = i;
    }
  }
  return {gates.size() - 1, 0};
}

}  // namespace

TautPath pull_taut(const Mesh& mesh, const Strip& strip, double clearance) {
  std::vector<Gate> gates = unfold(mesh, strip);
  for (Gate& gate : gates) {
    const Vec2 margin = clearance * (gate[1] - gate[0]);
    gate = {gate[0] + margin, gate[1] - margin};
  }
  TautPath path;
  Vec2 apex = gates[0][0];
  for (std::size_t first = 1; first <= strip.size();) {
    const auto [last, end] = next_bend(gates, first, apex);
    const Vec2 bend = gates[last][end];
    for (; first <= std::min(last, strip.size()); ++first) {
      const double right = std::abs(orient(apex, bend, gates[first][0]));
      const double both = right + std::abs(orient(apex, bend, gates[first][1]));
      path.shares.push_back(clearance + (1 - 2 * clearance) * (both > 0 ? right / both : 0.5));
    }
    if (last <= strip.size()) path.bends.push_back((end == 0 ? tail : head)(mesh.triangles, strip[last - 1]));
    apex = bend;
  }
  path.bends.erase(std::unique(path.bends.begin(), path.bends.end()), path.bends.end());
  return path;
}

}  // namespace seamline
