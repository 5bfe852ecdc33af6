// An outsider's nodes that draw on pieces and move them, with the public headers alone.
#include <seamline/drawing.hpp>
#include <seamline/sdk.hpp>

using namespace seamline;

namespace {

/// On the first face: a line from its centre halfway to its first corner, a label, and a hole.
class Mark : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::flat, "");
    d.text("text", "XLIV", "");
    d.integer("role", "5", "");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const auto uv = in.get(arrays::uv);
    const auto at = [&](double a, double b) {
      return Vec2{a * uv[0][0] + b * uv[1][0] + (1 - a - b) * uv[2][0],
                  a * uv[0][1] + b * uv[1][1] + (1 - a - b) * uv[2][1]};
    };
    const Path line{0, static_cast<Role>(context.integer("role")), {at(0.3, 0.3), at(0.6, 0.2)}};
    const Path hole{0, Role::hole, {at(0.1, 0.7), at(0.2, 0.6), at(0.1, 0.6)}};
    return add(in, {{line, hole}, {{0, context.text("text"), at(0.2, 0.3)}}});
  }
};

/// Mirrors the layout.
class Mirror : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::flat, "");
    d.output(Stage::flat);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    std::vector<Vec2> uv;
    for (const auto& [x, y] : in.get(arrays::uv)) uv.push_back({-x, y});
    return in.with(arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(Mark, "test.mark");
SEAMLINE_NODE(Mirror, "test.mirror");

}  // namespace
