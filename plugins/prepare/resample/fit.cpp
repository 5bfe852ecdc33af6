// Alternates between closest points and least squares, as in Hoppe et al., "Mesh Optimization", 1993. Unlike
// there, distances are to planes, are taken both ways, and weigh more the larger they are.
#include "prepare/resample/fit.h"

#include "prepare/resample/quadric.h"

namespace seamline {
namespace {

/// The work is bounded by this many closest points, which leaves a large result no round at all.
constexpr std::size_t most_queries = 800'000;
constexpr std::size_t most_rounds = 6;
constexpr std::size_t fewest_rounds = 2;

/// Enough to hold each vertex from all sides, also those of small faces.
constexpr std::size_t samples_per_face = 8;

/// The places at which a new face is held to the original.
constexpr std::array<Vec3, 7> face_samples{{{1, 0, 0},
                                            {0, 1, 0},
                                            {0, 0, 1},
                                            {0.5, 0.5, 0},
                                            {0, 0.5, 0.5},
                                            {0.5, 0, 0.5},
                                            {1.0 / 3, 1.0 / 3, 1.0 / 3}}};
constexpr std::array<double, 7> face_sample_shares{0.05, 0.05, 0.05, 0.4 / 3, 0.4 / 3, 0.4 / 3, 0.45};

/// The energy of a distance d is d^2 (1 + (d / (outlier * rms))^4): few large distances count as well as many
/// small.
constexpr double outlier = 2;

/// Holds a vertex back from sliding along the surface, where the planes say little.
constexpr double fit_damping = 0.02;

/// Each round moves each vertex this often before it looks for closest points again.
constexpr int sweeps = 2;

/// Few springs lie near a new diagonal, so its midpoint is one more, with this share of twice the faces'
/// area.
constexpr double midpoint_share = 0.25;

/// A flip that mends a thin face may raise the energy there by this factor.
constexpr double thin_face_price = 1.5;

/// A flip must gain this factor, in energy or in quality, so that the next round does not undo it.
constexpr double clear_gain = 1.02;
constexpr double clear_mending = 1.2;

/// Distances below this share of the diagonal are rounding errors.
constexpr double fit_exact_share = 1e-8;

/// A point of the original that pulls at a point of the new mesh.
struct Spring {
  Vec3 target{};
  Vec3 normal{};  ///< The direction in which it pulls.
  Foot foot;      ///< On the new mesh.
  double area = 0;
  double squared_distance = 0;
  Index shell = none;  ///< Of the target. It pulls at no other.
};

class Fitter {
 public:
  Fitter(Draft& draft, const std::vector<bool>& pinned)
      : draft_(draft),
        work_(draft.work),
        pinned_(pinned),
        original_(work_.original().mesh()),
        closest_(original_),
        snapshot_(work_) {
    const std::size_t count = samples_per_face * work_.face_count();
    const double area = surface_area(original_) / static_cast<double>(2 * count);
    for (const Foot& foot : spread_samples(original_, count))
      springs_.push_back({position_of(original_, foot), {}, {}, area, 0, draft.editor.shell(foot.face)});
    // Vertices too, for they crowd where the detail is, and include the farthest points.
    const std::size_t step = original_.positions.size() / (2 * count) + 1;
    const double share = static_cast<double>(count * step) / static_cast<double>(original_.positions.size());
    std::vector<Index> shells(original_.positions.size());
    for (Index side = 0; side < original_.twin.size(); ++side)
      shells[tail(original_.triangles, side)] = draft.editor.shell(side / 3);
    for (std::size_t v = 0; v < original_.positions.size(); v += step)
      springs_.push_back({original_.positions[v], {}, {}, area * share, 0, shells[v]});
    inward_ = springs_.size();
    springs_.resize(inward_ + face_samples.size() * work_.face_count());
    hints_.resize(springs_.size(), none);
  }

  void run(std::size_t rounds, const Progress& progress) {
    for (std::size_t round = 0; round < rounds; ++round) {
      const auto tick = [&] { progress(static_cast<double>(round) / static_cast<double>(rounds)); };
      attach(tick);
      if (std::sqrt(mean_square_) < fit_exact_share * norm(snapshot_.mesh().bounds().size()))
        mean_square_ = 0;
      if (mean_square_ > 0) move_vertices();
      if (round + 1 < rounds || mean_square_ == 0) flip_edges();
      snapshot_ = Snapshot(work_);
    }
    for (const Index v : snapshot_.vertices) {
      if (work_.role(v) == WorkMesh::Role::free)
        work_.set_foot(v, work_.project(work_.first_out(v), work_.point(v)));
    }
  }

