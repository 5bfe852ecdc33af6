#include "prepare/resample/halves.h"

#include <map>

#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/defects.hpp>
#include "prepare/resample/likeness.h"

namespace seamline {
namespace {

/// A shell with this share of its vertices matched has mirrored triangles but for details, and keeps them.
constexpr double mirrored_enough = 0.9;

/// The mirror takes a vertex that is nearer to it than this share of an edge across it, to leave no sliver.
constexpr double snapping_share = 0.2;

/// A vertex within this share of the diagonal is on the mirror.
constexpr double on_mirror_share = 1e-6;

/// The kinds that must mirror. The seams of a palette do not show.
Lines seen(Lines lines) { return lines & ~line::unseen; }

/// Per face: whether its shell is to be replaced.
std::vector<bool> find_replaced(const Source& source, const Motion& mirror, std::span<const Lines> lines,
                                const ClosestPoints& closest, double tolerance) {
  const Mesh& mesh = source.mesh;
  const DisjointSets::Labels shells = label_pieces(mesh.twin, {});
  std::vector<bool> matched(mesh.positions.size());
  for (const auto& [v, other] : match_mirror(mesh, mirror).pairs) matched[v] = true;
  std::vector<double> surplus(shells.count);
  std::vector<BoxTree<3>::Item> items;
  for (Index side = 0; side < lines.size(); ++side) {
    surplus[shells.of[side / 3]] += (matched[tail(mesh.triangles, side)] ? 1 : 0) - mirrored_enough;
    if (seen(lines[side]) != 0)
      items.push_back(
          {box_around({mesh.corner(side), mesh.corner(side), mesh.corner(next_side(side))}), side});
  }
  const BoxTree<3> line_tree(std::move(items));
  const auto has_line_at = [&](const Vec3& point, Lines kind) {
    return line_tree.any(
        [&](const Box<3>& box) {
          return box.meets({point, point}, tolerance);
        },
        [&](Index side) {
          return seen(lines[side]) == kind &&
                 squared_distance(point, mesh.corner(side), mesh.corner(next_side(side))) <
                     tolerance * tolerance;
        });
  };

  std::vector<bool> alike(shells.count);
  for (Index shell = 0; shell < shells.count; ++shell) alike[shell] = surplus[shell] < 0;
  std::vector<bool> tested(mesh.positions.size());
  std::vector<std::map<Index, double>> landings(shells.count);
  Index hint = none;
  const auto lands = [&](const Vec3& point) {
    const Nearest found = closest.nearest(mirror(point), hint);
    hint = found.foot.face;
    return found.squared_distance < tolerance * tolerance;
  };
  for (Index side = 0; side < lines.size(); ++side) {
    const Index shell = shells.of[side / 3];
    if (!alike[shell]) continue;
    if (side % 3 == 0) {
      alike[shell] = lands(mesh.centre(side / 3));
      landings[shell][shells.of[hint]] += mesh.area(side / 3);
    }
    if (!tested[tail(mesh.triangles, side)] && !lands(mesh.corner(side))) alike[shell] = false;
    tested[tail(mesh.triangles, side)] = true;
    const Vec3 middle = 0.5 * (mesh.corner(side) + mesh.corner(next_side(side)));
    if (seen(lines[side]) != 0 && !has_line_at(mirror(middle), seen(lines[side]))) alike[shell] = false;
  }
  std::vector<Index> partners(shells.count, none);
  for (Index shell = 0; shell < shells.count; ++shell) {
    if (alike[shell])
      partners[shell] =
          std::ranges::max_element(landings[shell], {}, [](const auto& e) { return e.second; })->first;
  }
  std::vector<bool> replaced;
  for (const Index shell : shells.of) replaced.push_back(alike[shell] && partners[partners[shell]] == shell);
  return replaced;
}

/// The genus and the number of holes of each shell.
std::vector<std::pair<std::size_t, std::size_t>> shell_kinds(const Mesh& mesh) {
  std::vector<std::pair<std::size_t, std::size_t>> kinds;
  for (const Chart& chart : split_into_charts(mesh, {}))
    kinds.emplace_back(chart.genus(), chart.loops.size());
  std::ranges::sort(kinds);
  return kinds;
}

/// The image of a face has its last two corners exchanged, so this is the image's side.
Index side_in_image(Index side) { return side - side % 3 + 2 - side % 3; }

}  // namespace

std::optional<Halves> Halves::of(const Source& source, double tolerance) {
  if (!source.mirror) return std::nullopt;
  const std::vector<Lines> lines = find_lines(source, swatches_of(source));
  const ClosestPoints closest(source.mesh);
  const std::vector<bool> replaced = find_replaced(source, *source.mirror, lines, closest, tolerance);
  if (std::ranges::count(replaced, true) == 0) return std::nullopt;
  for (const double snap : {tolerance, 0.0}) {
    Halves halves(source, *source.mirror);
    halves.cut(replaced, snap);
    halves.reflect(closest);
    halves.carry(source, lines);
    if (halves.is_sound()) return halves;
  }
  return std::nullopt;
}

void Halves::cut(const std::vector<bool>& replaced, double snap) {
  const Mesh& mesh = given_.mesh;
  // A reflection is 1 - 2 n n', so each of these rows is a multiple of the normal.
  std::array<Vec3, 3> rows = mirror_.rows;
  for (int k = 0; k < 3; ++k) rows[k][k] -= 1;
  const Vec3 normal = -1.0 * unit(std::ranges::max(rows, {}, [](const Vec3& row) { return norm(row); }));
  const auto height_of = [&](Index v) { return dot(normal, mesh.positions[v] - mirror_.centre); };
  const double rounding = on_mirror_share * norm(mesh.bounds().size());
  std::vector<double> heights(mesh.positions.size());
  for (Index v = 0; v < heights.size(); ++v)
    heights[v] = std::abs(height_of(v)) < rounding ? 0 : height_of(v);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const double own = height_of(tail(mesh.triangles, side));
    const double other = height_of(head(mesh.triangles, side));
    if (own * other < 0 && std::abs(own) < std::min(snap, snapping_share * std::abs(own - other)))
      heights[tail(mesh.triangles, side)] = 0;
  }

