#include "flatten/spring/flatten.h"

#include <bit>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include "flatten/spring/relax.h"
#include "flatten/tools/disk.h"
#include "flatten/tools/tutte.h"

namespace seamline {
namespace {

struct Piece {
  Intrinsic surface;
  Fingerprint fingerprint{};
  std::vector<Vec2> points;  ///< Empty until it has a start.
  bool unchanged = false;    ///< Since the earlier layout.
  Relaxation relaxation{0, true};
  double energy = 0;
};

Fingerprint fingerprint_of(const Chart& chart, const Intrinsic& surface) {
  std::uint64_t hash = 0;
  for (Index side = 0; side < chart.twin.size(); ++side) {
    hash = scrambled(hash + std::bit_cast<std::uint64_t>(surface.length(side)));
    hash = scrambled(hash + (std::uint64_t{chart.mesh_side(side)} << 32 | chart.twin[side]));
  }
  return {static_cast<Index>(hash), static_cast<Index>(hash >> 32)};
}

/// Empty if `uv` tears or folds the piece.
std::vector<Vec2> start_from(const Chart& chart, std::span<const Vec2> uv) {
  const auto folds = [&](Index f) { return flat_orientation(uv, f) <= 0; };
  return uv.empty() || std::ranges::any_of(chart.faces, folds) ? std::vector<Vec2>() : points_from(chart, uv);
}

/// The embedding whose most crushed face is least crushed.
std::vector<Vec2> start_in_circle(const Chart& chart, const Intrinsic& surface) {
  TutteShape shape;
  for (const Vec3& lengths : surface.lengths) {
    const double area = triangle_area(lengths);
    shape.area += area;
    for (const double length : lengths) {
      shape.lengths.push_back(length);
      shape.cotangents.push_back((dot(lengths, lengths) - 2 * length * length) / (4 * area));
    }
  }
  return tutte_embedding(chart, shape, outer_loop(chart, surface), [&](std::span<const Vec2> x) {
    double least = infinity;
    for (std::size_t f = 0; f < surface.triangles.size(); ++f) {
      const auto [a, b, c] = surface.triangles[f];
      least = std::min(least, orient(x[a], x[b], x[c]) / triangle_area(surface.lengths[f]));
    }
    return least > 0 ? -least : infinity;
  });
}

}  // namespace

SpringLayout flatten_by_springs(const Mesh& mesh, std::span<const std::uint8_t> seam,
                                const SpringOptions& options) {
  const std::vector<Chart> charts = split_into_charts(mesh, seam);
  std::vector<Piece> pieces(charts.size());
  parallel_for(charts.size(), [&](std::size_t c) {
    require_disk(charts[c], mesh, "cut.darts");
    Piece& piece = pieces[c];
    piece.surface = intrinsic_of(charts[c], mesh);
    piece.fingerprint = fingerprint_of(charts[c], piece.surface);
    piece.points = start_from(charts[c], options.earlier_uv);
    piece.unchanged = !piece.points.empty() && !options.earlier_fingerprints.empty() &&
                      options.earlier_fingerprints[charts[c].faces[0]] == piece.fingerprint;
  });

  for (const auto& start : options.starts) {
    const auto waiting =
        parallel_select<Index>(pieces.size(), [&](std::size_t c) { return pieces[c].points.empty(); });
    if (waiting.empty()) break;
    const std::vector<Vec2> uv = start();
    for (const Index c : waiting) pieces[c].points = start_from(charts[c], uv);
  }

  SpringLayout layout{std::vector<Vec2>(mesh.twin.size()), std::vector<Fingerprint>(mesh.triangles.size())};
  parallel_for(charts.size(), [&](std::size_t c) {
    const Chart& chart = charts[c];
    Piece& piece = pieces[c];
    if (piece.points.empty()) piece.points = start_in_circle(chart, piece.surface);
    if (piece.points.empty()) {
      throw Refused(
          describe(chart, mesh) +
          " is too deep for its outline to lie flat without folds; cut it further, as cut.darts does "
          "with max-strain");
    }
    if (!piece.unchanged)
      piece.relaxation = relax(Springs(piece.surface, chart.twin), piece.points, options.should_stop);
    piece.energy = spring_energy(piece.surface, chart.twin, piece.points);
    for (Index side = 0; side < chart.twin.size(); ++side)
      layout.uv[chart.mesh_side(side)] = piece.points[tail(chart.triangles, side)];
    for (const Index face : chart.faces) layout.fingerprints[face] = piece.fingerprint;
  });
  for (const Piece& piece : pieces) {
    layout.energy += piece.energy;
    layout.steps = std::max(layout.steps, piece.relaxation.steps);
    layout.unsettled += piece.relaxation.at_rest ? 0 : 1;
  }
  return layout;
}

}  // namespace seamline