 private:
  /// The springs before `inward_` start at fixed points of the original, and the others at the new faces.
  void attach(const std::function<void()>& tick) {
    const Mesh mesh = snapshot_.mesh();
    const ClosestPoints closest(mesh);
    parallel_each(springs_.size(), [&](std::size_t i) {
      if (i % block_size == 0) tick();
      Spring& spring = springs_[i];
      if (i < inward_) {
        spring.foot = closest.nearest(spring.target, spring.foot.face).foot;
      } else {
        const std::size_t k = (i - inward_) % face_samples.size();
        spring.foot = {static_cast<Index>((i - inward_) / face_samples.size()), face_samples[k]};
        spring.area = face_sample_shares[k] * mesh.area(spring.foot.face);
        Foot found = closest_.nearest(position_of(mesh, spring.foot), hints_[i]).foot;
        spring.shell = shell_at(spring.foot.face);
        if (draft_.editor.shell(found.face) != spring.shell)
          found = work_.project(snapshot_.halves[3 * spring.foot.face], position_of(mesh, spring.foot));
        hints_[i] = found.face;
        spring.target = position_of(original_, found);
      }
      const Vec3 offset = spring.target - position_of(mesh, spring.foot);
      spring.squared_distance = dot(offset, offset);
      const bool touches = norm(offset) < fit_exact_share * mesh.length(3 * spring.foot.face);
      spring.normal = unit_or_zero(touches ? mesh.normal(spring.foot.face) : offset);
    });
    by_face_.assign(snapshot_.triangles.size(), {});
    double sum = 0;
    double area = 0;
    for (Index i = 0; i < springs_.size(); ++i) {
      if (springs_[i].shell != shell_at(springs_[i].foot.face)) continue;
      by_face_[springs_[i].foot.face].push_back(i);
      sum += springs_[i].area * springs_[i].squared_distance;
      area += springs_[i].area;
    }
    mean_square_ = sum / area;
  }

  Index shell_at(Index face) const { return draft_.editor.shell(work_.face(snapshot_.halves[3 * face])); }

  double emphasis(double squared_distance) const {
    const double ratio = mean_square_ > 0 ? squared_distance / (outlier * outlier * mean_square_) : 0;
    return 1 + ratio * ratio;
  }

  /// Calls visit(spring, the vertex's weight in it) for the springs on the faces around a vertex.
  template <class Visit>
  void springs_at(Index v, const Visit& visit) const {
    work_.around(v, [&](Index h) {
      if (!work_.has_face(h)) return;
      for (const Index i : by_face_[snapshot_.side_of[h] / 3])
        visit(springs_[i], springs_[i].foot.weights[snapshot_.side_of[h] % 3]);
    });
  }

  bool may_move(Index v) const {
    return !pinned_[v] && !work_.is_firm(v) && !(draft_.bands && draft_.bands->touch(v));
  }

  void move_vertices() {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      std::vector<bool> moved(work_.vertex_end());
      for (const Index v : snapshot_.vertices) {
        if (moved[v] || !may_move(v)) continue;
        const auto goal_of = [&](Index own, Index) {
          return std::optional(work_.point(own) + best_step(own, work_.role(own) == WorkMesh::Role::free));
        };
        const Vec3 step = draft_.likenesses.compromise(v, v, *goal_of(v, v), goal_of) - work_.point(v);
        for (const double share : {1.0, 0.5, 0.25}) {
          if (move_with_images(v, work_.point(v) + share * step, moved)) break;
        }
      }
    }
  }

  bool move_with_images(Index v, const Vec3& goal, std::vector<bool>& moved) {
    const auto settled = draft_.walls.settle(work_, v, v, draft_.likenesses.centred({v, v, goal}));
    if (!settled) return false;
    std::vector<Step> steps{{v, v, *settled}};
    const auto move = [&](const Step& step) {
      const auto point = draft_.walls.settle(work_, step.to, step.to, step.point);
      return may_move(step.to) && point && norm(*point - step.point) <= draft_.likenesses.tolerance() &&
             work_.effect_of_move(step.to, *point).keeps(fair_quality) && draft_.editor.move(step.to, *point);
    };
    if (!draft_.editor.finish(draft_.likenesses.complete(steps) && std::ranges::all_of(steps, move)))
      return false;
    for (const Step& step : steps) {
      moved[step.to] = true;
      snapshot_
          .positions[std::ranges::lower_bound(snapshot_.vertices, step.to) - snapshot_.vertices.begin()] =
          work_.point(step.to);
    }
    return true;
  }

