#include <seamline/sdk.hpp>

#include "io/obj/obj_writer.h"

namespace seamline {
namespace {

void write(const Surface& surface, std::span<const Vec3> positions, const Context& context) {
  const std::string path = context.text("path");
  write_obj(positions, surface.triangles(), surface.get(arrays::uv), [&](std::string_view text) {
    static_cast<void>(context.out_of_time());  // Only to notice an interruption.
    context.write(path, text);
  });
}

class WriteObj : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the surface and its 2D coordinates as Wavefront OBJ.\nNumbers keep every digit, and vertices "
        "keep their order.");
    d.input("in", Stage::flat, "The layout.");
    d.output_file("path", "layout.obj", "The file.");
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    write(surface, surface.positions(), context);
    return {};
  }
};

class WriteSphere : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the mesh as mapped to the unit sphere, as Wavefront OBJ.\nWrites nothing unless the "
        "flattener made such a map.");
    d.input("in", Stage::flat, "The layout.");
    d.output_file("path", "sphere.obj", "The file.");
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    if (const auto points = surface.get(arrays::sphere); !points.empty()) write(surface, points, context);
    return {};
  }
};

SEAMLINE_NODE(WriteObj, "write.obj");
SEAMLINE_NODE(WriteSphere, "write.sphere");

}  // namespace
}  // namespace seamline
