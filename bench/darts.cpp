// Cutting paths from the most curved vertices, with the distance map and all its updates.
//
//     seamline_bench_darts [MESH.obj] [Google Benchmark's flags]
#include <benchmark/benchmark.h>

#include <cstdio>

#include "base/files.h"
#include "cut/darts/selection.h"
#include "io/mesh/readers.h"
#include "support/shapes.h"

namespace seamline {
namespace {

shapes::Model model;

void paths(benchmark::State& state) {
  const Mesh mesh = model.mesh();
  Selection selection;
  selection.count = state.range(0);
  while (state.KeepRunning()) {
    CuttingPaths cuts(mesh, {});
    state.counters["vertices"] = static_cast<double>(cut_from_curved_vertices(cuts, selection).size());
    state.counters["edges"] = static_cast<double>(cuts.cut_edges());
  }
}

// The paper selects 279 vertices of its cow.
BENCHMARK(paths)->Arg(28)->Arg(279)->Arg(2790)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace seamline

int main(int argc, char** argv) {
  using namespace seamline;
  benchmark::Initialize(&argc, argv);
  try {
    if (argc > 1) {
      const PolygonMesh loaded = parse_obj(read_file(argv[1]), argv[1]);
      model = {loaded.positions, vertices_of(triangulate(loaded, argv[1]), loaded), {}};
    } else {
      model = shapes::urchin(22);
    }
    benchmark::RunSpecifiedBenchmarks();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
