// The first map of a surface beside each further edit of its boundary.
//
//     seamline_bench [DISK.obj] [Google Benchmark's flags]
#include <benchmark/benchmark.h>

#include <cstdio>

#include "base/files.h"
#include "flatten/bff/flatten.h"
#include "io/mesh/readers.h"
#include "support/shapes.h"

namespace seamline {
namespace {

void add(const char* name, const std::function<Flattening()>& work) {
  benchmark::RegisterBenchmark(name,
                               [work](benchmark::State& state) {
                                 while (state.KeepRunning()) benchmark::DoNotOptimize(work());
                               })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

void run(const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  const Bff prepared(mesh, {});
  const Chart chart = split_into_charts(mesh, {})[0];
  const std::vector<Index>& rim = chart.loops[0].vertices;
  const std::int64_t a = chart.vertices[rim[0]] + 1;
  const std::int64_t b = chart.vertices[rim[rim.size() / 2]] + 1;
  BffOptions scales;
  scales.scales = {{a, 1.5}, {b, 0.7}};
  BffOptions angles;
  angles.angles = {{a, 1.5}, {b, 1.5}};
  BffOptions disk;
  disk.shape = Shape::disk;
  add("first_map", [&] { return Bff(mesh, {}).flatten({}, {}); });
  add("edit_scales", [&] { return prepared.flatten({}, scales); });
  add("edit_angles", [&] { return prepared.flatten({}, angles); });
  add("iterate_to_disk", [&] { return prepared.flatten({}, disk); });
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace seamline

int main(int argc, char** argv) {
  using namespace seamline;
  benchmark::Initialize(&argc, argv);
  try {
    if (argc > 1) {
      const PolygonMesh loaded = parse_obj(read_file(argv[1]), argv[1]);
      run({loaded.positions, vertices_of(triangulate(loaded, argv[1]), loaded), {}});
    } else {
      run(shapes::hills(160));
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
