#include "fit/wrap/nets/project.h"

#include <deque>

#include "fit/wrap/shell/defect.h"
#include "fit/wrap/shell/moves.h"

namespace seamline::wrapping {
namespace {

// The paper gives no weights. These are per area, beside 1 for the distance from the nets, so they hold at
// any size and resolution.
constexpr double laplacian_weight = 150;
constexpr double outline_weight = 200;
/// The weight on the distance from where a vertex was. Nothing in the paper's terms keeps the Laplacians from
/// sliding a patch off its net.
constexpr double home_weight = 0.5;
constexpr double target_line_weight = 10;
constexpr double first_stitch_weight = 1;
constexpr double first_defect_weight = 1e-9;
constexpr double weight_growth = 10;
constexpr double sliding_damping = 0.05;

double squared_size(const Shell& shell, Index v) { return shell.size[v] * shell.size[v]; }

class Projector {
 public:
  Projector(const Shell& whole, const Target& target, std::span<const GeodesicNet> nets,
            std::span<const Index> net_of, const ProjectionOptions& options)
      : whole_(whole),
        target_(target),
        options_(options),
        apart_(whole),
        stars_(apart_.shell),
        areas_(Tangents(apart_.shell.mesh()).area),
        net_of_(areas_.size()),
        lines_(Stars(whole).line) {
    for (const GeodesicNet& net : nets) {
      sheets_.push_back({net.points, triangles_.emplace_back(net.triangles())});
      closest_.emplace_back(sheets_.back());
    }
    for (Index side = 0; side < whole.twin.size(); ++side)
      net_of_[apart_.shell.from(side)] = net_of[side / 3];
  }

  std::vector<Vec3> run() && {
    double defects = first_defect_weight;
    double stitches = first_stitch_weight;
    for (int round = 0; round < options_.rounds; ++round, defects *= weight_growth, stitches *= weight_growth)
      step(defects, stitches);
    weld();
    for (int round = 0; round < options_.welded_rounds; ++round, defects *= std::cbrt(weight_growth))
      step(defects, 0);
    return weld();
  }

 private:
  /// E_proj, to first order, and the lines and corners of the target.
  void add_distances(Rows& rows) const {
    const Shell& shell = apart_.shell;
    const std::vector<Vec3> normals = Tangents(shell.mesh()).normal;
    for (Index v = 0; v < areas_.size(); ++v) {
      const Vec3& point = shell.positions[v];
      const Index origin = apart_.origin[v];
      Vec3 goal = whole_.positions[origin];
      Vec3 normal = normals[v];
      if (const Index net = net_of_[v]; net != none) {
        const Foot foot = closest_[net].nearest_within(point, options_.reach).foot;
        if (foot.face != none && dot(sheets_[net].normal(foot.face), normal) > 0) {
          goal = position_of(sheets_[net], foot);
          normal = unit_or_zero(sheets_[net].normal(foot.face));
        }
      }
      rows.slope(v, normal);
      rows.close(dot(normal, point - goal), areas_[v]);
      add_vector(shell.positions, {{{v, 1}}}, whole_.positions[origin], home_weight * areas_[v], rows);
      if (whole_.pin[origin] == none && lines_[origin] >= free_seam) continue;
      goal =
          whole_.pin[origin] != none ? whole_.positions[origin] : target_.on_line(lines_[origin], point)[0];
      add_vector(shell.positions, {{{v, 1}}}, goal, target_line_weight * areas_[v], rows);
    }
  }

  /// With no weight on the stitches, the copies move as one.
  void step(double defects, double stitches) {
    options_.poll();
    Shell& shell = apart_.shell;
    Rows rows;
    add_defects(shell, stars_, areas_, defects, rows);
    add_distances(rows);
    add_laplacians(shell, stars_, options_.smoothing * laplacian_weight, rows);
    add_outline_laplacians(shell, stars_, options_.smoothing * outline_weight, rows);
    std::vector<Index> unknown = apart_.origin;
    if (stitches > 0) {
      add_stitches(apart_, stitches, rows);
      std::iota(unknown.begin(), unknown.end(), 0);
    }
    std::vector<Freedom> freedom(stitches > 0 ? unknown.size() : whole_.positions.size());
    for (Index v = 0; v < unknown.size(); ++v)
      freedom[unknown[v]].damping = sliding_damping * squared_size(shell, v);
    Rows joined = rows;
    joined.renumber(unknown);
    const std::vector<Vec3> solution = solver_.step(joined, freedom);
    std::vector<Vec3> step;
    for (const Index own : unknown) step.push_back(solution[own]);
    shell.positions = moved(shell.positions, step, search_line(shell, stars_, rows, step));
  }

  /// Puts the copies at their mean, and returns the whole shell's positions.
  std::vector<Vec3> weld() {
    std::vector<Vec3> means(whole_.positions.size());
    std::vector<double> counts(means.size());
    for (const Index origin : apart_.origin) ++counts[origin];
    for (Index v = 0; v < areas_.size(); ++v)
      means[apart_.origin[v]] += (1 / counts[apart_.origin[v]]) * apart_.shell.positions[v];
    for (Index v = 0; v < areas_.size(); ++v) apart_.shell.positions[v] = means[apart_.origin[v]];
    return means;
  }

  const Shell& whole_;
  const Target& target_;
  const ProjectionOptions& options_;
  Apart apart_;
  Stars stars_;
  std::vector<double> areas_;
  std::vector<Index> net_of_;  ///< Per copy.
  std::vector<Index> lines_;   ///< Per vertex of the whole.
  std::deque<std::vector<Triangle>> triangles_;
  std::vector<Mesh> sheets_;
  std::vector<ClosestPoints> closest_;
  GaussNewton solver_;
};

}  // namespace

void add_laplacians(const Shell& shell, const Stars& stars, double weight, Rows& rows) {
  std::vector<std::pair<Index, double>> terms;
  for (Index v = 0; v < shell.positions.size(); ++v) {
    if (stars.ring(v).empty()) continue;
    terms = {{v, -1}};
    for (const Index other : stars.ring(v))
      terms.emplace_back(other, 1 / static_cast<double>(stars.ring(v).size()));
    add_vector(shell.positions, terms, {}, weight * squared_size(shell, v), rows);
  }
}

void add_outline_laplacians(const Shell& shell, const Stars& stars, double weight, Rows& rows) {
  for (Index v = 0; v < shell.positions.size(); ++v) {
    if (!stars.on_curve(v)) continue;
    add_vector(shell.positions, {{{v, -1}, {stars.along[v][0], 0.5}, {stars.along[v][1], 0.5}}}, {},
               weight * squared_size(shell, v), rows);
  }
}

void add_stitches(const Apart& apart, double weight, Rows& rows) {
  std::vector<Index> first(apart.origin.size(), none);
  for (Index v = 0; v < first.size(); ++v) {
    Index& other = first[apart.origin[v]];
    if (other == none)
      other = v;
    else
      add_vector(apart.shell.positions, {{{v, 1}, {other, -1}}}, {}, weight * squared_size(apart.shell, v),
                 rows);
  }
}

void project_onto_nets(Shell& shell, const Target& target, std::span<const GeodesicNet> nets,
                       std::span<const Index> net_of, const ProjectionOptions& options) {
  std::vector<Vec3> step = Projector(shell, target, nets, net_of, options).run();
  if (options.welded_rounds > 0) {
    shell.positions = std::move(step);
    return;
  }
  for (Index v = 0; v < step.size(); ++v) step[v] = step[v] - shell.positions[v];
  move_safely(shell, std::move(step));
}

}  // namespace seamline::wrapping
