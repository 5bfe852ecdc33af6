#include <seamline/geometry/paths/polylines.hpp>
#include "common/adapter.h"
#include "io/obj/looks.h"

namespace seamline {
namespace {

void write(const std::string& path, const Surface& surface, std::span<const Vec3> positions, Key<Vec2> uv,
           const Context& context, const ObjExtras& extras = {}) {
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
    write(context.text("path"), surface, surface.positions(), arrays::uv, context);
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
      write(context.text("path"), surface, points, arrays::uv, context);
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
    d.output_file("path", "mesh.*",
                  "NAME.* gives NAME.obj, and NAME.mtl with its images where there are materials. A plain "
                  "name gives just the OBJ file.");
  }

  void check(const Context& context) const override {
    const std::string path = context.text("path");
    if (path.find('*') != std::string::npos && !path.ends_with(".*"))
      throw Refused("a star in 'path' stands for the extension, as in mesh.*");
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    std::string path = context.text("path");
    ObjExtras extras = extras_of(surface);
    const bool has_materials = !surface.get(arrays::source_material).empty();
    if (path.ends_with('*')) {
      const std::string folder = path.substr(0, path.rfind('/') + 1);
      const std::string stem = path.substr(folder.size(), path.size() - folder.size() - 2);
      if (has_materials) {
        for (const NamedFile& file : material_files(surface, stem))
          context.write(folder + file.name, file.bytes);
        extras.header = "mtllib " + stem + ".mtl\n";
      }
      path = folder + stem + ".obj";
    } else if (has_materials) {
      context.warn("the materials are only named; end 'path' in .* to get their library and images too");
    }
    write(path, surface, surface.positions(), arrays::source_uv, context, extras);
    return {};
  }
};

class WriteSeams : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the seams as polylines in space, as Wavefront OBJ.\n"
        "Each runs from an end or fork to the next, and a closed one ends on its first vertex.");
    d.input("in", Stage::seamed, "The surface.");
    d.output_file("path", "seams.obj", "The file.");
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    const auto chains = chain_seams(mesh_of(surface), surface.get(arrays::seam));
    std::vector<Index> numbers(surface.positions().size());
    Index count = 0;
    std::string points = "# Seams, in millimetres\n";
    std::string lines;
    for (const Chain& chain : chains) {
      lines += 'l';
      for (const Index v : chain) {
        if (numbers[v] == 0) {
          numbers[v] = ++count;
          const Vec3& at = surface.positions()[v];
          points += fmt::format("v {} {} {}\n", at[0], at[1], at[2]);
        }
        lines += fmt::format(" {}", numbers[v]);
      }
      lines += '\n';
    }
    context.write(context.text("path"), points + lines);
    context.figure("polylines", static_cast<double>(chains.size()));
    return {};
  }
};

SEAMLINE_NODE(WriteSeams, "write.seams");
SEAMLINE_NODE(WriteMesh, "write.mesh");
SEAMLINE_NODE(WriteObj, "write.obj");
SEAMLINE_NODE(WriteSphere, "write.sphere");

}  // namespace
}  // namespace seamline
