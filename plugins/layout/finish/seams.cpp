#include "layout/finish/seams.h"

#include <seamline/geometry/mesh/outlines.hpp>
#include "layout/sheets/drawing.h"
#include "layout/sheets/joins.h"

namespace seamline {
namespace {

/// More than a zigzag along even triangles turns.
constexpr double least_corner = 70 * pi / 180;

Seam seam_along(const FlatPieces& flat, std::span<const Index> sides) {
  const Index first = sides[0];
  Seam seam{{sides.begin(), sides.end()},
            {0},
            {Line{flat.uv[first]}, Line{flat.uv[next_side(flat.mesh.twin[first])]}},
            {flat.piece[first / 3], flat.piece[flat.mesh.twin[first] / 3]}};
  for (const Index side : sides) {
    seam.stations.push_back(seam.length() + flat.mesh.length(side));
    seam.banks[0].push_back(flat.uv[next_side(side)]);
    seam.banks[1].push_back(flat.uv[flat.mesh.twin[side]]);
  }
  return seam;
}

/// On the bank that turns more.
double turn_at(const Seam& seam, std::size_t point, double span) {
  double most = 0;
  for (const int bank : {0, 1}) {
    const Vec2& at = seam.banks[bank][point];
    const double station = seam.stations[point];
    most = std::max(
        most, std::abs(turn(at - seam.point(bank, station - span), seam.point(bank, station + span) - at)));
  }
  return most;
}

/// Makes a ring start where it turns most.
void start_at_corner(const FlatPieces& flat, std::vector<Index>& ring, double span) {
  std::vector<Index> thrice;
  for (int round = 0; round < 3; ++round) thrice.insert(thrice.end(), ring.begin(), ring.end());
  const Seam seam = seam_along(flat, thrice);
  std::vector<double> turns;
  for (std::size_t i = 0; i < ring.size(); ++i) turns.push_back(turn_at(seam, ring.size() + i, span));
  std::rotate(ring.begin(), ring.begin() + (std::max_element(turns.begin(), turns.end()) - turns.begin()),
              ring.end());
}

/// The sharpest corners go first, and no part gets shorter than `span`.
void add_between_corners(const FlatPieces& flat, std::span<const Index> sides, double span, Seams& seams) {
  const Seam whole = seam_along(flat, sides);
  std::vector<std::pair<double, std::size_t>> corners;
  for (std::size_t point = 1; point < sides.size(); ++point) {
    if (const double angle = turn_at(whole, point, span); angle > least_corner)
      corners.emplace_back(-angle, point);
  }
  std::sort(corners.begin(), corners.end());
  std::vector<std::size_t> ends{0, sides.size()};
  for (const auto& [angle, point] : corners) {
    const auto after = std::upper_bound(ends.begin(), ends.end(), point);
    const double station = whole.stations[point];
    if (std::min(station - whole.stations[after[-1]], whole.stations[*after] - station) >= span)
      ends.insert(after, point);
  }
  for (std::size_t i = 1; i < ends.size(); ++i) {
    const auto tag = static_cast<Index>(2 * seams.all.size());
    seams.all.push_back(seam_along(flat, sides.subspan(ends[i - 1], ends[i] - ends[i - 1])));
    for (const Index side : seams.all.back().sides) {
      seams.bank_of[side] = tag;
      seams.bank_of[flat.mesh.twin[side]] = tag + 1;
    }
  }
}

}  // namespace

Vec2 Seam::point(int bank, double station) const {
  if (station <= 0) return banks[bank].front();
  if (station >= length()) return banks[bank].back();
  const std::size_t i = std::upper_bound(stations.begin(), stations.end(), station) - stations.begin();
  const double share = (station - stations[i - 1]) / (stations[i] - stations[i - 1]);
  return banks[bank][i - 1] + share * (banks[bank][i] - banks[bank][i - 1]);
}

Vec2 Seam::outward(int bank, double station, double reach) const {
  const Vec2 chord = point(bank, station + reach) - point(bank, station - reach);
  return norm(chord) > 0 ? ((bank == 0 ? -1 : 1) / norm(chord)) * quarter_turn(chord) : Vec2{0, -1};
}

Seams find_seams(const FlatPieces& flat, double span) {
  const auto twin = flat.mesh.twin;
  Seams seams{.apart = sides_apart(flat.mesh, flat.uv, flat.piece, flat.seam),
              .bank_of = std::vector<Index>(twin.size(), none)};
  seams.loops = outline_sides(twin, seams.apart);
  std::stable_sort(seams.loops.begin(), seams.loops.end(),
                   [&](const auto& a, const auto& b) { return flat.piece[a[0] / 3] < flat.piece[b[0] / 3]; });
  const std::vector<Index> next = next_on_loops(seams.loops, twin.size());
  const auto goes_on = [&](Index side) {
    const Index after = next[side];
    return twin[side] != none && twin[after] != none && twin[side] != after &&
           next[twin[after]] == twin[side];
  };
  for (std::vector<Index> loop : seams.loops) {
    const auto last = std::find_if_not(loop.begin(), loop.end(), goes_on);
    if (last == loop.end()) {
      start_at_corner(flat, loop, span);
    } else {
      std::rotate(loop.begin(), last + 1, loop.end());
    }
    for (std::size_t begin = 0, end = 1; end <= loop.size(); ++end) {
      if (end < loop.size() && goes_on(loop[end - 1])) continue;
      if (twin[loop[begin]] != none && seams.bank_of[loop[begin]] == none)
        add_between_corners(flat, std::span(loop).subspan(begin, end - begin), span, seams);
      begin = end;
    }
  }
  return seams;
}

}  // namespace seamline
