// What all scene formats come down to: shapes, and nodes that place them.
#pragma once

#include "io/import/companions.h"
#include "io/scene/transform.h"

namespace seamline {

/// Bounds the recursion.
inline constexpr std::size_t max_node_depth = 2000;

struct SkinJoint {
  Index node;
  Transform bind;  ///< From the shape's coordinates to the node's.
};

struct Influence {
  Index vertex;
  Index joint;
  double weight;
};

struct Shape {
  /// Its arrays of looks may end early, and refer to the materials of Scene::whole.
  PolygonMesh mesh;
  /// A vertex with influences follows its joints instead of the node that has the shape.
  std::vector<SkinJoint> joints;
  std::vector<Influence> influences;
  std::vector<Index> latest_normals;  ///< Per vertex: the row of the normal that it was given last.
  std::string name;
};

/// Numbers, row after row.
struct Table {
  std::size_t columns = 1;
  std::vector<double> numbers;

  std::size_t rows() const { return numbers.size() / columns; }
  /// Null if there is no such row. Columns that it lacks are 1, as a colour's opacity is.
  template <std::size_t N>
  std::optional<Vec<N>> row(std::size_t index) const {
    if (index >= rows()) return {};
    Vec<N> own;
    for (std::size_t k = 0; k < N; ++k) own[k] = k < columns ? numbers[index * columns + k] : 1;
    return own;
  }
};

/// As the file has it.
struct FaceCorner {
  Index vertex;
  std::optional<Vec2> uv;
  std::optional<Colour> colour;
  std::optional<Vec3> normal;
};

/// How faces are painted.
struct Look {
  Index material = none;
  std::string uv_set;   ///< The name of the texture coordinates that its image uses.
  Transform uv;         ///< From the file's texture coordinates to the image's.
  bool repeats = true;  ///< False if the image is clamped or mirrored.
  bool linear = false;  ///< Whether the corners' colours are linear, and not sRGB.
  bool opaque = false;  ///< Whether their opacity is ignored.
};

/// Where FBX and COLLADA put an image.
struct ImagePlacement {
  Vec3 offset{};
  Vec3 scale{1, 1, 1};
  double degrees = 0;  ///< About the middle of the image, as Maya means it.
  bool repeats = true;
};

struct SceneNode {
  std::string name;  ///< Empty for that of its parent.
  Transform transform;
  std::vector<Index> children;  ///< A node may be the child of many.
  std::vector<Index> shapes;
  /// For a child of the root whose transform includes those above it: the earlier node that it belongs to.
  Index owner = none;
};

struct Scene {
  const std::string& path;
  bool verbatim = false;            ///< Whether normals and the further settings of materials are wanted.
  std::vector<SceneNode> nodes{1};  ///< The root comes first.
  std::vector<Shape> shapes;
  PolygonMesh whole;  ///< Has the unit, materials, images and warnings.
  ImageLoader image_files{whole};
  std::uint64_t vertices = 0;  ///< The sum over the shapes, each counted once.
  std::uint64_t faces = 0;     ///< Likewise.
  bool has_wild_uv = false;
  bool overruns_image = false;

  Index add_node(SceneNode node, Index parent = none);
  Index add_shape(Shape shape);
  /// Throws Refused, starting with `place`, if so many more bring the shapes beyond the limits.
  void count(std::uint64_t more_vertices, std::uint64_t more_faces, const std::string& place);
  /// A face of two corners becomes a line. The shape must have their vertices.
  void add_face(Shape& shape, std::span<const FaceCorner> ring, const Look& look);
  Index add_material(Material material);
  /// Adds a material of FBX or COLLADA, in which an image takes the place of the colour.
  Look add_look(Material material, const ImagePlacement& placement);
  /// Gives `none`, and a warning that starts with `place`, if the bytes are no image.
  Index add_image(std::string bytes, const std::string& place);
  /// Says it once.
  void warn(const std::string& message);
  /// `meshes` counts them, as "2 geometries". Throws Refused if they are `all` that the file has.
  void warn_of_unplaced(const std::string& place, const std::string& meshes, bool all);
};

/// Every instance of every shape, in one mesh that is taken out of the scene. Throws Refused for nodes that
/// contain themselves, counts beyond the limits, and coordinates that are not finite.
PolygonMesh assemble(Scene& scene);

/// Between 0 and 1, whatever it was.
Colour clamped(Colour colour);
Colour srgb_from_linear(Colour colour);

}  // namespace seamline
