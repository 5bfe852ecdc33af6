// Each cut first claims the core of a seed. The claims then grow into trapezoids, and each obstacle trims a
// trapezoid along the straight line that spares the claim and leaves the most.
#include "layout/tabs/tabs.h"

#include <seamline/geometry/plane/polygon.hpp>
#include "common/grid.h"
#include "layout/sheets/tab_seeds.h"
#include "layout/tabs/runs.h"

namespace seamline {
namespace {

/// In the frame of a side, unless it says otherwise: from the side's head back along it, and outwards.
using Convex = std::vector<Vec2>;

/// Millimetres between a tab and its neighbours, wherever its claim allows that much.
constexpr double clearance = 0.5;
/// Millimetres: above the overlap that unfolders tolerate, and below what a blade could tell.
constexpr double touching = 1e-3;
/// A tab's flanks get steeper, from the first angle to the second, as its edge gets short.
constexpr double usual_flank = 45 * pi / 180;
constexpr double steepest_flank = 70 * pi / 180;
/// A tab that would reach beyond the face it is glued to stays this far inside, as a share.
constexpr double inside_share = 0.9;
/// A claim is this much narrower than its seed, so that the tab can keep clear of the point of a notch.
constexpr double core_base = 0.6;
constexpr double head_start = 0.2;
/// Where no seed has room, those of a tab this many millimetres wide are tried.
constexpr double last_resort = 0.5;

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

double area_of(const Convex& polygon) { return polygon.size() < 3 ? 0 : signed_area(polygon); }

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
      if (norm(side) < touching * touching) continue;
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

Convex trimmed(const Convex& shape, const Convex& claim, const Convex& obstacle) {
  const std::vector<Fence> all = fences(claim, shape, obstacle);
  const double wanted = std::min(clearance, widest_gap(all));
  Convex best = claim;
  for (const Fence& fence : all) {
    if (fence.gap < 0.8 * wanted || fence.gap <= 0) continue;
    Convex kept = clipped(shape, fence.normal, fence.offset - std::min(clearance, fence.gap));
    if (area_of(kept) > area_of(best)) best = std::move(kept);
  }
  return best;
}

class TabMaker {
 public:
  TabMaker(const CutNet& net, double width)
      : net_(net),
        width_(width),
        faces_(static_cast<Index>(net.piece.size())),
        grid_(4 * net.piece.size(), std::max(net.cell, width)),
        claims_(net.uv.size()),
        seeds_(claims_.size()) {
    for (Index face = 0; face < faces_; ++face) grid_.add(face, net.piece[face], box_of(net.corners(face)));
    for (Index side = 0; side < claims_.size(); ++side) {
      if (net.is_glued(side)) grid_.add(faces_ + side, net.piece[side / 3], range_of(side));
    }
    for (const LooseEdge& edge : net.loose)
      grid_.add(faces_ + edge.side, net.piece[edge.side / 3], range_of(edge.side));
  }

  bool has_tab(Index side) const { return !claims_[side].empty(); }

  void claim(Index side, int seed) {
    if (!has_room(seed_of(side, seed), obstacles_at(side))) return;
    claims_[side] = core_of(seed_of(side, seed));
    seeds_[side] = seed;
  }

  /// Of the deepest seeds that have room on either side, takes the one that promises the best tab. The side
  /// of `edge` has a head start, so that the tabs of a run keep to one side.
  void choose(Index edge) {
    const std::array<Index, 2> sides{edge, net_.partner(edge)};
    const Index former = has_tab(sides[0]) ? sides[0] : has_tab(sides[1]) ? sides[1] : none;
    const int former_seed = former != none ? seeds_[former] : 0;
    for (const Index side : sides) claims_[side].clear();
    const std::array<std::vector<Convex>, 2> obstacles{obstacles_at(sides[0]), obstacles_at(sides[1])};
    double most = -infinity;
    for (int depth = 0; depth <= seed_depths && most == -infinity; ++depth) {
      for (int i = 0; i < 2 * tips_per_depth; ++i) {
        const Index side = sides[i % 2];
        const int number = depth * tips_per_depth + i / 2;
        const Convex seed = seed_of(side, number);
        // Its neighbours have spared the core of the former seed, though perhaps not all of it.
        if (!(side == former && number == former_seed) && !has_room(seed, obstacles[i % 2])) continue;
        const Convex ideal = trapezoid(side, width_);
        const Convex tab = grown(core_of(seed), ideal, obstacles[i % 2]);
        const double promise = 4 * area_of(within(tab, ideal)) - 3 * area_of(tab) +
                               (side == edge ? head_start * area_of(tab) : 0);
        if (promise <= most + touching) continue;
        most = promise;
        claims_[net_.partner(side)].clear();
        claims_[side] = core_of(seed);
        seeds_[side] = number;
      }
    }
  }

