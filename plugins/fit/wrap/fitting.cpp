#include "fit/wrap/fitting.h"

#include <seamline/geometry/mesh/folds.hpp>
#include "cut/repair/chains.h"
#include "cut/repair/corners.h"
#include "fit/wrap/exact/as_given.h"
#include "fit/wrap/exact/facets.h"
#include "fit/wrap/exact/faithful.h"
#include "fit/wrap/exact/holes.h"
#include "fit/wrap/exact/mitres.h"
#include "fit/wrap/parts.h"
#include "fit/wrap/refine/level.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/features.h"

namespace seamline::wrapping {
namespace {

/// If the creases are too many for the patches, those below this are taken for the facets of a round shape.
constexpr double sharp_crease = pi / 3;
/// Share of the diagonal by which the vertices may move in a shape that is taken as it is.
constexpr double given_slack = 0.003;
/// Angle defects. The slit to a blunter tip hardly opens. A sharper one is thinner than the new edges are
/// long, and is better halved like any limb, if there is a second patch.
constexpr double bluntest_given_tip = 0.05, bluntest_tip = 0.17, sharpest_tip = 2.5;
/// The parts of a model have about this many times the triangles of a single one, unless they are so many
/// that each would have less than the least detail, which is about 300 rough faces.
constexpr double most_detail = 2.5, least_detail = 0.08;
/// One of several parts is meant to have facets if it has no more faces.
constexpr std::size_t few_facets = 48;
/// The longest rim that gets a lid, in edges of the remeshed copy: a few triangles of the rough fit.
constexpr double longest_lid = 16;
/// A part that keeps less than this share of its area has collapsed.
constexpr double least_area_kept = 0.5;

std::vector<std::uint8_t> with_own(const Mesh& mesh, std::vector<std::uint8_t> seam,
                                   std::span<const std::uint8_t> own) {
  for (Index side = 0; side < own.size(); ++side) {
    if (own[side] != 0 && mesh.twin[side] != none) seam[side] = seam[mesh.twin[side]] = 1;
  }
  return seam;
}

bool are_too_many(const Mesh& mesh, std::span<const std::uint8_t> seam, std::size_t patches) {
  double length = 0;
  for (Index side = 0; side < seam.size(); ++side) length += seam[side] != 0 ? mesh.length(side) / 2 : 0;
  return label_pieces(mesh.twin, seam).count > patches || length > longest_seams(mesh, patches);
}

/// With `all` seams, of which those that are not among the `smooth` ones are pulled straight.
Surface with_straight_cuts(const Surface& surface, std::vector<std::uint8_t> smooth,
                           std::vector<std::uint8_t> all) {
  const Surface cut = surface.with(arrays::seam, std::move(all));
  return straightened(cut, added_chains(surface.with(arrays::seam, std::move(smooth)), cut, {}));
}

/// The shell as a surface. Each face takes its arrays from the nearest one of `even`.
Surface carried(const Surface& even, const Wrapped& result) {
  const Mesh source = mesh_of(even);
  const Mesh mesh = result.shell.mesh();
  const ClosestPoints closest(source);
  Remesh remesh{result.shell.positions, result.shell.triangles};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    remesh.parents.push_back(
        closest.nearest(mesh.centre(face), result.shell.near[mesh.triangles[face][0]]).foot.face);
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner)
      remesh.weights.push_back(weights_in_plane(source, remesh.parents.back(), mesh.corner(corner)));
  }
  Surface out = even.without(arrays::source_seam).without(arrays::seam).remeshed(remesh);
  if (const auto given = out.get(arrays::source_colour); !given.empty()) {
    std::vector<Colour> colours(given.begin(), given.end());
    for (Colour& colour : colours) {
      for (double& channel : colour) channel = std::clamp(channel, 0.0, 1.0);
    }
    out = out.with(arrays::source_colour, std::move(colours));
  }
  std::vector<std::uint8_t> seams = result.shell.seams();
  if (!even.get(arrays::source_seam).empty()) {
    std::vector<std::uint8_t> own = seams;
    for (Index side = 0; side < own.size(); ++side) own[side] &= result.given[side];
    out = out.with(arrays::source_seam, std::move(own));
  }
  return out.with(arrays::seam, std::move(seams));
}

double area_of(const Surface& surface) {
  const Mesh mesh = mesh_of(surface);
  return parallel_sum(mesh.triangles.size(), [&](std::size_t face) { return mesh.area(face); });
}

bool has_failed(const Surface& fitted, const Surface& in) {
  const auto is_kink = [](double defect) { return std::abs(defect) > most_defect; };
  return area_of(fitted) < least_area_kept * area_of(in) ||
         std::ranges::any_of(inner_defects(mesh_of(fitted), fitted.get(arrays::seam)), is_kink);
}

/// With one more for each patch that overlaps itself.
std::size_t flat_pieces(const Surface& surface) {
  const Shell shell = shell_of({mesh_of(surface), surface.get(arrays::seam)}, {}, 1);
  return Patches(shell).count + find_self_overlaps(shell, 0).size();
}

