#include "fit/wrap/refine/level.h"

#include "fit/wrap/shell/caps.h"
#include "fit/wrap/shell/defect.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/waists.h"

namespace seamline::wrapping {

double spacing_for(std::size_t patches, double detail) {
  const double faces =
      std::clamp(settings.budget.faces_per_patch * static_cast<double>(patches),
                 detail * settings.budget.fewest_faces, std::sqrt(detail) * settings.budget.most_faces);
  return std::sqrt(4 / std::sqrt(3.0) / faces);
}

Prices Level::prices_for(const Candidate& candidate, double share, double tension) const {
  const double error = std::clamp(share * settings.price.error_factor * candidate.mean_distance(),
                                  settings.price.least_error, settings.price.most_error);
  return {.reaches = {spacing_for(candidate.patches, detail) / (fine ? 2 : 1), own.straight, own.smooth},
          .width = own.width,
          .sharpest = own.sharpest,
          .error = error,
          .limit = fine ? std::max(settings.price.pressed_share * candidate.largest, 2 * error) : infinity,
          .seam = tension * settings.price.seam *
                  std::max(error * error, settings.price.least_seam_error * settings.price.least_seam_error) /
                  std::sqrt(static_cast<double>(candidate.patches))};
}

Candidate Level::fit(Shell shell, std::size_t patches, const Prices& prices, int steps) const {
  merge_down(shell, goal.target, patches);
  if (!fine) divide_caps(shell, goal.target, patches);
  settle(shell, goal, prices, steps);
  const Index before = Patches(shell).count;
  merge_down(shell, goal.target, patches);  // Some may have dwindled.
  if (open_rings(shell) || Patches(shell).count < before) settle(shell, goal, prices, steps * 2 / 3);
  polish(shell, own.polishing_steps, goal.poll);

  Candidate candidate(std::move(shell), goal);
  if (forbids_overlap) candidate.overlaps = find_self_overlaps(candidate.shell, own.overlap_margin);
  candidate.pinches = find_pinches(candidate.shell, settings.rough.width);
  if (const auto [depth, face] = deepest(candidate.shell); depth > own.depth) candidate.kink = face;
  if (!fine) return candidate;
  if (const auto [defect, face] = worst_defect(candidate.shell); defect > most_defect) candidate.kink = face;
  return candidate;
}

}  // namespace seamline::wrapping
