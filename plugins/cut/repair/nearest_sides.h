#pragma once

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline {

/// The distance in space from some sides of a mesh, of which there must be one.
class NearestSides {
 public:
  NearestSides(const Mesh& mesh, std::span<const Index> sides) : mesh_(mesh), tree_(boxes_of(mesh, sides)) {}

  double distance(const Vec3& point) const {
    return std::sqrt(tree_.nearest(point, [&](Index side) {
      return squared_distance(point, mesh_.corner(side), mesh_.corner(next_side(side)));
    }));
  }

 private:
  static std::vector<BoxTree<3>::Item> boxes_of(const Mesh& mesh, std::span<const Index> sides) {
    std::vector<BoxTree<3>::Item> boxes;
    for (const Index side : sides) {
      boxes.push_back({{}, side});
      for (const Index end : {side, next_side(side)}) boxes.back().box.add(mesh.corner(end));
    }
    return boxes;
  }

  Mesh mesh_;
  BoxTree<3> tree_;
};

}  // namespace seamline
