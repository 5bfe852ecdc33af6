// Meshes that are hard to unfold, and checks of nets.
#pragma once

#include <set>

#include "support/shapes.h"
#include "unfold/net/hinges.h"

namespace seamline {

/// The pieces, or 0 if a face is flipped, overlaps another of its piece, or has lost its shape.
inline Index valid_pieces(const Hinges& hinges, const Unfolding& net) {
  for (Index side = 0; side < net.uv.size(); ++side) {
    const double length = norm(net.uv[next_side(side)] - net.uv[side]);
    if (std::abs(length / hinges.mesh.length(side) - 1) > 1e-9 || flat_orientation(net.uv, side / 3) <= 0)
      return 0;
  }
  const auto flat = [&](Index f) {
    return FlatTriangle{net.uv[3 * f], net.uv[3 * f + 1], net.uv[3 * f + 2]};
  };
  for (Index a = 0; a < hinges.face_count(); ++a) {
    for (Index b = 0; b < a; ++b) {
      if (net.piece[a] == net.piece[b] && overlap(flat(a), flat(b), 2 * hinges.tolerance)) return 0;
    }
  }
  return static_cast<Index>(std::set(net.piece.begin(), net.piece.end()).size());
}

/// Faces around vertex 0, whose rim goes up and down by `wave` and lies `drop` lower. Side 3f leaves vertex
/// 0.
inline shapes::Model fan(Index faces, double wave, double drop = 0) {
  shapes::Model model{{{0, 0, 0}}};
  for (Index i = 0; i < faces; ++i) {
    const Vec2 rim = direction(2 * pi * i / faces);
    model.positions.push_back({rim[0], rim[1], (i % 2 == 0 ? wave : -wave) - drop});
    model.triangles.push_back({0, 1 + i, 1 + (i + 1) % faces});
  }
  return model;
}

inline shapes::Model rough_sphere(int cells, unsigned seed) {
  return shapes::shaken(shapes::sphere(cells), seed, (0.5 / cells) * Vec3{1, 1, 1});
}

/// From sections that are a radius and a height. A radius of 0 closes it.
inline shapes::Model lathed(int around, const std::vector<Vec2>& profile) {
  shapes::Model model =
      shapes::welded(shapes::sheet(around, static_cast<int>(profile.size()) - 1, [&](double u, double v) {
        const Vec2& section = profile[std::lround(v * static_cast<double>(profile.size() - 1))];
        const Vec2 at = section[0] * direction(2 * pi * u);
        return Vec3{at[0], at[1], section[1]};
      }));
  std::erase_if(model.triangles,
                [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
  return model;
}

/// A square ring of 16 flat quads, whose inner walls are each as large as the hole.
inline shapes::Model frame() {
  return shapes::welded(shapes::sheet(4, 4, [](double u, double v) {
    const Vec2 profile = std::numbers::sqrt2 * direction(2 * pi * v + pi / 4);
    const Vec2 at = std::numbers::sqrt2 * (2 + profile[0]) * direction(2 * pi * u);
    return Vec3{at[0], at[1], profile[1]};
  }));
}

/// With a new vertex on this side of its face, and a face without area that closes the gap.
inline shapes::Model with_sliver(shapes::Model model, Index side) {
  const Index a = tail(model.triangles, side);
  const Index b = head(model.triangles, side);
  const Index c = tail(model.triangles, previous_side(side));
  const auto middle = static_cast<Index>(model.positions.size());
  model.positions.push_back(0.6 * model.positions[a] + 0.4 * model.positions[b]);
  model.triangles[side / 3] = {a, middle, c};
  model.triangles.insert(model.triangles.end(), {{middle, b, c}, {a, b, middle}});
  return model;
}

/// Edges in a plane whose two sides lie apart in the net.
inline int count_flat_cuts(const Hinges& hinges, const Unfolding& net) {
  int count = 0;
  for (Index side = 0; side < net.uv.size(); ++side) {
    if (hinges.joint[side] < Joint::flat) continue;
    const Index other = hinges.mesh.twin[side];
    if (net.piece[side / 3] != net.piece[other / 3] || norm(net.uv[side] - net.uv[next_side(other)]) > 1e-9)
      ++count;
  }
  return count;
}

}  // namespace seamline
