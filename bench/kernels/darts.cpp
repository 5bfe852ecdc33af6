// Cutting paths from the most curved vertices, with the distance map and all its updates.
#include "cases.h"
#include "cut/darts/selection.h"
#include "cut/repair/pieces.h"

namespace seamline {
namespace {

template <int Count>
void paths(benchmark::State& state, const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  cutting::darts::Selection selection;
  selection.count = Count;
  while (state.KeepRunning()) {
    for (const auto& piece : cutting::pieces_of({mesh, {}})) {
      if (!piece) continue;
      cutting::GrowingCut growing{cutting::Cut(piece->graph)};
      state.counters["vertices"] = static_cast<double>(cut_from_curved_vertices(growing, selection).size());
      state.counters["edges"] = growing.cut.edge_count();
    }
  }
}

}  // namespace

void add_darts(const shapes::Model& model) {
  add_case("darts/279_paths", model, paths<279>);  // As many as the paper selects on its cow.
  add_case("darts/2790_paths", model, paths<2790>);
}

}  // namespace seamline
