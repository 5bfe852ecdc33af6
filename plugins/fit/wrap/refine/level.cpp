#include "fit/wrap/refine/level.h"

#include "fit/wrap/shell/caps.h"
#include "fit/wrap/shell/defect.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/polish.h"
#include "fit/wrap/shell/waists.h"

namespace seamline::wrapping {
namespace {

constexpr double faces_per_patch = 150, fewest_faces = 3600, most_faces = 8000;

/// Lengths are in the level's own edges.
struct Settings {
  double straight, smooth, width, sharpest;  ///< See Reaches and Prices.
  int polishing_steps;
  double overlap_margin;  ///< Finishing moves the outlines a little.
  double depth;           ///< See `most_depth`.
};
constexpr Settings rough_settings{5, 0.85, 1.3, 0.5, 3, 0.8, 0.15};
constexpr Settings fine_settings{11.5, 1.7, 2.6, 0.3, full_polish, 0, most_depth};

/// Prices::error over the mean distance, and its range. Below that the distances are noise. Above it
/// something has gone wrong, and dearer seams would shrink the rest.
constexpr double error_factor = 1.7, least_error = 3e-4, most_error = 0.012;
/// The seams then cost about as much as the distances.
constexpr double seam_price = 0.6;
/// However close the fit, seams cost what they would at this error, or nothing would keep them straight.
constexpr double least_seam_error = 1.5e-3;
/// Of the largest distance: finishing presses down those beyond this. At the rough level that would only make
/// the patches hide more curvature.
constexpr double pressed_share = 0.75;

}  // namespace

double spacing_for(std::size_t patches, double detail) {
  const double faces = std::clamp(faces_per_patch * static_cast<double>(patches), detail * fewest_faces,
                                  std::sqrt(detail) * most_faces);
  return std::sqrt(4 / std::sqrt(3.0) / faces);
}

Prices Level::prices_for(const Candidate& candidate, double share, double tension) const {
  const Settings& settings = fine ? fine_settings : rough_settings;
  const double error = std::clamp(share * error_factor * candidate.mean_distance(), least_error, most_error);
  return {.reaches = {spacing_for(candidate.patches, detail) / (fine ? 2 : 1), settings.straight,
                      settings.smooth},
          .width = settings.width,
          .sharpest = settings.sharpest,
          .error = error,
          .limit = fine ? std::max(pressed_share * candidate.largest, 2 * error) : infinity,
          .seam = tension * seam_price * std::max(error * error, least_seam_error * least_seam_error) /
                  std::sqrt(static_cast<double>(candidate.patches))};
}

Candidate Level::fit(Shell shell, std::size_t patches, const Prices& prices, int steps) const {
  const Settings& settings = fine ? fine_settings : rough_settings;
  merge_down(shell, goal.target, patches);
  if (!fine) divide_caps(shell, goal.target, patches);
  settle(shell, goal, prices, steps);
  const Index before = Patches(shell).count;
  merge_down(shell, goal.target, patches);  // Some may have dwindled.
  if (open_rings(shell) || Patches(shell).count < before) settle(shell, goal, prices, steps * 2 / 3);
  polish(shell, settings.polishing_steps, goal.poll);

  Candidate candidate(std::move(shell), goal);
  if (forbids_overlap) candidate.overlaps = find_self_overlaps(candidate.shell, settings.overlap_margin);
  candidate.pinches = find_pinches(candidate.shell, rough_settings.width);
  if (const auto [depth, face] = deepest(candidate.shell); depth > settings.depth) candidate.kink = face;
  if (!fine) return candidate;
  if (const auto [defect, face] = worst_defect(candidate.shell); defect > most_defect) candidate.kink = face;
  return candidate;
}

}  // namespace seamline::wrapping
