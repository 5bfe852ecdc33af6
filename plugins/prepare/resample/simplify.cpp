// The steps of simplifying: bevels go, edges collapse within a leash, and what is left is fitted.
#include "prepare/resample/collapser.h"
#include "prepare/resample/fit.h"
#include "prepare/resample/halves.h"
#include "prepare/resample/pairing.h"

namespace seamline {
namespace {

/// A facet is too narrow to build below this share of the model's size, which is 6 mm of 200. With many
/// faces, it is one below this share of the new edges.
constexpr double narrow_share = 0.03;
constexpr double narrow_edges = 0.35;

/// The halves of a model count as alike if they differ by less than this share of the new edges. Simplifying
/// strays as far.
constexpr double alike_edges = 0.15;

/// A finer mesh is close to the original anyway, and gets its leash when it has come down to this.
constexpr std::size_t most_leashed_faces = 16'000;

/// From there on, the diagonals are put in order each time that this share of the faces is left.
constexpr double stage_share = 0.6;
constexpr int most_tidying_rounds = 8;
constexpr double clearly_better = 1.05;

/// Vertices without images are paired once there are at most this many times the faces asked for.
constexpr std::size_t pairing_factor = 16;

/// While there are too many faces, the leash grows by this factor. At these lengths walls may bend, images
/// may part, and it is dropped.
constexpr double slack_step = 1.5;
constexpr double slack_for_walls = 3;
constexpr double slack_for_likenesses = 10;
constexpr double most_slack = 20;

/// Texture seams give way to a count that nobody asked for if that leaves this share of the faces.
constexpr double worth_the_seams = 0.7;

/// A result that exceeds the count by no more than one face in so many is not made again.
constexpr std::size_t least_excess = 10;

/// The share of the work that the collapses are.
constexpr double collapsing_share = 0.7;

/// Gives images the same diagonals, and walls those that leave their vertices the most room to move.
void tidy_diagonals(Draft& draft) {
  const AnchoredMesh& work = draft.work;
  if (draft.walls.empty() && draft.likenesses.empty()) return;
  bool changed = true;
  for (int round = 0; changed && round < most_tidying_rounds; ++round) {
    changed = false;
    for (Index h = 0; h < work.half_end(); h += 2) {
      if (!work.has_half(h) || !draft.may_flip(h)) continue;
      if (draft.likenesses.is_out_of_step(h)) {
        changed = draft.flip({&h, 1}) || changed;
      } else if (draft.walls.of(work.face(h)) != none || draft.likenesses.is_astray(h)) {
        const auto effect = work.effect_of_flip(h);
        if (effect && effect->worst_after > clearly_better * effect->worst_before)
          changed = draft.flip(draft.likenesses.twins(h)) || changed;
      }
    }
  }
}

class Simplifier {
 public:
  Simplifier(const Source& source, const Original& original, const Pictures& pictures,
             const SimplifyOptions& options)
      : options_(options),
        mirror_(source.mirror && is_worth_pairing(source.mesh, *source.mirror) ? source.mirror
                                                                               : std::nullopt),
        face_area_(surface_area(source.mesh) / static_cast<double>(options.faces)),
        spacing_(equilateral_side(face_area_, 1)),
        narrow_(
            std::min(narrow_share * std::ranges::max(source.mesh.bounds().size()), narrow_edges * spacing_)),
        draft_(original, source, {options.reach > 0 ? infinity : face_area_, narrow_}),
        errors_(draft_.work, draft_.walls, pictures, spacing_),
        collapser_(draft_, errors_, narrow_, [this, all = static_cast<double>(count())] {
          options_.progress(collapsing_share * (1 - static_cast<double>(count()) / all));
        }) {}

  /// Stops at `faces`, which may be more than the options ask for.
  const AnchoredMesh& run(std::size_t faces) {
    if (count() <= most_leashed_faces) draft_.editor.tie_leash(draft_.walls, options_.reach);
    tidy_diagonals(draft_);
    if (!draft_.walls.empty()) collapse({Aim::bevels});
    draft_.bands.emplace(draft_.work, draft_.walls);
    collapse({Aim::any, faces});
    const std::size_t most = options_.faces + options_.spare;
    Slack slack;
    for (double factor = slack_step; count() > most && slack.factor < infinity; factor *= slack_step) {
      slack = {factor < most_slack ? factor : infinity, factor < slack_for_walls};
      draft_.editor.set_slack(slack);
      collapse({Aim::any, most,
                slack.holds_walls               ? Licence::nothing
                : factor < slack_for_likenesses ? Licence::walls
                                                : Licence::likenesses});
    }
    draft_.editor.set_slack({});
    if (!draft_.walls.empty()) collapse({Aim::too_short});
    draft_.editor.set_slack(slack);
    draft_.bands->even_out(draft_.editor);
    fit_to_original(draft_, errors_.exact_vertices(), [&](double share) {
      options_.progress(collapsing_share + (1 - collapsing_share) * share);
    });
    return draft_.work;
  }

