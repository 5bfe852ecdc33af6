// Glue tabs along curved seams: a row of teeth on one bank of each.
#include <numeric>

#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/finish/joints.h"
#include "layout/finish/stretches.h"

namespace seamline {
namespace {

/// Its lengths are millimetres.
struct TeethSettings {
  // Tolerances
  double foot_inset = 0.3;  ///< From a foot to both ends of its stretch, for the sheet's thickness.
  double tip_inset = 1.5;   ///< Or to the end of a seam, where the tip of a slit or a corner leaves no room.
  double flank_clearance = 0.2;  ///< To all else. Less than the inset, so a tooth can stand next to a corner.
  double top_clearance = 0.6;    ///< A blade must pass between the top of a tooth and what lies opposite.
  double on_foot = 1e-6;         ///< A point of a straight bank lies no further off the foot.
  double least_foot = 2;
  double least_depth = 1.5;
  double flat_slack = 0.25;  ///< The share of the depth by which a seam may wander under an unfolded tooth.
  double least_top = 0.25;   ///< The top's length, as a share of the foot's.
  double sharp_bend = 30 * pi / 180;  ///< A tooth follows the piece over it round a lesser bend.
  // Prices: two teeth replace one, and the second bank the first, only for this many times the area.
  double split_gain = 1.2;
  double bank_gain = 1.02;
  // Budgets
  /// How far a flank runs along the foot for each unit of depth: it rises at 70, 45, 27, 14 or 7 degrees. At
  /// the end of a seam the first is left out, so that two seams can share a square corner.
  std::array<double, 5> flank_runs{0.36, 1, 2, 4, 8};
  std::array<double, 5> depth_shares{1, 0.8, 0.6, 0.45, 0.3};
};
constexpr TeethSettings toothing;

/// The start of its foot, the two ends of its top, and the end of its foot.
using Trapezoid = std::array<Vec2, 4>;

double area_of(const Tab& tooth) { return std::abs(signed_area(tooth.corners)); }

double area_of(std::span<const Tab> teeth) {
  double area = 0;
  for (const Tab& tooth : teeth) area += area_of(tooth);
  return area;
}

bool holds_point(const Trapezoid& corners, const Vec2& point) {
  int left = 0;
  for (int k = 0; k < 4; ++k) left += orient(corners[k], corners[(k + 1) % 4], point) > 0 ? 1 : 0;
  return left % 4 == 0;
}

bool is_in_the_way(const Segment& segment, const Trapezoid& corners) {
  for (int k = 0; k < 4; ++k) {
    if (segment.distance_to({corners[k], corners[(k + 1) % 4]}) <
        (k == 1 ? toothing.top_clearance : toothing.flank_clearance))
      return true;
  }
  return holds_point(corners, segment.from);
}

/// Whether a side that a tooth stands on meets its flanks or its top, other than at the foot.
bool runs_through(const Segment& segment, const Trapezoid& corners) {
  constexpr double above_foot = 0.01;  // A share of a flank.
  const Trapezoid raised{corners[0] + above_foot * (corners[1] - corners[0]), corners[1], corners[2],
                         corners[3] + above_foot * (corners[2] - corners[3])};
  for (int k = 0; k < 3; ++k) {
    if (segment.distance_to({raised[k], raised[k + 1]}) < toothing.on_foot) return true;
  }
  return false;
}

/// Outside a piece, where its teeth are cut, or inside it, where those of others are glued.
struct Ground {
  SegmentIndex segments;  ///< Tagged with their sides.
  std::vector<Line> taken;

  /// The sides in `footing`, which ascend, need no clearance.
  bool has_room(const Trapezoid& corners, std::span<const Index> footing) const {
    const Vec2 margin{toothing.top_clearance, toothing.top_clearance};
    const Box<2> tight = bounds_of(corners);
    const Box<2> box{tight.low - margin, tight.high + margin};
    const auto segment_blocks = [&](const Segment& segment) {
      return std::binary_search(footing.begin(), footing.end(), segment.tag)
                 ? runs_through(segment, corners)
                 : is_in_the_way(segment, corners);
    };
    const auto tooth_blocks = [&](const Line& other) {
      if (!box.meets(bounds_of(other))) return false;
      for (int k = 0; k < 4; ++k) {
        if (is_in_the_way({other[k], other[(k + 1) % 4]}, corners)) return true;
      }
      return false;
    };
    return !segments.any_in(box, segment_blocks) && std::none_of(taken.begin(), taken.end(), tooth_blocks);
  }
};

struct Profile {
  double depth;
  Vec2 runs;  ///< The millimetres that each flank takes along the foot.

