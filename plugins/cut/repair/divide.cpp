#include "cut/repair/divide.h"

#include <map>

#include <seamline/geometry/plane/polygon.hpp>
#include "cut/repair/face_tree.h"
#include "cut/repair/slice.h"

namespace seamline::cutting {
namespace {

/// How far apart the points are that stand for an outline, over the root of the area.
constexpr double spacing = 0.015;
/// For one step, so that a flattener which always overlaps cannot keep it going.
constexpr int most_dividing_rounds = 100;
/// After so many rounds of dividing in a row, cuts get no more images.
constexpr int symmetric_rounds = 10;

/// Places of the tree, ascending. Those below one stand right after it.
using Part = std::vector<Index>;

class Divider {
 public:
  Divider(const Piece& piece, std::span<const Vec2> uv, double unit, const RepairSettings& settings)
      : piece_(piece),
        settings_(settings),
        unit_(unit),
        room_(settings.inner_room()),
        cut_(piece.graph),
        paths_(piece.graph.paths_from(cut_.nodes())),
        tree_(piece, paths_),
        points_(tree_.size()) {
    for (Index loop = 0; loop < piece.chart.loops.size(); ++loop) {
      if (piece.graph.kinds[loop] != NodeKind::rim) continue;
      Vec2 last{infinity, infinity};
      for (const Index side : piece.chart.loops[loop].sides) {
        for (const Index corner : {side, next_side(side)}) {
          const Vec2 point = (1 / unit) * uv[piece.chart.mesh_side(corner)];
          const bool is_long = norm(uv[piece.chart.mesh_side(side)] -
                                    uv[piece.chart.mesh_side(next_side(side))]) > 2 * spacing * unit;
          if (is_long || norm(point - last) > spacing) points_[tree_.place[side / 3]].push_back(last = point);
        }
      }
    }
  }

  struct Division {
    Cut cut;
    double cost;  ///< Infinite if a part stays too large.
  };

  Division run(const Faults& faults) && {
    const auto place_of = [&](Index face) {
      const std::vector<Index>& faces = piece_.chart.faces;
      return tree_.place[std::lower_bound(faces.begin(), faces.end(), face) - faces.begin()];
    };
    for (const auto& [a, b] : faults.overlaps)
      pairs_.push_back({place_of(a), place_of(b), tree_.common_ancestor(place_of(a), place_of(b))});
    std::vector<Part> parts(1, Part(tree_.size()));
    std::iota(parts[0].begin(), parts[0].end(), 0);
    double cost = 0;
    for (bool first = true; !parts.empty(); first = false) {
      Part part = std::move(parts.back());
      parts.pop_back();
      survey(part);
      Index at = against_overlaps(part);
      if (at == none && (faults.oversize || faults.hollows))
        at = by_shape(part, faults, first && faults.oversize);
      if (at == none) {
        if (faults.oversize && !fits(part)) cost = infinity;
        continue;
      }
      cost += price(part, at);
      cut_.add_through(paths_, tree_.link[part[at]]);
      if (faults.once) break;
      parts.emplace_back(part.begin() + at, part.begin() + ends_[at]);
      part.erase(part.begin() + at, part.begin() + ends_[at]);
      parts.push_back(std::move(part));
    }
    return {std::move(cut_), cost};
  }

 private:
  void survey(const Part& part) {
    ends_.assign(part.size(), static_cast<Index>(part.size()));
    areas_.assign(1, 0);
    std::vector<Index> open;
    for (Index i = 0; i < part.size(); ++i) {
      for (; !open.empty() && tree_.end[part[open.back()]] <= part[i]; open.pop_back())
        ends_[open.back()] = i;
      open.push_back(i);
      areas_.push_back(areas_.back() + piece_.face_areas[tree_.face[part[i]]]);
    }
  }

  bool fits(const Part& part) const {
    std::vector<Vec2> points;
    for (const Index place : part) points.insert(points.end(), points_[place].begin(), points_[place].end());
    return !room_ || share_of_room(convex_hull(std::move(points)), (1 / unit_) * *room_) <= 1;
  }