  /// One step of Newton's method. A vertex on a border only rises or sinks.
  Vec3 best_step(Index v, bool free) const {
    Quadric quadric;
    springs_at(v, [&](const Spring& spring, double weight) {
      const double gap = dot(spring.normal, spring.target - position_of(snapshot_.mesh(), spring.foot));
      const double excess = emphasis(gap * gap) - 1;
      const double stiffness = 1 + 15 * excess;
      quadric.add_plane(weight * spring.normal, gap * (1 + 3 * excess) / stiffness, spring.area * stiffness);
    });
    const Vec3 step = quadric.descend({}, fit_damping, 1);
    const Vec3 normal = work_.vertex_normal(v);
    return free ? step : quadric.least_along({}, normal) * normal;
  }

  /// The energy of the two faces on the diagonal from a to b of a quadrilateral.
  double energy(const std::array<Vec3, 4>& quad, Index h) const {
    const auto& [a, b, left, right] = quad;
    double sum = 0;
    for (const Index side : {h, WorkMesh::opposite(h)}) {
      for (const Index i : by_face_[snapshot_.side_of[side] / 3]) {
        const Vec3& target = springs_[i].target;
        const double squared = std::min(nearest_in_triangle({a, b, left}, target).squared_distance,
                                        nearest_in_triangle({b, a, right}, target).squared_distance);
        sum += springs_[i].area * squared * emphasis(squared);
      }
    }
    const double squared =
        closest_.nearest(0.5 * (a + b), hints_[inward_ + face_samples.size() * (snapshot_.side_of[h] / 3)])
            .squared_distance;
    return sum + midpoint_share * (norm(work_.normal(h)) + norm(work_.normal(WorkMesh::opposite(h)))) *
                     squared * emphasis(squared);
  }

  bool is_on_band(Index h) const {
    return draft_.bands &&
           (draft_.bands->has(work_.face(h)) || draft_.bands->has(work_.face(WorkMesh::opposite(h))));
  }

  void flip_edges() {
    std::vector<Index> edges;
    for (const Index h : snapshot_.halves) {
      if (h % 2 == 0 && draft_.may_flip(h) && !is_on_band(h)) edges.push_back(h);
    }
    std::vector<std::pair<double, Index>> gains(edges.size());
    parallel_each(edges.size(), [&](std::size_t i) { gains[i] = {gain_of_flip(edges[i]), edges[i]}; });
    std::sort(gains.begin(), gains.end(), std::greater());
    std::vector<bool> changed(work_.face_end());
    for (const auto& [gain, h] : gains) {
      if (gain <= 0) break;
      const std::vector<Index> twins = draft_.likenesses.twins(h);
      std::vector<Index> faces;
      for (const Index twin : twins)
        faces.insert(faces.end(), {work_.face(twin), work_.face(WorkMesh::opposite(twin))});
      std::ranges::sort(faces);
      if (std::ranges::adjacent_find(faces) != faces.end() ||
          std::ranges::any_of(faces, [&](Index face) { return face == none || changed[face]; }) ||
          !draft_.flip(twins)) {
        continue;
      }
      for (const Index face : faces) changed[face] = true;
    }
  }

  double gain_of_flip(Index h) const {
    const auto effect = work_.effect_of_flip(h);
    if (!effect || !effect->keeps(fair_quality)) return 0;
    const Vec3& a = work_.point(work_.from(h));
    const Vec3& b = work_.point(work_.to(h));
    const Vec3& left = work_.point(work_.apex(h));
    const Vec3& right = work_.point(work_.apex(WorkMesh::opposite(h)));
    // In a plane both energies are rounding errors, and quality decides.
    const double noise = std::pow(fit_exact_share * dot(b - a, b - a), 2);
    const double before = energy({a, b, left, right}, h);
    const double after = energy({left, right, b, a}, h);
    if (before < noise && after < noise)
      return effect->worst_after > clear_gain * effect->worst_before ? noise : 0;
    const bool mends =
        effect->worst_before < fair_quality && effect->worst_after > clear_mending * effect->worst_before;
    return (mends ? thin_face_price : 1 / clear_gain) * before - after;
  }

  Draft& draft_;
  AnchoredMesh& work_;
  const std::vector<bool>& pinned_;
  Mesh original_;
  ClosestPoints closest_;
  Snapshot snapshot_;
  std::vector<Spring> springs_;
  std::vector<Index> hints_;  ///< Per spring: the face of the original at which it last ended.
  std::size_t inward_ = 0;
  std::vector<std::vector<Index>> by_face_;
  double mean_square_ = 0;
};

}  // namespace

void fit_to_original(Draft& draft, const std::vector<bool>& pinned, const Progress& progress) {
  const std::size_t queries = (2 * samples_per_face + face_samples.size()) * draft.work.face_count();
  const std::size_t rounds = std::min(most_rounds, most_queries / std::max<std::size_t>(queries, 1));
  if (rounds >= fewest_rounds) Fitter(draft, pinned).run(rounds, progress);
}

}  // namespace seamline
