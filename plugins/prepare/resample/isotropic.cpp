// Botsch and Kobbelt, "A Remeshing Approach to Multiresolution Modeling", 2004: split long edges, collapse
// short ones, flip towards valence 6, relax along the surface. Two things are added. A first phase halves or
// doubles the edges under Delaunay flips, which takes long slivers apart without multiplying them. And each
// round ends on the number of faces that is asked for, where the paper's band of lengths leaves it open by a
// factor of almost 3.
#include <fmt/format.h>

#include "edit/remesher.h"
#include "prepare/resample/anchored_mesh.h"
#include "prepare/resample/quadric.h"
#include "prepare/resample/sizing.h"

namespace seamline {
namespace {

/// The paper's band, as multiples of the wanted length.
constexpr double too_long = 4.0 / 3;
constexpr double too_short = 4.0 / 5;

/// An edge on a line strays from it by at most this share of the wanted length: a quarter circle takes one
/// edge.
constexpr double most_sag = 0.2;

/// A flip moves the surface by at most this share of the wanted length.
constexpr double most_flip_gap = 0.2;

/// An edit may lower the quality of a face to this. Relaxing mends such faces.
constexpr double passing_quality = 0.3;

/// A vertex relaxes at half speed where the normals around it spread by the root of this, in radians.
constexpr double sliding = 0.05;

/// The first phase halves the longest edge in each round, so this is more than any mesh needs.
constexpr int most_first_rounds = 48;
constexpr int first_flip_passes = 4;
constexpr int even_rounds = 8;
constexpr int rounds_per_sizing = 4;
constexpr int polishing_rounds = 3;

/// Splitting waits for collapses at this multiple of the old and new faces, which bounds time and memory.
constexpr std::size_t most_growth = 4;

using Role = WorkMesh::Role;

class IsotropicRemesher final : Remesher {
 public:
  IsotropicRemesher(AnchoredMesh& work, const RemeshOptions& options, std::size_t faces, double spacing)
      : Remesher(work, {too_short, too_long, tie}, spacing, std::vector<double>(work.vertex_end(), 1)),
        work_(work),
        options_(options),
        faces_(faces),
        spacing_(spacing) {}

  void run() {
    const std::size_t most_faces = most_growth * (faces_ + work_.face_count());
    for (int round = 0; round < most_first_rounds; ++round) {
      const auto [splits, collapses] = remesh_once(first_flip_passes, most_faces);
      if (20 * (splits + collapses) <= work_.face_count() && (splits == 0 || edges_beyond(2).empty())) break;
    }
    const int rounds = options_.sizing == Sizing::even ? even_rounds : 4 * rounds_per_sizing;
    for (int round = 0; round < rounds; ++round) {
      share_ = (round + 2.0) / (rounds + 3);
      if (options_.sizing == Sizing::curvature && round % rounds_per_sizing == 2 &&
          round + rounds_per_sizing < rounds)
        sizes_ = sizes_by_curvature(work_, spacing_);
      remesh_once(0, most_faces);
      meet_count(round + 1 == rounds);
      flip_to_valence();
      relax();
      relax();
    }
    for (int round = 0; round < polishing_rounds; ++round) {
      flip_to_delaunay();
      relax();
    }
  }

 private:
  void tick(std::size_t step) const override {
    if (step % 1024 == 0) options_.progress(share_);
  }

  bool split(Index h) override { return work_.split_on_original(h); }
  bool collapse(Index h) override { return try_collapse(h, 1, false); }

  /// `slack` widens the limits on sag. A `needed` collapse may make long edges.
  bool try_collapse(Index h, double slack, bool needed) {
    if (!work_.may_collapse(h)) return false;
    const Index o = WorkMesh::opposite(h);
    std::vector<Place> places{work_.place(o)};
    if (work_.may_meet(h)) places = {middle_of(h), work_.place(o), work_.place(h)};
    for (const Place& place : places) {
      if (!needed && stretches(h, place.point)) continue;
      if (work_.is_line(h)) {
        const auto sags = [&](Index out) {
          const double far = work_.along(WorkMesh::opposite(work_.other_line(out)));
          return work_.original().sag(work_.curve(h), place.t, far) > slack * most_sag * wanted(h);
        };
        if (sags(h) || (work_.may_meet(h) && sags(o))) continue;
      }
      if (!work_.effect_of_collapse(h, place.point).keeps(passing_quality / slack)) continue;
      work_.collapse_to(h, place);
      return true;
    }
    return false;
  }

