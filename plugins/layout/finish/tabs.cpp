// Glue tabs on straight seams. Each first claims the core of a seed. The claims then grow into trapezoids,
// and each obstacle trims a trapezoid along the straight line that spares the claim and leaves the most.
#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "common/grid.h"
#include "layout/finish/joints.h"
#include "layout/finish/material_folds.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// Its points are in the frame of a bank: from its end back along the outline, and outwards.
using Convex = std::vector<Vec2>;

/// Its lengths are millimetres.
struct TabSettings {
  // Tolerances
  double clearance = 0.5;  ///< Between a tab and its neighbours, wherever its claim allows that much.
  double touching = 1e-3;  ///< Above the overlap that unfolders tolerate, and below what a blade could tell.
  /// A tab's flanks get steeper, from the first angle to the second, as its edge gets short.
  double usual_flank = 45 * pi / 180;
  double steepest_flank = 70 * pi / 180;
  double inside_share =
      0.9;                   ///< A tab that would reach beyond the face it is glued to stays this far inside.
  double core_base = 0.6;    ///< A claim has this share of its seed's base, to keep clear of a notch's point.
  double last_resort = 0.5;  ///< Where no seed has room, those of a tab this wide are tried.
  double least_loose_fold = 0.02;  ///< The sine of about a degree.
  // Prices
  double head_start = 0.2;  ///< The share of its area that a tab gains on the same bank as the one before.
};
constexpr TabSettings tabbing;

/// The points p with dot(normal, p) at most `offset`.
Convex clipped(const Convex& polygon, const Vec2& normal, double offset) {
  Convex kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec2& a = polygon[i];
    const Vec2& b = polygon[(i + 1) % polygon.size()];
    const double over_a = dot(normal, a) - offset;
    const double over_b = dot(normal, b) - offset;
    if (over_a <= 0) kept.push_back(a);
    if (over_a * over_b < 0) kept.push_back(a + over_a / (over_a - over_b) * (b - a));
  }
  return kept;
}

double convex_area(const Convex& polygon) { return polygon.size() < 3 ? 0 : signed_area(polygon); }

double reach(const Convex& polygon, const Vec2& way) {
  double furthest = -infinity;
  for (const Vec2& point : polygon) furthest = std::max(furthest, dot(way, point));
  return furthest;
}

/// A line along an obstacle, which lies beyond it.
struct Fence {
  Vec2 normal;
  double offset;
  double gap;  ///< To the claim.
};

/// Parallel to each side of `claim`, of `shape` and of the obstacle.
std::vector<Fence> fences(const Convex& claim, const Convex& shape, const Convex& obstacle) {
  std::vector<Fence> all;
  for (const Convex* polygon : {&claim, &shape, &obstacle}) {
    for (std::size_t i = 0; i < polygon->size(); ++i) {
      const Vec2 side = (*polygon)[(i + 1) % polygon->size()] - (*polygon)[i];
      if (norm(side) < tabbing.touching * tabbing.touching) continue;
      const Vec2 normal = (polygon == &obstacle ? 1 : -1) / norm(side) * quarter_turn(side);
      const double offset = -reach(obstacle, -1 * normal);
      all.push_back({normal, offset, offset - reach(claim, normal)});
    }
  }
  return all;
}

double widest_gap(const std::vector<Fence>& all) {
  double widest = -infinity;
  for (const Fence& fence : all) widest = std::max(widest, fence.gap);
  return widest;
}

Convex fenced(const Convex& shape, const Convex& claim, const Convex& obstacle) {
  const std::vector<Fence> all = fences(claim, shape, obstacle);
  const double wanted = std::min(tabbing.clearance, widest_gap(all));
  Convex best = claim;
  for (const Fence& fence : all) {
    if (fence.gap < 0.8 * wanted || fence.gap <= 0) continue;
    Convex kept = clipped(shape, fence.normal, fence.offset - std::min(tabbing.clearance, fence.gap));
    if (convex_area(kept) > convex_area(best)) best = std::move(kept);
  }
  return best;
}

/// A bank as its piece's outline runs.
struct TabFoot {
  Index side;  ///< The first.
  Vec2 from;
  Vec2 to;
  double length = norm(to - from);
  Vec2 along = length > 0 ? (1 / length) * (to - from) : Vec2{1, 0};

