#include "fit/wrap/wrap.h"

#include <map>

#include "fit/wrap/nets/cover.h"
#include "fit/wrap/nets/project.h"
#include "fit/wrap/refine/level.h"
#include "fit/wrap/refine/search.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/polish.h"
#include "fit/wrap/shell/remesh.h"
#include "fit/wrap/shell/unroll.h"

namespace seamline::wrapping {
namespace {

/// If no number is given: so many, and two more for each part.
constexpr std::size_t most_patches = 150;
// Distances, in roots of the area.
constexpr double negligible_error = 1e-3;  ///< No patch is added for less.
/// About the largest distance, times the number of patches: of a finished shell of a simple shape, and of
/// nets.
constexpr double shell_error = 0.1, net_error = 0.25;
/// A small part would be within the error of the whole model even if it were crushed, but should keep its
/// shape.
constexpr double small_part_error = 0.06;
constexpr double widest_cover = 0.04;  ///< More would take in both sides of a limb.
/// A vertex is not drawn to its net from beyond this multiple of the covered distance.
constexpr double net_reach = 4;
constexpr int projection_rounds = 4, welded_rounds = 12;
/// Edges of twice the length, and a shell that is smoothed afterwards.
constexpr double rough_smoothing = 0.02;
/// Shares of the run's progress.
constexpr double covering_share = 0.2, searching_share = 0.6;

/// Cuts the shell along the borders of the labels, and returns the net of each face afterwards.
std::vector<Index> cut_along(Shell& shell, std::span<const Index> label, const Target& target,
                             std::size_t count) {
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.line[side] == none && label[side / 3] != label[shell.twin[side] / 3])
      shell.set_line(side, free_seam);
  }
  open_up(shell);
  merge_down(shell, target, count);
  divide_caps(shell, target, count);
  const std::vector<Index> places = remesh_once(shell);
  const Patches patches(shell);
  std::vector<std::map<Index, int>> votes(patches.count, {{none, 0}});
  for (Index face = 0; face < label.size(); ++face) ++votes[patches.of[places[face]]][label[face]];
  std::vector<Index> net_of;
  for (const Index patch : patches.of)
    net_of.push_back(
        std::ranges::max_element(votes[patch], {}, [](const auto& vote) { return vote.second; })->first);
  return net_of;
}

/// The target's vertices, and for each of its faces the original's vertex that it misses most.
std::vector<Sample> exact_samples(const Target& target, const Mesh& original) {
  const Mesh mesh = target.shell().mesh();
  const auto vertices = original.positions;
  const std::vector<double> areas = Tangents(original).area;
  std::vector<Nearest> feet(vertices.size());
  parallel_each(feet.size(), [&](std::size_t i) { feet[i] = target.closest().nearest(vertices[i]); });
  std::map<Index, std::size_t> strays;
  for (std::size_t i = 0; i < feet.size(); ++i) {
    if (areas[i] == 0 || feet[i].squared_distance < negligible_error * negligible_error) continue;
    std::size_t& worst = strays.emplace(feet[i].foot.face, i).first->second;
    if (feet[i].squared_distance > feet[worst].squared_distance) worst = i;
  }
  std::vector<Sample> samples = target.samples_of(mesh);
  for (const auto& [face, i] : strays)
    samples.push_back({vertices[i], mesh.normal(face), mesh.area(face) / 2});
  return samples;
}

/// The distance to aim for.
double aim_for(const Mesh& original, const WrapOptions& options) {
  if (!options.error) return negligible_error;
  const double error = *options.error / std::sqrt(surface_area(original));
  return std::min(error, std::max(error * std::sqrt(options.share), small_part_error));
}

/// A first guess at the number of patches.
std::size_t likely_patches(const Mesh& original, const WrapOptions& options) {
  const double error = aim_for(original, options);
  const auto most = static_cast<double>(options.patches.value_or(most_patches));
  return static_cast<std::size_t>(
      std::max(2.0, std::min(shell_error / std::max(error, negligible_error), most)));
}

}  // namespace

std::size_t even_faces(const Mesh& original, const WrapOptions& options) {
  return static_cast<std::size_t>(
      16 / std::sqrt(3.0) / std::pow(spacing_for(likely_patches(original, options), options.detail), 2));
}

Wrapped wrap(const Marked& even, const Mesh& original, const WrapOptions& options, WrapRecord& record) {
  const Box<3> box = original.bounds();
  const Vec3 origin = 0.5 * (box.low + box.high);
  const double extent = std::sqrt(surface_area(original));
  const Target target(even, origin, extent);
  const std::size_t count =
      options.patches.value_or(most_patches + 2 * label_pieces(even.mesh.twin, {}).count);
  const double error = aim_for(original, options);
  const std::size_t nets = likely_patches(original, options);
  double done = 0;
  const auto poll = [&] { options.stop(done); };

  Shell shell = target.resampled(spacing_for(nets, options.detail) / (options.refine ? 1 : 2));
  const double covered = options.refine || !options.error
                             ? std::min(std::max(error, net_error / static_cast<double>(nets)), widest_cover)
                             : error;
  Cover cover = cover_with_nets(
      shell, {options.refine ? nets : std::min(count, 3 * nets), covered, options.seed, poll});
  const std::vector<Index> net_of = cut_along(shell, cover.label, target, count);
  bool given_up = false;
  if (options.refine) {
    const Goal rough{target, target.samples_of(shell.mesh()), poll};
    Shell unprojected = shell;
    project_onto_nets(shell, target, cover.nets, net_of,
                      {net_reach * covered, projection_rounds, 0, rough_smoothing, poll});
    std::vector<Vec3> scaled;
    for (const Vec3& p : original.positions) scaled.push_back((1 / extent) * (p - origin));
    const Mesh given{scaled, original.triangles};
    const auto stop = [&](double share) {
      return options.stop(done = covering_share + searching_share * share);
    };
    Improved improved = improve(
        std::move(shell), std::move(unprojected), rough, {target, exact_samples(target, given), poll}, given,
        {count, options.patches.has_value(), error, options.error ? *options.error / extent : infinity,
         options.trades, options.detail, options.patience, options.seed, stop, options.giving_up,
         options.share});
    given_up = improved.given_up;
    shell = std::move(improved.shell);
    record.candidates += improved.candidates;
  } else {
    project_onto_nets(shell, target, cover.nets, net_of,
                      {net_reach * covered, projection_rounds, welded_rounds, 1, poll});
    polish(shell, full_polish, poll);
    open_rings(shell);
  }

  record.geodesics += cover.geodesics;
  record.selected += cover.selected;
  record.overlapping += find_self_overlaps(shell, 0).size();
  for (GeodesicNet& net : cover.nets) {
    for (Vec3& p : record.nets.emplace_back(std::move(net)).points) p = origin + extent * p;
  }
  Wrapped result{std::move(shell), {}, given_up};
  for (const Index line : result.shell.line)
    result.given.push_back(line < free_seam && target.line(line).given);
  for (Vec3& p : result.shell.positions) p = origin + extent * p;
  return result;
}

}  // namespace seamline::wrapping
