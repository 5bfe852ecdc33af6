#include "layout/finish/glue.h"

#include <seamline/geometry/mesh/distance.hpp>
#include "common/crossing.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// All are tolerances.
struct GlueSettings {
  double reach = 0.02;        ///< Share of the diagonal: as far as a fit strays by default.
  double least_cosine = 0.8;  ///< Between a rim and its line. The rims that leave the body are steeper.
  double step = 0.25;         ///< The millimetres between the points of a rim that look for their face.
  double most_steps = 256;    ///< On one edge.
  double same_place = 1;      ///< In millimetres: a line goes on over a gap that is narrower.
  double least_fold = 0.05;   ///< The sine of a tab's bend.
};
constexpr GlueSettings gluing;

/// A part of an edge of a rim, on one face.
struct Footprint {
  Index face;
  Vec2 from;
  Vec2 to;
};

class GlueFinder {
 public:
  explicit GlueFinder(const FlatPieces& flat)
      : flat_(flat),
        mesh_(flat.mesh),
        reach_(gluing.reach * norm(mesh_.bounds().size())),
        faces_(face_tree(mesh_)),
        lines_(line_tree(flat.glue_lines)),
        parts_(label_pieces(mesh_.twin, {}).of) {}

  bool is_glued(Index side) const {
    if (mesh_.twin[side] != none || mesh_.length(side) <= narrowest_cut) return false;
    const Vec3 way = mesh_.corner(next_side(side)) - mesh_.corner(side);
    const Vec3 middle = mesh_.corner(side) + 0.5 * way;
    const double nearest = lines_.nearest(middle, [&](Index line) {
      const auto& [from, to] = flat_.glue_lines[line];
      // Both have their sheet on the left, so the far rim of a narrow sheet runs the other way.
      if (dot(way, to - from) < gluing.least_cosine * norm(way) * norm(to - from)) return infinity;
      const double along = dot(middle - from, unit(to - from));
      const double beyond = std::max(-along, along - norm(to - from));
      return beyond > norm(way) / 4 ? infinity : squared_distance(middle, from, to);
    });
    return nearest < reach_ * reach_;
  }

  /// In the order of the side.
  std::vector<Footprint> footprints(Index side) const {
    const Vec3 way = mesh_.corner(next_side(side)) - mesh_.corner(side);
    const int steps = static_cast<int>(std::clamp(norm(way) / gluing.step, 1.0, gluing.most_steps));
    const auto at = [&](double step) { return mesh_.corner(side) + (step / steps) * way; };
    std::vector<Footprint> prints;
    for (int step = 0; step < steps; ++step) {
      const Index last = prints.empty() ? none : prints.back().face;
      const Index face = ground_of(side, at(step + 0.5), last);
      if (face == none) continue;
      if (face != last) prints.push_back({face, flat_point(face, at(step)), {}});
      prints.back().to = flat_point(face, at(step + 1));
    }
    return prints;
  }

  /// The tab is bent back, and so lies behind a sheet and inside a shell.
  double fold_of(Index side, Index ground) const {
    const Vec3 way = mesh_.corner(next_side(side)) - mesh_.corner(side);
    const Vec3 front = mesh_.normal(side / 3);
    const Vec3 along_ground = cross(mesh_.normal(ground), way);
    const double angle =
        angle_between(cross(way, front), (dot(along_ground, front) < 0 ? 1.0 : -1.0) * along_ground);
    return std::sin(angle) > gluing.least_fold ? angle : 0;
  }

 private:
  static BoxTree<3> line_tree(std::span<const std::array<Vec3, 2>> lines) {
    std::vector<BoxTree<3>::Item> items;
    for (Index line = 0; line < lines.size(); ++line) {
      if (lines[line][0] != lines[line][1])
        items.push_back({box_around({lines[line][0], lines[line][1], lines[line][1]}), line});
    }
    return BoxTree<3>(std::move(items));
  }

  Vec2 flat_point(Index face, const Vec3& point) const {
    const Vec3 weights = nearest_in_face(mesh_, face, point).foot.weights;
    return weights[0] * flat_.uv[3 * face] + weights[1] * flat_.uv[3 * face + 1] +
           weights[2] * flat_.uv[3 * face + 2];
  }

