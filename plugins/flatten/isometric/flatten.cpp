#include "flatten/isometric/flatten.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include "flatten/isometric/piece.h"

namespace seamline::isometric {
namespace {

/// While between these shares of the area are over max-strain, its penalty is made harder in steps. All at
/// once, the descent would stall.
constexpr double share_to_spare = 0.009;
constexpr double hopeless_share = 0.08;
constexpr std::array hardnesses{3.0, 10.0, 30.0};

constexpr double most_strain_to_fair = 0.1;
/// Share of the area. The corners of a coarser mesh are its shape, and no wiggles.
constexpr double largest_face_to_fair = 2e-4;
/// The tip of a dart turns further, and its angle could wrap round.
constexpr double sharpest_bend = 2.3;

/// Pieces whose layouts depend on each other.
class Group {
 public:
  /// `places` has each face's piece, and its number there. Only equal seams need it.
  Group(std::span<Piece> all, std::vector<Index> members, std::span<const Edge> places, const Mesh& mesh,
        double least_area, const Options& options)
      : all_(all),
        members_(std::move(members)),
        places_(places),
        mesh_(mesh),
        least_area_(least_area),
        options_(options) {}

  /// Fills in the rows of its own faces.
  void run(Flattening& shared) {
    const bool is_parted = options_.overlap == Overlap::forbid && was_laid_out_for(task(true));
    is_kept_ = is_parted || was_laid_out_for(task(false));
    if (!is_kept_) lay_out();
    if (options_.overlap == Overlap::forbid) part();
    if (has_ties() || options_.material.allow != Allow::both) measure();
    const Hash done = !work_.settled && options_.effort.is_over() ? 0 : task(is_parted || is_guarded());
    for (const Index c : members_) {
      Piece& piece = all_[c];
      for (Index side = 0; side < piece.chart.twin.size(); ++side)
        shared.uv[piece.chart.mesh_side(side)] = piece.points[tail(piece.chart.triangles, side)];
      for (const Index face : piece.chart.faces) shared.fingerprints[face] = piece.fingerprint(done);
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
    return !has_ties() && options_.material.allow == Allow::both &&
           options_.material.max_strain == infinity && options_.fairing == 0;
  }
  bool is_guarded() const {
    return std::ranges::any_of(members_, [&](Index c) { return all_[c].is_guarded; });
  }

  Hash task(bool guarded) const {
    Hash hash = mixed(mixed(Hash{guarded}, options_.material.max_strain), options_.effort.tolerance);
    for (const int choice : {static_cast<int>(options_.seams), static_cast<int>(options_.boundary),
                             static_cast<int>(options_.material.allow)})
      hash = mixed(hash, static_cast<Hash>(choice));
    hash = mixed(hash, options_.fairing);
    for (const Index c : members_) hash = mixed(hash, all_[c].shape);
    return hash;
  }

  bool was_laid_out_for(Hash wanted) const {
    return std::ranges::all_of(members_, [&](Index c) {
      const Piece& piece = all_[c];
      return piece.is_known &&
             options_.earlier_fingerprints[piece.chart.faces[0]] == piece.fingerprint(wanted);
    });
  }

  /// Calls work(piece) for all, and counts the effort that it returns.
  template <class Work>
  void each_piece(const Work& work) {
    std::vector<Relaxation> results(members_.size());
    parallel_for(members_.size(), [&](std::size_t i) { results[i] = work(all_[members_[i]]); });
    for (Relaxation& result : results) {
      result.settled = result.settled && work_.settled;
      work_.then(result);
    }
  }

  void make_membranes() {
    if (!all_[members_[0]].membrane.faces.empty()) return;
    parallel_for(members_.size(), [&](std::size_t i) {
      all_[members_[i]].membrane = Membrane::of(all_[members_[i]].chart, mesh_, least_area_);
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
          if (piece.membrane.is_point(side)) continue;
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

  /// Their price goes with the strain that a piece has anyway, so that one without any stays exact.
  std::vector<Bend> bends() const {
    if (options_.fairing == 0) return {};
    std::vector<Bend> list;
    for (const Index c : members_) {
      const Piece& piece = all_[c];
      const Membrane& membrane = piece.membrane;
      const double strain =
          std::min(std::sqrt(std::max(membrane.excess(piece.points), 0.0) / 4), most_strain_to_fair);
      const double price = options_.fairing * strain *
                           std::min(whole().area / static_cast<double>(whole().faces.size()),
                                    largest_face_to_fair * whole().area);
      const auto counts = [&](Index side) {
        return mesh_.twin[piece.chart.mesh_side(side)] != none && !membrane.is_point(side);
      };
      for (const Loop& loop : piece.chart.loops) {
        for (std::size_t i = 0; price > 0 && i < loop.size(); ++i) {
          const std::size_t next = (i + 1) % loop.size();
          const Triangle own{loop.vertices[i], loop.vertices[next], loop.vertices[(i + 2) % loop.size()]};
          const double angle =
              turn(piece.points[own[1]] - piece.points[own[0]], piece.points[own[2]] - piece.points[own[1]]);
          if (counts(loop.sides[i]) && counts(loop.sides[next]) && std::abs(angle) < sharpest_bend)
            list.push_back({{piece.first + own[0], piece.first + own[1], piece.first + own[2]}, price});
        }
      }
    }
    return list;
  }

  void lay_out() {
    make_membranes();
    each_piece([&](Piece& piece) {
      if (is_bare()) return piece.lay_flat(mesh_, options_.effort);
      return piece.is_known ? Relaxation{} : piece.lay_flat(mesh_, options_.effort.rough());
    });
    if (!is_bare()) relax_together();
  }

  void relax_together() {
    std::vector<Contacts> contacts;
    for (const Index c : members_) {
      const Piece& piece = all_[c];
      if (piece.is_guarded) contacts.push_back(piece.contacts());
    }
    Energy energy(whole(), options_.material, ties(), std::move(contacts), bends());
    std::vector<Vec2> points = gathered();
    work_.then(relax(energy, points, options_.effort));
    for (const double hardness : hardnesses) {
      const double over = energy.share_over_limit(points);
      if (over < share_to_spare || over > hopeless_share || options_.effort.is_over()) break;
      energy.harden(hardness);
      std::vector<Vec2> harder = points;
      Relaxation work = relax(energy, harder, options_.effort);
      const bool holds =
          energy.ties().error(harder) <= 2 * Ties::aim && energy.forbidden_strain(harder) <= Energy::aim;
      work.settled = work_.settled;
      work_.then(work);
      if (!holds) break;  // The wish gives way to what is promised.
      points = std::move(harder);
    }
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
      each_piece([&](Piece& piece) {
        return piece.overlaps && !piece.is_guarded ? piece.guard(mesh_, options_.effort) : Relaxation{};
      });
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
  double least_area_;
  const Options& options_;
  Membrane whole_;  ///< The members as one, if there are several.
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
               [&](std::size_t c) { pieces[c] = Piece::of(std::move(charts[c]), mesh, options); });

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
  const double least = least_area(mesh);
  std::vector<Group> groups;
  groups.reserve(labels.count);
  for (std::vector<Index>& own : members)
    groups.emplace_back(pieces, std::move(own), places, mesh, least, options);

  Flattening result{std::vector<Vec2>(mesh.twin.size()), std::vector<Fingerprint>(mesh.triangles.size())};
  parallel_for(groups.size(), [&](std::size_t g) { groups[g].run(result); });
  for (const Group& group : groups) group.add_totals(result);
  return result;
}

}  // namespace seamline::isometric