 private:
  std::size_t count() const { return draft_.work.face_count(); }

  void pair_vertices(std::size_t faces) {
    if (!mirror_ || !pair_up(draft_, errors_, *mirror_, alike_edges / 2 * spacing_)) return;
    collapser_.run({Aim::strays, faces});
    tidy_diagonals(draft_);
  }

  void collapse(const CollapseOptions& goal) {
    for (std::size_t before = 0; count() > goal.faces && count() != before;) {
      before = count();
      if (before <= most_leashed_faces) draft_.editor.tie_leash(draft_.walls, options_.reach);
      if (goal.aim == Aim::any && before <= std::min(most_leashed_faces, pairing_factor * goal.faces))
        pair_vertices(goal.faces);
      const auto stage = before > most_leashed_faces
                             ? most_leashed_faces
                             : static_cast<std::size_t>(stage_share * static_cast<double>(before));
      collapser_.run({goal.aim, goal.aim == Aim::any ? std::max(goal.faces, stage) : 0, goal.licence});
      tidy_diagonals(draft_);
    }
  }

  const SimplifyOptions& options_;
  std::optional<Motion> mirror_;  ///< For pairing.
  double face_area_;
  double spacing_;
  double narrow_;
  Draft draft_;
  Errors errors_;
  Collapser collapser_;
};

Resampled simplify_as_given(const Source& source, const SimplifyOptions& options) {
  const double spacing = equilateral_side(surface_area(source.mesh), options.faces);
  const std::vector<Index> swatches = swatches_of(source);
  const std::vector<Lines> lines = find_lines(source, swatches);
  const std::size_t most = options.faces + options.spare;
  std::size_t faces = options.faces;
  const auto attempt = [&](Lines given_up, bool last) -> std::optional<Resampled> {
    options.progress(0);
    const Original original(source.mesh, lines, {static_cast<Lines>(given_up | line::unseen), spacing});
    if (!last && original.corner_count() > 3 * most) return std::nullopt;
    options.progress(0);
    Pictures pictures;
    if (!source.uv.empty() && (given_up & line::texture) == 0) {
      for (const Index swatch : swatches) pictures.shown.push_back(swatch == none);
      if (std::ranges::count(swatches, none) > 0) pictures.uv = source.uv;
    }
    Simplifier simplifier(source, original, pictures, options);
    const AnchoredMesh& work = simplifier.run(faces);
    Resampled result = carry_over(source, work, options.progress);
    if (!pictures.uv.empty()) fit_texture(work, pictures, result, options.progress);
    return result;
  };
  if (options.reach > 0) {
    Resampled result = attempt(line::borders, true).value_or(Resampled{});
    result.keeps_colours = false;
    return result;
  }
  Resampled result = with_fewest_borders_lost(lines, most, attempt);
  const auto count = [&] { return static_cast<double>(result.mesh.triangles.size()); };
  if (count() <= static_cast<double>(faces) || count() > static_cast<double>(most) ||
      !result.given_up.empty())
    return result;
  Lines given_up = 0;
  if (worth_the_seams * count() > static_cast<double>(faces) &&
      std::ranges::count(lines, line::texture) > 0) {
    std::optional<Resampled> other = attempt(line::texture, true);
    if (other && static_cast<double>(other->mesh.triangles.size()) < worth_the_seams * count()) {
      result = std::move(*other);
      given_up = line::texture;
    }
  }
  // The details have kept their faces, and all else is at the end of its leash. A few more mend that.
  const std::size_t kept = result.mesh.triangles.size();
  if (kept <= faces + faces / least_excess) return result;
  faces = std::min(most, kept + std::min(faces, kept - faces) / 2);
  return attempt(given_up, true).value_or(std::move(result));
}

}  // namespace

Resampled simplify(const Source& source, const SimplifyOptions& options) {
  require_oriented_edges(source.mesh);
  const double spacing = equilateral_side(surface_area(source.mesh), options.faces);
  const std::optional<Halves> halves = Halves::of(source, alike_edges * spacing);
  return halves ? halves->traced_back(simplify_as_given(halves->source(), options))
                : simplify_as_given(source, options);
}

}  // namespace seamline