  double area_below(Index i) const { return areas_[ends_[i]] - areas_[i]; }

  double price(const Part& part, Index i) const {
    const Index edge = tree_.link[part[i]];
    if (piece_.graph.edges[edge].locked) return infinity;
    return piece_.graph.length_through(paths_, edge) +
           settings_.price_of_piece(std::min(area_below(i), areas_.back() - area_below(i)));
  }

  /// The link that parts most pairs for its price.
  Index against_overlaps(const Part& part) const {
    if (pairs_.empty()) return none;
    std::vector<int> parted(part.size() + 1);
    const auto index_of = [&](Index place) {
      const auto found = std::lower_bound(part.begin(), part.end(), place);
      return found != part.end() && *found == place ? static_cast<Index>(found - part.begin()) : none;
    };
    for (const auto& [a, b, ancestor] : pairs_) {
      if (index_of(a) == none || index_of(b) == none) continue;
      ++parted[index_of(a) + 1];
      ++parted[index_of(b) + 1];
      parted[index_of(ancestor) + 1] -= 2;
    }
    std::partial_sum(parted.begin(), parted.end(), parted.begin());
    std::pair<double, Index> best{0, none};
    for (Index i = 1; i < part.size(); ++i) {
      if (const int count = parted[ends_[i]] - parted[i]; count > 0)
        best = std::max(best, {count / price(part, i), i});
    }
    return best.second;
  }

  /// The link that makes the hulls better by most beyond its price, or else the least bad if one is `needed`.
  Index by_shape(const Part& part, const Faults& faults, bool needed) const {
    std::vector<std::pair<Vec2, Index>> points;
    std::vector<Index> before{0};
    for (const Index place : part) {
      for (const Vec2& point : points_[place]) points.emplace_back(point, points.size());
      before.push_back(static_cast<Index>(points.size()));
    }
    std::sort(points.begin(), points.end());
    std::map<std::pair<Index, Index>, std::pair<double, Index>>
        cheapest;  // Among the links that part the same points.
    for (Index i = 1; i < part.size(); ++i) {
      const std::pair own{price(part, i), i};
      if (before[i] == before[ends_[i]] || own.first == infinity) continue;
      auto& known = cheapest.try_emplace({before[i], before[ends_[i]]}, own).first->second;
      known = std::min(known, own);
    }
    const auto cost = [&](Index begin, Index end, bool within, double area) {
      const std::vector<Vec2> hull =
          hull_of(points, [&](Index k) { return (begin <= k && k < end) == within; });
      const double waste = faults.hollows ? settings_.price_of_hollows(area, signed_area(hull)) : 0;
      const double share = faults.oversize && room_ ? share_of_room(hull, (1 / unit_) * *room_) : 0;
      return waste + (share > 1 ? 10 * std::sqrt(areas_.back()) * share * area / areas_.back() : 0);
    };
    std::pair<double, Index> best{needed ? infinity : cost(0, 0, false, areas_.back()), none};
    for (const auto& [range, link] : cheapest) {
      if (link.first >= best.first) continue;
      const double below = area_below(link.second);
      best = std::min(best, {link.first + cost(range.first, range.second, true, below) +
                                 cost(range.first, range.second, false, areas_.back() - below),
                             link.second});
    }
    return best.second;
  }

  /// The convex hull of the points that count, which are sorted already.
  template <class Counts>
  static std::vector<Vec2> hull_of(const std::vector<std::pair<Vec2, Index>>& points, const Counts& counts) {
    std::vector<Vec2> hull;
    hull.reserve(64);
    const auto add_side = [&](auto point, auto end) {
      const std::size_t least = hull.size() + 2;
      for (; point != end; ++point) {
        if (!counts(point->second)) continue;
        while (hull.size() >= least && orient(hull[hull.size() - 2], hull.back(), point->first) <= 0)
          hull.pop_back();
        hull.push_back(point->first);
      }
      if (!hull.empty()) hull.pop_back();
    };
    add_side(points.begin(), points.end());
    add_side(points.rbegin(), points.rend());
    return hull;
  }

