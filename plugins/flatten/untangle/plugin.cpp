#include "common/adapter.h"
#include "flatten/untangle/untangle.h"

namespace seamline {
namespace {

class Untangle : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Mends flipped faces and crossed notches by moving the vertices around them.\n"
        "The outline moves only where nothing else helps, and then keeps its lengths. A layout without such "
        "faults passes unchanged.");
    d.input("in", Stage::flat, "The layout.");
    d.output(Stage::flat);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    Untangled result = untangle(mesh_of(in), in.get(arrays::uv), in.get(arrays::seam),
                                [&] { return context.out_of_time(); });
    context.figure("folded_before", static_cast<double>(result.folded));
    context.figure("folded_after", static_cast<double>(result.left));
    context.figure("outline_vertices_moved", static_cast<double>(result.outline_vertices_moved));
    if (result.outline_vertices_moved > 0) {
      context.note(fmt::format("moved {} of the outline a little, to mend folded faces",
                               counted(result.outline_vertices_moved, "vertex", "vertices")));
    }
    return result.uv.empty() ? in : in.with(arrays::uv, std::move(result.uv));
  }
};

SEAMLINE_NODE(Untangle, "flatten.untangle");

}  // namespace
}  // namespace seamline
