#include "flatten/isometric/piece.h"

#include <bit>

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include "flatten/isometric/alone.h"
#include "flatten/isometric/conformal.h"
#include "flatten/tools/disk.h"
#include "flatten/tools/tutte.h"
#include "flatten/tools/untangle.h"

namespace seamline::isometric {
namespace {

/// Share of a coordinate: splitting faces leaves the copies of a new point this far apart, by rounding.
constexpr double joint_gap = 1e-12;
/// A conformal map this bad has shrunk a limb, and a circle may be the better start.
constexpr double hopeless_excess = 1e4;
/// A wide barrier lets the outline slide along itself, and a narrow one costs little stretch.
constexpr std::array reaches{1.0, 0.2, 0.04};

Hash shape_of(const Chart& chart, const Mesh& mesh) {
  Hash hash = 0;
  for (const Index v : chart.vertices) {
    for (const double coordinate : mesh.positions[v]) hash = mixed(hash, coordinate);
  }
  for (const Triangle& t : chart.triangles)
    hash = mixed(hash, (Hash{t[0]} << 42) + (Hash{t[1]} << 21) + t[2]);
  return hash;
}

/// A conformal map flips faces at a sharp point, however tiny that is.
std::vector<Vec2> unfolded(const Chart& chart, const Mesh& mesh, std::vector<Vec2> x, const Effort& effort) {
  const Alone piece(chart, mesh, x);
  const std::vector<std::uint8_t> no_seams(chart.twin.size());
  const std::vector<Vec2> uv = untangle(piece.mesh(), piece.uv(), no_seams, effort.should_stop).uv;
  for (Index side = 0; side < uv.size(); ++side) x[tail(chart.triangles, side)] = uv[side];
  return x;
}

std::size_t outline_of(const Chart& chart, const Mesh& mesh) {
  if (chart.loops.size() == 1) return 0;
  const std::size_t outer = outer_loop(chart, intrinsic_of(chart, mesh));
  if (chart.loops[outer].size() > 2) return outer;
  return std::ranges::max_element(chart.loops, {}, &Loop::size) - chart.loops.begin();
}

}  // namespace

std::vector<Vec2> tutte_start(const Chart& chart, const Membrane& membrane, std::size_t outer,
                              const Effort& effort) {
  TutteShape shape{.area = membrane.area};
  for (Index side = 0; side < chart.twin.size(); ++side) {
    const Face& face = membrane.faces[side / 3];
    shape.lengths.push_back(membrane.length(side));
    shape.cotangents.push_back(-8 * face.area * dot(face.slope(side % 3), face.slope((side + 1) % 3)));
  }
  return tutte_embedding(chart, shape, outer, [&](std::span<Vec2> points) {
    effort.poll();
    return membrane.fit_size(points);
  });
}

Hash mixed(Hash hash, Hash value) { return scrambled(hash + value + 1); }
Hash mixed(Hash hash, double value) { return mixed(hash, std::bit_cast<Hash>(value)); }

Piece Piece::of(Chart chart, const Mesh& mesh, const Options& options) {
  require_disk(chart, mesh, "cut.limit");
  Piece piece{.shape = shape_of(chart, mesh), .points = points_from(chart, options.earlier_uv, joint_gap)};
  const Fingerprint own = piece.fingerprint(0);
  const auto had_this_shape = [&](Index face) {
    return std::equal(own.begin(), own.begin() + 2, options.earlier_fingerprints[face].begin());
  };
  piece.is_known = !piece.points.empty() && !options.earlier_fingerprints.empty() &&
                   std::ranges::all_of(chart.faces, had_this_shape);
  piece.chart = std::move(chart);
  return piece;
}

Fingerprint Piece::fingerprint(Hash task) const {
  return std::bit_cast<Fingerprint>(std::array{shape, task});
}

Relaxation Piece::lay_flat(const Mesh& mesh, const Effort& effort) {
  double least = points.empty() ? infinity : membrane.excess(points);
  const auto consider = [&](std::vector<Vec2> start) {
    const double excess = start.empty() ? infinity : membrane.fit_size(start);
    if (excess < least) {
      least = excess;
      points = std::move(start);
    }
  };
  const std::size_t outer = outline_of(chart, mesh);
  ConformalStart conformal = conformal_start(chart, membrane, outer, effort);
  consider(conformal.points);
  if (least == infinity && !conformal.points.empty())
    consider(unfolded(chart, mesh, conformal.points, effort));
  if (least > hopeless_excess) consider(tutte_start(chart, membrane, outer, effort));
  if (least == infinity) {
    throw Refused(
        describe(chart, mesh) +
        " is too deep for its outline to lie flat without folds; cut it further, as cut.limit does");
  }
  Relaxation result{0, 0, false};
  if (conformal.laplacian) result = relax_by_laplacian(membrane, *conformal.laplacian, points, effort);
  conformal.laplacian.reset();
  if (!result.settled && !effort.is_over()) {
    Energy energy(membrane);
    result.then(relax(energy, points, effort));
  }
  return result;
}

Relaxation Piece::guard(const Mesh& mesh, const Effort& effort) {
  std::vector<Vec2> apart = tutte_start(chart, membrane, outline_of(chart, mesh), effort);
  if (apart.empty()) return {};
  Relaxation result;
  for (const double reach : reaches) {
    Energy energy(membrane, {}, {}, {Contacts(chart, membrane, 0, reach)});
    result.then(relax(energy, apart, reach == reaches.back() ? effort : effort.rough()));
  }
  if (result.steps == 0 || (!result.settled && effort.is_over()))
    return {};  // What is still nearly a circle is no pattern.
  points = std::move(apart);
  is_guarded = true;
  return result;
}

Contacts Piece::contacts() const { return {chart, membrane, first, reaches.back()}; }

}  // namespace seamline::isometric
