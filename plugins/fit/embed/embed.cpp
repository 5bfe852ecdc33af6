#include "fit/embed/embed.h"

#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "fit/embed/descent.h"

namespace seamline {
namespace {

/// At a smoothing of 1, folding an edge by a radian costs about as much as straining its faces by 5%.
constexpr double usual_bending = 1e-3;
/// Bending starts this many times as stiff, and softens in stages, so that long waves take up the strain
/// before short ones can.
constexpr std::array stiffenings{1000.0, 100.0, 10.0, 1.0};
/// A stage ends with a round that takes away less than this share of the energy. Ironing is the last.
constexpr double early_gain = 2e-2, last_gain = 1e-3;
constexpr int early_rounds = 15, last_rounds = 100;
/// A flat face without area is given some: its sides grow by the first share of the longest, and at least by
/// the second of the size of a mean face.
constexpr double own_margin = 1e-7, least_margin = 1e-9;

/// Faces that hang together by vertices, with numbers of their own.
struct Part {
  std::vector<Index> vertices;  ///< In the mesh.
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> twin;  ///< `none` at seams.
  std::vector<Vec3> lengths;
  double area = 0;
  double flat_area = 0;

  Mesh mesh() const { return {positions, triangles, twin, {}}; }
};

std::vector<Part> parts_of(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam) {
  DisjointSets sets(mesh.positions.size());
  for (const Triangle& t : mesh.triangles) {
    sets.join(t[0], t[1]);
    sets.join(t[0], t[2]);
  }
  const DisjointSets::Labels labels = std::move(sets).labels();
  std::vector<Part> parts(labels.count);
  std::vector<Index> own_vertex;
  for (Index v = 0; v < mesh.positions.size(); ++v) {
    Part& part = parts[labels.of[v]];
    own_vertex.push_back(part.vertices.size());
    part.vertices.push_back(v);
    part.positions.push_back(mesh.positions[v]);
  }
  std::vector<Index> own_face;
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Triangle& t = mesh.triangles[face];
    Part& part = parts[labels.of[t[0]]];
    own_face.push_back(part.triangles.size());
    part.triangles.push_back({own_vertex[t[0]], own_vertex[t[1]], own_vertex[t[2]]});
    const std::span<const Vec2> flat = uv.subspan(3 * face, 3);
    part.lengths.push_back({norm(flat[1] - flat[0]), norm(flat[2] - flat[1]), norm(flat[0] - flat[2])});
    part.area += mesh.area(face);
    part.flat_area += std::abs(flat_orientation(uv, face)) / 2;
  }
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index twin = mesh.twin[side];
    parts[labels.of[tail(mesh.triangles, side)]].twin.push_back(
        twin == none || seam[side] != 0 ? none : 3 * own_face[twin / 3] + twin % 3);
  }
  std::erase_if(parts, [](const Part& part) { return !(part.area > 0); });
  return parts;
}

/// The shell of `part` about `centre`, with the area of its layout.
Shell shell_of(Part part, const Vec3& centre) {
  for (Vec3& p : part.positions) p = std::sqrt(part.flat_area / part.area) * (p - centre);
  const double size = std::sqrt(part.flat_area / static_cast<double>(part.triangles.size()));
  for (Vec3& l : part.lengths)
    l = fattened(l, std::max(own_margin * std::max({l[0], l[1], l[2]}), least_margin * size));
  return {part.mesh(), part.lengths};
}

std::vector<double> relaxed(Shell shell, double bending, const std::function<bool(double)>& stop,
                            Embedding& result) {
  Descent descent(shell);
  double stage = 0;
  const auto stops = [&] { return stop(stage / (stiffenings.size() + 1)); };
  const auto settle = [&](double stiffening, double least_gain, int rounds) {
    bool settled = false;
    for (int round = 0; round < rounds && !settled && !stops(); ++round, ++result.rounds)
      settled = descent.round(stiffening * bending, stops) < least_gain && !stops();
    ++stage;
    return settled;
  };
  for (const double stiffening : stiffenings) settle(stiffening, early_gain, early_rounds);
  shell.iron(descent.positions(), bending);
  if (!settle(1, last_gain, last_rounds)) result.settled = false;
  return descent.positions();
}

}  // namespace

Embedding embed(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                const EmbedOptions& options) {
  const std::vector<Part> parts = parts_of(mesh, uv, seam);
  for (const Part& part : parts) {
    if (!(part.flat_area > 0)) {
      throw Refused("the part with vertex " + std::to_string(mesh.number(part.vertices[0])) +
                    " has no area in the layout, so nothing can be built from it");
    }
  }
  Embedding result{{mesh.positions.begin(), mesh.positions.end()}};
  double done = 0;
  for (const Part& part : parts) {
    const double share =
        static_cast<double>(part.triangles.size()) / static_cast<double>(mesh.triangles.size());
    const auto stop = [&](double own) { return options.stop(done + share * own); };
    const Vec3 centre = area_centroid(part.mesh());
    const std::vector<double> x =
        relaxed(shell_of(part, centre), usual_bending * options.smoothing, stop, result);
    for (Index v = 0; v < part.vertices.size(); ++v)
      result.positions[part.vertices[v]] = centre + point_of(x, v);
    done += share;
  }
  return result;
}

}  // namespace seamline
