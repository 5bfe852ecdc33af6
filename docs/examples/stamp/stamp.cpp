// A node that writes a text on each piece, and underlines it.
#include <seamline/drawing.hpp>
#include <seamline/sdk.hpp>
#include <set>

using namespace seamline;

class Stamp : public Node {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Writes a text on the first face of each piece.");
    declaration.input("in", Stage::flat, "The pieces.");
    declaration.text("text", "Job 1", "What to write.");
    declaration.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const auto piece = surface.get(arrays::piece);
    Drawing marks;
    std::set<Index> stamped;
    for (Index face = 0; face < piece.size(); ++face) {
      if (!stamped.insert(piece[face]).second) continue;
      const auto uv = surface.get(arrays::uv).subspan(3 * face, 3);
      const double x = (uv[0][0] + uv[1][0] + uv[2][0]) / 3;
      const double y = (uv[0][1] + uv[1][1] + uv[2][1]) / 3;
      marks.labels.push_back({.piece = piece[face], .text = context.text("text"), .centre = {x, y}});
      marks.paths.push_back(
          {.piece = piece[face], .role = Role::mark, .points = {{x - 5, y - 2}, {x + 5, y - 2}}});
    }
    return add(surface, marks);
  }
};

SEAMLINE_NODE(Stamp, "layout.example.stamp");
