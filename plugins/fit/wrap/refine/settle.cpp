#include "fit/wrap/refine/settle.h"

#include "fit/wrap/shell/curvature.h"
#include "fit/wrap/shell/fairing.h"
#include "fit/wrap/shell/moves.h"
#include "fit/wrap/shell/remesh.h"
#include "fit/wrap/shell/waists.h"

namespace seamline::wrapping {
namespace {

/// A row for a distance, with half the slope of distance_energy(), since it is measured both ways. The caller
/// has added its slopes.
void close_distance(double distance, double area, const Prices& prices, Rows& rows) {
  const double emphasis = distance * distance / (prices.error * prices.error);
  const double beyond = std::abs(distance) > prices.limit ? settings.price.limit_weight : 0;
  const double pull =
      beyond > 0 ? beyond * std::min(1 - prices.limit / std::abs(distance), settings.price.most_excess) : 0;
  rows.close(distance, area * ((1 + 2 * std::min(emphasis, settings.price.most_emphasis)) / 4 + pull),
             area * ((emphasis < settings.price.most_emphasis ? emphasis : 0) + beyond - pull) / 2);
}

/// The direction in which the distance from a foot grows.
Vec3 way_from(const Mesh& mesh, const Foot& foot, const Vec3& offset) {
  const Vec3 normal = mesh.normal(foot.face);
  return unit_or_zero(std::min({foot.weights[0], foot.weights[1], foot.weights[2]}) > 0 ||
                              dot(offset, offset) < 1e-14
                          ? normal
                          : offset);
}

class Settler {
 public:
  Settler(Shell& shell, const Goal& goal, const Prices& prices)
      : shell_(shell), goal_(goal), prices_(prices) {
    const Mesh mesh = shell.mesh();
    const ClosestPoints closest(mesh);
    Index hint = none;
    for (const Sample& sample : goal.samples) {
      hint = closest.nearest_facing(sample.point, sample.normal, hint).foot.face;
      feet_.push_back(hint != none ? hint : 0);
    }
    const std::vector<Vec3> normals = Tangents(mesh).normal;
    for (Index v = 0; v < normals.size(); ++v) {
      const Index face =
          goal.target.closest().nearest_facing(mesh.positions[v], normals[v], shell.near[v]).foot.face;
      if (face != none) shell.near[v] = face;
    }
  }

  void tend() {
    for (int round = 0; round == 0 || (round <= settings.budget.ironing_rounds && iron(shell_)); ++round) {
      const std::vector<Index> places = remesh_once(shell_);
      for (Index& face : feet_) face = places[face];
    }
    relax(shell_, Stars(shell_));
  }

  void step(bool slides) {
    goal_.poll();
    const Stars stars(shell_);
    const Tangents tangents(shell_.mesh());
    rows_.clear();

    add_shape_terms(shell_, stars, tangents, prices_, rows_);
    add_distances_from_shell(stars, tangents);
    add_distances_from_target();
    add_brakes(shell_, stars,
               std::vector<double>(stars.degree.size(),
                                   slides ? settings.price.sliding_brake : settings.price.resting_brake),
               rows_);
    std::vector<Vec3> step =
        solver_.step(rows_, freedom_across(shell_, stars, tangents, settings.price.step_damping));
    if (slides) drag_along(stars, tangents, step);
    move_safely(shell_, std::move(step));
  }

 private:
  void add_distances_from_shell(const Stars& stars, const Tangents& tangents) {
    const Mesh target = goal_.target.shell().mesh();
    for (Index v = 0; v < shell_.positions.size(); ++v) {
      const Vec3& point = shell_.positions[v];
      const Foot foot = walk_towards(target, shell_.near[v], point).foot;
      shell_.near[v] = foot.face;
      shell_.size[v] = prices_.reaches.spacing * goal_.target.size_at(foot);
      const auto add = [&](const Vec3& way, const Vec3& offset, double area) {
        rows_.slope(v, way);
        close_distance(dot(way, offset), area, prices_, rows_);
      };
      const Vec3 offset = point - position_of(target, foot);
      add(way_from(target, foot, offset), offset, tangents.area[v] * goal_.target.weight_at(foot));
      const double held = settings.price.line_weight * shell_.size[v] * shell_.size[v];
      if (shell_.pin[v] != none) {
        for (const Vec3& axis : identity3) add(axis, point - target.positions[shell_.pin[v]], held);
      } else if (stars.line[v] < free_seam) {
        const auto [nearest, along] = goal_.target.on_line(stars.line[v], point);
        if (along == Vec3{}) continue;
        for (const Vec3& axis : across(along)) add(axis, point - nearest, held);
      }
    }
  }

  void add_distances_from_target() {
    const Mesh mesh = shell_.mesh();
    for (std::size_t i = 0; i < feet_.size(); ++i) {
      const Sample& sample = goal_.samples[i];
      const Foot foot = walk_towards(mesh, feet_[i], sample.point).foot;
      feet_[i] = foot.face;
      const Vec3 offset = position_of(mesh, foot) - sample.point;
      const Vec3 way = way_from(mesh, foot, offset);
      for (int k = 0; k < 3; ++k) rows_.slope(mesh.triangles[foot.face][k], foot.weights[k] * way);
      close_distance(dot(way, offset), sample.area, prices_, rows_);
    }
  }

  Shell& shell_;
  const Goal& goal_;
  const Prices& prices_;
  std::vector<Index> feet_;  ///< Per sample: the face of the shell that it draws.
  Rows rows_;
  GaussNewton solver_;
};

}  // namespace

void settle(Shell& shell, const Goal& goal, const Prices& prices, int steps) {
  Settler settler(shell, goal, prices);
  for (int left = steps; left > 0; --left) {
    if (left > settings.budget.resting_steps) settler.tend();
    settler.step(left > settings.budget.resting_steps);
  }
}

void add_shape_terms(const Shell& shell, const Stars& stars, const Tangents& tangents, const Prices& prices,
                     Rows& rows) {
  add_curvatures(shell, stars, tangents, prices.reaches, rows);
  add_seam_fairing(shell, stars, settings.price.seam_reach * prices.reaches.smooth, rows);
  add_clearance(shell, stars, prices.width, rows);
  add_fold_limits(shell, prices.sharpest, prices.reaches.smooth, rows);
  add_tension(shell, prices.seam, rows);
}

double distance_energy(double distance, const Prices& prices) {
  const double beyond = std::max(distance - prices.limit, 0.0);
  return distance * distance * (1 + distance * distance / (prices.error * prices.error)) / 2 +
         2 * settings.price.limit_weight * beyond * beyond;
}

}  // namespace seamline::wrapping
