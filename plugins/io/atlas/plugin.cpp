#include <filesystem>

#include "common/adapter.h"
#include "io/atlas/glb.h"
#include "io/atlas/wavefront.h"
#include "io/obj/looks.h"

namespace seamline {
namespace {

void declare_writer(Declaration& d, const char* path) {
  d.input("in", Stage::flat, "The layout, with the original's faces whole and no seam within a polygon.");
  d.input("original", Stage::mesh, "The mesh straight from its reader, which should be verbatim.");
  d.output_file("path", path, "The file.");
}

Model model_of(const Context& context) {
  const Surface original = context.input("original");
  const auto numbers = original.get(arrays::source_face);
  if (original.get(arrays::source_unit).empty() &&
      std::adjacent_find(numbers.begin(), numbers.end()) != numbers.end())
    context.warn("the polygons are written as triangles; give the reader verbatim=\"true\" to keep them");
  return {original, context.input()};
}

std::function<void(std::string_view)> sink(const Context& context) {
  return [&context, path = context.text("path")](std::string_view bytes) {
    static_cast<void>(context.out_of_time());  // Only to notice an interruption.
    context.write(path, bytes);
  };
}

/// Returns the name of the library, as seen from the OBJ file.
std::string write_materials(const Surface& original, const Context& context) {
  const std::filesystem::path pattern = context.text("materials");
  const std::vector<NamedFile> files =
      material_files(original, pattern.stem().string(), names_in(original.get(verbatim::mtl)));
  for (const NamedFile& file : files) context.write((pattern.parent_path() / file.name).string(), file.bytes);
  if (files.size() > 1) {
    context.warn(
        "the materials' images were made for the old texture coordinates, which an OBJ file cannot keep "
        "beside "
        "the new ones; bake them anew from the input or the GLB file");
  }
  const std::filesystem::path obj = "." / std::filesystem::path(context.text("path"));
  return ("." / pattern.parent_path() / files[0].name).lexically_relative(obj.parent_path()).string();
}

class WriteAtlas : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the input's own vertices and polygons with the layout's coordinates, as Wavefront OBJ.\nThey "
        "keep "
        "their order, groups, materials, colours and normals.");
    declare_writer(d, "layout.obj");
    d.output_file("materials", "materials.*",
                  "NAME.* gives NAME.mtl and its images, where there are materials.");
  }

  void check(const Context& context) const override {
    if (!context.text("materials").ends_with(".*"))
      throw Refused("'materials' must end in .*, as in materials.*");
  }

  Surface run(const Context& context) const override {
    const Model model = model_of(context);
    const bool has_materials = !model.original().get(arrays::source_material).empty();
    write_wavefront(model, has_materials ? write_materials(model.original(), context) : "", sink(context));
    return {};
  }
};

class WriteGlb : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the input's own mesh with the layout's coordinates, as binary glTF.\nThey are TEXCOORD_0. "
        "The "
        "input's own become TEXCOORD_1, which its images go on using.");
    declare_writer(d, "layout.glb");
  }

  Surface run(const Context& context) const override {
    warn_of(context,
            write_glb(model_of(context), sink(context), [&] { static_cast<void>(context.out_of_time()); }));
    return {};
  }
};

SEAMLINE_NODE(WriteAtlas, "write.atlas");
SEAMLINE_NODE(WriteGlb, "write.glb");

}  // namespace
}  // namespace seamline
