#include "flatten/bff/flatten.h"

#include <fmt/format.h>

#include <set>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "flatten/bff/boundary_data.h"
#include "flatten/bff/closing.h"
#include "flatten/bff/corners.h"
#include "flatten/bff/seamless.h"

namespace seamline {
namespace {

/// In radians: given cones may miss the total curvature by this much, through rounding to whole degrees.
constexpr double cone_slack = 2 * pi / 360;

void prepare(Bff::Piece& piece, const Mesh& mesh) {
  Chart& chart = piece.chart;
  const auto refuse = [&](const char* why) {
    return Refused(fmt::format("{} {}; put cut.topology before this node", describe(chart, mesh), why));
  };
  if (chart.loops.empty() || chart.genus() > 0) throw refuse("is not a disk");
  Intrinsic surface = intrinsic_of(chart, mesh);
  piece.outer = outer_loop(chart, surface);
  std::vector<std::size_t> holes;
  for (std::size_t loop = 0; loop < chart.loops.size(); ++loop) {
    if (loop == piece.outer) continue;
    if (chart.loops[loop].has_slit()) throw refuse("has a seam that does not reach its outline");
    holes.push_back(loop);
  }
  const Loop& outline = chart.loops[piece.outer];
  if (outline.size() < 3) throw refuse("is open at one edge only");
  fill_holes(surface, chart, holes);
  std::vector<double> lengths;
  for (const Index side : outline.sides) lengths.push_back(surface.length(side));
  piece.disk.emplace(std::move(surface), outline.vertices, std::move(lengths));
}

/// Flattens one piece with one set of options.
class PieceMapper {
 public:
  PieceMapper(const Bff::Piece& piece, const Mesh& mesh, std::span<const double> cones,
              const BffOptions& options)
      : chart_(piece.chart),
        outline_(chart_.loops[piece.outer]),
        disk_(*piece.disk),
        mesh_(mesh),
        cones_(cones),
        options_(options) {}

  /// Writes the piece's corners in `uv`. The result has no `uv` of its own.
  Flattening run(std::vector<Vec2>& uv) {
    std::vector<Vec2> curve = options_.shape == OutlineShape::free ? free_outline() : shaped_outline();
    const auto is_seam = [&](Index side) { return mesh_.twin[chart_.mesh_side(side)] != none; };
    // Corners, lengths and both sides of a seam must stay as they are.
    const bool exact = prescribed_ || std::any_of(outline_.sides.begin(), outline_.sides.end(), is_seam);
    const bool harmonic = options_.extension == ExtensionRule::automatic
                              ? exact
                              : options_.extension == ExtensionRule::harmonic;
    const std::vector<Vec2> points =
        disk_.extend(std::move(curve), harmonic ? Extension::harmonic : Extension::holomorphic);
    const double factor = scale_factor(points);
    parallel_each(chart_.twin.size(), [&](Index side) {
      uv[chart_.mesh_side(side)] = factor * points[tail(chart_.triangles, side)];
    });
    for (const auto& [i, length] : handles(options_.lengths)) {
      const double got =
          factor * norm(points[outline_.vertices[(i + 1) % outline_.size()]] - points[outline_.vertices[i]]);
      result_.length_error = std::max(result_.length_error, std::abs(got / length - 1));
    }
    return std::move(result_);
  }

 private:
  Handles handles(const VertexValues& values) const {
    Handles found;
    for (std::size_t i = 0; !values.empty() && i < outline_.size(); ++i) {
      const auto value = values.find(mesh_.number(chart_.vertices[outline_.vertices[i]]));
      if (value != values.end()) found[i] = value->second;
    }
    return found;
  }

  std::vector<Vec2> closed(const BoundaryData& data, std::span<const Index> partners = {}) const {
    return close_curve(disk_.lengths(), data.lengths, data.turning, partners);
  }

  BoundaryData automatic() const { return {disk_.lengths(), disk_.automatic_turning()}; }

  // ---- Free outlines

  /// For each edge of the outline, the position of the other side of its seam.
  std::vector<Index> partners() const {
    std::map<Index, Index> position;
    for (Index i = 0; i < outline_.size(); ++i) {
      if (outline_.mates[i] != none) position[outline_.sides[i]] = i;
    }
    std::vector<Index> found;
    for (const Index mate : outline_.mates) found.push_back(mate != none ? position.at(mate) : none);
    return found;
  }

  double cone_at(Index vertex) const { return cones_.empty() ? 0 : cones_[chart_.vertices[vertex]]; }