  /// The nearest face that is not the sheet's own there. Of equals, the `last` one is kept.
  Index ground_of(Index side, const Vec3& point, Index last) const {
    const Vec3 front = unit_or_zero(mesh_.normal(side / 3));
    std::pair best{reach_, none};
    faces_.nearest(
        point,
        [&](Index face) {
          const Nearest near = nearest_in_face(mesh_, face, point);
          double distance = std::sqrt(near.squared_distance) + (face == last ? 0 : narrowest_cut);
          if (parts_[face] == parts_[side / 3]) {
            const bool is_beside =
                std::ranges::find_first_of(mesh_.triangles[face], mesh_.triangles[side / 3]) !=
                mesh_.triangles[face].end();
            if (is_beside || dot(unit_or_zero(mesh_.normal(face)), front) > gluing.least_cosine)
              return infinity;
          }
          // Another sheet may end at the same line, from the other side.
          for (Index k = 0; k < 3; ++k) {
            if (mesh_.twin[3 * face + k] == none && near.foot.weights[(k + 2) % 3] < 1e-6)
              distance += gluing.same_place;
          }
          best = std::min(best, {distance, face});
          return distance * distance;
        },
        reach_ * reach_);
    return best.second;
  }

  const FlatPieces& flat_;
  const Mesh& mesh_;
  double reach_;
  BoxTree<3> faces_;
  BoxTree<3> lines_;
  std::vector<Index> parts_;
};

/// Appends the footprints to the marks, and returns the longest stretch of them that no cut divides.
Footprint draw_footprints(const FlatPieces& flat, std::span<const Footprint> prints,
                          std::vector<GlueMark>& marks) {
  Footprint longest = prints[0];
  Footprint stretch = prints[0];
  for (const Footprint& print : prints) {
    const Index piece = flat.piece[print.face];
    if (marks.empty() || marks.back().piece != piece ||
        norm(marks.back().points.back() - print.from) > gluing.same_place) {
      marks.push_back({piece, {print.from}});
      stretch = print;
    }
    marks.back().points.push_back(stretch.to = print.to);
    if (norm(stretch.to - stretch.from) > norm(longest.to - longest.from)) longest = stretch;
  }
  return longest;
}

}  // namespace

std::vector<GlueMark> add_glued_seams(const FlatPieces& flat, bool by_edge, Seams& seams) {
  if (flat.glue_lines.empty()) return {};
  const GlueFinder finder(flat);
  std::vector<bool> is_taken(flat.uv.size());
  for (const Seam& seam : seams.all) {
    for (const std::vector<Index>& sides : seam.sides) is_taken[sides[0]] = true;
  }
  std::vector<GlueMark> marks;
  for (std::vector<Index> loop : seams.loops) {
    const auto is_glued = [&](Index side) { return !is_taken[side] && finder.is_glued(side); };
    std::rotate(loop.begin(), std::ranges::find_if_not(loop, is_glued), loop.end());
    bool goes_on = false;
    for (const Index side : loop) {
      const std::vector<Footprint> prints =
          is_glued(side) ? finder.footprints(side) : std::vector<Footprint>();
      const bool follows = std::exchange(goes_on, false);
      if (prints.empty()) continue;
      const Footprint print = draw_footprints(flat, prints, marks);
      if (norm(print.to - print.from) <= narrowest_cut) continue;
      const std::array pieces{flat.piece[side / 3], flat.piece[print.face]};
      if (!follows || seams.all.back().pieces != pieces ||
          norm(seams.all.back().banks[1].back() - print.from) > gluing.same_place)
        seams.all.push_back({{}, {0}, {Line{flat.uv[side]}, Line{print.from}}, pieces});
      Seam& seam = seams.all.back();
      seam.sides[0].push_back(side);
      seam.sides[1].push_back(3 * print.face);
      seam.stations.push_back(seam.length() + flat.mesh.length(side));
      seam.banks[0].push_back(flat.uv[next_side(side)]);
      seam.banks[1].push_back(print.to);
      seam.glued_folds.push_back(finder.fold_of(side, print.face));
      seams.bank_of[side] = static_cast<Index>(2 * (seams.all.size() - 1));
      goes_on = !by_edge;
    }
  }
  return marks;
}

}  // namespace seamline
