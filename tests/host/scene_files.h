// Small files of every scene format, and what to ask of the meshes that are read from them.
#pragma once

#include "io/import/polygon_mesh.h"
#include "support/sandbox.h"

namespace seamline {

inline const std::string worker = SEAMLINE_BUILD "/lib/seamline/support/seamline-read-scene";
/// Images are not decoded.
inline const std::string png = "\x89PNG\r\n\x1A\nimg!";
inline const std::string png_base64 = "iVBORw0KGgppbWch";

class Scenes : public Sandbox {
 protected:
  PolygonMesh load(const std::string& content, const std::string& name = "model") const;
  /// The message, without the sandbox's folder.
  std::string refusal(const std::string& content) const;
};

/// In the file's unit. Positive if closed parts face outwards.
double volume(const PolygonMesh& mesh);
/// Expects the bounds in millimetres.
void expect_bounds(const PolygonMesh& mesh, const Vec3& low, const Vec3& high, double tolerance = 1e-9);

/// With the first `from` replaced, which must be there.
std::string edited(std::string text, const std::string& from, const std::string& to);
std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries);

template <class Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

/// All files below have a cube from (low, low, low). Bit k of a vertex's number is its side along axis k.
struct Cube {
  double side = 1;
  double low = 0;

  std::vector<double> coordinates() const;
};

struct Gltf {
  /// One node, with a cube of side 1.
  Gltf();

  std::size_t add_view(const std::string& bytes);
  std::size_t add_accessor(const std::string& bytes, int component, const std::string& type,
                           std::size_t count);
  std::size_t add_floats(const std::vector<float>& numbers, std::size_t columns);
  nlohmann::json& primitive() { return json["meshes"][0]["primitives"][0]; }
  std::string glb() const;
  std::string text(const std::string& uri) const;

  nlohmann::json json;
  std::string buffer;
};

/// Geometry 10 in model 20, named "box". The arguments add to the model's properties and to the sections.
std::string fbx_text(Cube cube, const std::string& properties = "", const std::string& objects = "",
                     const std::string& connections = "");
/// With compressed arrays, and inches for its unit.
std::string fbx_binary(Cube cube, std::uint32_t version);
/// The geometry "cube", in millimetres.
std::string collada(Cube cube,
                    const std::string& nodes = R"(<node name="box"><instance_geometry url="#cube"/></node>)",
                    const std::string& libraries = "");
/// The model file, with the cube as object 1.
std::string model_3mf(Cube cube, const std::string& resources = "",
                      const std::string& items = R"(<item objectid="1"/>)");
std::string package_3mf(const std::string& model, std::vector<std::pair<std::string, std::string>> more = {});

}  // namespace seamline