const char* words_for(Flaw flaw) {
  return flaw == Flaw::crosses        ? "they would pass through each other"
         : flaw == Flaw::shrinks_hole ? "they would pinch a hole"
                                      : "they would stray beyond max-error";
}

/// A body that has swollen a little passes through the sheets that are glued on it, so they are trimmed anew.
Surface with_sheets_trimmed(const Surface& fitted, const Context& context) {
  if (fitted.get(arrays::glue_line).empty() || find_deep_crossings(mesh_of(fitted)).empty()) return fitted;
  const CallResult united = context.call("prepare.union", {{"in", fitted}});
  // Patches that it has joined would bend both ways where they meet.
  const bool is_only_trimmed = united.figures.at("parts_after") >= united.figures.at("parts_before") &&
                               united.figures.at("dropped_parts") == 0 &&
                               flat_pieces(united.surface) == flat_pieces(fitted);
  return is_only_trimmed ? united.surface : fitted;
}

class Fitter {
 public:
  Fitter(const Surface& whole, const WrapOptions& options, double crease_angle, const Context& context)
      : options_(options),
        crease_angle_(crease_angle),
        context_(context),
        area_(surface_area(mesh_of(whole))),
        slack_(
            std::min(given_slack * norm(mesh_of(whole).bounds().size()), options.error.value_or(infinity))) {}

  /// Its parts may still cross each other.
  Fit first_fit(const Surface& in) const {
    const bool is_hopeless = may_keep_facets() && is_too_creased(mesh_of(in));
    if (std::optional<Surface> cut = cut_at_creases(in)) {
      // Walls full of window frames overlap themselves all over. The unfolder parts them far sooner than a
      // cutter.
      if (is_hopeless && flat_pieces(*cut) > label_pieces(mesh_of(*cut).twin, cut->get(arrays::seam)).count)
        cut = cut_into_facets(in, {}, context_);
      return {.surface = std::move(*cut), .cut = 1};
    }
    const bool has_parts = label_pieces(mesh_of(in).twin, {}).count > 1;
    if (has_parts && (options_.patches || is_hopeless)) {
      // A number of patches is for all parts together, so they must bargain in one search unless it is
      // plenty.
      WrapOptions unlimited = options_;
      unlimited.patches.reset();
      const std::optional<Surface> cut =
          Fitter(in, unlimited, crease_angle_, context_).with_all_parts_cut(in);
      if (cut && (!options_.patches || flat_pieces(*cut) <= *options_.patches))
        return {.surface = *cut, .cut = 1};
    }
    if (has_parts && !options_.patches && !is_hopeless) return part_by_part(in);
    Fit fit;
    fit.surface =
        is_hopeless ? faceted(in, 1, "it has too many sharp edges", fit) : smoothed(in, options_, fit);
    return fit;
  }

  std::optional<Surface> cut_at_creases(const Surface& in) const {
    const Mesh mesh = mesh_of(in);
    const std::vector<std::uint8_t> seam = with_own(
        mesh, with_mitres_closed(mesh, find_creases(mesh, crease_angle_)), in.get(arrays::source_seam));
    const std::vector<Vec3> tips =
        find_tips(mesh, seam, keeps_tips() ? bluntest_given_tip : infinity, 2 * pi);
    std::optional<Surface> given = cut(in, seam, tips, false);
    if (given || !keeps_tips()) return given;
    const auto mitred = with_mitres(mesh, seam, tips);
    return mitred ? cut(in, *mitred, tips, false) : std::nullopt;
  }

  /// Or, if that fails, cut along its facets. Adds its figures to `fit`.
  Surface smoothed(const Surface& in, WrapOptions options, Fit& fit) const {
    // Patches cannot be asked to part what crosses in the model itself.
    if (may_keep_facets() && find_deep_crossings(mesh_of(in)).empty())
      options.giving_up = is_faceted(mesh_of(in)) ? GivingUp::readily : GivingUp::if_ruined;
    const std::optional<Surface> out = wrapped(in, options, fit);
    if (out && !(may_keep_facets() && has_failed(*out, in))) return *out;
    return faceted(in, options.share, "they would cross, tangle or stray", fit);
  }

  /// Facets would be more pieces than were asked for, and are not the paper's method.
  bool may_keep_facets() const { return !options_.patches && options_.refine; }

  Surface faceted(const Surface& in, double share, const char* cause, Fit& fit) const {
    fit.unsmoothed.push_back({face_number(in, 0), share, cause, !keeps_tips() || !is_faceted(mesh_of(in))});
    return cut_into_facets(in, {std::sqrt(share) * options_.error.value_or(0), share, options_.tabs},
                           context_);
  }

