#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline::isometric {

/// A chart and its layout, for functions that take a whole mesh. The chart must outlive it.
class Alone {
 public:
  Alone(const Chart& chart, const Mesh& mesh, std::span<const Vec2> x) : chart_(chart) {
    for (const Index v : chart.vertices) positions_.push_back(mesh.positions[v]);
    for (Index side = 0; side < chart.twin.size(); ++side) uv_.push_back(x[tail(chart.triangles, side)]);
  }

  Mesh mesh() const { return {positions_, chart_.triangles, chart_.twin, {}}; }
  std::span<const Vec2> uv() const { return uv_; }

 private:
  const Chart& chart_;
  std::vector<Vec3> positions_;
  std::vector<Vec2> uv_;
};

}  // namespace seamline::isometric
