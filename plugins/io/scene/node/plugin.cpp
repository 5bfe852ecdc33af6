#include <dlfcn.h>

#include "io/import/adapter.h"
#include "io/scene/node/process.h"

namespace seamline {
namespace {

std::string worker_path() {
  static constexpr std::string_view beside = "support/seamline-read-scene";
  Dl_info own{};
  dladdr(&beside, &own);
  const std::string plugin = own.dli_fname;
  return plugin.substr(0, plugin.rfind('/') + 1).append(beside);
}

class ReadScene : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Reads a glTF, GLB, FBX, COLLADA or 3MF file, whatever its name.\nAll objects become one mesh, each "
        "where the scene places it, scaled about the origin to millimetres.");
    declare_reader(d);
  }

  Surface run(const Context& context) const override {
    const auto waiting = [&] { static_cast<void>(context.out_of_time()); };
    return import_surface(
        read_in_process(worker_path(), context.text("path"), waiting, context.boolean("verbatim")), context);
  }
};

SEAMLINE_NODE(ReadScene, "read.scene");

}  // namespace
}  // namespace seamline