  void grow(Index side, double depth) {
    claims_[side] = grown(claims_[side], trapezoid(side, depth), obstacles_at(side));
  }

  Tab tab_at(Index side) const {
    Convex own = claims_[side];
    const auto base_end = [](const Vec2& a, const Vec2& b) {
      return std::pair(a[1], -a[0]) < std::pair(b[1], -b[0]);
    };
    std::rotate(own.begin(), std::min_element(own.begin(), own.end(), base_end), own.end());
    Tab tab{{}, reach(own, {0, 1})};
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (i > 0 && i + 1 < own.size() &&
          std::min(norm(own[i] - own[i - 1]), norm(own[i] - own.back())) < touching)
        continue;
      tab.points.push_back(in_plane(side, own[i]));
    }
    return tab;
  }

 private:
  Vec2 in_plane(Index side, const Vec2& own) const {
    return net_.to(side) - own[0] * net_.along(side) - own[1] * quarter_turn(net_.along(side));
  }

  Box<2> range_of(Index side) const {
    const double range = width_ / seed_core + clearance;
    Box<2> box;
    for (const double x : {-clearance, net_.length(side) + clearance}) {
      for (const double y : {0.0, range}) box.add(in_plane(side, {x, y}));
    }
    return box;
  }

  /// The parts of faces and of other claims that lie in front of a side.
  std::vector<Convex> obstacles_at(Index side) {
    std::vector<Convex> all;
    grid_.any(net_.piece[side / 3], range_of(side), [&](Index item) {
      Convex points;
      if (item < faces_) {
        for (const Vec2& corner : net_.corners(item)) points.push_back(corner);
      } else if (item - faces_ != side) {
        for (const Vec2& own : claims_[item - faces_]) points.push_back(in_plane(item - faces_, own));
      }
      for (Vec2& point : points) point = in_frame(net_.to(side) - point, net_.along(side));
      if (item != side / 3 && reach(points, {0, 1}) > touching) all.push_back(std::move(points));
      return false;
    });
    return all;
  }

  /// The numbers go on for one more depth than those of tab_seed(): the last resort.
  Convex seed_of(Index side, int seed) const {
    const bool usual = seed < seed_depths * tips_per_depth;
    const FlatTriangle corners =
        tab_seed({net_.length(side), 0}, {0, 0}, usual ? seed : seed - tips_per_depth,
                 usual ? width_ : std::min(width_, last_resort));
    return {corners.begin(), corners.end()};
  }

  static Convex core_of(Convex seed) {
    const Vec2 middle = 0.5 * (seed[0] + seed[1]);
    for (Vec2& point : seed) point = middle + (point[1] > 0 ? seed_core : core_base) * (point - middle);
    return seed;
  }

  static bool has_room(const Convex& seed, const std::vector<Convex>& obstacles) {
    return seed[2][1] > 10 * touching &&
           std::none_of(obstacles.begin(), obstacles.end(), [&](const Convex& obstacle) {
             return widest_gap(fences(seed, {}, obstacle)) < -touching;
           });
  }