  Vec2 in_plane(const Vec2& own) const { return to - own[0] * along - own[1] * quarter_turn(along); }
};

/// The bend of the tab that reaches from a loose edge onto the face of `host`.
double loose_fold(const Mesh& mesh, Index side, Index host) {
  const auto inwards = [&](Index own) {
    return cross(mesh.normal(own / 3), mesh.corner(next_side(own)) - mesh.corner(own));
  };
  const double angle = angle_between(-1.0 * inwards(side), inwards(host));
  if (std::sin(angle) <= tabbing.least_loose_fold) return 0;
  return dot(inwards(host), mesh.normal(side / 3)) < 0 ? angle : -angle;
}

class TabMaker {
 public:
  TabMaker(const FlatPieces& flat, const Seams& seams, double width)
      : flat_(flat),
        seams_(seams),
        width_(width),
        faces_(static_cast<Index>(flat.piece.size())),
        grid_(4 * flat.piece.size(), std::max(cell_of(flat.uv), width)),
        claims_(2 * seams.all.size()),
        rooms_(claims_.size()) {
    for (Index face = 0; face < faces_; ++face)
      grid_.add(face, flat.piece[face], bounds_of(flat.uv.subspan(3 * face, 3)));
    for (const Seam& seam : seams.all) {
      feet_.push_back({seam.sides[0].front(), seam.banks[0].front(), seam.banks[0].back()});
      feet_.push_back({seam.sides[1].back(), seam.banks[1].back(), seam.banks[1].front()});
    }
    for (Index bank = 0; bank < feet_.size(); ++bank)
      grid_.add(faces_ + bank, seams.piece_of(bank), range_of(bank));
  }

  bool has_tab(Index bank) const { return !claims_[bank].empty(); }

  /// Takes the room that an earlier node has kept free there, if any.
  void claim_kept_room(Index bank) {
    if (flat_.tab_room.empty() || has_tab(bank ^ 1)) return;
    const auto [depth, tip] = flat_.tab_room[feet_[bank].side];
    const Vec2 room{std::min(depth, width_ / seed_core), tip};
    if (depth > 0 && has_room(seed_of(bank, room), obstacles_at(bank))) claim(bank, room);
  }

  /// Among the deepest seeds that have room on either bank, takes the one that promises the best tab. The
  /// `preferred` bank has a head start, so that the tabs of a run keep to one side.
  void choose(Index preferred) {
    const Index former = has_tab(preferred) ? preferred : has_tab(preferred ^ 1) ? preferred ^ 1 : none;
    const std::size_t banks = seams_.all[preferred / 2].is_loose() ? 1 : 2;
    const std::array obstacles{obstacles_at(preferred), obstacles_at(preferred ^ 1)};
    double most = -infinity;
    std::pair<Index, Vec2> best{none, {}};
    for (int depth = 0; depth <= seed_depths && best.first == none; ++depth) {
      for (Index i = 0; i < banks * tips_per_depth; ++i) {
        const Index bank = preferred ^ (i % banks);
        const auto tip = static_cast<int>(i / banks);
        const Vec2 room = depth < seed_depths
                              ? seed_room(feet_[bank].length, depth * tips_per_depth + tip, width_)
                              : seed_room(feet_[bank].length, (depth - 1) * tips_per_depth + tip,
                                          std::min(width_, tabbing.last_resort));
        // Its neighbours have spared the core of the former seed, though perhaps not all of it.
        const bool is_former = bank == former && norm(room - rooms_[bank]) < tabbing.touching;
        if (!is_former && !has_room(seed_of(bank, room), obstacles[i % banks])) continue;
        const Convex ideal = trapezoid(bank);
        const Convex tab = grown(core_of(seed_of(bank, room)), ideal, obstacles[i % banks]);
        const double promise = 4 * convex_area(within(tab, ideal)) - 3 * convex_area(tab) +
                               (bank == preferred ? tabbing.head_start * convex_area(tab) : 0);
        if (promise <= most + tabbing.touching) continue;
        most = promise;
        best = {bank, room};
      }
    }
    if (best.first != none) claim(best.first, best.second);
  }

