#include <filesystem>

#include "io/obj/looks.h"

namespace seamline {
namespace {

void write(const Surface& surface, std::span<const Vec3> positions, Key<Vec2> uv, const Context& context,
           const ObjExtras& extras = {}) {
  const std::string path = context.text("path");
  write_obj(
      positions, surface.triangles(), surface.get(uv),
      [&](std::string_view text) {
        static_cast<void>(context.out_of_time());  // Only to notice an interruption.
        context.write(path, text);
      },
      extras);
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
    write(surface, surface.positions(), arrays::uv, context);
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
    if (const auto points = surface.get(arrays::sphere); !points.empty())
      write(surface, points, arrays::uv, context);
    return {};
  }
};

class WriteMesh : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes a mesh as Wavefront OBJ, with the input's texture, materials and groups.\nSeams become "
        "lines, and a vertex gets the colour of its first corner.");
    d.input("in", Stage::mesh, "The mesh.");
    d.output_file("path", "mesh.obj", "The file.");
    d.output_file("materials", "materials/*",
                  "The material library and the images, whose names take the place of the star.");
  }

  void check(const Context& context) const override {
    if (!context.text("materials").ends_with('*'))
      throw Refused("'materials' names several files, so it must end in a *");
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const std::filesystem::path path = context.text("path");
    ObjExtras extras = extras_of(surface);
    const std::vector<NamedFile> files =
        material_files(surface, context.text("materials"), path.stem().string());
    for (const NamedFile& file : files) context.write(file.name, file.bytes);
    if (!files.empty())
      extras.header = "mtllib " +
                      std::filesystem::path(files[0].name).lexically_relative(path.parent_path()).string() +
                      "\n";
    write(surface, surface.positions(), arrays::source_uv, context, extras);
    return {};
  }
};

SEAMLINE_NODE(WriteMesh, "write.mesh");
SEAMLINE_NODE(WriteObj, "write.obj");
SEAMLINE_NODE(WriteSphere, "write.sphere");

}  // namespace
}  // namespace seamline
