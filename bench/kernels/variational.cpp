// A step of the variational flow beside one factorization of the same mesh.
#include <seamline/geometry/mesh/distance.hpp>
#include "cases.h"
#include "cut/variational/flow.h"
#include "cut/variational/starts.h"

namespace seamline {
namespace {

using namespace variational;

constexpr double length_weight = 0.01;
/// Far enough for the first small regions to be gone.
constexpr int untimed_steps = 20;
/// Fixed, since the flow changes as it goes.
constexpr int timed_steps = 60;

void step(benchmark::State& state, const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  const Domain domain{mesh, {}, std::sqrt(surface_area(mesh))};
  Flow flow{domain, start_from_normals(domain, 10), {}};
  for (int i = 0; i < untimed_steps; ++i) flow.step(length_weight);
  while (state.KeepRunning()) flow.step(length_weight);
}

void refactorize_flow(benchmark::State& state, const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  SymmetricMatrix matrix = Domain{mesh, {}, std::sqrt(surface_area(mesh))}.laplacian;
  matrix.diagonal(0) += 1;
  Cholesky factor(matrix);
  while (state.KeepRunning()) factor.refactorize(matrix);
}

}  // namespace

void add_variational(const shapes::Model& model) {
  add_case("variational/step", model, step)->Iterations(timed_steps);
  add_case("variational/refactorize", model, refactorize_flow);
}

}  // namespace seamline