  Fit part_by_part(const Surface& whole) const {
    std::vector<Surface> parts = parts_of(whole);
    Fit fit{.parts = parts.size()};
    std::vector<double> shares;  // 0 for those that need no wrapping.
    double roots = 0;
    for (Surface& part : parts) {
      const std::optional<Surface> given = cut_part(part);
      roots += std::sqrt(shares.emplace_back(given ? 0 : area_of(part) / area_));
      if (!given) continue;
      part = *given;
      ++fit.cut;
    }
    double done = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (shares[i] == 0) continue;
      const double root = std::sqrt(shares[i]);
      WrapOptions options = options_;
      options.share = shares[i];
      options.detail = std::max({least_detail, shares[i], root * std::min(1.0, most_detail / roots)});
      options.patience = std::max(shares[i], root / std::max(1.0, roots));
      options.stop = [&](double own) { return options_.stop((done + own * root) / roots); };
      parts[i] = smoothed(parts[i], options, fit);
      done += root;
    }
    fit.surface = joined(whole, parts);
    return fit;
  }

  /// Nothing if any part needs wrapping.
  std::optional<Surface> with_all_parts_cut(const Surface& whole) const {
    std::vector<Surface> parts = parts_of(whole);
    for (Surface& part : parts) {
      const std::optional<Surface> given = cut_part(part);
      if (!given) return {};
      part = *given;
    }
    return joined(whole, parts);
  }

 private:
  std::optional<Surface> cut_part(const Surface& part) const {
    poll();
    const std::optional<Surface> given = area_of(part) > 0 ? cut_at_creases(part) : part;
    return given || part.triangles().size() > few_facets ? given : cut_at_facets(part);
  }

  std::optional<Surface> cut(const Surface& in, std::span<const std::uint8_t> seam,
                             std::span<const Vec3> tips, bool faceted) const {
    auto given = take_as_given({mesh_of(in), seam, in.get(arrays::source_seam), tips},
                               {options_.patches, slack_, smallest_patch * area_, faceted, [&] { poll(); }});
    if (!given) return {};
    const Surface moved =
        given->positions.empty() ? in : in.with(arrays::position, std::move(given->positions));
    return with_straight_cuts(moved, std::move(given->borders), std::move(given->all));
  }

  std::optional<Surface> cut_at_facets(const Surface& in) const {
    const Mesh mesh = mesh_of(in);
    std::vector<std::uint8_t> folds(mesh.twin.size());
    for (Index side = 0; side < folds.size(); ++side)
      folds[side] = mesh.twin[side] != none && is_fold(mesh, std::min(side, mesh.twin[side])) ? 1 : 0;
    return cut(in, with_own(mesh, std::move(folds), in.get(arrays::source_seam)), {}, true);
  }

  /// Nothing if it has given up.
  std::optional<Surface> wrapped(const Surface& holed, const WrapOptions& options, Fit& fit) const {
    const double edge =
        std::sqrt(2 * area_of(holed) / static_cast<double>(even_faces(mesh_of(holed), options)));
    const std::vector<Rim> holes =
        options.refine ? small_holes(mesh_of(holed), longest_lid * edge) : std::vector<Rim>();
    const Surface in = with_lids(holed, holes);
    const Mesh mesh = mesh_of(in);
    const auto own = in.get(arrays::source_seam);
    std::vector<std::uint8_t> seam = with_own(mesh, find_creases(mesh, crease_angle_), own);
    const std::vector<Vec3> tips = find_tips(mesh, seam, keeps_tips() ? bluntest_tip : infinity,
                                             options.patches == 1U ? 2 * pi : sharpest_tip);
    if (options.patches && are_too_many(mesh, seam, *options.patches))
      seam = with_own(mesh, find_creases(mesh, std::max(crease_angle_, sharp_crease)), own);
    const Surface even = context_
                             .call("prepare.remesh", {{"in", in.with(arrays::seam, std::move(seam))},
                                                      {"faces", std::to_string(even_faces(mesh, options))},
                                                      {"sizing", "curvature"}})
                             .surface;
    const Marked marked{mesh_of(even), even.get(arrays::seam), even.get(arrays::source_seam), tips};
    const Wrapped result = wrap(marked, mesh, options, fit.record);
    if (result.given_up) return std::nullopt;
    return with_holes(carried(even, result), holes);
  }

  bool keeps_tips() const { return crease_angle_ < 0.999 * pi; }
  void poll() const { options_.stop(0); }

  const WrapOptions& options_;
  double crease_angle_;
  const Context& context_;
  double area_;
  double slack_;
};

}  // namespace

Fit fit_surface(const Surface& in, const WrapOptions& options, double crease_angle, const Context& context) {
  const Fitter fitter(in, options, crease_angle, context);
  Fit fit = fitter.first_fit(in);
  fit.surface = with_sheets_trimmed(fit.surface, context);
  // A round shape would be no better off with facets, so it keeps its patches, and the user is told.
  if (!fitter.may_keep_facets() || (fit.parts == 1 && !fit.unsmoothed.empty()) || !is_faceted(mesh_of(in)))
    return fit;
  if (const Flaw flaw = find_flaw(mesh_of(fit.surface), mesh_of(in), options.error.value_or(infinity));
      flaw != Flaw::nothing) {
    fit = {.record = std::move(fit.record)};
    fit.surface = fitter.faceted(in, 1, words_for(flaw), fit);
  }
  return fit;
}

}  // namespace seamline::wrapping
