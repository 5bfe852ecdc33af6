#include "flatten/isometric/flatten.h"

#include <bit>

#include "base/parallel.h"
#include "flatten/isometric/conformal.h"
#include "flatten/isometric/tutte.h"
#include "geometry/holes.h"
#include "geometry/ties.h"

namespace seamline::isometric {
namespace {

using Hash = std::uint64_t;

/// Of a coordinate: splitting faces leaves the copies of a new point this far apart, by rounding.
constexpr double joint_gap = 1e-12;
/// A wide barrier lets the outline slide along itself, and a narrow one costs little stretch.
constexpr std::array reaches{1.0, 0.2, 0.04};
/// For a layout that is only the start of another search.
constexpr double rough_tolerance = 0.05;
/// A conformal map this bad has shrunk a limb, and a circle may be the better start.
constexpr double hopeless_excess = 1e4;

struct Piece {
  Chart chart;
  Hash shape = 0;
  Membrane membrane;  ///< Empty until it is needed.
  std::vector<Vec2> points;
  bool is_known = false;    ///< The earlier layout had this very piece.
  bool is_guarded = false;  ///< A barrier keeps it off itself.
  bool overlaps = false;
  Index first = 0;  ///< Its first vertex in its group.
};

Hash mixed(Hash hash, Hash value) { return scrambled(hash + value); }
Hash mixed(Hash hash, double value) { return mixed(hash, std::bit_cast<Hash>(value)); }

Hash shape_of(const Chart& chart, const Mesh& mesh) {
  Hash hash = 0;
  for (const Index v : chart.vertices) {
    for (const double coordinate : mesh.positions[v]) hash = mixed(hash, coordinate);
  }
  for (const Triangle& t : chart.triangles)
    hash = mixed(hash, (Hash{t[0]} << 42) + (Hash{t[1]} << 21) + t[2]);
  return hash;
}

Fingerprint fingerprint_of(Hash shape, Hash task) {
  return std::bit_cast<Fingerprint>(std::array{shape, task});
}

/// Empty if `uv` tears the piece.
std::vector<Vec2> points_from(const Chart& chart, std::span<const Vec2> uv) {
  if (uv.empty()) return {};
  std::vector<Vec2> points(chart.vertices.size());
  for (Index side = 0; side < chart.twin.size(); ++side)
    points[tail(chart.triangles, side)] = uv[chart.mesh_side(side)];
  for (Index side = 0; side < chart.twin.size(); ++side) {
    const Vec2& own = uv[chart.mesh_side(side)];
    const Vec2& kept = points[tail(chart.triangles, side)];
    if (own != kept &&
        norm(own - kept) > joint_gap * (norm(own) + norm(uv[chart.mesh_side(next_side(side))])))
      return {};
  }
  return points;
}

Piece piece_of(Chart chart, const Mesh& mesh, const Options& options) {
  if (chart.genus() > 0 || std::ranges::all_of(chart.loops, [](const Loop& loop) { return loop.size() < 3; }))
    throw Refused(describe(chart, mesh) + " is no disk; put cut.limit or cut.topology before this node");
  Piece piece{.shape = shape_of(chart, mesh), .points = points_from(chart, options.earlier_uv)};
  const Fingerprint own = fingerprint_of(piece.shape, 0);
  piece.is_known = !piece.points.empty() && !options.earlier_fingerprints.empty() &&
                   std::ranges::all_of(chart.faces, [&](Index f) {
                     return std::equal(own.begin(), own.begin() + 2, options.earlier_fingerprints[f].begin());
                   });
  piece.chart = std::move(chart);
  return piece;
}

std::size_t outline_of(const Chart& chart, const Mesh& mesh) {
  if (chart.loops.size() == 1) return 0;
  const std::size_t outer = outer_loop(chart, intrinsic_of(chart, mesh));
  if (chart.loops[outer].size() > 2) return outer;
  return std::ranges::max_element(chart.loops, {}, &Loop::size) - chart.loops.begin();
}

/// Minimises the bare energy, from the better of the conformal and the earlier layout.
Relaxation lay_flat(Piece& piece, const Mesh& mesh, const Effort& effort) {
  const Membrane& membrane = piece.membrane;
  const std::size_t outer = outline_of(piece.chart, mesh);
  ConformalStart start = conformal_start(piece.chart, membrane, outer);
  const auto excess = [&](const std::vector<Vec2>& x) { return x.empty() ? infinity : membrane.excess(x); };
  if (!start.points.empty()) membrane.fit_size(start.points);
  if (excess(piece.points) == infinity || excess(start.points) < excess(piece.points))
    piece.points = std::move(start.points);
  if (excess(piece.points) > hopeless_excess) {
    std::vector<Vec2> round = tutte_start(piece.chart, membrane, outer);
    if (excess(round) < excess(piece.points)) piece.points = std::move(round);
  }
  if (piece.points.empty()) {
    throw Refused(
        describe(piece.chart, mesh) +
        " is too deep for its outline to lie flat without folds; cut it further, as cut.limit does");
  }
  Relaxation result{0, 0, false};
  if (start.laplacian) result = relax_by_laplacian(membrane, *start.laplacian, piece.points, effort);
  start.laplacian.reset();
  if (!result.settled) {
    Energy energy(membrane);
    result.then(relax(energy, piece.points, effort));
  }
  return result;
}

/// Pieces whose layouts depend on each other.
class Group {
 public:
  /// `places` has each face's piece, and its number there. Only equal seams need it.
  Group(std::span<Piece> all, std::vector<Index> members, std::span<const Edge> places, const Mesh& mesh,
        const Options& options)
      : all_(all), members_(std::move(members)), places_(places), mesh_(mesh), options_(options) {}

