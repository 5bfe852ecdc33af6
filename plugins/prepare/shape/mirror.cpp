// A shape that mirrors as a whole is left to find_symmetry(). On any other, planes are proposed by votes and
// by the axes, and fitted to whatever they match, so that a sword or a turned head does not pull them aside.
#include "prepare/shape/mirror.h"

#include <tuple>

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/solve/dense.hpp>
#include "prepare/shape/votes.h"

namespace seamline::shape {
namespace {

/// Samples that tell the promising planes from the rest, and how many planes go on.
constexpr std::size_t first_probes = 128, finalists = 4;
/// A plane that is further behind after those few will not catch up.
constexpr double catching_up = 0.12;
/// Scores that differ by less are equal: the samples cannot tell them apart.
constexpr double equal_scores = 0.01;
/// The sine of 3 degrees: a scan stands no straighter.
constexpr double upright_slack = 0.05;

struct Candidate {
  Plane plane;
  Match match;
  double on_vertices = 0;
};

bool is_axis(const Vec3& normal) { return std::count(normal.begin(), normal.end(), 0.0) == 2; }

class MirrorSearch {
 public:
  MirrorSearch(const Mesh& mesh, const MirrorOptions& options)
      : mesh_(mesh),
        up_(unit_or_zero(options.up)),
        centre_(area_centroid(mesh)),
        surface_(mesh),
        vertices_(mesh) {}

  std::optional<Mirror> run() {
    const std::vector<Motion> whole = find_symmetry(mesh_, SymmetryKind::mirror);
    if (whole.size() > 1) offer(plane_of(whole[1]));
    if (whole.size() > 1 && !is_upright(all_[0].plane)) {
      for (const Motion& motion : find_symmetry(mesh_, SymmetryKind::all)) {
        if (determinant(motion.rows) < 0 && trace(motion.rows) > 1 - tie && is_upright(plane_of(motion)))
          offer(plane_of(motion));
      }
    }
    if (std::none_of(all_.begin(), all_.end(), [](const Candidate& c) { return c.on_vertices == 1; }))
      search_parts();
    if (all_.empty()) return std::nullopt;
    const Candidate& found = best();
    if (whole.size() < 2 && !is_telling(found)) return std::nullopt;
    return Mirror{found.plane, found.match.share, found.on_vertices > 0};
  }

 private:
  bool is_upright(const Plane& plane) const { return std::abs(dot(plane.normal, up_)) < upright_slack; }

  /// A flat sheet matches much of itself in any plane across it. So a plane must also mend a good share of
  /// what one beside it misses.
  bool is_telling(const Candidate& found) const {
    constexpr double least_gain = 0.35, shift = 3 * match_reach;
    double chance = 0;
    for (const double side : {-1.0, 1.0}) {
      const Plane beside{found.plane.normal,
                         found.plane.point + side * shift * surface_.size() * found.plane.normal};
      chance += surface_.match(beside, surface_.samples().size()).share / 2;
    }
    return found.match.share >= std::max(least_matched, std::lerp(chance, 1.0, least_gain));
  }

  void offer(Plane plane) {
    const std::optional<ExactPlane> exact = vertices_.snapped(plane);
    if (exact) plane = exact->plane;
    for (const Vec3& axis : identity3) {
      if (norm(cross(axis, plane.normal)) < tie) plane.normal = axis;
    }
    all_.push_back(
        {plane.near(centre_), surface_.match(plane, surface_.samples().size()), exact ? exact->share : 0});
  }

  /// Across the coordinate axes and the principal ones, through the median of the samples.
  std::vector<Plane> axis_planes() const {
    Matrix3 moments{};
    for (const Sample& sample : surface_.samples())
      add_outer(moments, 1, sample.at - centre_, sample.at - centre_);
    std::vector<Plane> planes;
    for (const Matrix3& axes : {identity3, spectrum_of(moments).vectors}) {
      for (const Vec3& axis : axes) {
        std::vector<double> heights;
        for (const Sample& sample : surface_.samples()) heights.push_back(dot(axis, sample.at - centre_));
        std::sort(heights.begin(), heights.end());
        // The quartiles are surer than the median, which may lie anywhere in a gap between the halves.
        const double middle = (heights[heights.size() / 4] + heights[3 * heights.size() / 4]) / 2;
        planes.push_back({axis, centre_ + middle * axis});
      }
    }
    return planes;
  }

  void search_parts() {
    std::vector<Plane> starts = axis_planes();
    for (const Plane& plane : voted_planes(surface_.samples(), centre_)) starts.push_back(plane);
    std::vector<Candidate> rough(starts.size());
    parallel_for(starts.size(), [&](std::size_t i) {
      rough[i].plane = surface_.pulled_in(starts[i], first_probes).near(centre_);
      rough[i].match = surface_.match(rough[i].plane, 2 * first_probes);
    });
    std::stable_sort(rough.begin(), rough.end(),
                     [](const Candidate& a, const Candidate& b) { return a.match.score > b.match.score; });
    std::vector<Plane> taken;
    for (const Candidate& candidate : rough) {
      const auto is_same = [&](const Plane& plane) {
        return norm(cross(plane.normal, candidate.plane.normal)) < upright_slack &&
               std::abs(plane.height(candidate.plane.point)) < match_reach * surface_.size();
      };
      if (taken.size() == finalists || candidate.match.share < least_matched / 2 ||
          candidate.match.score < rough[0].match.score - catching_up)
        continue;
      if (std::any_of(taken.begin(), taken.end(), is_same)) continue;
      taken.push_back(candidate.plane);
      offer(surface_.settled(candidate.plane));
    }
  }

  const Candidate& best() const {
    double top = 0;
    for (const Candidate& c : all_) top = std::max(top, c.match.score);
    const auto rank = [&](const Candidate& c) {
      const bool equal = c.match.score > top - equal_scores;
      return std::tuple(equal, c.on_vertices == 1, is_upright(c.plane), is_axis(c.plane.normal),
                        c.on_vertices > 0, std::round(c.match.score / tie));
    };
    return *std::max_element(all_.begin(), all_.end(),
                             [&](const Candidate& a, const Candidate& b) { return rank(a) < rank(b); });
  }

  Mesh mesh_;
  Vec3 up_;
  Vec3 centre_;
  SurfaceFit surface_;
  VertexFit vertices_;
  std::vector<Candidate> all_;
};

}  // namespace

Plane plane_of(const Motion& reflection) {
  return {spectrum_of(reflection.rows).vectors[2], reflection.centre};
}

std::optional<Mirror> find_mirror(const Mesh& mesh, const MirrorOptions& options) {
  return MirrorSearch(mesh, options).run();
}

}  // namespace seamline::shape
