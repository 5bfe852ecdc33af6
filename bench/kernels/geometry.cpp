// The geometry library's kernels, which most graphs share.
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/solve/cholesky.hpp>
#include "cases.h"

namespace seamline {
namespace {

Intrinsic surface_of(const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  return intrinsic_of(split_into_charts(mesh, {})[0], mesh);
}

SymmetricMatrix definite_laplacian(const shapes::Model& model) {
  SymmetricMatrix matrix = cotan_laplacian(surface_of(model));
  matrix.diagonal(0) += 1;
  return matrix;
}

void assemble(benchmark::State& state, const shapes::Model& model) {
  const Intrinsic surface = surface_of(model);
  while (state.KeepRunning()) benchmark::DoNotOptimize(cotan_laplacian(surface));
}

void order_and_factorize(benchmark::State& state, const shapes::Model& model) {
  const SymmetricMatrix matrix = definite_laplacian(model);
  while (state.KeepRunning()) benchmark::DoNotOptimize(Cholesky(matrix));
}

void refactorize(benchmark::State& state, const shapes::Model& model) {
  const SymmetricMatrix matrix = definite_laplacian(model);
  Cholesky factor(matrix);
  while (state.KeepRunning()) factor.refactorize(matrix);
}

void solve(benchmark::State& state, const shapes::Model& model) {
  const SymmetricMatrix matrix = definite_laplacian(model);
  const Cholesky factor(matrix);
  while (state.KeepRunning()) {
    std::vector<double> column(matrix.size(), 1);
    factor.solve(column);
  }
}

/// The model as seen from above, bent around the origin by this many turns.
void check_ring(benchmark::State& state, const shapes::Model& model, double turns) {
  const Mesh mesh = model.mesh();
  Box<3> box;
  for (const Vec3& position : model.positions) box.add(position);
  std::vector<Vec2> uv(3 * model.triangles.size());
  for (Index corner = 0; corner < uv.size(); ++corner) {
    const Vec3 at = mesh.corner(corner) - box.low;
    uv[corner] = (1 + at[0] / box.size()[0]) * direction(2 * pi * turns * at[1] / box.size()[1]);
  }
  std::size_t overlapping = 0;
  while (state.KeepRunning()) overlapping = find_faults(mesh, uv, {}).overlapping.size();
  state.counters["overlapping"] = static_cast<double>(overlapping);
}

void valid(benchmark::State& state, const shapes::Model& model) { check_ring(state, model, 0.9); }
void overlapping(benchmark::State& state, const shapes::Model& model) { check_ring(state, model, 1.1); }

void build_tree(benchmark::State& state, const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  while (state.KeepRunning()) benchmark::DoNotOptimize(ClosestPoints(mesh));
}

/// From points that lie off the surface as far as a fitted one does.
void query(benchmark::State& state, const shapes::Model& model) {
  constexpr std::size_t count = 10'000;
  constexpr double distance_share = 0.01;
  const Mesh mesh = model.mesh();
  const Vec3 offset = distance_share * std::sqrt(surface_area(mesh) / 3) * Vec3{1, 1, 1};
  std::vector<Vec3> points;
  for (const Foot& foot : spread_samples(mesh, count)) points.push_back(position_of(mesh, foot) + offset);
  const ClosestPoints tree(mesh);
  while (state.KeepRunning()) {
    for (const Vec3& point : points) benchmark::DoNotOptimize(tree.nearest(point));
  }
}

}  // namespace

void add_geometry(const shapes::Model& disk) {
  add_case("laplacian/assemble", disk, assemble);
  add_case("laplacian/order_and_factorize", disk, order_and_factorize);
  add_case("laplacian/refactorize", disk, refactorize);
  add_case("laplacian/solve", disk, solve);
  add_case("overlap/valid", disk, valid);
  add_case("overlap/overlapping", disk, overlapping);
  add_case("closest/build", disk, build_tree);
  add_case("closest/10000_queries", disk, query);
}

}  // namespace seamline
