#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

std::vector<std::uint8_t> Shell::seams() const {
  std::vector<std::uint8_t> flags(line.size());
  for (Index side = 0; side < flags.size(); ++side) flags[side] = line[side] != none && twin[side] != none;
  return flags;
}

std::vector<int> Shell::degrees() const {
  std::vector<int> counts(positions.size());
  for (Index side = 0; side < line.size(); ++side) {
    if (line[side] == none || !leads(side)) continue;
    ++counts[from(side)];
    ++counts[to(side)];
  }
  return counts;
}

Patches::Patches(const Shell& shell) : Labels(label_pieces(shell.twin, shell.seams())), areas(count) {
  const Mesh mesh = shell.mesh();
  for (Index face = 0; face < of.size(); ++face) areas[of[face]] += mesh.area(face);
}

Stars::Stars(const Shell& shell)
    : degree(shell.degrees()), along(degree.size(), {none, none}), line(degree.size(), none), start_{0} {
  std::vector<Index> corner(degree.size(), none);
  for (Index side = 0; side < shell.line.size(); ++side) {
    corner[shell.from(side)] = side;
    if (shell.line[side] == none || !shell.leads(side)) continue;
    const std::array ends{shell.from(side), shell.to(side)};
    for (int k = 0; k < 2; ++k) {
      const Index v = ends[k];
      line[v] = std::min(line[v], shell.line[side]);
      if (degree[v] == 2 && shell.pin[v] == none) along[v][along[v][0] == none ? 0 : 1] = ends[1 - k];
    }
  }
  for (Index v = 0; v < degree.size(); ++v) {
    if (degree[v] == 0 && shell.pin[v] == none && corner[v] != none)
      each_corner_around(shell.twin, corner[v], [&](Index c) { rings_.push_back(shell.to(c)); });
    start_.push_back(static_cast<Index>(rings_.size()));
  }
  rings_.push_back(none);
}

Apart::Apart(const Shell& whole) : shell{{}, whole.triangles, whole.twin, whole.line} {
  DisjointSets corners(whole.twin.size());
  for (Index side = 0; side < whole.twin.size(); ++side) {
    if (whole.line[side] == none)
      corners.join(side, next_side(whole.twin[side]));
    else
      shell.twin[side] = none;
  }
  const DisjointSets::Labels fans = std::move(corners).labels();
  origin.resize(fans.count);
  for (Index c = 0; c < whole.twin.size(); ++c)
    origin[shell.triangles[c / 3][c % 3] = fans.of[c]] = whole.from(c);
  const Stars stars(whole);
  for (const Index v : origin) {
    shell.positions.push_back(whole.positions[v]);
    shell.size.push_back(whole.size[v]);
    shell.pin.push_back(stars.on_curve(v) || !stars.ring(v).empty() ? none : v);
  }
}

Tangents::Tangents(const Mesh& mesh) : normal(mesh.positions.size()), area(normal.size()) {
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Vec3 own = mesh.normal(face);
    const double third = norm(own) / 6;
    for (const Index v : mesh.triangles[face]) {
      normal[v] += own;
      area[v] += third;
    }
  }
  for (Vec3& n : normal) n = dot(n, n) > 0 ? unit_or_zero(n) : Vec3{0, 0, 1};
}

std::pair<double, Index> largest_of(const Shell& shell, std::span<const double> values) {
  std::pair<double, Index> largest{0, 0};
  for (Index face = 0; face < shell.triangles.size(); ++face) {
    for (const Index v : shell.triangles[face]) largest = std::max(largest, {std::abs(values[v]), face});
  }
  return largest;
}

std::vector<double> defects_of(const Shell& shell, const Stars& stars) {
  std::vector<double> defects(shell.positions.size());
  for (Index v = 0; v < defects.size(); ++v) {
    if (!stars.ring(v).empty()) defects[v] = defect_at(shell.positions, v, stars.ring(v));
  }
  return defects;
}

double defect_at(std::span<const Vec3> positions, Index centre, std::span<const Index> ring) {
  // The angles add up as the arguments of complex factors do, which needs one arc tangent for all.
  Vec2 product{1, 0};
  int turns = 0;
  Vec3 before = positions[ring.back()] - positions[centre];
  for (const Index v : ring) {
    const Vec3 edge = positions[v] - positions[centre];
    const Vec2 factor{dot(before, edge), norm(cross(before, edge))};
    before = edge;
    const double largest = std::max(std::abs(factor[0]), factor[1]);
    if (!(largest > 0)) continue;
    const bool was_below = product[1] < 0;
    product = (1 / largest) * (factor[0] * product + factor[1] * quarter_turn(product));
    if (!was_below && product[1] < 0) ++turns;
  }
  return 2 * pi * (1 - turns) - std::atan2(product[1] + 0.0, product[0]);
}

}  // namespace seamline::wrapping