  Place middle_of(Index h) const {
    const double t = (work_.along(h) + work_.along(WorkMesh::opposite(h))) / 2;
    if (work_.is_line(h)) return {work_.original().point_on(work_.curve(h), t), t};
    const Vec3 middle = 0.5 * (work_.point(work_.from(h)) + work_.point(work_.to(h)));
    return {position_of(work_.original().mesh(), work_.project(h, middle))};
  }

  /// Lines may need more faces than their share. Then a face count makes the others larger, and a length does
  /// not.
  void meet_count(bool last) {
    if (!options_.edge_length) {
      const double surplus = static_cast<double>(work_.face_count()) / static_cast<double>(faces_);
      length_ = std::max(spacing_, length_ * std::sqrt(std::clamp(surplus, 0.8, 1.25)));
    }
    const auto shed_below = [&](double limit) {
      return collapse_edges(limit, faces_, [&](Index h) { return try_collapse(h, limit / too_short, true); });
    };
    if (work_.face_count() > faces_) shed_below(options_.edge_length ? 0.9 : 1);
    if (last && !options_.edge_length) {
      for (double limit = 1; work_.face_count() > faces_ && limit < 100;) {
        if (shed_below(limit) == 0) limit *= 2;
      }
    }
    if (work_.face_count() < faces_) split_edges(too_short, faces_);
  }

  /// Not if the two diagonals of the quadrilateral around the edge pass far apart.
  bool may_flip(Index h) const override {
    const Vec3& start = work_.point(work_.from(h));
    const Vec3& left = work_.point(work_.apex(h));
    const Vec3 across =
        cross(work_.point(work_.to(h)) - start, work_.point(work_.apex(WorkMesh::opposite(h))) - left);
    return std::abs(dot(across, left - start)) <= most_flip_gap * wanted(h) * norm(across);
  }

  /// The faces at a vertex, less one for each 60 degrees around it if it is on a line or a tip.
  double excess_valence(Index v) const {
    double excess = work_.role(v) == Role::free ? -6 : 0;
    work_.around(v, [&](Index h) {
      if (!work_.has_face(h)) return;
      ++excess;
      if (work_.role(v) != Role::free)
        excess -= 3 / pi *
                  angle_between(work_.point(work_.to(h)) - work_.point(v),
                                work_.point(work_.apex(h)) - work_.point(v));
    });
    return excess;
  }

  void flip_to_valence() {
    std::vector<double> excess(work_.vertex_end());
    parallel_each(excess.size(), [&](Index v) { excess[v] = work_.has_vertex(v) ? excess_valence(v) : 0; });
    const auto gains = [&](Index h) {
      return excess[work_.from(h)] + excess[work_.to(h)] - excess[work_.apex(h)] -
                 excess[work_.apex(WorkMesh::opposite(h))] >
             2 + tie;
    };
    flip_edges(gains, [&](Index h, const Effect& effect) {
      if (!effect.keeps(passing_quality)) return false;
      for (const Index side : {h, WorkMesh::opposite(h)}) {
        --excess[work_.from(side)];
        ++excess[work_.apex(side)];
      }
      return true;
    });
  }