  void grow(Index bank) { claims_[bank] = grown(claims_[bank], trapezoid(bank), obstacles_at(bank)); }

  Tab tab_at(Index bank) const {
    Convex own = claims_[bank];
    const auto base_end = [](const Vec2& a, const Vec2& b) {
      return std::pair(a[1], -a[0]) < std::pair(b[1], -b[0]);
    };
    std::rotate(own.begin(), std::min_element(own.begin(), own.end(), base_end), own.end());
    const Seam& seam = seams_.all[bank / 2];
    Tab tab{.bank = bank,
            .stations = {0, seam.length()},
            .sides = seam.sides[bank % 2],
            .depth = reach(own, {0, 1})};
    if (bank % 2 == 1) std::reverse(tab.sides.begin(), tab.sides.end());
    tab.angle = seam.is_glued()   ? seam.glued_folds[0]
                : seam.is_loose() ? loose_fold(flat_.mesh, tab.sides[0], seam.sides[1][0])
                                  : material_bend(flat_.mesh, tab.sides[0]).fold;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (i > 0 && i + 1 < own.size() &&
          std::min(norm(own[i] - own[i - 1]), norm(own[i] - own.back())) < tabbing.touching)
        continue;
      tab.corners.push_back(feet_[bank].in_plane(own[i]));
    }
    return tab;
  }

 private:
  static double cell_of(std::span<const Vec2> uv) {
    std::vector<double> lengths;
    for (Index side = 0; side < uv.size(); ++side) lengths.push_back(norm(uv[next_side(side)] - uv[side]));
    return cell_for(lengths);
  }

  void claim(Index bank, const Vec2& room) {
    claims_[bank ^ 1].clear();
    claims_[bank] = core_of(seed_of(bank, room));
    rooms_[bank] = room;
  }

  Box<2> range_of(Index bank) const {
    Box<2> box;
    for (const double x : {-tabbing.clearance, feet_[bank].length + tabbing.clearance}) {
      for (const double y : {0.0, width_ / seed_core + tabbing.clearance})
        box.add(feet_[bank].in_plane({x, y}));
    }
    return box;
  }

  /// The parts of faces and of other seams' claims that lie in front of a bank.
  std::vector<Convex> obstacles_at(Index bank) {
    const TabFoot& foot = feet_[bank];
    std::vector<Convex> all;
    grid_.any(seams_.piece_of(bank), range_of(bank), [&](Index item) {
      Convex points;
      if (item < faces_) {
        for (const Vec2& corner : flat_.uv.subspan(3 * item, 3)) points.push_back(corner);
      } else if (const Index other = item - faces_; other / 2 != bank / 2) {
        for (const Vec2& own : claims_[other]) points.push_back(feet_[other].in_plane(own));
      }
      for (Vec2& point : points) point = in_frame(foot.to - point, foot.along);
      if (item != foot.side / 3 && reach(points, {0, 1}) > tabbing.touching) all.push_back(std::move(points));
      return false;
    });
    return all;
  }

  Convex seed_of(Index bank, const Vec2& room) const {
    const FlatTriangle corners = room_triangle({feet_[bank].length, 0}, {0, 0}, room);
    return {corners.begin(), corners.end()};
  }

  static Convex core_of(Convex seed) {
    const Vec2 middle = 0.5 * (seed[0] + seed[1]);
    for (Vec2& point : seed)
      point = middle + (point[1] > 0 ? seed_core : tabbing.core_base) * (point - middle);
    return seed;
  }

  static bool has_room(const Convex& seed, const std::vector<Convex>& obstacles) {
    return seed[2][1] > 10 * tabbing.touching &&
           std::none_of(obstacles.begin(), obstacles.end(), [&](const Convex& obstacle) {
             return widest_gap(fences(seed, {}, obstacle)) < -tabbing.touching;
           });
  }

  /// As much as lies flat on the face that it is glued to, short of that face's folds and cuts.
  Convex trapezoid(Index bank) const {
    const double length = feet_[bank].length;
    const TabFoot& other = feet_[bank ^ 1];
    const bool is_loose = seams_.all[bank / 2].is_loose();
    double depth = std::min(width_, length);
    if (is_loose && !seams_.all[bank / 2].is_glued())
      depth = std::min(depth,
                       std::max(tabbing.touching, flat_orientation(flat_.uv, other.side / 3) / other.length));
    const double flank =
        std::clamp(std::atan2(depth, 0.3 * length), tabbing.usual_flank, tabbing.steepest_flank);
    const double inset = depth / std::tan(flank);
    Convex shape{{0, 0}, {length, 0}, {length - inset, depth}, {inset, depth}};
    if (is_loose) return shape;
    const Vec2 middle{length / 2, 0};
    const auto own = [&](Index corner) { return in_frame(flat_.uv[corner] - other.from, other.along); };
    std::vector<Index> faces{other.side / 3};
    for (std::size_t i = 0; i < faces.size(); ++i) {
      for (Index border = 3 * faces[i]; border < 3 * faces[i] + 3; ++border) {
        const Convex line{own(border), own(next_side(border))};
        if (widest_gap(fences(shape, {}, line)) > tabbing.touching) continue;
        if (seams_.is_plain(flat_.mesh, border)) {
          const Index beyond = flat_.mesh.twin[border] / 3;
          if (std::find(faces.begin(), faces.end(), beyond) == faces.end()) faces.push_back(beyond);
        } else if (widest_gap(fences(shape, {}, line)) < -tabbing.touching) {
          const Vec2 normal = (1 / norm(line[1] - line[0])) * quarter_turn(line[0] - line[1]);
          const double room = dot(normal, line[0] - middle);
          shape = room > tabbing.touching
                      ? clipped(shape, normal,
                                dot(normal, middle) +
                                    std::max(tabbing.inside_share * room, room - tabbing.clearance))
                      : clipped(shape, {0, 1},
                                std::max(tabbing.touching, -tabbing.inside_share * reach(line, {0, -1})));
        }
      }
    }
    return shape;
  }

  static Convex within(Convex polygon, const Convex& bounds) {
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      const Vec2 normal = quarter_turn(bounds[i] - bounds[(i + 1) % bounds.size()]);
      polygon = clipped(polygon, normal, dot(normal, bounds[i]));
    }
    return polygon;
  }

  static Convex grown(const Convex& claim, Convex shape, const std::vector<Convex>& obstacles) {
    shape.insert(shape.end(), claim.begin(), claim.end());
    shape = convex_hull(std::move(shape));
    for (const Convex& obstacle : obstacles) shape = fenced(shape, claim, obstacle);
    return shape;
  }

  const FlatPieces& flat_;
  const Seams& seams_;
  double width_;
  Index faces_;
  Grid grid_;  ///< The faces, and after them the ranges of the banks.
  // Per bank.
  std::vector<TabFoot> feet_;
  std::vector<Convex> claims_;
  std::vector<Vec2> rooms_;  ///< That the claims come from.
};

}  // namespace

