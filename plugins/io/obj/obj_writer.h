#pragma once

#include <functional>
#include <map>
#include <seamline/types.hpp>
#include <span>
#include <string>
#include <vector>

namespace seamline {

struct ObjExtras {
  std::string header;
  std::vector<Vec3> colours;                 ///< Per vertex, or empty.
  std::map<Index, std::string> before_face;  ///< Whole statements.
  std::vector<std::array<Index, 2>> lines;
  std::vector<Index> ends;  ///< Per face: where its corners end. If empty, each has three.
  std::span<const Vec3> normals;
  std::span<const Index> normal_rows;  ///< Per corner or empty, and only with `uv`. A row may be `none`.
};

/// Gives `put` the text of a Wavefront OBJ file, piece by piece and in order. Each number reads back as
/// the very same double. `uv` is per corner, or empty; corners that agree share one `vt`.
void write_obj(std::span<const Vec3> positions, std::span<const Triangle> triangles, std::span<const Vec2> uv,
               const std::function<void(std::string_view)>& put, const ObjExtras& extras = {});

/// The same for any polygons. `vertices` is per corner.
void write_polygons(std::span<const Vec3> positions, std::span<const Index> vertices,
                    std::span<const Vec2> uv, const std::function<void(std::string_view)>& put,
                    const ObjExtras& extras);

struct SharedPoints {
  std::vector<Index> of_corner;
  std::vector<Index> first_corner;
};

/// Corners at one vertex are one point if agree(a, b). `vertices` is per corner.
template <class Agree>
SharedPoints share_points(std::size_t vertex_count, std::span<const Index> vertices, const Agree& agree) {
  constexpr int longest_search = 64;  // A point written twice does no harm.
  SharedPoints points{std::vector<Index>(vertices.size()), {}};
  std::vector<Index> latest(vertex_count, none);  // The points of each vertex form a list.
  std::vector<Index> earlier;
  for (Index corner = 0; corner < vertices.size(); ++corner) {
    Index& first = latest[vertices[corner]];
    Index point = first;
    for (int tried = 0; point != none && !agree(points.first_corner[point], corner); ++tried) {
      point = tried < longest_search ? earlier[point] : none;
    }
    if (point == none) {
      earlier.push_back(first);
      first = point = static_cast<Index>(points.first_corner.size());
      points.first_corner.push_back(corner);
    }
    points.of_corner[corner] = point;
  }
  return points;
}

}  // namespace seamline
