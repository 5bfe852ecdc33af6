// Splits each face into four. The smooth scheme is Loop's ("Smooth Subdivision Surfaces Based on Triangles",
// 1987), with cubic B-splines for boundaries.
#include <fmt/format.h>

#include <map>

#include "prepare/resample/lines.h"

namespace seamline {
namespace {

/// Edges have numbers instead of twins, so that any number of faces may share one.
struct Level {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> edge_of;  ///< Per side.
  Index edge_count = 0;
};

/// The four children of a face, as places in the list of its corners and then the midpoints of its sides.
constexpr std::array<Triangle, 4> children{{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {4, 5, 3}}};

Level first_level(const Mesh& mesh) {
  Level level{{mesh.positions.begin(), mesh.positions.end()},
              {mesh.triangles.begin(), mesh.triangles.end()},
              std::vector<Index>(mesh.twin.size())};
  std::map<std::pair<Index, Index>, Index> unpaired;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    Index& edge = level.edge_of[side];
    if (mesh.twin[side] == none) {
      const std::pair<Index, Index> ends =
          std::minmax({tail(mesh.triangles, side), head(mesh.triangles, side)});
      edge = unpaired.emplace(ends, level.edge_count).first->second;
    } else {
      edge = mesh.twin[side] < side ? level.edge_of[mesh.twin[side]] : level.edge_count;
    }
    if (edge == level.edge_count) ++level.edge_count;
  }
  return level;
}

/// The old vertices, and then one for each edge.
std::vector<Vec3> with_midpoints(const Level& level) {
  std::vector<Vec3> positions = level.positions;
  positions.resize(positions.size() + level.edge_count);
  for (Index side = 0; side < level.edge_of.size(); ++side) {
    positions[level.positions.size() + level.edge_of[side]] =
        0.5 * (level.positions[tail(level.triangles, side)] + level.positions[head(level.triangles, side)]);
  }
  return positions;
}

/// Moves what with_midpoints() gave. A vertex where boundaries touch stays.
void smooth(const Level& level, std::vector<Vec3>& positions) {
  struct Ring {
    Vec3 all{};  ///< Sums of the offsets to neighbours.
    Vec3 boundary{};
    Index valence = 0;
    Index boundary_edges = 0;
  };
  std::vector<std::uint8_t> faces(level.edge_count);
  for (const Index edge : level.edge_of) ++faces[edge];
  std::vector<Ring> rings(level.positions.size());
  for (Index side = 0; side < level.edge_of.size(); ++side) {
    const Index a = tail(level.triangles, side);
    const Index b = head(level.triangles, side);
    const Vec3 edge = level.positions[b] - level.positions[a];
    rings[a].all += edge;
    ++rings[a].valence;
    if (faces[level.edge_of[side]] == 2) {
      const Vec3 to_apex = level.positions[tail(level.triangles, previous_side(side))] - level.positions[a];
      positions[rings.size() + level.edge_of[side]] += 0.125 * (to_apex - 0.5 * edge);
    } else {
      rings[a].boundary += edge;
      rings[b].boundary += -1.0 * edge;
      ++rings[a].boundary_edges;
      ++rings[b].boundary_edges;
    }
  }
  parallel_each(rings.size(), [&](std::size_t v) {
    const Ring& ring = rings[v];
    if (ring.boundary_edges == 2) positions[v] += 0.125 * ring.boundary;
    if (ring.boundary_edges > 0 || ring.valence == 0) return;
    const double n = ring.valence;
    positions[v] += (0.625 - std::pow(0.375 + 0.25 * std::cos(2 * pi / n), 2)) / n * ring.all;
  });
}

Level next_level(const Level& level, const SubdivideOptions& options, double share) {
  Level next{with_midpoints(level)};
  options.progress(share);
  if (options.scheme == Scheme::loop) smooth(level, next.positions);
  options.progress(share);
  next.triangles.resize(4 * level.triangles.size());
  next.edge_of.resize(4 * level.edge_of.size());
  next.edge_count = 2 * level.edge_count + static_cast<Index>(level.edge_of.size());
  parallel_each(level.triangles.size(), [&](Index face) {
    const Triangle& t = level.triangles[face];
    std::array<Index, 6> points{t[0], t[1], t[2]};
    for (Index k = 0; k < 3; ++k) {
      const Index edge = level.edge_of[3 * face + k];
      const Index after = (k + 1) % 3;
      points[3 + k] = static_cast<Index>(level.positions.size()) + edge;
      // Side k runs along side k of the children at its two ends, and the inner edge across from it is side k
      // of the other two.
      const Index forwards = t[k] < t[after] ? 1 : 0;
      const auto side_of = [&](Index child) -> Index& { return next.edge_of[3 * (4 * face + child) + k]; };
      side_of(k) = 2 * edge + forwards;
      side_of(after) = 2 * edge + 1 - forwards;
      side_of((k + 2) % 3) = side_of(3) = 2 * level.edge_count + 3 * face + k;
    }
    for (Index child = 0; child < 4; ++child) {
      for (Index k = 0; k < 3; ++k) next.triangles[4 * face + child][k] = points[children[child][k]];
    }
  });
  return next;
}

/// The corners of the descendants of any one face, in their order.
std::vector<Vec3> weights_within_face(unsigned levels) {
  std::vector<Vec3> weights{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  for (unsigned level = 0; level < levels; ++level) {
    std::vector<Vec3> finer;
    finer.reserve(4 * weights.size());
    for (const Vec3* w = weights.data(); w != weights.data() + weights.size(); w += 3) {
      const std::array points{
          w[0], w[1], w[2], 0.5 * (w[0] + w[1]), 0.5 * (w[1] + w[2]), 0.5 * (w[2] + w[0])};
      for (const Triangle& child : children) {
        for (const Index point : child) finer.push_back(points[point]);
      }
    }
    weights = std::move(finer);
  }
  return weights;
}

}  // namespace

Remesh subdivide(const Mesh& mesh, const SubdivideOptions& options) {
  const double faces = static_cast<double>(mesh.triangles.size()) * std::pow(4.0, options.levels);
  if (faces > most_subdivided_faces) {
    throw Refused(fmt::format("{} levels would turn {} faces into {:.0f}, and the limit is {}",
                              options.levels, mesh.triangles.size(), faces, most_subdivided_faces));
  }
  if (options.scheme == Scheme::loop) require_oriented_edges(mesh);
  Level level = first_level(mesh);
  for (unsigned i = 0; i < options.levels; ++i)
    level = next_level(level, options, static_cast<double>(level.triangles.size()) / faces);
  level.edge_of = {};

  Remesh result{std::move(level.positions), std::move(level.triangles)};
  const std::vector<Vec3> pattern = weights_within_face(options.levels);
  result.parents.reserve(result.triangles.size());
  result.weights.reserve(3 * result.triangles.size());
  for (Index face = 0; face < result.triangles.size(); ++face) {
    if (face % block_size == 0) options.progress(0.5 + 0.5 * face / faces);
    result.parents.push_back(face >> (2 * options.levels));
    const Vec3* corners = &pattern[3 * std::size_t{face} % pattern.size()];
    result.weights.insert(result.weights.end(), corners, corners + 3);
  }
  return result;
}

}  // namespace seamline
