// Finds the vertices that are images of each other.
#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "prepare/resample/likeness.h"

namespace seamline {
namespace {

/// A part ends where the surface bends inwards by more, as where a wheel enters a body.
constexpr double part_crease = 35 * pi / 180;
/// A part with fewer vertices, such as a plain box, has nothing to lose.
constexpr std::size_t fewest_part_vertices = 12;
/// Equal parts may be sunk into a body unequally. They still share so much of their vertices and areas.
constexpr double least_shared = 0.7;

/// An edge that bends by less may be any diagonal of a polygon.
constexpr double least_anchor_bend = 2 * pi / 180;
constexpr double same_bend = 0.5 * pi / 180;

/// A motion is first tried on so many vertices, and at most so many motions then on all.
constexpr std::size_t probes = 8;
constexpr int most_full_trials = 8;
/// A part is compared with at most this many kinds, those nearest in area.
constexpr std::size_t most_kinds = 32;

/// Finds vertices by their places. Where shells touch, it tells them apart by their normals.
class Finder {
 public:
  Finder(const Mesh& mesh, std::span<const Vec3> normals, std::span<const Index> vertices, double tolerance)
      : mesh_(mesh), normals_(normals), tolerance_(tolerance), tree_(items(mesh, vertices)) {}

  /// Or `none`.
  Index image(const Isometry& motion, Index v) const {
    const Vec3 point = motion(mesh_.positions[v]);
    const Vec3 normal = times(motion.rows, normals_[v]);
    std::pair best(infinity, none);
    tree_.any(
        [&](const Box<3>& box) {
          return box.meets({point, point}, tolerance_);
        },
        [&](Index other) {
          const double distance = norm(mesh_.positions[other] - point) / tolerance_;
          if (distance < 1) best = std::min(best, {distance - 0.1 * dot(normal, normals_[other]), other});
          return false;
        });
    return best.second;
  }

 private:
  static std::vector<BoxTree<3>::Item> items(const Mesh& mesh, std::span<const Index> vertices) {
    std::vector<BoxTree<3>::Item> all;
    for (const Index v : vertices) all.push_back({{mesh.positions[v], mesh.positions[v]}, v});
    return all;
  }

  Mesh mesh_;
  std::span<const Vec3> normals_;
  double tolerance_;
  BoxTree<3> tree_;
};

std::vector<Vec3> normals_at_vertices(const Mesh& mesh) {
  std::vector<Vec3> normals(mesh.positions.size());
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    for (const Index v : mesh.triangles[face]) normals[v] += mesh.normal(face);
  }
  for (Vec3& normal : normals) normal = unit_or_zero(normal);
  return normals;
}

struct Part {
  double area = 0;
  std::vector<Index> vertices;
  std::vector<std::pair<double, Index>> anchors;  ///< The bent sides within it, by ascending length.
};

std::vector<Part> find_parts(const Mesh& mesh, std::span<const Index> group) {
  std::vector<double> bends(mesh.twin.size());
  std::vector<std::uint8_t> ends(mesh.twin.size());
  parallel_each(ends.size(), [&](Index side) {
    if (mesh.twin[side] == none) return;
    bends[side] = bend_at(mesh, side);
    ends[side] =
        bends[side] < -part_crease || (!group.empty() && group[side / 3] != group[mesh.twin[side] / 3]);
  });
  const DisjointSets::Labels labels = label_pieces(mesh.twin, ends);
  std::vector<Part> parts(labels.count);
  for (Index face = 0; face < labels.of.size(); ++face) parts[labels.of[face]].area += mesh.area(face);
  const double most_area = surface_area(mesh) / (1 + least_shared);
  for (Index side = 0; side < ends.size(); ++side) {
    Part& part = parts[labels.of[side / 3]];
    if (part.area > most_area) continue;
    part.vertices.push_back(tail(mesh.triangles, side));
    if (ends[side] == 0 && std::abs(bends[side]) > least_anchor_bend && mesh.area(side / 3) > 0)
      part.anchors.emplace_back(mesh.length(side), side);
  }
  for (Part& part : parts) {
    std::ranges::sort(part.vertices);
    part.vertices.erase(std::unique(part.vertices.begin(), part.vertices.end()), part.vertices.end());
    std::ranges::sort(part.anchors);
  }
  std::erase_if(parts, [](const Part& part) {
    return part.vertices.size() < fewest_part_vertices || part.anchors.empty();
  });
  std::ranges::stable_sort(parts, std::greater(), &Part::area);
  return parts;
}

/// Takes one side and its face's plane onto another, or onto its mirror image.
Match placed_on(const Mesh& mesh, Index side, Index other, bool mirrored) {
  const auto frame = [&](Index s, double sign) {
    const Vec3 along = unit(mesh.corner(next_side(s)) - mesh.corner(s));
    const Vec3 normal = unit(mesh.normal(s / 3));
    return Matrix3{sign * along, cross(normal, along), normal};
  };
  const Matrix3 rows = times(transposed(frame(other, mirrored ? -1 : 1)), frame(side, 1));
  return {{rows, mesh.corner(side), mesh.corner(mirrored ? next_side(other) : other)}};
}

/// The match with the most vertices, and of those the one that turns least. It has no pairs if there is none.
Match match_part(const Mesh& mesh, const Part& model, const Part& part, const Finder& finder,
                 double tolerance) {
  std::vector<Match> trials;
  for (const std::size_t quarter : {4, 3, 2}) {
    const auto [length, side] = model.anchors[(model.anchors.size() - 1) * quarter / 4];
    for (auto other = std::ranges::lower_bound(part.anchors, std::pair(length - tolerance, Index{0}));
         other != part.anchors.end() && other->first < length + tolerance; ++other) {
      if (std::abs(bend_at(mesh, side) - bend_at(mesh, other->second)) > same_bend) continue;
      for (const bool mirrored : {false, true})
        trials.push_back(placed_on(mesh, side, other->second, mirrored));
    }
  }
  std::ranges::stable_sort(trials, std::greater(),
                           [](const Match& match) { return trace(match.motion.rows); });
  const std::size_t count = model.vertices.size();
  Match best;
  int full_trials = 0;
  for (Match& trial : trials) {
    std::size_t hits = 0;
    for (std::size_t i = 0; i < probes; ++i)
      hits += finder.image(trial.motion, model.vertices[i * count / probes]) != none ? 1 : 0;
    if (2 * hits <= probes) continue;
    std::vector<bool> taken(part.vertices.size());
    for (const Index v : model.vertices) {
      const Index other = finder.image(trial.motion, v);
      if (other == none || other == v) continue;
      auto slot = taken[std::ranges::lower_bound(part.vertices, other) - part.vertices.begin()];
      if (!slot) trial.pairs.push_back({v, other});
      slot = true;
    }
    if (trial.pairs.size() > best.pairs.size()) best = std::move(trial);
    if (best.pairs.size() == count || ++full_trials == most_full_trials) break;
  }
  const auto larger = static_cast<double>(std::max(count, part.vertices.size()));
  return static_cast<double>(best.pairs.size()) >= least_shared * larger ? best : Match{};
}

}  // namespace

