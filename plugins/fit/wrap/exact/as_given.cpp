#include "fit/wrap/exact/as_given.h"

#include <seamline/geometry/mesh/folds.hpp>
#include "common/chain_sides.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/features.h"
#include "fit/wrap/shell/polish.h"
#include "fit/wrap/shell/unroll.h"

namespace seamline::wrapping {
namespace {

/// The angle defects in a patch, in radians.
struct Defects {
  double largest, sum, absolute_sum;

  bool within(const Defects& limits) const {
    return largest <= limits.largest && std::abs(sum) <= limits.sum && absolute_sum <= limits.absolute_sum;
  }
};
/// The defects that need no polish, those that polishing may leave, and those that can be the rounding of a
/// file or the sampling of a cone. More is a rough surface, and is better smoothed.
constexpr Defects negligible{2e-3, 0.02, 0.04}, mended{2e-3, 0.02, 1}, mendable{0.5, 0.5, 8};
/// A vertex with a larger defect is a corner of the facets.
constexpr double flat_facets = 1e-4;
/// Share of the edges that may bend sharply, besides the creases.
constexpr double most_sharp = 0.01;
constexpr std::size_t most_polished_faces = 100'000;
/// The least size of a vertex, in roots of the area.
constexpr double least_size = 1e-3;
/// A crease with larger defects is not straight.
constexpr double straight_crease = 0.05;
/// With no limit on the patches, gentler creases are taken for the facets of a round shape.
constexpr double facet_angle = 50 * pi / 180;

/// The sides along a crease that is not cut.
using Fold = std::vector<Index>;

std::vector<Fold> fold_creases(const Marked& marked, const AsGivenOptions& options,
                               std::vector<std::uint8_t>& seam) {
  const Mesh& mesh = marked.mesh;
  const DisjointSets::Labels regions = label_pieces(mesh.twin, seam);
  std::vector<double> areas(regions.count);
  for (Index face = 0; face < regions.of.size(); ++face) areas[regions.of[face]] += mesh.area(face);
  const std::vector<double> defects = inner_defects(mesh, std::vector<std::uint8_t>(seam.size()));
  const ChainSides chain_sides(mesh, seam);
  std::vector<Chain> chains = chain_seams(mesh, seam);
  std::ranges::stable_sort(chains, {}, [&](const Chain& chain) { return -length_of(chain, mesh.positions); });
  std::vector<int> degree(defects.size());
  for (Index side = 0; side < seam.size(); ++side) degree[tail(mesh.triangles, side)] += seam[side];
  // With a single cut, the faces around a saddle would overlap.
  const auto needs_cut = [&](Index v) { return defects[v] < -negligible.largest && degree[v] <= 2; };
  DisjointSets joined(regions.count);
  std::vector<Fold> made;
  for (const Chain& chain : chains) {
    const std::vector<Index> sides = chain_sides.of(chain);
    const Index left = joined.find(regions.of[sides[0] / 3]);
    const Index right = joined.find(regions.of[mesh.twin[sides[0]] / 3]);
    const bool is_small = std::min(areas[left], areas[right]) < options.least_area;
    bool folds = chain.front() != chain.back() && !needs_cut(chain.front()) && !needs_cut(chain.back());
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const bool is_wanted = options.patches ? regions.count - made.size() > *options.patches
                                             : is_small || std::abs(bend_at(mesh, sides[i])) < facet_angle;
      folds = folds && is_wanted && (marked.given.empty() || marked.given[sides[i]] == 0) &&
              (i == 0 || std::abs(defects[chain[i]]) <= straight_crease);
    }
    if (!folds || !joined.join(left, right)) continue;
    areas[joined.find(left)] = areas[left] + areas[right];
    made.push_back(sides);
    for (const Index v : {chain.front(), chain.back()}) --degree[v];
    for (const Index side : sides) seam[side] = seam[mesh.twin[side]] = 0;
  }
  return made;
}

/// Cuts folds again, halfway between the faces that would overlap, until no fold is to blame.
void part_overlaps(Shell& shell, std::span<const Fold> folds, std::vector<std::uint8_t>& borders,
                   const std::function<void()>& poll) {
  std::vector<const Fold*> fold_at(shell.twin.size());
  for (const Fold& fold : folds) {
    for (const Index side : fold) fold_at[side] = fold_at[shell.twin[side]] = &fold;
  }
  for (bool parted = !folds.empty(); std::exchange(parted, false);) {
    poll();
    for (const SelfOverlap& overlap : find_self_overlaps(shell, 0)) {
      std::vector<const Fold*> passed;
      for (std::size_t i = 1; i < overlap.size(); ++i) {
        for (Index side = 3 * overlap[i].face; side < 3 * overlap[i].face + 3; ++side) {
          if (fold_at[side] != nullptr && shell.line[side] == none &&
              shell.twin[side] / 3 == overlap[i - 1].face)
            passed.push_back(fold_at[side]);
        }
      }
      if (passed.empty()) continue;
      parted = true;
      for (const Index side : *passed[passed.size() / 2]) {
        shell.set_line(side, free_seam);
        borders[side] = borders[shell.twin[side]] = 1;
      }
    }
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
                         [](double area) { return std::max(std::sqrt(area), least_size); });
  polish(shell, full_polish, poll);
  for (Index v = 0; v < before.size(); ++v) {
    if (norm(shell.positions[v] - before[v]) > slack) return false;
  }
  return is_within(shell, mended);
}

}  // namespace

std::optional<AsGiven> take_as_given(const Marked& marked, const AsGivenOptions& options) {
  const std::optional<std::size_t> patches = options.patches;
  AsGiven result{{marked.seam.begin(), marked.seam.end()}};
  const std::vector<Fold> folds = fold_creases(marked, options, result.borders);
  const double extent = std::sqrt(surface_area(marked.mesh));
  const auto positions = marked.mesh.positions;
  const Vec3 origin = positions[marked.mesh.triangles[0][0]];
  Shell shell = shell_of({marked.mesh, result.borders}, origin, extent);
  for (const Vec3& tip : marked.tips) shell.pin[std::ranges::find(positions, tip) - positions.begin()] = 0;
  if (options.faceted) {
    const std::vector<double> defects = inner_defects(marked.mesh, result.borders);
    for (Index v = 0; v < defects.size(); ++v) shell.pin[v] = std::abs(defects[v]) > flat_facets ? 0 : none;
  }
  const Index count = Patches(shell).count;
  if (patches && count > *patches) return {};
  if (!is_within(shell, negligible)) {
    if (!is_smooth(marked) || !mend(shell, options.slack / extent, options.poll)) return {};
    for (const Vec3& p : shell.positions) result.positions.push_back(origin + extent * p);
  }
  open_up(shell);
  if (Patches(shell).count > count || !is_within(shell, mended)) return {};
  open_rings(shell);
  std::ranges::fill(shell.size, least_size);
  if (!patches) part_overlaps(shell, folds, result.borders, options.poll);
  if (patches && !find_self_overlaps(shell, 0).empty()) return {};
  result.all = shell.seams();
  if (options.faceted) result.borders = result.all;  // A slit must stay on the corners that it passes.
  return result;
}

}  // namespace seamline::wrapping
