#include "fit/wrap/shell/polish.h"

#include "fit/wrap/shell/caps.h"
#include "fit/wrap/shell/defect.h"
#include "fit/wrap/shell/fairing.h"
#include "fit/wrap/shell/moves.h"

namespace seamline::wrapping {
namespace {

/// The weight on the defects, beside 1 on the distance from the start.
constexpr double first_weight = 1e-6;
constexpr int fewest_steps = 5;
constexpr double small_defect = 1.5e-3, small_depth = 2e-3;
/// A step is smooth over this many edges.
constexpr double step_reach = 2;
/// Weights per area: on sliding, over that on bending, and on the bending of lines.
constexpr double brake = 3, line_stiffness = 100;
constexpr double caution_growth = 4, most_caution = 1e3;

class Polisher {
 public:
  explicit Polisher(Shell& shell)
      : shell_(shell), stars_(shell), start_(shell.positions), caution_(start_.size(), 1) {
    for (Index v = 0; v < start_.size(); ++v) {
      if (!stars_.ring(v).empty()) inner_.push_back(v);
    }
  }

  void step() {
    const Tangents tangents(shell_.mesh());
    rows_.clear();
    add_defects(shell_, stars_, tangents.area, weight_, rows_);
    add_damping();
    add_anchors(tangents);
    std::vector<Vec3> step = solver_.step(rows_, freedom_across(shell_, stars_, tangents, 1));
    const double share = search_line(shell_, stars_, rows_, step);
    learn_from(step);
    for (Vec3& own : step) own = share * own;
    move_safely(shell_, std::move(step));
    weight_ *= share >= 0.5 ? 2 : share < 0.25 ? 0.5 : 1;
  }

 private:
  /// Gauss-Newton leaves out the defects' second derivatives, which are about those of the squared bends.
  /// Without them it overshoots where the surface is flat.
  void add_damping() {
    std::vector<double> damping;
    for (const double size : shell_.size) damping.push_back(fourth(step_reach * size));
    for (std::size_t row = 0; row < inner_.size(); ++row)
      damping[inner_[row]] += caution_[inner_[row]] * rows_[row].weight * std::abs(rows_[row].residual) / 2;
    for (Index side = 0; side < shell_.line.size(); ++side) {
      if (shell_.line[side] != none || !shell_.leads(side)) continue;
      add_bend_slopes(shell_, side, rows_);
      rows_.close(0, 0, (damping[shell_.from(side)] + damping[shell_.to(side)]) / 2);
    }
    for (Index v = 0; v < damping.size(); ++v) damping[v] *= brake / fourth(shell_.size[v]);
    add_brakes(shell_, stars_, damping, rows_);
  }

  void add_anchors(const Tangents& tangents) {
    for (Index v = 0; v < start_.size(); ++v) {
      add_vector(shell_.positions, {{{v, 1}}}, start_[v], tangents.area[v], rows_);
      if (!stars_.on_curve(v)) continue;
      for (const Vec3& axis : identity3) {
        rows_.slope(v, -2.0 * axis);
        for (const Index other : stars_.along[v]) rows_.slope(other, axis);
        rows_.close(0, 0, line_stiffness * shell_.size[v] * shell_.size[v]);
      }
    }
  }

  /// Damps more where the step does not do what it should, so that one place does not hold up all others.
  void learn_from(std::span<const Vec3> step) {
    const std::vector<Vec3> after = moved(shell_.positions, step, 1);
    for (std::size_t row = 0; row < inner_.size(); ++row) {
      const Index v = inner_[row];
      const double surprise =
          defect_at(after, v, stars_.ring(v)) - rows_[row].residual - rows_.change(row, step);
      const bool failed = 2 * std::abs(surprise) > std::abs(rows_[row].residual) + small_defect;
      caution_[v] = std::clamp(caution_[v] * (failed ? caution_growth : 0.5), 1.0, most_caution);
    }
  }

  Shell& shell_;
  Stars stars_;
  std::vector<Vec3> start_;
  std::vector<double> caution_;
  std::vector<Index> inner_;  ///< The vertex of each of the first rows.
  double weight_ = first_weight;
  Rows rows_;
  GaussNewton solver_;
};

}  // namespace

void polish(Shell& shell, int steps, const std::function<void()>& poll) {
  Polisher polisher(shell);
  for (int count = 0; count < steps; ++count) {
    if (count >= fewest_steps && worst_defect(shell).first <= small_defect &&
        deepest(shell).first <= small_depth)
      return;
    poll();
    polisher.step();
  }
}

}  // namespace seamline::wrapping