  /// Fills in the rows of its own faces.
  void run(Flattening& shared) {
    const bool is_parted = options_.overlap == Overlap::forbid && was_laid_out_for(task(true));
    is_kept_ = is_parted || was_laid_out_for(task(false));
    if (!is_kept_) lay_out();
    if (options_.overlap == Overlap::forbid) part();
    if (has_ties() || options_.material.allow != Allow::both) measure();
    const Hash done = was_stopped() ? 0 : task(is_parted || is_guarded());
    for (const Index c : members_) {
      Piece& piece = all_[c];
      for (Index side = 0; side < piece.chart.twin.size(); ++side)
        shared.uv[piece.chart.mesh_side(side)] = piece.points[tail(piece.chart.triangles, side)];
      for (const Index face : piece.chart.faces)
        shared.fingerprints[face] = fingerprint_of(piece.shape, done);
      piece.membrane = {};
    }
    whole_ = {};
  }

  void add_totals(Flattening& result) const {
    result.steps += work_.steps;
    result.factorizations += work_.factorizations;
    result.kept += is_kept_ ? members_.size() : 0;
    result.unsettled += work_.settled ? 0 : members_.size();
    for (const Index c : members_) {
      if (all_[c].overlaps) result.overlapping.push_back(all_[c].chart.faces[0]);
    }
    const Index face = all_[members_[0]].chart.faces[0];
    if (length_error_ > result.length_error.share) result.length_error = {length_error_, face};
    if (forbidden_strain_ > result.forbidden_strain.share)
      result.forbidden_strain = {forbidden_strain_, face};
  }

 private:
  bool has_ties() const { return options_.seams == Seams::equal || options_.boundary == Boundary::keep; }
  bool is_bare() const {
    return !has_ties() && options_.material.allow == Allow::both && options_.material.max_strain == infinity;
  }
  bool is_guarded() const {
    return std::ranges::any_of(members_, [&](Index c) { return all_[c].is_guarded; });
  }
  bool was_stopped() const {
    return !work_.settled && options_.effort.should_stop && options_.effort.should_stop();
  }
  Effort rough_effort() const {
    return {std::max(options_.effort.tolerance, rough_tolerance), options_.effort.should_stop};
  }

