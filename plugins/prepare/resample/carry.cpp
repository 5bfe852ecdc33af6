// From a work mesh to a result: parents, seams, texture coordinates and colours.
#include "prepare/resample/anchored_mesh.h"

namespace seamline {
namespace {

/// The values at the new corners. Where their borders were given up, a face takes all three from its parent's
/// side of the border, so it never blends values from both.
template <std::size_t N>
std::vector<Vec<N>> corner_values(std::span<const Vec<N>> values, Lines border, const AnchoredMesh& work,
                                  const Snapshot& snapshot, std::span<const Index> parents,
                                  const Progress& progress) {
  if (values.empty()) return {};
  const Original& original = work.original();
  const Lines lost = original.lost();
  std::vector<Vec<N>> carried(snapshot.halves.size());
  parallel_each(carried.size(), [&](Index corner) {
    if (corner % block_size == 0) progress(1);
    const Index h = snapshot.halves[corner];
    Foot foot = work.foot(h);
    if ((lost & border) != 0) {
      const Vec3 goal = position_of(original.mesh(), foot);
      const Nearest reached = original.walk(parents[corner / 3], goal, original.kept() | border);
      if (norm(value_at(values, reached.foot) - value_at(values, foot)) > same_value) foot = reached.foot;
    }
    carried[corner] = value_at(values, foot);
  });
  return carried;
}

std::vector<std::uint8_t> side_flags(Lines kind, const AnchoredMesh& work, const Snapshot& snapshot) {
  std::vector<std::uint8_t> flags(snapshot.halves.size());
  for (std::size_t side = 0; side < flags.size(); ++side)
    flags[side] = (work.kind(snapshot.halves[side]) & kind) != 0 ? 1 : 0;
  return flags;
}

}  // namespace

Resampled carry_over(const Source& source, const AnchoredMesh& work, const Progress& progress) {
  Snapshot snapshot(work);
  const Mesh mesh = snapshot.mesh();
  Resampled result;
  result.mesh.parents.resize(snapshot.triangles.size());
  result.mesh.weights.resize(snapshot.halves.size());
  parallel_each(snapshot.triangles.size(), [&](Index face) {
    if (face % block_size == 0) progress(1);
    const Vec3 centre = position_of(mesh, {face, {1.0 / 3, 1.0 / 3, 1.0 / 3}});
    Nearest best;
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner) {
      const Nearest found =
          work.original().walk(work.foot(snapshot.halves[corner]).face, centre, work.original().kept());
      if (found.squared_distance < best.squared_distance) best = found;
    }
    result.mesh.parents[face] = best.foot.face;
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner)
      result.mesh.weights[corner] = weights_in_plane(source.mesh, best.foot.face, mesh.corner(corner));
  });
  for (const Index v : snapshot.vertices) {
    const Index h = work.first_out(v);
    result.feet.push_back(work.foot(work.has_face(h) ? h : work.clockwise(h)));
  }
  if (!source.seam.empty()) result.seam = side_flags(line::seam, work, snapshot);
  if (!source.own_seam.empty()) result.own_seam = side_flags(line::own_seam, work, snapshot);
  result.uv = corner_values(source.uv, line::texture | line::colour | line::unseen, work, snapshot,
                            result.mesh.parents, progress);
  result.colour = corner_values(source.colour, line::colour | line::unseen, work, snapshot,
                                result.mesh.parents, progress);
  for (Colour& colour : result.colour) {
    for (double& channel : colour) channel = std::clamp(channel, 0.0, 1.0);
  }
  result.given_up = border_names(work.original().lost());
  result.keeps_colours = (work.original().lost() & (line::colour | line::material)) == 0;
  result.mesh.positions = std::move(snapshot.positions);
  result.mesh.triangles = std::move(snapshot.triangles);
  return result;
}

}  // namespace seamline
