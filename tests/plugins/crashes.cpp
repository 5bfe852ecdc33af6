// Nodes that take their process with them.
#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <seamline/sdk.hpp>
#include <thread>

using namespace seamline;
using namespace std::chrono_literals;

namespace {

/// A real fault, which no sanitizer forestalls.
void write_where_forbidden() {
  *static_cast<volatile char*>(mmap(nullptr, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) = 1;
}

std::size_t descend(std::size_t depth) {  // NOLINT(misc-no-recursion)
  volatile std::size_t kept[64];
  kept[0] = depth;
  return depth == SIZE_MAX ? 0 : descend(depth + 1) ^ kept[0];
}

[[noreturn]] void hang() {
  while (true) std::this_thread::sleep_for(1s);
}

class Crashing : public Flattener {
 public:
  void declare(Declaration& d) const override {
    d.choice("how", "fault abort overflow exit thread loop check hang", "fault", "");
    d.output_file("path", Declaration::optional, "");
  }

  void check(const Context& context) const override {
    if (context.text("how") == "check") write_where_forbidden();
    if (context.text("how") == "hang") hang();
  }

  Surface flatten(const Surface& /*in*/, const Context& context) const override {
    const std::string how = context.text("how");
    if (context.has("path")) context.write(context.text("path"), "the first half");
    if (how == "abort") std::abort();
    if (how == "overflow") descend(0);
    if (how == "exit") std::exit(0);
    if (how == "thread") std::thread(write_where_forbidden).join();
    if (how == "loop")
      context.parallel_for(2, [](std::size_t i) { i == 0 ? hang() : static_cast<void>(descend(0)); });
    write_where_forbidden();
    return {};
  }
};

/// Passes its input on, unless the number of faces picks a misdeed. Each run adds a line to the file "runs".
class Moody : public Node {
 public:
  void declare(Declaration& d) const override {
    d.input("in", Stage::mesh, "");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    const std::size_t faces = context.input().triangles().size();
    std::ofstream("runs", std::ios::app) << faces << " " << getpid() << std::endl;
    if (faces == 2) write_where_forbidden();
    if (faces == 4) hang();
    for (std::vector<std::string> hoard; faces == 6 && hoard.size() < 1000; std::this_thread::sleep_for(1ms))
      hoard.emplace_back(1 << 20, 'x');
    if (faces == 10) _exit(0);
    if (faces == 14) raise(SIGSTOP);
    if (faces == 22) raise(SIGKILL);
    return context.input();
  }
};

/// Writes many files, whose content is a parameter.
class Scribe : public Node {
 public:
  void declare(Declaration& d) const override {
    d.integer("count", "3", "");
    d.text("text", "a", "");
    d.boolean("hangs", "false", "After writing, and making the file 'started'.");
    d.output_file("path", "page-*.txt", "");
  }

  Surface run(const Context& context) const override {
    for (std::int64_t i = 1; i <= context.integer("count"); ++i) {
      std::string name = context.text("path");
      context.write(name.replace(name.find('*'), 1, std::to_string(i)), context.text("text"));
    }
    std::ofstream("started").close();
    if (context.boolean("hangs")) hang();
    return {};
  }
};

SEAMLINE_NODE(Crashing, "test.crashing");
SEAMLINE_NODE(Moody, "test.moody");
SEAMLINE_NODE(Scribe, "test.scribe");

}  // namespace
