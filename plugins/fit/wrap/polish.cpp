#include "fit/wrap/polish.h"

#include "fit/wrap/caps.h"
#include "fit/wrap/defect.h"
#include "fit/wrap/fairing.h"
#include "fit/wrap/knob.h"
#include "fit/wrap/upkeep.h"

namespace seamline::wrapping {

double polish(Shell& shell, int steps, const std::function<void()>& poll) {
  const Stars stars(shell);
  const std::vector<Vec3> start = shell.positions;
  std::vector<double> caution(start.size(), 1);
  GaussNewton solver;
  Rows rows;
  double weight = steps < 10 ? KNOB("WAC", 1e-6) : KNOB("WA", 1e-6);
  double largest = worst_defect(shell).first;
  for (int count = 0;
       count < steps && (count < 5 || largest > KNOB("KMAX", 0.0015) || deepest(shell).first > 0.002);
       ++count) {
    poll();
    const Tangents tangents(shell.mesh());
    rows.clear();
    add_defects(shell, stars, tangents.area, weight, rows);
    const double e = rows.energy() / weight;
    std::vector<double> damping(shell.positions.size());
    std::vector<double> brakes(damping.size());
    std::size_t row = 0;
    for (Index v = 0; v < damping.size(); ++v) {
      damping[v] = std::pow(KNOB("PREACH", 2) * shell.size[v], 4);
      if (!stars.ring(v).empty()) {
        damping[v] += caution[v] * KNOB("KDAMP", 0.5) * rows[row].weight * std::abs(rows[row].residual);
        ++row;
      }
      brakes[v] = KNOB("PBRAKE", 3) * damping[v] / std::pow(shell.size[v], 4);
    }
    for (Index side = 0; side < shell.line.size(); ++side) {
      if (shell.line[side] != none || !shell.leads(side)) continue;
      add_bend_slopes(shell, side, rows);
      rows.close(0, 0, (damping[shell.from(side)] + damping[shell.to(side)]) / 2);
    }
    add_brakes(shell, stars, brakes, rows);
    for (Index v = 0; v < damping.size(); ++v) {
      for (const Vec3& axis : identity3) {
        rows.slope(v, axis);
        rows.close(dot(axis, shell.positions[v] - start[v]), KNOB("ANCHOR", 1) * tangents.area[v]);
        if (!stars.on_curve(v)) continue;
        rows.slope(v, -2.0 * axis);
        for (const Index other : stars.along[v]) rows.slope(other, axis);
        rows.close(0, 0, KNOB("PSEAM", 100) * shell.size[v] * shell.size[v]);
      }
    }
    std::vector<Vec3> step = solver.step(rows, freedom_across(shell, stars, tangents, KNOB("FDAMP", 1)));
    const double share = search_line(shell, stars, rows, step);
    LOG(3, "   E %.4g share %g maxK %.4f\n", e, share, largest);
    const std::vector<Vec3> whole = moved(shell.positions, step, 1);
    row = 0;
    for (Index v = 0; v < damping.size(); ++v) {
      if (stars.ring(v).empty()) continue;
      const double surprise =
          std::abs(defect_at(whole, v, stars.ring(v)) - rows[row].residual - rows.change(row, step));
      caution[v] = surprise > std::abs(rows[row].residual) / 2 + 1e-3 ? std::min(4 * caution[v], 1e3)
                                                                      : std::max(1.0, caution[v] / 2);
      ++row;
    }
    for (Vec3& own : step) own = share * own;
    move_safely(shell, std::move(step));
    largest = worst_defect(shell).first;
    if (share >= 0.5) weight *= KNOB("PG", 2);
    if (share < 0.25) weight /= 2;
  }
  return largest;
}

}  // namespace seamline::wrapping
