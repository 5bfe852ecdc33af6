// The hot kernels on one thread, each at two sizes of which one is ten times the other, or on the given mesh.
//
//     seamline_bench [MESH.obj] [Google Benchmark's flags]
#include <dlfcn.h>
#include <tbb/global_control.h>

#include <cstdio>

#include "base/files.h"
#include "cases.h"
#include "io/mesh/readers.h"

namespace seamline {
namespace {

shapes::Model loaded(const std::string& path) {
  const PolygonMesh mesh = parse_obj(read_file(path), path);
  return {mesh.positions, vertices_of(triangulate(mesh, path), mesh), {}};
}

void run(const std::vector<shapes::Model>& disks, const std::vector<shapes::Model>& solids) {
  for (const auto add : {add_parsing, add_geometry, add_systems, add_edits}) {
    for (const shapes::Model& disk : disks) add(disk);
  }
  for (const auto add : {add_darts, add_variational}) {
    for (const shapes::Model& solid : solids) add(solid);
  }
  for (const int pieces : {20, 200}) add_nesting(pieces);
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace seamline

int main(int argc, char** argv) {
  using namespace seamline;
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  if (argc > 2 || (argc == 2 && argv[1][0] == '-')) {
    std::fprintf(stderr, "usage: %s [MESH.obj] [Google Benchmark's flags]\n", argv[0]);
    return 2;
  }
  // The solver as the command line sets it up.
  setenv("OPENBLAS_NUM_THREADS", "1", 1);
  for (const char* library : {"libopenblas.so.0", "libseamline_kernels.so"}) dlopen(library, RTLD_NOW);
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  try {
    if (argc == 2) {
      const std::vector<shapes::Model> given{loaded(argv[1])};
      run(given, given);
    } else {
      run({shapes::hills(71), shapes::hills(224)}, {shapes::urchin(29), shapes::urchin(92)});
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
