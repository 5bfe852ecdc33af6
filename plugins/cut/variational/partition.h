// The mesh as cut along the borders of its regions (Sec. 5.4 and A.2).
#pragma once

#include "cut/variational/domain.h"
#include "cut/variational/levels.h"

namespace seamline::variational {

/// A place on the cut, as one region sees it. A crossed edge has two, and a triple point three.
struct CutPoint {
  Foot foot;
  Index vertex;         ///< The end of its edge, or the corner of its face, that is in its region.
  Index place;          ///< The same for the points that lie on each other.
  Index across = none;  ///< The other point on its edge.
  Index next = none;    ///< Along the outline, with its region on the left. There is none past a boundary.
  Index previous = none;
  double length = 0;  ///< To the next.
  Index face = none;  ///< The one that the way to the next lies in, between these `ends`.
  std::array<Vec2, 2> ends{};
};

/// A triangle of a crossed face.
struct Shard {
  Element element;
  std::array<Vec3, 3> corners;  ///< Barycentric.
};

/// The nodes are the mesh's vertices, and after them the points.
struct Partition {
  /// `places` may say where the points lie instead, each on its own edge or in its own face.
  Partition(const Domain& domain, const Levels& levels, std::span<const Foot> places = {});

  std::size_t node_count() const { return region.size() + points.size(); }
  /// A vertex in the same region.
  Index vertex_of(const Element& element) const {
    const Index node = element.nodes[0];
    return node < region.size() ? node : points[node - region.size()].vertex;
  }
  /// The integral along the cut of `weights`, which are per vertex, or empty for 1.
  double length(const Domain& domain, std::span<const double> weights = {}) const;

  /// Calls visit(element) for each face that is not crossed, and each shard.
  template <class Visit>
  void each_element(const Domain& domain, const Visit& visit) const {
    auto next = crossed.begin();
    for (const Element& element : domain.elements) {
      next != crossed.end() && *next == element.face ? static_cast<void>(++next) : visit(element);
    }
    for (const Shard& shard : shards) visit(shard.element);
  }

  std::vector<Index> region;   ///< Per vertex.
  std::vector<Index> crossed;  ///< Faces, ascending.
  std::vector<CutPoint> points;
  Index place_count = 0;
  std::vector<Shard> shards;  ///< Sorted by their faces.
};

}  // namespace seamline::variational