  /// Going round a vertex inside the surface, each copy leads over a seam to the next.
  std::vector<GluedVertex> glued_vertices(std::span<const Index> partner) const {
    std::vector<GluedVertex> glued;
    std::vector<bool> seen(outline_.size());
    for (std::size_t start = 0; start < outline_.size(); ++start) {
      GluedVertex vertex{{}, cone_at(outline_.vertices[start])};
      std::size_t i = start;
      for (; !seen[i] && partner[i] != none; i = (partner[i] + 1) % outline_.size()) {
        seen[i] = true;
        vertex.copies.push_back(i);
      }
      if (i == start && !vertex.copies.empty()) glued.push_back(std::move(vertex));
    }
    return glued;
  }

  void check_cones(std::vector<GluedVertex>& glued) const {
    std::set<Index> reached;
    double sum = 0;
    double cone_count = 0;
    for (const GluedVertex& vertex : glued) {
      for (const std::size_t i : vertex.copies) reached.insert(outline_.vertices[i]);
      sum += vertex.defect;
      cone_count += vertex.defect != 0 ? 1 : 0;
    }
    for (Index v = 0; v < chart_.vertices.size(); ++v) {
      if (cone_at(v) == 0 || reached.contains(v)) continue;
      throw Refused(
          fmt::format("the cone at vertex {} must lie on a seam within one piece, away from its boundary",
                      mesh_.number(chart_.vertices[v])));
    }
    if (reached.size() < outline_.size()) return;
    const double curvature =
        2 * pi * (static_cast<double>(glued.size() + 1) - static_cast<double>(outline_.size()) / 2);
    if (std::abs(sum - curvature) > cone_slack) {
      throw Refused(
          fmt::format("the cones of {} must sum to {:.0f}deg, as it is closed, but they sum to {:.6g}deg",
                      describe(chart_, mesh_), curvature * 180 / pi, sum * 180 / pi));
    }
    for (GluedVertex& vertex : glued)
      vertex.defect += vertex.defect != 0 ? (curvature - sum) / cone_count : 0;
  }

  bool has_cones() const {
    return !cones_.empty() && std::any_of(chart_.vertices.begin(), chart_.vertices.end(),
                                          [&](Index v) { return cones_[v] != 0; });
  }

  void note_prescribed() {
    prescribed_ = true;
    if (options_.seams == SeamRule::automatic && has_cones()) {
      result_.warnings.push_back(fmt::format(
          "the outline of {} is prescribed, so its cones only guide the seams, whose two sides will differ",
          describe(chart_, mesh_)));
    }
  }

  std::vector<Vec2> free_outline() {
    const Handles lengths = handles(options_.lengths);
    const Handles scales = handles(options_.scales);
    const Handles angles = handles(options_.angles);
    const Handles bends = handles(options_.bends);
    has_lengths_ = !lengths.empty() || !scales.empty();
    if (has_lengths_ || !angles.empty() || !bends.empty()) {
      note_prescribed();
      return closed(has_lengths_ ? from_lengths(disk_, lengths, scales) : from_angles(disk_, angles, bends));
    }
    const std::vector<Index> partner = partners();
    if (options_.seams == SeamRule::free || (options_.seams == SeamRule::automatic && !has_cones()))
      return closed(automatic(), partner);
    std::vector<GluedVertex> glued = glued_vertices(partner);
    check_cones(glued);
    return closed(from_scales(disk_, seamless_scales(disk_, glued)), partner);
  }

  // ---- Outlines of a given shape

  Handles polygon_angles() const {
    Handles angles = handles(options_.angles);
    if (!angles.empty()) return angles;
    angles = handles(options_.corners);
    const bool rectangle = options_.shape == OutlineShape::rectangle;
    if (angles.empty()) {
      const std::size_t count = rectangle ? 4 : options_.sides;
      if (outline_.size() < count) {
        throw Refused(fmt::format("{} has {} vertices on its outline, too few for {} corners",
                                  describe(chart_, mesh_), outline_.size(), count));
      }
      for (const std::size_t i : choose_corners(closed(automatic()), count)) angles[i] = 0;
    }
    if (rectangle ? angles.size() != 4 : angles.size() < 3) {
      throw Refused(fmt::format("the outline of {} passes the given corners {} times, but needs {}",
                                describe(chart_, mesh_), angles.size(), rectangle ? "4" : "at least 3"));
    }
    for (auto& [position, angle] : angles) angle = 2 * pi / static_cast<double>(angles.size());
    return angles;
  }

