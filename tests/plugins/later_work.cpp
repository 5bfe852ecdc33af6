// Small nodes of every kind, which use what larger ones will need: textures, seams across faces, marks on
// sheets, several inputs, and calls to other nodes.
#include <cmath>
#include <seamline/sdk.hpp>

using namespace seamline;

namespace {

constexpr Key<Vec2> texture_uv{"test.uv", On::corners};
constexpr Key<std::array<std::uint8_t, 3>> image{"test.image", On::nothing};
constexpr Key<std::array<double, 4>> marks{"sheet.test.marks", On::nothing};

/// Texture coordinates that equal x and y, and an image.
class Paint : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::mesh, "");
    d.input("other", Stage::mesh, "", SL_PORT_OPTIONAL);
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    std::vector<Vec2> uv;
    for (const Triangle& t : in.triangles()) {
      for (const Index v : t) uv.push_back({in.positions()[v][0], in.positions()[v][1]});
    }
    return in.with(texture_uv, std::move(uv)).with(image, {{255, 0, 0}, {0, 0, 255}});
  }
};

/// Cuts from the first corner of the first face to its middle.
class Nick : public CutGenerator {
 public:
  void declare(Declaration& /*d*/) const override {}

  Surface cut(const Surface& in, const Context& /*context*/) const override {
    const auto positions = in.positions();
    const Triangle first = in.triangles()[0];
    const std::array<Vec3, 3> corners{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Remesh mesh{{positions.begin(), positions.end()}, {}, {}, {}};
    Vec3& middle = mesh.positions.emplace_back();
    for (int k = 0; k < 3; ++k) {
      middle[k] = (positions[first[0]][k] + positions[first[1]][k] + positions[first[2]][k]) / 3;
      mesh.triangles.push_back({first[k], first[(k + 1) % 3], static_cast<Index>(positions.size())});
      mesh.parents.push_back(0);
      mesh.weights.insert(mesh.weights.end(),
                          {corners[k], corners[(k + 1) % 3], {1.0 / 3, 1.0 / 3, 1.0 / 3}});
    }
    for (Index f = 1; f < in.triangles().size(); ++f) {
      mesh.triangles.push_back(in.triangles()[f]);
      mesh.parents.push_back(f);
      mesh.weights.insert(mesh.weights.end(), corners.begin(), corners.end());
    }
    const Surface split = in.remeshed(mesh);
    std::vector<std::uint8_t> seam = split.seams();
    seam[2] = 1;
    return split.with(arrays::seam, std::move(seam));
  }
};

/// Presses the surface onto z = 0.
class Press : public DevelopableFitter {
 public:
  void declare(Declaration& /*d*/) const override {}

  Surface fit(const Surface& in, const Context& /*context*/) const override {
    std::vector<Vec3> positions(in.positions().begin(), in.positions().end());
    for (Vec3& p : positions) p[2] = 0;
    return in.with(arrays::position, std::move(positions)).with(arrays::seam, in.seams());
  }
};

/// Cuts every edge, and has any flattener lay the faces out.
class Shatter : public Unfolder {
 public:
  void declare(Declaration& d) const override {
    d.node("flattener", "flatten", "flatten.bff", "");
    d.text("shape", Declaration::optional, "");
  }

  Surface unfold(const Surface& in, const Context& context) const override {
    std::vector<Argument> arguments{
        {"in", in.with(arrays::seam, std::vector<std::uint8_t>(3 * in.triangles().size(), 1))}};
    if (context.has("shape")) arguments.emplace_back("shape", context.text("shape"));
    Surface flat = context.call(context.text("flattener"), arguments).surface;
    const CallResult checked = context.call("check.layout", {{"in", flat}});
    context.figure("misses_in_trial", static_cast<double>(checked.missed.size()));
    return flat;
  }
};

/// Passes on the input with the least distortion.
class Choose : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::flat, "", SL_PORT_MANY);
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    std::map<double, Surface> ranked;
    for (const Surface& one : context.inputs())
      ranked[context.call("measure.layout", {{"in", one}, {"against", Surface()}}).figures.at("distortion")] =
          one;
    context.detail("table", "[" + std::to_string(ranked.size()) + "]");
    return ranked.begin()->second;
  }
};

/// A sheet and a mark for each piece.
class Sheets : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::sheets, "");
    d.output(Stage::sheets);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    std::vector<Index> sheet(in.get(arrays::sheet).size());
    for (Index piece = 0; piece < sheet.size(); ++piece) sheet[piece] = piece;
    const std::vector<std::array<double, 4>> boxes(sheet.size(), {0, 0, 210, 297});
    return in.with(arrays::sheet_box, boxes).with(arrays::sheet, sheet).with(marks, boxes);
  }
};

/// Writes a file per sheet, and reports what has arrived.
class Print : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::flat, "");
    d.output_file("path", "sheet-*.txt", "");
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    for (std::size_t i = 0; i < in.get(arrays::sheet_box).size(); ++i)
      context.write("sheet-" + std::to_string(i + 1) + ".txt", "a sheet");
    double error = 0;
    for (std::size_t c = 0; c < in.get(texture_uv).size(); ++c) {
      const Vec3& p = in.positions()[in.triangles()[c / 3][c % 3]];
      error += std::abs(in.get(texture_uv)[c][0] - p[0]) + std::abs(in.get(texture_uv)[c][1] - p[1]);
    }
    context.figure("texture_corners", static_cast<double>(in.get(texture_uv).size()));
    context.figure("texture_error", error);
    context.figure("pixels", static_cast<double>(in.get(image).size()));
    context.figure("marks", static_cast<double>(in.get(marks).size()));
    return {};
  }
};

/// Makes seams dear above z = 0.6, and asks for the mirror that swaps x and y. Reports the prices that it
/// finds.
class Wishes : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::mesh, "");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    double dearest = 0;
    for (const double price : in.get(arrays::cut_price)) dearest = price > dearest ? price : dearest;
    context.figure("dearest", dearest);
    std::vector<double> prices;
    for (const Vec3& p : in.positions()) prices.push_back(p[2] > 0.6 ? 50 : 1);
    return in.with(arrays::cut_price, prices)
        .with(arrays::mirror, {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}});
  }
};

SEAMLINE_NODE(Wishes, "test.wishes");
SEAMLINE_NODE(Paint, "test.paint");
SEAMLINE_NODE(Nick, "cut.nick");
SEAMLINE_NODE(Press, "fit.press");
SEAMLINE_NODE(Shatter, "unfold.shatter");
SEAMLINE_NODE(Choose, "test.choose");
SEAMLINE_NODE(Sheets, "test.sheets");
SEAMLINE_NODE(Print, "test.print");

}  // namespace
