// A mesh as a file has it, which is what every reader returns.
#pragma once

#include <map>
#include <span>

#include "common/findings.h"
#include "common/objects.h"

namespace seamline {

inline constexpr std::size_t max_faces = 20'000'000;
inline constexpr std::size_t max_vertices = 3 * max_faces;
inline constexpr std::size_t max_polygon_corners = 100'000;
/// Fourth powers of lengths must not overflow.
inline constexpr double max_coordinate = 1e50;

inline bool is_coordinate(double value) { return std::abs(value) <= max_coordinate; }

inline constexpr Colour white{1, 1, 1, 1};

struct Material {
  std::string name;
  Colour colour = white;
  Index image = none;  ///< An index into PolygonMesh::images.
  /// Its other settings but images, for a file of the same kind: lines of MTL, and members of a glTF
  /// material.
  std::string mtl;
  std::string gltf;
  double cutoff = -1;  ///< As in arrays::material_cutoff.
  /// The light that it gives off, in sRGB, and whether that is scaled by an image other than its colour's.
  Vec3 glow{};
  bool has_glow_image = false;
};

/// A row of the tree of names.
struct NamedObject {
  std::string name;
  Index parent = none;  ///< An earlier one.
  PartKind kind = PartKind::object;
};

/// Each optional array is empty or complete. A reader sees to it that all indices are in range.
struct PolygonMesh {
  std::vector<Vec3> positions;
  double unit = 1;             ///< Millimetres per unit of `positions`, by the format.
  Vec3 up{};                   ///< A unit vector, if the format has one.
  std::vector<Index> corners;  ///< The vertices of one polygon after another.
  std::vector<Index> ends;     ///< Per polygon: where its corners end.

  std::vector<Vec2> uv;               ///< Per corner, with v upwards.
  std::vector<Colour> colours;        ///< Per corner.
  std::vector<Index> face_materials;  ///< Per polygon, or `none`.
  std::vector<Index> face_groups;     ///< Likewise.
  std::vector<Index> face_objects;    ///< Likewise.
  std::vector<Material> materials;
  std::vector<std::string> groups;
  std::vector<NamedObject> objects;
  std::vector<std::string> images;          ///< Whole files.
  std::vector<std::array<Index, 2>> lines;  ///< Segments between vertices.
  std::vector<std::string> warnings;
  std::vector<std::string> companions;  ///< The files of its materials and images.

  /// Only a verbatim reading uses the rest.
  std::vector<Vec3> normals;
  std::vector<Index> normal_rows;  ///< Per corner, or `none`.
  std::vector<std::pair<Index, std::string>>
      statements;                     ///< OBJ's o, g and s, with the polygon that follows.
  std::vector<std::string> left_out;  ///< Kinds of things in the file that are not read, as "animations".

  Index begin(std::size_t polygon) const { return polygon == 0 ? 0 : ends[polygon - 1]; }
  void leave_out(const std::string& kind) {
    if (std::find(left_out.begin(), left_out.end(), kind) == left_out.end()) left_out.push_back(kind);
  }
  /// Ends the polygon whose corners were added last.
  void close_polygon() { ends.push_back(static_cast<Index>(corners.size())); }
};

/// Builds a mesh's tree of names. Those of one name, kind and parent are one row.
class ObjectTree {
 public:
  explicit ObjectTree(PolygonMesh& mesh) : mesh_(mesh) {}

  /// The row of that name below `parent`. What has no name, or the name of its parent, is its parent.
  Index below(Index parent, const std::string& name, PartKind kind);
  /// Gives the polygons from `begin` to `end` to a row. They come in their order.
  void assign(std::size_t begin, std::size_t end, Index row);

 private:
  PolygonMesh& mesh_;
  std::map<std::tuple<Index, PartKind, std::string>, Index> rows_;
};

/// Whether the arrays fit each other, and all numbers are within the limits.
bool is_sound(const PolygonMesh& mesh);

/// Throws Refused, starting with `place`, if these counts are beyond the limits.
void check_counts(std::uint64_t vertices, std::uint64_t faces, const std::string& place);

struct Triangulated {
  std::vector<Triangle> corners;  ///< Positions in PolygonMesh::corners.
  std::vector<Index> polygons;    ///< Per triangle.
  Findings collapsed;             ///< Polygons without three different vertices, which are left out.
  Findings concave;               ///< Also those with holes.
  Findings twisted;
  Findings crossed;
};

/// Throws Refused, naming `path`, if that passes the limits or leaves nothing. With `fans`, a polygon gets
/// the fan from its first corner, which is how other programs will see it, unless that lies back on itself.
Triangulated triangulate(const PolygonMesh& mesh, const std::string& path, bool fans = false);

std::vector<Triangle> vertices_of(const Triangulated& split, const PolygonMesh& mesh);

}  // namespace seamline