  /// As much as lies flat on the face that it is glued to, short of that face's folds and cuts.
  Convex trapezoid(Index side, double depth) const {
    const double length = net_.length(side);
    depth = std::min(depth, length);
    const double flank = std::clamp(std::atan2(depth, 0.3 * length), usual_flank, steepest_flank);
    const double inset = depth / std::tan(flank);
    Convex shape{{0, 0}, {length, 0}, {length - inset, depth}, {inset, depth}};
    if (!net_.is_glued(side)) return shape;
    const Vec2 middle{length / 2, 0};
    const Index other = net_.partner(side);
    const auto own = [&](Index corner) {
      return in_frame(net_.uv[corner] - net_.from(other), net_.along(other));
    };
    std::vector<Index> faces{other / 3};
    for (std::size_t i = 0; i < faces.size(); ++i) {
      for (Index border = 3 * faces[i]; border < 3 * faces[i] + 3; ++border) {
        const Convex line{own(border), own(next_side(border))};
        if (widest_gap(fences(shape, {}, line)) > touching) continue;
        if (net_.is_plain(border)) {
          const Index beyond = net_.mesh.twin[border] / 3;
          if (std::find(faces.begin(), faces.end(), beyond) == faces.end()) faces.push_back(beyond);
        } else if (widest_gap(fences(shape, {}, line)) < -touching) {
          const Vec2 normal = (1 / norm(line[1] - line[0])) * quarter_turn(line[0] - line[1]);
          const double room = dot(normal, line[0] - middle);
          shape = room > touching
                      ? clipped(shape, normal,
                                dot(normal, middle) + std::max(inside_share * room, room - clearance))
                      : clipped(shape, {0, 1}, std::max(touching, -inside_share * reach(line, {0, -1})));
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
    for (const Convex& obstacle : obstacles) shape = trimmed(shape, claim, obstacle);
    return shape;
  }

  const CutNet& net_;
  double width_;
  Index faces_;
  Grid grid_;  ///< The faces, and after them the ranges of the cut sides.
  std::vector<Convex> claims_;
  std::vector<int> seeds_;  ///< That the claims come from.
};

}  // namespace

std::vector<Tab> make_tabs(const CutNet& net, double width, std::span<const Vec2> seeds,
                           const std::function<void()>& tick) {
  std::vector<Tab> tabs(net.uv.size());
  if (width == 0) return tabs;
  TabMaker maker(net, width);
  const auto each_cut_side = [&](const auto& visit) {
    for (Index side = 0; side < tabs.size(); ++side) {
      if (side % 256 == 0) tick();
      if (net.is_glued(side)) visit(side, net.partner(side));
    }
  };
  each_cut_side([&](Index side, Index other) {
    for (int seed = 0; !seeds.empty() && seed < seed_depths * tips_per_depth; ++seed) {
      if (!maker.has_tab(other) && norm(seed_room(net.mesh.length(side), seed, width) - seeds[side]) < 1e-9)
        maker.claim(side, seed);
    }
  });
  const std::vector<CutRun> runs = find_runs(net);
  for (const bool again : {false, true}) {
    for (const CutRun& run : runs) {
      bool on_partner = false;
      for (const Index side : run.sides) {
        tick();
        const Index other = net.partner(side);
        if (again || !(maker.has_tab(side) || maker.has_tab(other))) maker.choose(on_partner ? other : side);
        on_partner = maker.has_tab(other);
      }
    }
  }
  for (const double share : {0.5, 0.75, 1.0}) {  // In steps, so that neighbours share the room between them.
    each_cut_side([&](Index side, Index) {
      if (maker.has_tab(side)) maker.grow(side, share * width);
    });
  }
  for (const auto& [side, host] : net.loose) {
    tick();
    for (int seed = 0; seed < seed_depths * tips_per_depth && !maker.has_tab(side); ++seed)
      maker.claim(side, seed);
    const double host_height = flat_orientation(net.uv, host / 3) / net.length(host);
    if (maker.has_tab(side)) maker.grow(side, std::clamp(host_height, touching, std::max(width, touching)));
  }
  for (Index side = 0; side < tabs.size(); ++side) {
    if (maker.has_tab(side)) tabs[side] = maker.tab_at(side);
  }
  return tabs;
}

}  // namespace seamline
