// Nodes that misbehave.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <seamline/sdk.hpp>
#include <thread>

using namespace seamline;

namespace {

class Faulty : public Flattener {
 public:
  void declare(Declaration& d) const override {
    d.choice(
        "fault",
        "throw odd refuse nan short index nothing stage figure detail stray escape loop miss recurse swallow",
        Declaration::required, "");
    d.output_file("path", "half.txt", "");
  }

  Surface flatten(const Surface& in, const Context& context) const override {
    const std::string fault = context.text("fault");
    context.write("half.txt", "the first half");
    std::vector<Vec2> uv(3 * in.triangles().size());
    if (fault == "throw") throw std::logic_error("it went wrong");
    if (fault == "odd") throw 42;
    if (fault == "refuse") throw Refused("not this mesh");
    if (fault == "nan") uv[1][0] = std::nan("");
    if (fault == "short") uv.pop_back();
    if (fault == "index") return in.remeshed({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 7}}, {0}, {}});
    if (fault == "nothing") return {};
    if (fault == "stage") return in;
    if (fault == "figure") context.figure("quality", std::nan(""));
    if (fault == "detail") context.detail("table", "[1, 2");
    if (fault == "stray") context.write("other.txt", "");
    if (fault == "escape") context.write("../half.txt", "");
    if (fault == "miss") context.missed("the limit is not met");
    if (fault == "recurse") return context.call("test.faulty", {{"in", in}, {"fault", "recurse"}}).surface;
    try {
      if (fault == "swallow") context.call("test.faulty", {{"in", in}, {"fault", "throw"}});
    } catch (const std::runtime_error&) {
      context.note("going on without it");
    }
    context.parallel_for(100, [&](std::size_t i) {
      if (fault == "loop" && i >= 40) throw std::runtime_error("step " + std::to_string(i));
    });
    return in.with(arrays::uv, std::move(uv));
  }
};

/// Goes on until it is stopped.
class Endless : public Node {
 public:
  void declare(Declaration& d) const override {
    d.boolean("listens", "true", "");
    d.output_file("path", "best.txt", "");
  }

  Surface run(const Context& context) const override {
    context.write("best.txt", "the best so far");
    std::ofstream("started").close();
    while (!context.boolean("listens") || !context.out_of_time())
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    return {};
  }
};

/// Stretches a flat sheet by 5%, and by more with each seam.
class Worsening : public Flattener {
 public:
  void declare(Declaration& /*d*/) const override {}

  Surface flatten(const Surface& in, const Context& /*context*/) const override {
    const std::vector<std::uint8_t> seam = in.seams();
    const double stretch = 1.05 + 1e-4 * static_cast<double>(std::count(seam.begin(), seam.end(), 1));
    std::vector<Vec2> uv;
    for (const Triangle& t : in.triangles()) {
      for (const Index v : t) uv.push_back({stretch * in.positions()[v][0], in.positions()[v][1] / stretch});
    }
    return in.with(arrays::uv, std::move(uv));
  }
};

SEAMLINE_NODE(Worsening, "test.worsening");
SEAMLINE_NODE(Faulty, "test.faulty");
SEAMLINE_NODE(Endless, "test.endless");

}  // namespace