  Hash task(bool guarded) const {
    Hash hash = mixed(mixed(Hash{guarded}, options_.material.max_strain), options_.effort.tolerance);
    for (const int choice : {static_cast<int>(options_.seams), static_cast<int>(options_.boundary),
                             static_cast<int>(options_.material.allow)})
      hash = mixed(hash, static_cast<Hash>(choice));
    for (const Index c : members_) hash = mixed(hash, all_[c].shape);
    return hash;
  }

  bool was_laid_out_for(Hash wanted) const {
    return std::ranges::all_of(members_, [&](Index c) {
      const Piece& piece = all_[c];
      return piece.is_known &&
             options_.earlier_fingerprints[piece.chart.faces[0]] == fingerprint_of(piece.shape, wanted);
    });
  }

  /// Calls work(piece) for all, and counts the effort that it returns.
  template <class Work>
  void each_piece(const Work& work) {
    std::vector<Relaxation> results(members_.size());
    parallel_for(members_.size(), [&](std::size_t i) { results[i] = work(all_[members_[i]]); });
    for (const Relaxation& result : results) work_.then(result);
  }

  void make_membranes() {
    if (!all_[members_[0]].membrane.faces.empty()) return;
    parallel_for(members_.size(), [&](std::size_t i) {
      all_[members_[i]].membrane = Membrane::of(all_[members_[i]].chart, mesh_);
    });
    if (members_.size() == 1) return;
    for (const Index c : members_) {
      all_[c].first = static_cast<Index>(whole_.vertex_count);
      whole_.append(all_[c].membrane);
    }
  }

  const Membrane& whole() const { return members_.size() == 1 ? all_[members_[0]].membrane : whole_; }

  std::vector<Vec2> gathered() const {
    std::vector<Vec2> points;
    for (const Index c : members_) points.insert(points.end(), all_[c].points.begin(), all_[c].points.end());
    return points;
  }

  Ties ties() const {
    const auto ends = [](const Piece& piece, Index side) {
      return Edge{piece.first + tail(piece.chart.triangles, side),
                  piece.first + head(piece.chart.triangles, side)};
    };
    std::vector<Tie> list;
    for (const Index c : members_) {
      const Piece& piece = all_[c];
      for (const Loop& loop : piece.chart.loops) {
        for (const Index side : loop.sides) {
          const Index twin = mesh_.twin[piece.chart.mesh_side(side)];
          if (options_.boundary == Boundary::keep) {
            list.push_back({ends(piece, side), {none, none}, piece.membrane.length(side)});
          } else if (options_.seams == Seams::equal && twin < piece.chart.mesh_side(side)) {
            const auto [other, face] = places_[twin / 3];
            list.push_back(
                {ends(piece, side), ends(all_[other], 3 * face + twin % 3), piece.membrane.length(side)});
          }
        }
      }
    }
    return {std::move(list), whole()};
  }

  void lay_out() {
    make_membranes();
    each_piece([&](Piece& piece) {
      if (is_bare()) return lay_flat(piece, mesh_, options_.effort);
      return piece.is_known ? Relaxation{} : lay_flat(piece, mesh_, rough_effort());
    });
    if (!is_bare()) relax_together();
  }

  void relax_together() {
    std::vector<Contacts> contacts;
    for (const Index c : members_) {
      const Piece& piece = all_[c];
      if (piece.is_guarded) contacts.emplace_back(piece.chart, piece.membrane, piece.first, reaches.back());
    }
    Energy energy(whole(), options_.material, ties(), std::move(contacts));
    std::vector<Vec2> points = gathered();
    work_.then(relax(energy, points, options_.effort));
    const double scale = last_scale(energy, points);
    for (const Index c : members_) {
      Piece& piece = all_[c];
      for (std::size_t v = 0; v < piece.points.size(); ++v) piece.points[v] = scale * points[piece.first + v];
    }
  }

  /// What takes away the rest that the penalties leave, of forbidden strain or of a wrong area.
  double last_scale(const Energy& energy, std::span<const Vec2> points) const {
    const Material& material = options_.material;
    if (options_.boundary == Boundary::keep) return 1;
    if (material.allow == Allow::stretch) return 1 + energy.forbidden_strain(points);
    if (material.allow == Allow::compression) return 1 / (1 + energy.forbidden_strain(points));
    return material.max_strain < infinity ? std::sqrt(whole().area / whole().flat_area(points)) : 1;
  }

