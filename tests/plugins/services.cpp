// Nodes that show what the host does for them.
#include <chrono>
#include <fstream>
#include <mutex>
#include <seamline/sdk.hpp>
#include <set>
#include <thread>

using namespace seamline;
using namespace std::chrono_literals;

namespace {

/// One triangle, with a seam array.
class Source : public Node {
 public:
  void declare(Declaration& d) const override { d.output(Stage::seamed); }

  Surface run(const Context& context) const override {
    static std::atomic<int> runs;
    context.figure("runs", ++runs);
    const Surface mesh = context.surface({{0, 0, 0}, {4, 0, 0}, {0, 3, 0}}, {{0, 1, 2}});
    return mesh.with(arrays::seam, mesh.seams());
  }
};

/// Reports its parameters as figures.
class Echo : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Reports its parameters.\nAll of them.");
    d.length("width", "1cm", "A length.").min("0mm").max("1m");
    d.share("strain", "10%", "A share.");
    d.angle("turn", "90", "An angle.");
    d.integer("count", Declaration::optional, "An integer.");
    d.text("label", "plain", "A text.");
    d.file("data", Declaration::optional, "A file.");
    d.length("sizes", Declaration::optional, "A list.").pairs();
  }

  Surface run(const Context& context) const override {
    for (const char* name : {"width", "strain", "turn", "count"}) {
      if (context.has(name)) context.figure(name, context.number(name));
    }
    for (const auto& [key, size] : context.pairs("sizes")) context.figure("size" + std::to_string(key), size);
    context.figure("seed", static_cast<double>(context.seed()));
    context.figure("threads", context.threads());
    return {};
  }
};

/// Waits for another of its type to be running.
class Meet : public Node {
 public:
  void declare(Declaration& d) const override { d.integer("patience", "20000", "Milliseconds."); }

  Surface run(const Context& context) const override {
    static std::atomic<int> present;
    static std::atomic<bool> met;
    if (++present > 1) met = true;
    for (std::int64_t waited = 0; !met && waited < context.integer("patience"); ++waited)
      std::this_thread::sleep_for(1ms);
    --present;
    context.figure("met", met ? 1 : 0);
    return {};
  }
};

/// Counts the threads of a loop.
class Loop : public Node {
 public:
  void declare(Declaration& /*d*/) const override {}

  Surface run(const Context& context) const override {
    std::mutex mutex;
    std::set<std::thread::id> threads;
    std::atomic<std::size_t> sum = 0;
    context.parallel_for(100, [&](std::size_t i) {
      std::this_thread::sleep_for(1ms);
      sum += i;
      const std::lock_guard lock(mutex);
      threads.insert(std::this_thread::get_id());
    });
    context.figure("sum", static_cast<double>(sum));
    context.figure("threads", static_cast<double>(threads.size()));
    return {};
  }
};

/// Reports the serial number of the object that it shares.
class Share : public Node {
 public:
  void declare(Declaration& d) const override { d.input("in", Stage::mesh, ""); }

  Surface run(const Context& context) const override {
    static std::atomic<int> made;
    context.figure("of_other_type",
                   context.memo(context.input(), "test.share", [] { return std::make_unique<double>(0.5); }));
    context.figure("serial", context.memo(context.input(), "test.share", [&] {
      context.parallel_for(8, [](std::size_t) { std::this_thread::sleep_for(2ms); });
      return std::make_unique<int>(++made);
    }));
    return {};
  }
};

/// Has another node read a mesh, or adds to the file itself.
class Borrow : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::mesh, "");
    d.file("other", Declaration::required, "");
    d.boolean("edits", "false", "");
  }

  Surface run(const Context& context) const override {
    if (context.boolean("edits")) {
      std::ofstream(context.text("other"), std::ios::app) << "# edited\n";
    } else {
      context.call("read.mesh", {{"path", context.text("other")}});
    }
    return {};
  }
};

SEAMLINE_NODE(Borrow, "test.borrow");
SEAMLINE_NODE(Source, "test.source");
SEAMLINE_NODE(Echo, "test.echo");
SEAMLINE_NODE(Meet, "test.meet");
SEAMLINE_NODE(Loop, "test.loop");
SEAMLINE_NODE(Share, "test.share");

}  // namespace
