// The numbers that steer the refinement.
#pragma once

#include "fit/wrap/shell/polish.h"

namespace seamline::wrapping {

/// The largest angle defect that the paper allows inside a patch, in radians.
inline constexpr double most_defect = 5e-3;
/// The largest of cap_depths() in a finished patch: about its strain.
inline constexpr double most_depth = 0.01;

/// What differs between the rough and the fine level. Lengths are in the level's own edges.
struct LevelSettings {
  double straight, smooth, width, sharpest;  ///< See Reaches and Prices.
  double overlap_margin;                     ///< Finishing moves the outlines a little.
  double depth;                              ///< See `most_depth`.
  int polishing_steps;
  int patience;  ///< Rounds in a row that may fail to mend a fault, or to add a patch that is wanted.
  int overhead;  ///< Polishing and measuring a candidate take about so many steps.
};

struct SearchSettings {
  LevelSettings rough{.straight = 5,
                      .smooth = 0.85,
                      .width = 1.3,
                      .sharpest = 0.5,
                      .overlap_margin = 0.8,
                      .depth = 0.15,
                      .polishing_steps = 3,
                      .patience = 5,
                      .overhead = 3};
  LevelSettings fine{.straight = 11.5,
                     .smooth = 1.7,
                     .width = 2.6,
                     .sharpest = 0.3,
                     .overlap_margin = 0,
                     .depth = most_depth,
                     .polishing_steps = full_polish,
                     .patience = 3,
                     .overhead = 16};

  /// When a result is good enough, or has gone wrong.
  struct {
    /// Share of the allowed distance that the rough level aims for, since finishing adds a little.
    double rough_margin = 0.95;
    /// Finishing may make the seams longer than allowed by this factor.
    double seam_slack = 1.05;
    /// The seams' length over the root of (patches x area). Square patches have 2. Far more gives closer
    /// shapes, but from thin, winding strips.
    double seam_factor = 2.8;
    /// With this many times the energy, a candidate has lost a limb. No mended fault is worth that.
    double ruinous = 1.5;
    /// A distance above this share of the limit is close to it: finishing again may still meet it, and
    /// dropping a patch may not.
    double close_share = 0.8;
    /// If finishing multiplies the largest distance by more, the rough shell has hidden curvature there.
    double disappointing = 1.5;
    /// A finished shell with more than `near_miss` times the limit is drafted again, for `retry_share` of the
    /// distance.
    double near_miss = 1.1, retry_share = 0.75;
    /// A shell with so many vertices of such an angle defect is caught in tiny handles or between walls that
    /// touch. No other choice of patches frees it.
    double tangle_defect = 1;
    int least_tangles = 4;
    /// Shares of a draft's faces that cross. From the first on some will stay, and the second ruins the
    /// shape.
    double lasting_crossed = 0.002, hopeless_crossed = 0.02;
    /// With more patches, a model of facets is easier to build from those: for all of it, and for any part.
    double few_patches = 40, few_for_a_part = 12;
  } tolerance;

  /// The weights of the energy, beside 1 on the squared distance per area.
  struct {
    /// Prices::error over the mean distance, and its range. Below that the distances are noise. Above it
    /// something has gone wrong, and dearer seams would shrink the rest.
    double error_factor = 1.7, least_error = 3e-4, most_error = 0.012;
    /// Share of the projection's distances that is left after settling.
    double settled_share = 0.5;
    /// With this factor the seams cost about as much as the distances. However close the fit, they cost what
    /// they would at `least_seam_error`, or nothing would keep them straight.
    double seam = 0.6, least_seam_error = 1.5e-3;
    /// The tension, a factor on the seams' price, grows so much in each round while they are nearly too long.
    double tension_growth = 1.25, most_tension = 10;
    /// A candidate's shape terms count with `shape_weight`. What one row has beyond `usual_row` times the
    /// squared error is mostly left from the last change of triangles, so it counts by its logarithm.
    double shape_weight = 0.5, usual_row = 0.003;
    /// A face that is crossed counts as this many typical distances away.
    double crossing_distances = 4;
    /// Finishing presses down what is beyond this share of the largest distance, with this weight. At the
    /// rough level that would only make the patches hide more curvature.
    double pressed_share = 0.75, limit_weight = 200;
    /// Bounds that keep a lost limb from tearing at the rest: on the squared distance over the squared
    /// Prices::error, and on the share of a distance that is beyond the limit.
    double most_emphasis = 12, most_excess = 0.25;
    /// The weight on the distance from the target's lines and corners.
    double line_weight = 3;
    /// The length over which seams are smooth, over that for patches.
    double seam_reach = 1.2;
    /// The gentle start keeps rulings straight over this share of the usual length.
    double softness = 0.4;
    /// The damping of each step, and of the seams while they slide and while they come to rest.
    double step_damping = 0.02, sliding_brake = 0.05, resting_brake = 30;
  } price;

  /// How changes are drawn.
  struct {
    /// The chances that a merger is passed over for the next dearer one, and that a cut runs across the
    /// rulings.
    double passing = 0.8, across = 0.75;
    /// The chance that a trade gives part of a patch to a neighbour, instead of merging two elsewhere.
    double transfer = 0.3;
    /// A place is divided with a chance that grows with this power of its distance.
    double distance_power = 6;
  } odds;

  /// Counts of faces, steps and rounds. Work is faces times steps.
  struct {
    /// The faces of a rough shell.
    double faces_per_patch = 150, fewest_faces = 3600, most_faces = 8000;
    /// Steps of settling: for a first or finished shell, for a change, and at the end of either with its
    /// triangles kept.
    int first_steps = 16, candidate_steps = 8, resting_steps = 2;
    /// How often one step irons out pleats.
    int ironing_rounds = 3;
    /// Divisions that may only clip a corner, and new drafts after a finished shell has missed the limit.
    int most_misses = 10, most_retries = 2;
    /// Draws for a proposal that changes something. Without one, the search ends.
    int most_proposals = 4;
    /// A merger that fails counts as so many rounds. There are few to try, so they are soon repeated.
    int merger_cost = 3;
    double least_work = 4e6, work_per_trade = 2e5;
  } budget;
};

inline constexpr SearchSettings settings;

}  // namespace seamline::wrapping
