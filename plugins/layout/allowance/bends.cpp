#include "layout/allowance/bends.h"

#include <map>

#include "geometry/folds.h"
#include "geometry/polylines.h"

namespace seamline {
namespace {

constexpr double even_angle = pi / 180;
/// In millimetres: half the width of the printed line.
constexpr double straight_enough = 0.06;

}  // namespace

std::vector<BendLine> find_bends(const FlatPieces& flat, const Seams& seams, double least_angle,
                                 double span) {
  const Mesh& mesh = flat.mesh;
  std::vector<std::uint8_t> on_border(mesh.positions.size());
  for (const std::vector<Index>& loop : seams.loops) {
    for (const Index side : loop) on_border[tail(mesh.triangles, side)] = 1;
  }
  std::vector<BendLine> bends;
  for (const double sign : {1.0, -1.0}) {
    std::vector<std::uint8_t> creased(mesh.twin.size());
    std::map<std::pair<Index, Index>, Index> side_between;
    for (Index side = 0; side < creased.size(); ++side) {
      const Index other = mesh.twin[side];
      if (other > side || seams.apart[side] != 0 || !(sign * bend_at(mesh, side) >= least_angle)) continue;
      for (const Index own : {side, other}) {
        creased[own] = 1;
        side_between[{tail(mesh.triangles, own), head(mesh.triangles, own)}] = own;
      }
    }
    for (const Chain& chain : chain_seams(mesh, creased, on_border)) {
      const bool crosses = on_border[chain.front()] != 0 && on_border[chain.back()] != 0;
      if (!crosses && length_of(chain, mesh.positions) < span) continue;
      const Index first = side_between.at({chain[0], chain[1]});
      Line points{flat.uv[first]};
      Box<1> angles;
      for (std::size_t i = 1; i < chain.size(); ++i) {
        const Index side = side_between.at({chain[i - 1], chain[i]});
        points.push_back(flat.uv[next_side(side)]);
        angles.add(Vec<1>{bend_at(mesh, side)});
      }
      bends.push_back({flat.piece[first / 3], simplified(points, straight_enough),
                       (angles.low[0] + angles.high[0]) / 2, angles.size()[0] <= even_angle});
    }
  }
  return bends;
}

}  // namespace seamline