  const Piece& piece_;
  const RepairSettings& settings_;
  double unit_;
  std::optional<Vec2> room_;
  Cut cut_;
  ShortestPaths paths_;
  FaceTree tree_;
  std::vector<std::vector<Vec2>> points_;    ///< Per place: those of the outline.
  std::vector<std::array<Index, 3>> pairs_;  ///< Two places that overlap, and their common ancestor.
  // For the part at hand:
  std::vector<Index> ends_;
  std::vector<double> areas_;  ///< Up to each place.
};

/// With `once`, a piece gets at most one.
std::vector<Index> dividing_cuts(const Seamed& seamed, const Layout& layout, const RepairSettings& settings,
                                 bool hollows, bool once) {
  const LayoutCheck& check = layout.check;
  std::vector<Faults> faults;
  for (const PieceCheck& piece : check.pieces)
    faults.push_back({{}, piece.is_oversize, hollows && !piece.stays_whole, once});
  for (const FacePair& pair : check.overlaps) faults[check.piece_of[pair[0]]].overlaps.push_back(pair);
  const auto is_faulty = [&](Index p, const Chart& /*chart*/) {
    return faults[p].hollows || faults[p].oversize || !faults[p].overlaps.empty();
  };
  return sides_of_all(pieces_of(seamed, is_faulty), [&](Index p, const Piece& piece) {
    return divide(piece, layout.flat.get(arrays::uv), seamed.unit, faults[p], settings);
  });
}

/// With the first margin that leaves no new small piece, or else the fewest.
std::optional<Layout> divided(RepairLoop& loop, const Layout& layout, bool hollows, Images images) {
  const Seamed seamed = loop.editor().seamed(layout.flat);
  const bool once = loop.editor().is_symmetric() && images == Images::of_each;
  std::optional<Layout> best;
  for (const double margin : loop.settings().small_piece_margins) {
    RepairSettings wary = loop.settings();
    wary.smallest_piece *= margin;
    std::optional<Layout> next =
        loop.with_cuts(layout, dividing_cuts(seamed, layout, wary, hollows, once), images);
    if (!next) break;
    if (!best || next->check.small_pieces < best->check.small_pieces) best = std::move(next);
    if (best->check.small_pieces <= layout.check.small_pieces) break;
  }
  return best;
}

}  // namespace

Cut divide(const Piece& piece, std::span<const Vec2> uv, double unit, const Faults& faults,
           const RepairSettings& settings) {
  if (const auto room = settings.inner_room(); faults.oversize && room && settings.slices) {
    // The divider cuts only across a piece, which makes scraps of one that is too wide all along.
    Slicing strips = slice(piece, uv, unit, std::min((*room)[0], (*room)[1]), settings);
    if (strips.first.edge_count() > 0 &&
        strips.cost < Divider(piece, uv, unit, settings).run({.oversize = true}).cost)
      return std::move(strips.first);
  }
  return Divider(piece, uv, unit, settings).run(faults).cut;
}

Step dividing(RepairLoop& loop, double highest_load, bool hollows) {
  return [&loop, highest_load, hollows, rounds = 0, in_a_row = 0,
          last = Surface()](const Layout& layout) mutable -> std::optional<Layout> {
    const LayoutCheck& check = layout.check;
    const bool waits = check.load > highest_load && (check.oversize_pieces == 0 || !check.flipped.empty());
    if (waits || (!hollows && check.overlaps.empty() && check.oversize_pieces == 0)) return std::nullopt;
    in_a_row = layout.flat.handle() == last.handle() ? in_a_row + 1 : 0;
    if (rounds++ >= most_dividing_rounds) return std::nullopt;
    const Images images = in_a_row == 0                 ? Images::of_half
                          : in_a_row < symmetric_rounds ? Images::of_each
                                                        : Images::never;
    std::optional<Layout> next = divided(loop, layout, std::exchange(hollows, false), images);
    if (next) last = next->flat;
    return next;
  };
}

}  // namespace seamline::cutting