  std::vector<Vec2> shaped_outline() {
    note_prescribed();
    if (options_.shape == OutlineShape::rectangle || options_.shape == OutlineShape::polygon)
      return closed(from_polygon(disk_, polygon_angles()));
    const Handles start = handles(options_.corners);
    FittedOutline fitted =
        options_.shape == OutlineShape::disk
            ? fit_circle(disk_, options_.fitting)
            : fit_curve(disk_, options_.curve, start.empty() ? 0 : start.begin()->first, options_.fitting);
    result_.outline_error = fitted.error;
    return std::move(fitted.points);
  }

  // ---- Size

  double scale_factor(const std::vector<Vec2>& points) {
    const std::size_t faces = chart_.faces.size();
    std::vector<double> areas(faces);
    const auto flat_area = [&](std::size_t f) {
      const Triangle& t = chart_.triangles[f];
      return std::abs(orient(points[t[0]], points[t[1]], points[t[2]])) / 2;
    };
    const double area =
        parallel_sum(faces, [&](std::size_t f) { return areas[f] = mesh_.area(chart_.faces[f]); });
    const double flat = parallel_sum(faces, flat_area);
    if (!(area > 0 && flat > 0)) return 0;
    for (std::size_t f = 0; f < faces; ++f) {
      const double share = flat_area(f) * (area / flat);
      result_.areas +=
          areas[f] * Vec3{1, share < 1e-2 * areas[f] ? 1.0 : 0.0, share < 1e-6 * areas[f] ? 1.0 : 0.0};
    }
    const bool by_area =
        options_.scale == ScaleRule::automatic ? !has_lengths_ : options_.scale == ScaleRule::area;
    result_.flat_area = by_area ? area : flat;
    return by_area ? std::sqrt(area / flat) : 1;
  }

  const Chart& chart_;
  const Loop& outline_;
  const ConformalDisk& disk_;
  const Mesh& mesh_;
  std::span<const double> cones_;
  const BffOptions& options_;
  bool prescribed_ = false;
  bool has_lengths_ = false;
  Flattening result_;
};

void check_vertices(std::span<const Bff::Piece> pieces, const Mesh& mesh, const BffOptions& options) {
  std::set<std::int64_t> missing;
  for (const VertexValues* values :
       {&options.corners, &options.angles, &options.bends, &options.lengths, &options.scales}) {
    for (const auto& [number, value] : *values) missing.insert(number);
  }
  for (const Bff::Piece& piece : pieces) {
    for (const Index v : piece.chart.loops[piece.outer].vertices) {
      if (const Index number = mesh.number(piece.chart.vertices[v]); number != 0) missing.erase(number);
    }
  }
  if (!missing.empty())
    throw Refused(
        fmt::format("vertex {} is not on the outline of any piece; vertices count from 1, as in an OBJ file",
                    *missing.begin()));
}

}  // namespace

Bff::Bff(const Mesh& mesh, std::span<const std::uint8_t> seam) : mesh_(mesh) {
  for (Chart& chart : split_into_charts(mesh, seam)) pieces_.push_back({std::move(chart), 0, {}});
  parallel_for(pieces_.size(), [&](std::size_t p) { prepare(pieces_[p], mesh); });
}

std::size_t Bff::factorizations() const {
  std::size_t count = 0;
  for (const Piece& piece : pieces_) count += piece.disk->boundary_operator().factorizations();
  return count;
}

Flattening Bff::flatten(std::span<const double> cones, const BffOptions& options) const {
  check_vertices(pieces_, mesh_, options);
  Flattening all;
  all.uv.resize(mesh_.twin.size());
  std::vector<Flattening> results(pieces_.size());
  parallel_for(pieces_.size(), [&](std::size_t p) {
    results[p] = PieceMapper(pieces_[p], mesh_, cones, options).run(all.uv);
  });
  for (const Flattening& one : results) {
    all.outline_error = std::max(all.outline_error, one.outline_error);
    all.length_error = std::max(all.length_error, one.length_error);
    all.areas += one.areas;
    all.flat_area += one.flat_area;
    all.warnings.insert(all.warnings.end(), one.warnings.begin(), one.warnings.end());
  }
  if (options.scale == ScaleRule::total && all.flat_area > 0) {
    const double factor = std::sqrt(all.areas[0] / all.flat_area);
    for (Vec2& point : all.uv) point = factor * point;
    all.flat_area = all.areas[0];
  }
  return all;
}

}  // namespace seamline