  std::map<std::array<Index, 3>, Index> numbers;  // By the ends of an edge, and whether it is replaced.
  const auto vertex = [&](Index a, Index b, bool is_cut) {
    const auto [entry, fresh] = numbers.try_emplace({std::min(a, b), std::max(a, b), is_cut ? 1U : 0U},
                                                    static_cast<Index>(numbers.size()));
    if (!fresh) return entry->second;
    Vec3 point = mesh.positions[a];
    if (a != b) point += heights[a] / (heights[a] - heights[b]) * (mesh.positions[b] - point);
    on_mirror_.push_back(is_cut && (a != b || heights[a] == 0));
    mesh_.positions.push_back(on_mirror_.back() ? 0.5 * (point + mirror_(point)) : point);
    return entry->second;
  };
  for (const bool is_cut : {false, true}) {
    first_cut_ = static_cast<Index>(mesh_.triangles.size());
    for (Index face = 0; face < replaced.size(); ++face) {
      const auto is_above = [&](Index v) { return !is_cut || heights[v] > 0; };
      if (replaced[face] != is_cut || std::ranges::none_of(mesh.triangles[face], is_above)) continue;
      std::vector<std::array<Index, 2>> outline;  // A vertex, and the given side that leads on from it.
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        const Index a = tail(mesh.triangles, side);
        const Index b = head(mesh.triangles, side);
        if (is_above(a) || heights[a] == 0)
          outline.push_back({vertex(a, a, is_cut), is_above(a) || heights[b] >= 0 ? side : none});
        if (is_cut && heights[a] * heights[b] < 0)
          outline.push_back({vertex(a, b, true), is_above(b) ? side : none});
      }
      for (std::size_t i = 2; i < outline.size(); ++i) {
        mesh_.triangles.push_back({outline[0][0], outline[i - 1][0], outline[i][0]});
        mesh_.parents.push_back(face);
        old_sides_.insert(old_sides_.end(), {i == 2 ? outline[0][1] : none, outline[i - 1][1],
                                             i + 1 == outline.size() ? outline[i][1] : none});
      }
    }
  }
}

