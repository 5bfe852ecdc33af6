#include "fit/wrap/as_given.h"

#include <map>

#include "fit/wrap/edits.h"
#include "fit/wrap/features.h"
#include "fit/wrap/polish.h"
#include "fit/wrap/unroll.h"
#include "geometry/folds.h"
#include "geometry/polylines.h"

namespace seamline::wrapping {
namespace {

/// Of the angle defects in a patch.
struct Defects {
  double largest, sum, absolute_sum;

  bool within(const Defects& limits) const {
    return largest <= limits.largest && std::abs(sum) <= limits.sum && absolute_sum <= limits.absolute_sum;
  }
};
/// What needs no mending, what is left of it, and what can be the rounding of a file or the sampling of a
/// cone. More is a rough surface, and is better smoothed.
constexpr Defects negligible{2e-3, 0.02, 0.04}, mended{2e-3, 0.02, 1}, mendable{0.5, 0.5, 8};
constexpr double most_sharp = 0.01;
constexpr int polishing_steps = 40;
constexpr std::size_t most_polished_faces = 100'000;
/// Of the root of the area.
constexpr double hair = 1e-3;
/// A crease with larger defects is not straight.
constexpr double straight_crease = 0.05;
/// With no limit on the patches, gentler creases are taken for the facets of a round shape.
constexpr double facet_angle = 50 * pi / 180;

void fold_creases(const Marked& marked, std::optional<std::size_t> patches, std::vector<std::uint8_t>& seam) {
  const Mesh& mesh = marked.mesh;
  const DisjointSets::Labels regions = label_pieces(mesh.twin, seam);

  const std::vector<double> defects = inner_defects(mesh, std::vector<std::uint8_t>(seam.size()));
  std::map<std::pair<Index, Index>, Index> side_between;
  for (Index side = 0; side < seam.size(); ++side) {
    if (seam[side] != 0) side_between[{tail(mesh.triangles, side), head(mesh.triangles, side)}] = side;
  }
  std::vector<Chain> chains = chain_seams(mesh, seam);
  std::ranges::stable_sort(chains, {}, [&](const Chain& chain) { return -length_of(chain, mesh.positions); });
  DisjointSets joined(regions.count);
  std::size_t count = regions.count;
  for (const Chain& chain : chains) {
    std::vector<Index> sides;
    bool folds = chain.front() != chain.back();
    for (std::size_t i = 1; i < chain.size(); ++i) {
      sides.push_back(side_between.at({chain[i - 1], chain[i]}));
      folds = folds && (patches ? count > *patches : std::abs(bend_at(mesh, sides.back())) < facet_angle) &&
              (marked.given.empty() || marked.given[sides.back()] == 0) &&
              (i == 1 || std::abs(defects[chain[i - 1]]) <= straight_crease);
    }
    if (!folds || !joined.join(regions.of[sides[0] / 3], regions.of[mesh.twin[sides[0]] / 3])) continue;
    --count;
    for (const Index side : sides) seam[side] = seam[mesh.twin[side]] = 0;
  }
}

bool is_within(const Shell& shell, const Defects& limits) {
  const Patches patches(shell);
  std::vector<double> defects = inner_defects(shell.mesh(), shell.seams());
  std::vector<Defects> found(patches.count);
  for (Index side = 0; side < shell.twin.size(); ++side) {
    if (shell.pin[shell.from(side)] != none) continue;
    const double defect = std::exchange(defects[shell.from(side)], 0);
    Defects& own = found[patches.of[side / 3]];
    own = {std::max(own.largest, std::abs(defect)), own.sum + defect, own.absolute_sum + std::abs(defect)};
  }
  return std::ranges::all_of(found, [&](const Defects& own) { return own.within(limits); });
}

/// Whether few edges but the creases would count in the measure creased_pct.
bool is_smooth(const Marked& marked) {
  double sharp = 0;
  for (Index side = 0; side < marked.seam.size(); ++side) {
    if (marked.seam[side] == 0 && marked.mesh.twin[side] != none &&
        std::abs(bend_at(marked.mesh, side)) > pi / 6)
      ++sharp;
  }
  return sharp <= most_sharp * static_cast<double>(marked.seam.size());
}

/// False if that takes a vertex further than `slack`, or fails.
bool mend(Shell& shell, double slack, const std::function<void()>& poll) {
  if (shell.triangles.size() > most_polished_faces || !is_within(shell, mendable)) return false;
  const std::vector<Vec3> before = shell.positions;
  const std::vector<double> areas = Tangents(shell.mesh()).area;
  std::ranges::transform(areas, shell.size.begin(),
                         [](double area) { return std::max(std::sqrt(area), hair); });
  polish(shell, polishing_steps, poll);
  for (Index v = 0; v < before.size(); ++v) {
    if (norm(shell.positions[v] - before[v]) > slack) return false;
  }
  return is_within(shell, mended);
}

}  // namespace

std::optional<AsGiven> take_as_given(const Marked& marked, std::optional<std::size_t> patches, double slack,
                                     const std::function<void()>& poll) {
  AsGiven result{{marked.seam.begin(), marked.seam.end()}};
  fold_creases(marked, patches, result.borders);
  const double extent = std::sqrt(surface_area(marked.mesh));
  const auto positions = marked.mesh.positions;
  const Vec3 origin = positions[marked.mesh.triangles[0][0]];
  Shell shell = shell_of({marked.mesh, result.borders}, origin, extent);
  for (const Vec3& tip : marked.tips) shell.pin[std::ranges::find(positions, tip) - positions.begin()] = 0;
  const Index count = Patches(shell).count;
  if (patches && count > *patches) return {};
  if (!is_within(shell, negligible)) {
    if (!is_smooth(marked) || !mend(shell, slack / extent, poll)) return {};
    for (const Vec3& p : shell.positions) result.positions.push_back(origin + extent * p);
  }
  open_up(shell);
  if (Patches(shell).count > count || !is_within(shell, mended)) return {};
  open_rings(shell);
  std::ranges::fill(shell.size, hair);
  if (patches && !find_knots(shell, 0).empty()) return {};
  result.all = shell.seams();
  return result;
}

}  // namespace seamline::wrapping