  /// `hand` is 1 for the left of the way from `from` to `to`, and -1 for the right.
  Trapezoid on(const Vec2& from, const Vec2& to, double hand) const {
    const Vec2 axis = (1 / norm(to - from)) * (to - from);
    const Vec2 up = hand * depth * quarter_turn(axis);
    return {from, from + runs[0] * axis + up, to - runs[1] * axis + up, to};
  }
};

/// The largest first. `is_end` tells for each flank whether the seam ends there.
std::vector<Profile> profiles_for(double foot, double depth, const std::array<bool, 2>& is_end) {
  std::vector<Profile> profiles;
  for (const double first : std::span(toothing.flank_runs).subspan(is_end[0] ? 1 : 0)) {
    for (const double second : std::span(toothing.flank_runs).subspan(is_end[1] ? 1 : 0)) {
      const double deepest = std::min(depth, (1 - toothing.least_top) * foot / (first + second));
      for (const double share : toothing.depth_shares) {
        const double own = share * deepest;
        if (own >= std::min(toothing.least_depth, depth))
          profiles.push_back({own, {own * first, own * second}});
      }
    }
  }
  const auto area = [&](const Profile& p) { return p.depth * (foot - (p.runs[0] + p.runs[1]) / 2); };
  std::stable_sort(profiles.begin(), profiles.end(),
                   [&](const Profile& a, const Profile& b) { return area(a) > area(b); });
  return profiles;
}

/// The first of a seam's sides that reach between two stations, and the one after the last.
std::pair<std::size_t, std::size_t> sides_between(const Seam& seam, const Vec2& stations) {
  const auto begin = seam.stations.begin();
  return {std::upper_bound(begin, seam.stations.end(), stations[0]) - begin - 1,
          std::lower_bound(begin, seam.stations.end(), stations[1]) - begin};
}

std::vector<Index> sides_of(const Seam& seam, int bank, const Vec2& stations) {
  const auto [first, end] = sides_between(seam, stations);
  return {seam.sides[bank].data() + first, seam.sides[bank].data() + end};
}

class Toothing {
 public:
  Toothing(const Mesh& mesh, const Seams& seams, std::span<const BendLine> bends, double depth)
      : mesh_(mesh), seams_(seams), depth_(depth) {
    std::vector<std::vector<Segment>> inner;
    for (const SegmentIndex& border : seams.borders) {
      outsides_.push_back({border});
      inner.push_back(border.segments());
    }
    for (const BendLine& bend : bends) {
      if (std::abs(bend.angle) >= toothing.sharp_bend) add_segments(bend.points, inner[bend.piece]);
    }
    for (std::vector<Segment>& own : inner) insides_.push_back({SegmentIndex(std::move(own))});
  }

  /// Gives a seam its teeth, on the bank where they are larger.
  void add_seam(Index index, TabSet& teeth) {
    const std::vector<SeamStretch> stretches =
        straight_stretches(mesh_, seams_.all[index], toothing.flat_slack * depth_);
    std::array<TabSet, 2> rows;
    for (const Index bank : {0, 1}) {
      if (seams_.all[index].is_inner(bank)) continue;
      for (const auto& [stations, angle] : stretches) fill(2 * index + bank, stations, angle, rows[bank]);
      release(rows[bank].all);
    }
    const TabSet& row = rows[area_of(rows[1].all) > toothing.bank_gain * area_of(rows[0].all) ? 1 : 0];
    for (const Tab& tooth : row.all) take(tooth, teeth);
    for (const BareStretch& bare : row.bare) {
      if (&bare != row.bare.data() && teeth.bare.back().stations[1] == bare.stations[0]) {
        teeth.bare.back().stations[1] = bare.stations[1];
      } else {
        teeth.bare.push_back(bare);
      }
    }
  }

 private:
  Ground& outside_of(Index bank) { return outsides_[seams_.piece_of(bank)]; }
  Ground& inside_opposite(Index bank) { return insides_[seams_.piece_of(bank ^ 1)]; }

  void take(const Tab& tooth, TabSet& row) {
    outside_of(tooth.bank).taken.push_back(tooth.corners);
    inside_opposite(tooth.bank).taken.push_back(tooth.glued);
    row.all.push_back(tooth);
  }

  /// They must be the last that were taken.
  void release(std::span<const Tab> teeth) {
    for (const Tab& tooth : teeth) {
      outside_of(tooth.bank).taken.pop_back();
      inside_opposite(tooth.bank).taken.pop_back();
    }
  }