void Halves::reflect(const ClosestPoints& closest) {
  first_image_ = static_cast<Index>(mesh_.triangles.size());
  std::vector<Index> images(mesh_.positions.size(), none);
  const auto image = [&](Index v) {
    if (on_mirror_[v]) return v;
    if (images[v] == none) {
      images[v] = static_cast<Index>(mesh_.positions.size());
      mesh_.positions.push_back(mirror_(mesh_.positions[v]));
    }
    return images[v];
  };
  for (Index face = first_cut_; face < first_image_; ++face) {
    const Triangle t = mesh_.triangles[face];
    mesh_.triangles.push_back({image(t[0]), image(t[2]), image(t[1])});
    for (Index side = 3 * face; side < 3 * face + 3; ++side)
      old_sides_.push_back(Index{old_sides_[side_in_image(side)]});
  }
  twin_ = find_twins(mesh_.triangles, mesh_.positions.size());
  mesh_.parents.resize(mesh_.triangles.size());
  const Mesh mesh{mesh_.positions, mesh_.triangles};
  parallel_blocks(mesh_.triangles.size() - first_image_, [&](std::size_t begin, std::size_t end) {
    Index hint = none;
    for (auto face = static_cast<Index>(first_image_ + begin); face < first_image_ + end; ++face) {
      hint = closest.nearest_facing(mesh.centre(face), mesh.normal(face), hint).foot.face;
      mesh_.parents[face] = hint != none ? hint : closest.nearest(mesh.centre(face)).foot.face;
    }
  });
}

void Halves::carry(const Source& source, std::span<const Lines> lines) {
  for (const Index parent : mesh_.parents) {
    if (!source.material.empty()) material_.push_back(source.material[parent]);
    if (!source.group.empty()) group_.push_back(source.group[parent]);
  }
  for (const Index side : old_sides_) {
    const Lines here = side != none ? lines[side] : 0;
    if (!source.seam.empty()) seam_.push_back((here & line::seam) != 0 ? 1 : 0);
    if (!source.own_seam.empty()) own_seam_.push_back((here & line::own_seam) != 0 ? 1 : 0);
  }
  if (source.uv.empty() && source.colour.empty()) return;
  // A vertex has one value on each side of the lines, or the image would be full of tiny seams.
  const Original original(source.mesh, lines, {});
  std::vector<Index> walled = twin_;
  for (Index side = 0; side < walled.size(); ++side) {
    if (old_sides_[side] != none && lines[old_sides_[side]] != 0) walled[side] = none;
  }
  std::vector<Foot> feet(walled.size());
  for (Index corner = 0; corner < feet.size(); ++corner) {
    if (feet[corner].face != none) continue;
    const Vec3& point = mesh_.positions[tail(mesh_.triangles, corner)];
    const Foot foot = original.walk(mesh_.parents[corner / 3], point, original.kept()).foot;
    each_corner_around(walled, corner, [&](Index other) { feet[other] = foot; });
  }
  for (const Foot& foot : feet) {
    if (!source.uv.empty()) uv_.push_back(value_at(source.uv, foot));
    if (!source.colour.empty()) colour_.push_back(value_at(source.colour, foot));
  }
}

bool Halves::is_sound() const {
  const Source own = source();
  const EdgeDefects defects = find_edge_defects(own.mesh);
  if (!defects.crowded.empty() || !defects.reversed.empty() ||
      shell_kinds(own.mesh) != shell_kinds(given_.mesh))
    return false;
  const std::vector<Lines> lines = find_lines(own, swatches_of(own));
  for (Index side = 3 * first_cut_; side < 3 * first_image_; ++side) {
    if (seen(lines[side]) != seen(lines[side_in_image(side) + 3 * (first_image_ - first_cut_)])) return false;
  }
  return std::ranges::all_of(std::array{touching_share, showing_share}, [&](double share) {
    const double depth = share * norm(own.mesh.bounds().size());
    return crossing_faces(own.mesh, depth).empty() || !crossing_faces(given_.mesh, depth).empty();
  });
}

Source Halves::source() const {
  Source own{
      {mesh_.positions, mesh_.triangles, twin_, {}}, seam_, own_seam_, uv_, colour_, material_, group_};
  if (given_.image)
    own.image = [this](Index face, const Vec2& uv) { return given_.image(mesh_.parents[face], uv); };
  own.mirror = mirror_;
  return own;
}

Resampled Halves::traced_back(Resampled result) const {
  const Mesh own = source().mesh;
  const std::vector<Lines> lines = find_lines(given_, {});
  const Original original(given_.mesh, lines, {});
  for (Foot& foot : result.feet)
    foot = original.walk(mesh_.parents[foot.face], position_of(own, foot), 0).foot;
  Remesh& mesh = result.mesh;
  for (Index& parent : mesh.parents) parent = mesh_.parents[parent];
  for (Index corner = 0; corner < mesh.weights.size(); ++corner) {
    mesh.weights[corner] =
        weights_in_plane(given_.mesh, mesh.parents[corner / 3], mesh.positions[tail(mesh.triangles, corner)]);
  }
  return result;
}

}  // namespace seamline
