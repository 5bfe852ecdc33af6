// What tests ask of a mesh that was generated or resampled.
#pragma once

#include <gmock/gmock.h>

#include <seamline/geometry/mesh/defects.hpp>
#include <seamline/geometry/mesh/measures.hpp>
#include "prepare/resample/resample.h"
#include "support/shapes.h"

namespace seamline {

inline shapes::Model model_of(const Remesh& mesh) { return {mesh.positions, mesh.triangles}; }

inline double enclosed_volume(const shapes::Model& model) {
  double sum = 0;
  for (const Triangle& t : model.triangles)
    sum += dot(model.positions[t[0]], cross(model.positions[t[1]], model.positions[t[2]])) / 6;
  return sum;
}

/// The genus and the number of boundary loops of each part, sorted. Empty if an edge is at fault.
using Topology = std::vector<std::pair<std::size_t, std::size_t>>;

inline Topology topology_of(const shapes::Model& model, std::span<const std::uint8_t> seam = {}) {
  const Mesh mesh = model.mesh();
  const EdgeDefects defects = find_edge_defects(mesh);
  if (!defects.crowded.empty() || !defects.reversed.empty()) return {};
  Topology parts;
  for (const Chart& chart : split_into_charts(mesh, seam))
    parts.emplace_back(chart.genus(), chart.loops.size());
  std::sort(parts.begin(), parts.end());
  return parts;
}

/// The least angle of each face in degrees, ascending.
inline std::vector<double> least_angles(const shapes::Model& model) {
  const Mesh mesh = model.mesh();
  std::vector<double> angles(model.triangles.size(), 180);
  for (Index c = 0; c < mesh.twin.size(); ++c) {
    const double angle = angle_between(mesh.corner(next_side(c)) - mesh.corner(c),
                                       mesh.corner(previous_side(c)) - mesh.corner(c));
    angles[c / 3] = std::min(angles[c / 3], angle * 180 / pi);
  }
  std::sort(angles.begin(), angles.end());
  return angles;
}

inline double hausdorff_pct(const shapes::Model& model, const shapes::Model& reference) {
  return measure_distance(model.mesh(), reference.mesh()).at("hausdorff_pct");
}

}  // namespace seamline