  /// The centre of the faces around a vertex, those that should be small weighing more, brought onto the
  /// original. Where the paper keeps to the tangent plane, this keeps near the planes of all the faces, so
  /// that vertices do not slide off ridges and tips. It also aims as far above the vertex as the centre lies
  /// below it, which brings the vertex back up a tip that it has left.
  Foot relaxed(Index v) const {
    Vec3 sum{};
    double total = 0;
    Vec3 up{};
    Quadric planes;
    work_.around(v, [&](Index h) {
      const Vec3 normal = work_.normal(h);
      const double size = sizes_[v] + sizes_[work_.to(h)] + sizes_[work_.apex(h)];
      const double weight = norm(normal) / (size * size);
      sum += weight *
             ((work_.point(work_.to(h)) - work_.point(v)) + (work_.point(work_.apex(h)) - work_.point(v)));
      total += 3 * weight;
      up += normal;
      planes.add_plane(unit_or_zero(normal), 0, weight);
    });
    if (!(total > 0)) return {};
    const Vec3 to_centre = (1 / total) * sum;
    up = unit_or_zero(up);
    return work_.project(work_.first_out(v),
                         work_.point(v) + planes.descend(to_centre, sliding, 1) - dot(to_centre, up) * up);
  }

  void relax() {
    std::vector<Foot> feet(work_.vertex_end());
    parallel_each(feet.size(), [&](Index v) {
      tick(v);
      if (work_.has_vertex(v) && work_.role(v) == Role::free) feet[v] = relaxed(v);
    });
    for (Index v = 0; v < feet.size(); ++v) {
      tick(v);
      if (work_.has_vertex(v) && work_.role(v) == Role::on_curve) relax_on_curve(v);
      if (feet[v].face == none) continue;
      const Vec3 goal = position_of(work_.original().mesh(), feet[v]);
      if (!work_.effect_of_move(v, goal).keeps(passing_quality)) continue;
      work_.move(v, goal);
      work_.set_foot(v, feet[v]);
    }
  }

  void relax_on_curve(Index v) {
    const Index h = work_.other_line(work_.first_out(v));
    const Index other = work_.other_line(h);
    const Curve& curve = work_.curve(h);
    const double start = work_.along(WorkMesh::opposite(h));
    const double end = work_.along(WorkMesh::opposite(other));
    const double t = start + (end - start) * wanted(h) / (wanted(h) + wanted(other));
    const auto sag_at = [&](double place) {
      return std::max(work_.original().sag(curve, start, place), work_.original().sag(curve, place, end));
    };
    const double sag = sag_at(t);
    if (sag > most_sag * wanted(h) && sag > sag_at(work_.along(h))) return;
    const Place place{work_.original().point_on(curve, t), t};
    if (work_.effect_of_move(v, place.point).keeps(passing_quality)) work_.slide(h, place);
  }

  AnchoredMesh& work_;
  const RemeshOptions& options_;
  std::size_t faces_;
  double spacing_;
  double share_ = 0;
};

}  // namespace

Resampled remesh(const Source& source, const RemeshOptions& options) {
  require_oriented_edges(source.mesh);
  const double area = surface_area(source.mesh);
  const double spacing = options.edge_length ? *options.edge_length : equilateral_side(area, options.faces);
  const double count = std::round(std::pow(equilateral_side(area, 1) / spacing, 2));
  if (!(count <= most_remeshed_faces)) {
    throw Refused(
        fmt::format("edges of {:.3g} mm would give {:.3g} faces, and the limit is {}: use {:.3g} mm or more",
                    spacing, count, most_remeshed_faces, 1.01 * equilateral_side(area, most_remeshed_faces)));
  }
  const std::size_t faces = std::max<std::size_t>(1, static_cast<std::size_t>(count));
  std::vector<Lines> lines = find_lines(source);
  add_creases(source.mesh, options.crease_angle, spacing, lines);
  const std::size_t most = options.edge_length ? std::numeric_limits<std::size_t>::max() : faces;
  return with_fewest_borders_lost(lines, most, [&](Lines given_up, bool last) -> std::optional<Resampled> {
    options.progress(0);
    const Original original(source.mesh, lines, {given_up, spacing, options.crease_angle});
    if (!last && original.corner_count() / 3 > most) return std::nullopt;
    options.progress(0);
    AnchoredMesh work(original);
    IsotropicRemesher(work, options, faces, spacing).run();
    return carry_over(source, work, options.progress);
  });
}

}  // namespace seamline
