#include "fit/wrap/shell/target.h"

#include "fit/wrap/shell/moves.h"
#include "fit/wrap/shell/remesh.h"

namespace seamline::wrapping {
namespace {

/// A line has a corner where it turns by more than this, and by several times as much as at its neighbours.
constexpr double corner_turn = 30 * pi / 180;
constexpr double corner_contrast = 2;
/// The range of wanted lengths, over the mean edge.
constexpr double smallest_size = 0.4;
constexpr double largest_size = 1.3;
/// A part with less than this share of the area gets smaller edges, so that it keeps enough of them.
constexpr double small_part = 0.03;
constexpr int size_passes = 4;
constexpr int resampling_rounds = 8;

}  // namespace

Shell shell_of(const Marked& marked, const Vec3& origin, double extent) {
  const Mesh& mesh = marked.mesh;
  Shell shell{{}, {mesh.triangles.begin(), mesh.triangles.end()}, {mesh.twin.begin(), mesh.twin.end()}};
  for (const Vec3& p : mesh.positions) shell.positions.push_back((1 / extent) * (p - origin));
  shell.size.resize(shell.positions.size());
  shell.pin.resize(shell.positions.size(), none);
  shell.near.resize(shell.positions.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    shell.line.push_back(mesh.twin[side] == none || marked.seam[side] != 0 ? free_seam : none);
    shell.near[shell.from(side)] = side / 3;
  }
  return shell;
}

Target::Target(const Marked& even, const Vec3& origin, double extent)
    : shell_(shell_of(even, origin, extent)), closest_(shell_.mesh()) {
  find_corners(even, origin, extent);
  number_lines(even);
  find_sizes();
}

void Target::find_corners(const Marked& even, const Vec3& origin, double extent) {
  const Stars stars(shell_);
  const std::vector<Vec3>& x = shell_.positions;
  const auto turn_at = [&](Index v) {
    return stars.on_curve(v) ? angle_between(x[v] - x[stars.along[v][0]], x[stars.along[v][1]] - x[v]) : 0;
  };
  for (Index v = 0; v < x.size(); ++v) {
    if (stars.degree[v] == 0) continue;
    if (!stars.on_curve(v) ||
        turn_at(v) > std::max({corner_turn, corner_contrast * turn_at(stars.along[v][0]),
                               corner_contrast * turn_at(stars.along[v][1])}))
      shell_.pin[v] = v;
  }
  for (const Vec3& tip : even.tips) {
    const Foot foot = closest_.nearest((1 / extent) * (tip - origin)).foot;
    const Index v = shell_.triangles[foot.face][std::max_element(foot.weights.begin(), foot.weights.end()) -
                                                foot.weights.begin()];
    tips_.push_back(shell_.pin[v] = v);
  }
}

void Target::number_lines(const Marked& even) {
  const auto is_given = [&](Index side) { return !even.given.empty() && even.given[side] != 0; };
  DisjointSets sets(shell_.line.size());
  std::vector<Index> passing(shell_.positions.size(), none);
  const std::vector<Index> sides = parallel_select<Index>(
      shell_.line.size(), [&](Index side) { return shell_.line[side] != none && shell_.leads(side); });
  for (const Index side : sides) {
    for (const Index v : {shell_.from(side), shell_.to(side)}) {
      if (shell_.pin[v] == none && passing[v] != none) {
        if (is_given(side) == is_given(passing[v]))
          sets.join(side, passing[v]);
        else
          shell_.pin[v] = v;
      }
      passing[v] = side;
    }
  }
  for (const Index side : sides) {
    const Index first = sets.find(side);
    shell_.set_line(side, first == side ? static_cast<Index>(lines_.size()) : shell_.line[first]);
    if (first == side) lines_.push_back({{}, is_given(side) || shell_.twin[side] == none, is_given(side)});
    lines_[shell_.line[side]].sides.push_back(side);
  }
}

void Target::find_sizes() {
  const Mesh mesh = shell_.mesh();
  const std::vector<double> areas = Tangents(mesh).area;
  const double mean = surface_area(mesh) / static_cast<double>(areas.size());
  std::vector<double>& sizes = shell_.size;
  for (Index v = 0; v < sizes.size(); ++v)
    sizes[v] = std::clamp(std::sqrt(areas[v] / mean), smallest_size, largest_size);
  const DisjointSets::Labels parts = label_pieces(mesh.twin, {});
  std::vector<double> part_areas(parts.count);
  for (Index face = 0; face < parts.of.size(); ++face) part_areas[parts.of[face]] += mesh.area(face);
  for (Index side = 0; side < mesh.twin.size(); ++side)
    sizes[shell_.from(side)] =
        std::min(sizes[shell_.from(side)], std::sqrt(part_areas[parts.of[side / 3]] / small_part));
  for (int pass = 0; pass < size_passes; ++pass) {
    std::vector<Vec2> sums(sizes.size());
    for (Index side = 0; side < mesh.twin.size(); ++side)
      sums[shell_.from(side)] += Vec2{sizes[shell_.from(side)] + sizes[shell_.to(side)], 2};
    for (Index v = 0; v < sizes.size(); ++v) sizes[v] = sums[v][1] > 0 ? sums[v][0] / sums[v][1] : 1;
  }
}

double Target::size_at(const Foot& foot) const {
  const auto [a, b, c] = shell_.triangles[foot.face];
  return dot(foot.weights, {shell_.size[a], shell_.size[b], shell_.size[c]});
}

std::array<Vec3, 2> Target::on_line(Index id, const Vec3& point) const {
  const std::vector<Vec3>& x = shell_.positions;
  Index best = lines_[id].sides[0];
  double least = infinity;
  for (const Index side : lines_[id].sides) {
    const double square = squared_distance(point, x[shell_.from(side)], x[shell_.to(side)]);
    if (square < least) best = side;
    least = std::min(least, square);
  }
  const Vec3& start = x[shell_.from(best)];
  const Vec3 edge = x[shell_.to(best)] - start;
  const Vec3 way = unit_or_zero(edge);
  return {start + std::clamp(dot(point - start, way), 0.0, norm(edge)) * way, way};
}

Shell Target::resampled(double spacing) const {
  Shell shell = shell_;
  for (double& size : shell.size) size *= spacing;
  for (int round = 0; round < resampling_rounds; ++round) {
    remesh_once(shell);
    const Stars stars(shell);
    relax(shell, stars);
    std::vector<Vec3> step(shell.positions.size());
    for (Index v = 0; v < step.size(); ++v) {
      const Vec3& point = shell.positions[v];
      const Foot foot = walk_towards(shell_.mesh(), shell.near[v], point).foot;
      shell.near[v] = foot.face;
      shell.size[v] = spacing * size_at(foot);
      if (shell.pin[v] != none) continue;
      step[v] =
          (stars.degree[v] > 0 ? on_line(stars.line[v], point)[0] : position_of(shell_.mesh(), foot)) - point;
    }
    move_safely(shell, std::move(step));
  }
  return shell;
}

double Target::weight_at(const Foot& foot) const { return std::pow(size_at(foot), -2); }

std::vector<Sample> Target::samples_of(const Mesh& mesh) const {
  const Tangents tangents(mesh);
  std::vector<Sample> samples;
  for (Index v = 0; v < tangents.area.size(); ++v) {
    if (tangents.area[v] > 0)
      samples.push_back({mesh.positions[v], tangents.normal[v],
                         tangents.area[v] * weight_at(closest_.nearest(mesh.positions[v]).foot)});
  }
  return samples;
}

Nearest walk_towards(const Mesh& mesh, Index face, const Vec3& point) {
  Nearest best = nearest_in_face(mesh, face, point);
  for (Index last = none; best.foot.face != last;) {
    const Foot foot = best.foot;
    const auto offer = [&](Index side) {
      if (side == none || side / 3 == foot.face || side / 3 == last) return;
      const Nearest found = nearest_in_face(mesh, side / 3, point);
      if (found.squared_distance < (1 - 1e-9) * best.squared_distance) best = found;
    };
    const auto& w = foot.weights;
    if (const auto* corner = std::find(w.begin(), w.end(), 1.0); corner != w.end()) {
      each_corner_around(mesh.twin, 3 * foot.face + static_cast<Index>(corner - w.begin()), offer);
    } else if (const auto* across = std::find(w.begin(), w.end(), 0.0); across != w.end()) {
      offer(mesh.twin[next_side(3 * foot.face + static_cast<Index>(across - w.begin()))]);
    }
    last = foot.face;
  }
  return best;
}

}  // namespace seamline::wrapping