  /// Starts the piece again from a layout that does not overlap, and keeps it so.
  Relaxation guard(Piece& piece) const {
    std::vector<Vec2> points = tutte_start(piece.chart, piece.membrane, outline_of(piece.chart, mesh_));
    if (points.empty()) return {};
    Relaxation result;
    for (const double reach : reaches) {
      Energy energy(piece.membrane, {}, {}, {Contacts(piece.chart, piece.membrane, 0, reach)});
      result.then(relax(energy, points, reach == reaches.back() ? options_.effort : rough_effort()));
    }
    if (result.steps == 0) return {};  // The bare circle is no pattern.
    piece.points = std::move(points);
    piece.is_guarded = true;
    return result;
  }

  /// Guarding one piece moves the others, so they may come to overlap in turn.
  void part() {
    const auto needs_guard = [&](Index c) { return all_[c].overlaps && !all_[c].is_guarded; };
    const auto guarded = [&] {
      return std::ranges::count_if(members_, [&](Index c) { return all_[c].is_guarded; });
    };
    while (true) {
      for (const Index c : members_) all_[c].overlaps = overlaps_itself(all_[c].chart, mesh_, all_[c].points);
      if (std::ranges::none_of(members_, needs_guard)) return;
      make_membranes();
      const auto before = guarded();
      each_piece(
          [&](Piece& piece) { return piece.overlaps && !piece.is_guarded ? guard(piece) : Relaxation{}; });
      if (guarded() == before) return;
      is_kept_ = false;
      if (!is_bare()) relax_together();
    }
  }

  void measure() {
    make_membranes();
    const Energy energy(whole(), options_.material, ties());
    const std::vector<Vec2> points = gathered();
    length_error_ = energy.ties().error(points);
    forbidden_strain_ = energy.forbidden_strain(points);
  }

  std::span<Piece> all_;
  std::vector<Index> members_;
  std::span<const Edge> places_;
  const Mesh& mesh_;
  const Options& options_;
  Membrane whole_;  ///< Of several members.
  Relaxation work_;
  bool is_kept_ = false;
  double length_error_ = 0;
  double forbidden_strain_ = 0;
};

}  // namespace

Flattening flatten(const Mesh& mesh, std::span<const std::uint8_t> seam, const Options& options) {
  std::vector<Chart> charts = split_into_charts(mesh, seam);
  std::vector<Piece> pieces(charts.size());
  parallel_for(pieces.size(),
               [&](std::size_t c) { pieces[c] = piece_of(std::move(charts[c]), mesh, options); });

  std::vector<Edge> places;
  DisjointSets sewn(pieces.size());
  if (options.seams == Seams::equal && options.boundary == Boundary::free) {
    places.resize(mesh.triangles.size());
    for (Index c = 0; c < pieces.size(); ++c) {
      for (Index f = 0; f < pieces[c].chart.faces.size(); ++f) places[pieces[c].chart.faces[f]] = {c, f};
    }
    for (Index side = 0; side < mesh.twin.size(); ++side) {
      if (mesh.twin[side] < side) sewn.join(places[side / 3][0], places[mesh.twin[side] / 3][0]);
    }
  }
  const DisjointSets::Labels labels = std::move(sewn).labels();
  std::vector<std::vector<Index>> members(labels.count);
  for (Index c = 0; c < pieces.size(); ++c) members[labels.of[c]].push_back(c);
  std::vector<Group> groups;
  groups.reserve(labels.count);
  for (std::vector<Index>& own : members) groups.emplace_back(pieces, std::move(own), places, mesh, options);

  Flattening result{std::vector<Vec2>(mesh.twin.size()), std::vector<Fingerprint>(mesh.triangles.size())};
  parallel_for(groups.size(), [&](std::size_t g) { groups[g].run(result); });
  for (const Group& group : groups) group.add_totals(result);
  return result;
}

}  // namespace seamline::isometric
