#include <filesystem>

#include "io/import/adapter.h"
#include "io/mesh/formats.h"

namespace seamline {
namespace {

/// Only a scene file loads that plugin, and starts its process.
Surface read_scene(const Context& context) {
  const std::string path = context.text("path");
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    throw Refused(path + ": a scene cannot be read from a pipe; save it as a file");
  constexpr std::string_view type = "read.scene";
  try {
    return relayed(context.call(std::string(type), {{"path", path},
                                                    {"units", context.text("units")},
                                                    {"size", context.text("size")},
                                                    {"up", context.text("up")},
                                                    {"verbatim", context.text("verbatim")}}),
                   context);
  } catch (const Refused& error) {  // It should start with the file, not with the type.
    throw Refused(std::string(error.what()).substr(type.size() + 2));
  }
}

class ReadMesh : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Reads a mesh: OBJ, STL, PLY, OFF, or through read.scene glTF, GLB, FBX, DAE and 3MF.\nThe content "
        "tells "
        "the format. Polygons become triangles, and the model is scaled about the origin to millimetres.");
    declare_reader(d);
  }

  Surface run(const Context& context) const override {
    std::optional<PolygonMesh> mesh = read_mesh_file(context.text("path"), context.boolean("verbatim"));
    return mesh ? import_surface(std::move(*mesh), context) : read_scene(context);
  }
};

SEAMLINE_NODE(ReadMesh, "read.mesh");

}  // namespace
}  // namespace seamline