Match match_mirror(const Mesh& mesh, const Motion& mirror) {
  std::vector<Index> images(mesh.positions.size());
  std::iota(images.begin(), images.end(), 0);
  const std::vector<Vec3> normals = normals_at_vertices(mesh);
  const Finder finder(mesh, normals, images, match_share * norm(mesh.bounds().size()));
  Match match{{mirror.rows, mirror.centre, mirror.centre}};
  parallel_each(images.size(), [&](Index v) { images[v] = finder.image(match.motion, v); });
  for (Index v = 0; v < images.size(); ++v) {
    if (images[v] != none && images[images[v]] == v) match.pairs.push_back({v, images[v]});
  }
  return match;
}

std::vector<Match> match_parts(const Mesh& mesh, std::span<const Index> group, const Match& mirrored) {
  const std::vector<Part> parts = find_parts(mesh, group);
  if (parts.size() < 2) return {};
  const double tolerance = match_share * norm(mesh.bounds().size());
  const std::vector<Vec3> normals = normals_at_vertices(mesh);
  std::vector<Index> mirror_image(mesh.positions.size(), none);
  for (const auto& [v, other] : mirrored.pairs) mirror_image[v] = other;
  std::vector<bool> reached(mesh.positions.size());
  std::vector<const Part*> kinds;
  std::vector<Match> matches;
  for (const Part& part : parts) {
    const auto known = std::ranges::count_if(part.vertices, [&](Index v) { return reached[v]; });
    if (static_cast<double>(known) > least_shared * static_cast<double>(part.vertices.size())) continue;
    for (const Index v : part.vertices) {
      if (mirror_image[v] != none) reached[mirror_image[v]] = true;
    }
    const Finder finder(mesh, normals, part.vertices, tolerance);
    Match match;
    for (std::size_t i = 1; i <= std::min(most_kinds, kinds.size()) && match.pairs.empty(); ++i) {
      const Part& model = *kinds[kinds.size() - i];
      if (least_shared * model.area < part.area) match = match_part(mesh, model, part, finder, tolerance);
    }
    match.pairs.empty() ? kinds.push_back(&part) : matches.push_back(std::move(match));
  }
  return matches;
}

}  // namespace seamline
