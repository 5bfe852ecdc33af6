#include "fit/wrap/as_given.h"

#include <map>

#include "fit/wrap/edits.h"
#include "fit/wrap/features.h"
#include "fit/wrap/unroll.h"
#include "geometry/folds.h"
#include "geometry/polylines.h"

namespace seamline::wrapping {
namespace {

/// Radians: of a vertex, and of a patch if those of one sign are added up. They allow for a file's rounding.
constexpr double largest_defect = 2e-3, largest_total = 0.02;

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
              (i == 1 || std::abs(defects[chain[i - 1]]) <= largest_defect);
    }
    if (!folds || !joined.join(regions.of[sides[0] / 3], regions.of[mesh.twin[sides[0]] / 3])) continue;
    --count;
    for (const Index side : sides) seam[side] = seam[mesh.twin[side]] = 0;
  }
}

bool lies_flat(const Shell& shell) {
  const Patches patches(shell);
  std::vector<double> defects = inner_defects(shell.mesh(), shell.seams());
  std::vector<double> totals(patches.count);
  for (Index side = 0; side < shell.twin.size(); ++side) {
    const double defect = std::exchange(defects[shell.from(side)], 0);
    totals[patches.of[side / 3]] += std::abs(defect) / 2;
    if (std::abs(defect) > largest_defect) return false;
  }
  return std::ranges::max(totals) <= largest_total;
}

}  // namespace

std::optional<ExactSeams> seams_as_given(const Marked& marked, std::optional<std::size_t> patches) {
  ExactSeams seams{{marked.seam.begin(), marked.seam.end()}};
  fold_creases(marked, patches, seams.borders);
  const double extent = std::sqrt(surface_area(marked.mesh));
  Shell shell = shell_of({marked.mesh, seams.borders}, {}, extent);
  for (const Vec3& tip : marked.tips)
    shell.pin[std::ranges::find(marked.mesh.positions, tip) - marked.mesh.positions.begin()] = 0;
  const Index count = Patches(shell).count;
  if (patches && count > *patches) return {};
  open_up(shell);
  if (Patches(shell).count > count || !lies_flat(shell)) return {};
  open_rings(shell);
  std::ranges::fill(shell.size, 1e-3);
  if (patches && !find_knots(shell, 0).empty()) return {};
  seams.all = shell.seams();
  return seams;
}

}  // namespace seamline::wrapping
