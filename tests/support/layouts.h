// Cutting and flattening without the host.
#pragma once

#include <gmock/gmock.h>

#include <seamline/geometry/mesh/measures.hpp>
#include "cut/topology/cutter.h"
#include "flatten/bff/flatten.h"
#include "support/shapes.h"

namespace seamline {

struct Layout {
  DiskCuts cuts;
  std::vector<Vec2> uv;
  Measures measures;
};

inline Layout lay_out(const shapes::Model& model, const BffOptions& options = {},
                      const CutOptions& cutting = {}, std::span<const double> cones = {}) {
  const Mesh mesh = model.mesh();
  Layout layout{cut_to_disks(mesh, {}, cones, cutting), {}, {}};
  layout.uv = Bff(mesh, layout.cuts.seam).flatten(layout.cuts.cones, options).uv;
  layout.measures = measure_layout(mesh, layout.uv, layout.cuts.seam);
  return layout;
}

/// One copy of each vertex in the plane.
inline std::vector<Vec2> flat_points(const shapes::Model& model, std::span<const Vec2> uv) {
  std::vector<Vec2> points(model.positions.size());
  for (Index corner = 0; corner < uv.size(); ++corner) points[tail(model.triangles, corner)] = uv[corner];
  return points;
}

/// The angle around each vertex in the plane, over all its copies.
inline std::vector<double> flat_angles(const shapes::Model& model, std::span<const Vec2> uv) {
  std::vector<double> sums(model.positions.size());
  for (Index c = 0; c < uv.size(); ++c)
    sums[tail(model.triangles, c)] += turn(uv[next_side(c)] - uv[c], uv[previous_side(c)] - uv[c]);
  return sums;
}

inline void expect_one_valid_piece(const Measures& measures) {
  EXPECT_EQ(measures.at("pieces"), 1);
  EXPECT_EQ(measures.at("flipped"), 0);
  EXPECT_EQ(measures.at("overlapping"), 0);
}

inline auto refuses_with(const std::string& words) {
  return testing::ThrowsMessage<Refused>(testing::HasSubstr(words));
}

}  // namespace seamline
