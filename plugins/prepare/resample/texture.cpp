// Texture coordinates that are right at the vertices can be far off within a large face. These are right on
// average.
#include "prepare/resample/fit.h"

namespace seamline {
namespace {

/// A six-point rule of integration: three near the sides, which weigh twice as much as three near the
/// corners.
constexpr double near_side = 0.445948490915965;
constexpr double near_corner = 0.091576213509771;

/// Gauss-Seidel halves the error of a mass matrix in about each sweep.
constexpr int uv_sweeps = 8;

/// A face whose texture is squeezed further than that of the new face counts no more.
constexpr double most_squeeze = 4;

struct Sample {
  Vec3 weights{};
  Vec2 uv{};
  double importance = 0;
};

}  // namespace

double squared_texture_scale(const Mesh& mesh, std::span<const Vec2> uv, Index begin, Index end) {
  Vec2 sums{};
  for (Index side = begin; side < end; ++side)
    sums += Vec2{std::pow(mesh.length(side), 2), std::pow(norm(uv[next_side(side)] - uv[side]), 2)};
  return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

void fit_texture(const AnchoredMesh& work, const Pictures& pictures, Resampled& result,
                 const Progress& progress) {
  const std::span<const Vec2> old_uv = pictures.uv;
  const Snapshot snapshot(work);
  const Mesh mesh = snapshot.mesh();
  const Original& original = work.original();
  std::vector<Vec2>& uv = result.uv;
  std::vector<std::array<Sample, 6>> samples(mesh.triangles.size());
  parallel_each(samples.size(), [&](Index face) {
    if (face % block_size == 0) progress(1);
    const double limit =
        most_squeeze * most_squeeze * squared_texture_scale(mesh, uv, 3 * face, 3 * face + 3);
    for (int i = 0; i < 6; ++i) {
      Vec3 w = Box<3>::filled(i < 3 ? near_side : near_corner);
      w[i % 3] = 1 - 2 * w[i % 3];
      const Foot foot =
          original.walk(result.mesh.parents[face], position_of(mesh, {face, w}), original.kept()).foot;
      const double scale =
          std::min(limit, squared_texture_scale(original.mesh(), old_uv, 3 * foot.face, 3 * foot.face + 3));
      samples[face][i] = {w, value_at(old_uv, foot), (i < 3 ? 2 : 1) * mesh.area(face) * scale};
    }
  });

  std::vector<std::vector<Index>> corners(mesh.positions.size());
  for (Index corner = 0; corner < uv.size(); ++corner) {
    if (work.role(work.from(snapshot.halves[corner])) == WorkMesh::Role::free &&
        pictures.shown[result.mesh.parents[corner / 3]])
      corners[tail(mesh.triangles, corner)].push_back(corner);
  }
  for (int sweep = 0; sweep < uv_sweeps; ++sweep) {
    progress(1);
    for (const std::vector<Index>& around : corners) {
      Vec2 sum{};
      double total = 0;
      for (const Index corner : around) {
        for (const Sample& sample : samples[corner / 3]) {
          const double weight = sample.weights[corner % 3];
          sum += sample.importance * weight * (sample.uv - value_at<2>(uv, {corner / 3, sample.weights}));
          total += sample.importance * weight * weight;
        }
      }
      if (!(total > 0)) continue;
      for (const double share : {1.0, 0.5}) {
        const Vec2 goal = uv[around[0]] + share / total * sum;
        const auto mirrors = [&](Index c) {
          return orient(goal, uv[next_side(c)], uv[previous_side(c)]) * flat_orientation(uv, c / 3) <= 0;
        };
        if (std::any_of(around.begin(), around.end(), mirrors)) continue;
        for (const Index corner : around) uv[corner] = goal;
        break;
      }
    }
  }
}

}  // namespace seamline
