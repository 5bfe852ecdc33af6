#include "fit/wrap/shell/moves.h"

namespace seamline::wrapping {
namespace {

constexpr int safety_passes = 8, ironing_passes = 2, dragging_passes = 3;
/// The cosine between the normals, below which an edge is a pleat.
constexpr double pleat_agreement = 0.3;
/// A step leaves each face at least this share of its area.
constexpr double least_area_left = 0.2;
constexpr double relaxation = 0.6;

bool is_pleat(const Mesh& mesh, Index side) {
  return !agree(mesh.normal(side / 3), mesh.normal(mesh.twin[side] / 3), pleat_agreement);
}

/// Along the parabola through a vertex and its two neighbours on a line.
Vec3 along_curve(const Shell& shell, Index v, const std::array<Index, 2>& ends) {
  const Vec3 back = shell.positions[ends[0]] - shell.positions[v];
  const Vec3 on = shell.positions[ends[1]] - shell.positions[v];
  const double a = norm(back);
  const double b = norm(on);
  if (!(a > 0 && b > 0)) return 0.5 * (back + on);
  const double first = shell.size[ends[0]] + shell.size[v];
  const double t = relaxation * ((a + b) * first / (first + shell.size[ends[1]] + shell.size[v]) - a);
  return (t * (t - b) / (a * (a + b))) * back + (t * (t + a) / (b * (a + b))) * on;
}

}  // namespace

bool iron(Shell& shell) {
  const Mesh mesh = shell.mesh();
  std::vector<bool> crumpled(shell.positions.size());
  bool any = false;
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] == none && shell.leads(side) && is_pleat(mesh, side) &&
        shell.pin[shell.from(side)] == none && shell.pin[shell.to(side)] == none)
      any = crumpled[shell.from(side)] = crumpled[shell.to(side)] = true;
  }
  if (!any) return false;
  const Stars stars(shell);
  for (int pass = 0; pass < ironing_passes; ++pass) {
    for (Index v = 0; v < crumpled.size(); ++v) {
      const auto others = stars.on_curve(v) ? std::span<const Index>(stars.along[v]) : stars.ring(v);
      if (!crumpled[v] || others.empty()) continue;
      Vec3 sum{};
      for (const Index other : others) sum += shell.positions[other];
      shell.positions[v] = (1 / static_cast<double>(others.size())) * sum;
    }
  }
  return true;
}

void relax(Shell& shell, const Stars& stars) {
  std::vector<Vec3> step(shell.positions.size());
  for (Index v = 0; v < step.size(); ++v) {
    if (stars.on_curve(v)) step[v] = along_curve(shell, v, stars.along[v]);
    if (stars.ring(v).empty()) continue;
    Vec3 sum{};
    Vec3 normal{};
    double total = 0;
    Vec3 before = shell.positions[stars.ring(v).back()] - shell.positions[v];
    for (const Index other : stars.ring(v)) {
      const Vec3 edge = shell.positions[other] - shell.positions[v];
      const double weight = 1 / (shell.size[other] + shell.size[v]);
      sum += weight * edge;
      total += weight;
      normal += cross(before, edge);
      before = edge;
    }
    normal = unit_or_zero(normal);
    step[v] = (relaxation / total) * (sum - dot(sum, normal) * normal);
  }
  move_safely(shell, std::move(step));
}

std::vector<Freedom> freedom_across(const Shell& shell, const Stars& stars, const Tangents& tangents,
                                    double damping) {
  std::vector<Freedom> all(shell.positions.size());
  for (Index v = 0; v < all.size(); ++v) {
    all[v].damping = damping * shell.size[v] * shell.size[v];
    if (stars.degree[v] == 0) {
      all[v].count = 1;
      all[v].axes[0] = tangents.normal[v];
    } else if (stars.on_curve(v)) {
      const Vec3 chord = shell.positions[stars.along[v][1]] - shell.positions[stars.along[v][0]];
      if (chord == Vec3{}) continue;
      all[v].count = 2;
      std::ranges::copy(across(unit(chord)), all[v].axes.begin());
    }
  }
  return all;
}

void drag_along(const Stars& stars, const Tangents& tangents, std::span<Vec3> step) {
  for (int pass = 0; pass < dragging_passes; ++pass) {
    for (Index v = 0; v < step.size(); ++v) {
      if (stars.ring(v).empty()) continue;
      Vec3 mean{};
      for (const Index other : stars.ring(v)) mean += step[other];
      mean = (1 / static_cast<double>(stars.ring(v).size())) * mean;
      step[v] = mean + dot(step[v] - mean, tangents.normal[v]) * tangents.normal[v];
    }
  }
}

void move_safely(Shell& shell, std::vector<Vec3> step) {
  const Mesh mesh = shell.mesh();
  std::vector<std::uint8_t> changed(step.size(), 1);
  for (int pass = 0; std::find(changed.begin(), changed.end(), 1) != changed.end(); ++pass) {
    std::vector<std::uint8_t> held(step.size());
    for (Index face = 0; face < mesh.triangles.size(); ++face) {
      const auto [a, b, c] = mesh.triangles[face];
      if (changed[a] + changed[b] + changed[c] == 0) continue;
      const Vec3 before = mesh.normal(face);
      const Vec3 origin = mesh.positions[a] + step[a];
      const Vec3 after = cross(mesh.positions[b] + step[b] - origin, mesh.positions[c] + step[c] - origin);
      if (dot(before, after) >= least_area_left * dot(before, before) &&
          (agree(before, after, least_agreement) || before == Vec3{}))
        continue;
      for (const Index v : {a, b, c}) held[v] = step[v] != Vec3{};
    }
    for (Index v = 0; v < step.size(); ++v) {
      if (held[v] != 0) step[v] = (pass < safety_passes ? 0.5 : 0.0) * step[v];
    }
    changed = std::move(held);
  }
  for (Index v = 0; v < step.size(); ++v) shell.positions[v] += step[v];
}

}  // namespace seamline::wrapping