TabSet find_tabs(const FlatPieces& flat, const Seams& seams, double depth,
                 const std::function<void()>& poll) {
  TabMaker maker(flat, seams, depth);
  const auto banks = static_cast<Index>(2 * seams.all.size());
  for (Index bank = 0; bank < banks; ++bank) {
    if (!seams.all[bank / 2].is_loose()) maker.claim_kept_room(bank);
  }
  for (const bool again : {false, true}) {
    for (Index bank = 0; bank < banks; bank += 2) {
      poll();
      const Seam& seam = seams.all[bank / 2];
      const bool goes_on = bank > 0 && !seam.is_loose() && seam.run == seams.all[bank / 2 - 1].run;
      if (again || !(maker.has_tab(bank) || maker.has_tab(bank + 1)))
        maker.choose(goes_on && maker.has_tab(bank - 1) ? bank + 1 : bank);
    }
  }
  TabSet tabs;
  for (Index bank = 0; bank < banks; bank += 2) {
    poll();
    if (const Index own = maker.has_tab(bank) ? bank : bank + 1; maker.has_tab(own)) {
      maker.grow(own);
      tabs.all.push_back(maker.tab_at(own));
    } else {
      tabs.bare.push_back({bank / 2, {0, seams.all[bank / 2].length()}});
    }
  }
  return tabs;
}

}  // namespace seamline
