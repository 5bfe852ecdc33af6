// The first map of a surface beside each further edit of its boundary.
#include "cases.h"
#include "flatten/bff/flatten.h"

namespace seamline {
namespace {

/// The numbers of two opposite vertices of the boundary.
std::array<std::int64_t, 2> handles_of(const shapes::Model& model) {
  const Chart chart = split_into_charts(model.mesh(), {})[0];
  const std::vector<Index>& rim = chart.loops[0].vertices;
  return {chart.vertices[rim[0]] + 1, chart.vertices[rim[rim.size() / 2]] + 1};
}

void first_map(benchmark::State& state, const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  while (state.KeepRunning()) benchmark::DoNotOptimize(Bff(mesh, {}).flatten({}, {}));
}

void edit(benchmark::State& state, const shapes::Model& model, const BffOptions& options) {
  const Mesh mesh = model.mesh();
  const Bff prepared(mesh, {});
  while (state.KeepRunning()) benchmark::DoNotOptimize(prepared.flatten({}, options));
}

void edit_scales(benchmark::State& state, const shapes::Model& model) {
  const auto [a, b] = handles_of(model);
  BffOptions options;
  options.scales = {{a, 1.5}, {b, 0.7}};
  edit(state, model, options);
}

void edit_angles(benchmark::State& state, const shapes::Model& model) {
  const auto [a, b] = handles_of(model);
  BffOptions options;
  options.angles = {{a, 1.5}, {b, 1.5}};
  edit(state, model, options);
}

void iterate_to_disk(benchmark::State& state, const shapes::Model& model) {
  BffOptions options;
  options.shape = OutlineShape::disk;
  edit(state, model, options);
}

}  // namespace

void add_edits(const shapes::Model& disk) {
  if (split_into_charts(disk.mesh(), {})[0].loops.empty()) return;
  add_case("bff/first_map", disk, first_map);
  add_case("bff/edit_scales", disk, edit_scales);
  add_case("bff/edit_angles", disk, edit_angles);
  add_case("bff/iterate_to_disk", disk, iterate_to_disk);
}

}  // namespace seamline
