// How well a plane mirrors a surface, and the best plane near it.
#pragma once

#include <optional>

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline::shape {

struct Plane {
  Vec3 normal;  ///< Of length 1.
  Vec3 point;

  double height(const Vec3& p) const { return dot(normal, p - point); }
  Vec3 image(const Vec3& p) const { return p - 2 * height(p) * normal; }
  Vec3 turned(const Vec3& way) const { return way - 2 * dot(normal, way) * normal; }
  /// The same plane, with its point as near to `p` as can be.
  Plane near(const Vec3& p) const { return {normal, p - height(p) * normal}; }
};

struct Sample {
  Vec3 at;
  Vec3 normal;
};

/// A point is matched if its image comes this near to the surface, over the root of the area: about what
/// the two sides of a scanned figure differ by.
inline constexpr double match_reach = 0.015;

struct Match {
  double share = 0;  ///< Of the area.
  double score = 0;  ///< The same, but a point counts the less the further off its image lies.
};

/// Valid while the mesh's arrays are.
class SurfaceFit {
 public:
  explicit SurfaceFit(const Mesh& mesh);

  /// Even by area, and so is each first part of them.
  std::span<const Sample> samples() const { return samples_; }
  /// The root of the area.
  double size() const { return size_; }

  Match match(const Plane& plane, std::size_t probes) const;
  /// From some degrees off to where it matches.
  Plane pulled_in(Plane plane, std::size_t probes) const;
  /// From there to the plane of what matches best, whatever the rest does.
  Plane settled(Plane plane) const;

  /// The face on which the image of a sample lies, within `reach` and at about its slope. Else it is unset.
  Nearest partner(const Plane& plane, const Sample& sample, double reach) const;

 private:
  /// A Gauss-Newton step with Tukey's weights. Returns the median distance of the matched samples before it.
  double step(Plane& plane, std::size_t probes, double reach) const;

  Mesh mesh_;
  double size_;
  ClosestPoints closest_;
  std::vector<Sample> samples_;
};

struct ExactPlane {
  Plane plane;
  double share;  ///< Of the vertices: those that it takes onto a vertex.
};

class VertexFit {
 public:
  explicit VertexFit(const Mesh& mesh);

  /// The plane next to this one that takes a good share of the vertices onto others, but for rounding.
  std::optional<ExactPlane> snapped(const Plane& plane) const;

 private:
  struct Pair {
    double gap;
    Vec3 from, to;
  };
  /// Some vertices, each with the one nearest to its image. The closest pairs come first.
  std::vector<Pair> pairs(const Plane& plane) const;

  double size_;
  std::vector<Vec3> points_;
  BoxTree<3> tree_;
};

}  // namespace seamline::shape