  /// With one tooth, or where room is short in places, with those of its two halves.
  void fill(Index bank, const Vec2& stretch, double angle, TabSet& row) {
    std::optional<Tab> whole = largest_tooth(bank, stretch);
    if (whole) whole->angle = angle;
    const double to_beat = whole ? toothing.split_gain * area_of(*whole) : 0;
    const double half = (stretch[1] - stretch[0]) / 2;
    if (half >= toothing.least_foot + 2 * toothing.foot_inset && to_beat < 2 * half * depth_) {
      TabSet halves;
      fill(bank, {stretch[0], stretch[0] + half}, angle, halves);
      fill(bank, {stretch[0] + half, stretch[1]}, angle, halves);
      if (area_of(halves.all) > to_beat) {
        row.all.insert(row.all.end(), halves.all.begin(), halves.all.end());
        row.bare.insert(row.bare.end(), halves.bare.begin(), halves.bare.end());
        return;
      }
      release(halves.all);
    }
    whole ? take(*whole, row) : row.bare.push_back({bank / 2, stretch});
  }

  std::optional<Tab> largest_tooth(Index bank, const Vec2& stretch) {
    const std::array is_end{stretch[0] == 0, stretch[1] == seams_.all[bank / 2].length()};
    constexpr std::array insets{toothing.foot_inset, toothing.tip_inset};
    std::optional<Tab> best;
    for (const double before : std::span(insets).first(is_end[0] ? 2 : 1)) {
      for (const double after : std::span(insets).first(is_end[1] ? 2 : 1)) {
        std::optional<Tab> own = tooth_on(bank, stretch, {stretch[0] + before, stretch[1] - after}, is_end);
        if (own && (!best || area_of(*own) > area_of(*best))) best = std::move(own);
      }
    }
    return best;
  }

  std::optional<Tab> tooth_on(Index bank, const Vec2& stretch, const Vec2& foot,
                              const std::array<bool, 2>& is_end) {
    const Seam& seam = seams_.all[bank / 2];
    const auto own = static_cast<int>(bank % 2);
    if (foot[1] - foot[0] < toothing.least_foot) return std::nullopt;
    const std::array from{seam.point(own, foot[0]), seam.point(1 - own, foot[0])};
    const std::array to{seam.point(own, foot[1]), seam.point(1 - own, foot[1])};
    const double length = std::min(norm(to[0] - from[0]), norm(to[1] - from[1]));
    std::array footing{sides_of(seam, own, stretch), sides_of(seam, 1 - own, stretch)};
    for (std::vector<Index>& sides : footing) std::sort(sides.begin(), sides.end());
    const auto [first, end] = sides_between(seam, foot);
    const auto passed = std::span(seam.banks[own]).subspan(first + 1, end - first - 1);

    // The other bank's piece lies on the same hand as the outside of this one.
    const double hand = own == 0 ? -1 : 1;
    for (const Profile& profile : profiles_for(length, depth_, is_end)) {
      const Trapezoid corners = profile.on(from[0], to[0], hand);
      const Trapezoid glued = profile.on(from[1], to[1], hand);
      const auto is_cut_off = [&](const Vec2& point) {
        return hand * orient(from[0], to[0], point) > toothing.on_foot * length &&
               !holds_point(corners, point);
      };
      if (std::any_of(passed.begin(), passed.end(), is_cut_off) ||
          !outside_of(bank).has_room(corners, footing[0]) ||
          !(seam.is_glued() || inside_opposite(bank).has_room(glued, footing[1])))
        continue;
      Tab tooth{bank,
                foot,
                sides_of(seam, own, foot),
                {corners.begin(), corners.end()},
                {glued.begin(), glued.end()},
                profile.depth};
      if (own == 1) {
        std::reverse(tooth.sides.begin(), tooth.sides.end());
        std::reverse(tooth.corners.begin(), tooth.corners.end());
        std::reverse(tooth.glued.begin(), tooth.glued.end());
      }
      return tooth;
    }
    return std::nullopt;
  }

  Mesh mesh_;
  const Seams& seams_;
  double depth_;
  // Per piece.
  std::vector<Ground> outsides_;
  std::vector<Ground> insides_;
};

}  // namespace

TabSet find_teeth(const Mesh& mesh, const Seams& seams, std::span<const BendLine> bends, double depth,
                  const std::function<void()>& poll) {
  // The shortest seams have the least choice.
  std::vector<Index> order(seams.all.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return seams.all[a].length() < seams.all[b].length(); });
  Toothing rows(mesh, seams, bends, depth);
  TabSet teeth;
  for (const Index seam : order) {
    poll();
    rows.add_seam(seam, teeth);
  }
  return teeth;
}

}  // namespace seamline
