#include "layout/tabs/cut_net.h"

#include <utility>

#include <seamline/geometry/mesh/outlines.hpp>
#include "common/grid.h"
#include "layout/sheets/joins.h"
#include "layout/sheets/material_folds.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// In radians. A line of a page's length then strays by less than the narrowest cut.
constexpr double straight = 2e-5;

/// The side after `side` on its outline, if no fold ends between them and they lie in a line.
Index straight_on(const CutNet& net, Index side) {
  Index next = next_side(side);
  while (net.is_plain(next)) next = next_side(net.mesh.twin[next]);
  const Vec2 own = net.uv[next_side(side)] - net.uv[side];
  return net.apart[next] != 0 && std::abs(turn(own, net.uv[next_side(next)] - net.uv[next])) < straight
             ? next
             : none;
}

/// Of the sides at one place, the host is one that is joined already, or else the first.
std::vector<LooseEdge> find_loose(const CutNet& net, std::span<const std::vector<Index>> meetings) {
  std::vector<LooseEdge> loose;
  for (const std::vector<Index>& sides : meetings) {
    const auto joined =
        std::find_if(sides.rbegin(), sides.rend(), [&](Index side) { return net.mesh.twin[side] != none; });
    const Index host = joined != sides.rend() ? *joined : sides[0];
    for (const Index side : sides) {
      if (side != host && net.mesh.twin[side] == none && net.length(side) > narrowest_cut)
        loose.push_back({side, host});
    }
  }
  std::sort(loose.begin(), loose.end(),
            [](const LooseEdge& a, const LooseEdge& b) { return a.side < b.side; });
  return loose;
}

}  // namespace

CutNet::CutNet(const Mesh& surface, std::span<const Vec2> corners, std::span<const Index> pieces,
               std::span<const std::uint8_t> seam)
    : mesh(surface), uv(corners), piece(pieces), apart(sides_apart(mesh, uv, piece, seam)), last(uv.size()) {
  std::iota(last.begin(), last.end(), 0);
  std::vector<double> lengths;
  for (Index side = 0; side < uv.size(); ++side) lengths.push_back(length(side));
  cell = cell_for(lengths);
  loops = outline_sides(mesh.twin, apart);
  const std::vector<std::vector<Index>> meetings = find_meetings(mesh);
  std::vector<bool> is_met(uv.size());  // Such a side keeps its own ends, for the loose edge to match.
  for (const std::vector<Index>& sides : meetings) {
    for (const Index side : sides) is_met[side] = true;
  }
  const auto joins = [&](Index side, Index next) {
    return apart[side] != 0 && !is_met[side] && !is_met[next] && straight_on(*this, side) == next &&
           straight_on(*this, mesh.twin[next]) == mesh.twin[side];
  };
  for (std::vector<Index>& loop : loops) {
    for (std::size_t turns = 0; turns < loop.size() && joins(loop.back(), loop[0]); ++turns)
      std::rotate(loop.begin(), loop.end() - 1, loop.end());
    for (std::size_t i = loop.size() - 1; i > 0; --i) {
      if (joins(loop[i - 1], loop[i])) last[loop[i - 1]] = std::exchange(last[loop[i]], none);
    }
    std::erase_if(loop, [&](Index side) { return last[side] == none; });
  }
  loose = find_loose(*this, meetings);
}

bool CutNet::is_plain(Index side) const {
  return mesh.twin[side] != none && apart[side] == 0 && material_fold(mesh, side) == Role::mark;
}

}  // namespace seamline
