#include "layout/finish/seams.h"

#include <seamline/geometry/mesh/outlines.hpp>
#include "layout/finish/gluing_order.h"
#include "layout/finish/material_folds.h"
#include "layout/sheets/meetings.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// The radians that a corner turns at least: more than a zigzag along even triangles does.
constexpr double least_corner = 70 * pi / 180;
/// The radians that a straight line turns at most. Over a page it then strays by less than the narrowest cut.
constexpr double most_straight_turn = 2e-5;

/// Given a run, returns the points at which its seams end, by ascending index and with both of its own ends.
using Divide = std::function<std::vector<std::size_t>(const CutRun&, const Seams&)>;

Seam seam_between(const FlatPieces& flat, std::span<const Index> sides, std::span<const Index> partners) {
  Seam seam{{{{sides.begin(), sides.end()}, {partners.begin(), partners.end()}}},
            {0},
            {Line{flat.uv[sides[0]]}, Line{flat.uv[next_side(partners[0])]}},
            {flat.piece[sides[0] / 3], flat.piece[partners[0] / 3]}};
  for (std::size_t i = 0; i < sides.size(); ++i) {
    seam.stations.push_back(seam.length() + flat.mesh.length(sides[i]));
    seam.banks[0].push_back(flat.uv[next_side(sides[i])]);
    seam.banks[1].push_back(flat.uv[partners[i]]);
  }
  return seam;
}

Seam seam_along(const FlatPieces& flat, std::span<const Index> sides) {
  std::vector<Index> twins;
  for (const Index side : sides) twins.push_back(flat.mesh.twin[side]);
  return seam_between(flat, sides, twins);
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

/// The index of the side at whose start a ring turns most.
std::ptrdiff_t sharpest_turn(const FlatPieces& flat, std::span<const Index> ring, double span) {
  std::vector<Index> thrice;
  for (int round = 0; round < 3; ++round) thrice.insert(thrice.end(), ring.begin(), ring.end());
  const Seam seam = seam_along(flat, thrice);
  std::vector<double> turns;
  for (std::size_t i = 0; i < ring.size(); ++i) turns.push_back(turn_at(seam, ring.size() + i, span));
  return std::max_element(turns.begin(), turns.end()) - turns.begin();
}

/// All but the seams themselves.
Seams trace_borders(const FlatPieces& flat) {
  const auto uv = flat.uv;
  Seams seams{.apart = std::vector<std::uint8_t>(uv.size()), .bank_of = std::vector<Index>(uv.size(), none)};
  for (Index side = 0; side < uv.size(); ++side) {
    const Index other = flat.mesh.twin[side];
    if (other == none || flat.seam[side] == 0) continue;
    const double gap = std::max(norm(uv[side] - uv[next_side(other)]), norm(uv[other] - uv[next_side(side)]));
    seams.apart[side] = flat.piece[side / 3] != flat.piece[other / 3] || gap > narrowest_cut ? 1 : 0;
  }
  seams.loops = outline_sides(flat.mesh.twin, seams.apart);
  std::stable_sort(seams.loops.begin(), seams.loops.end(),
                   [&](const auto& a, const auto& b) { return flat.piece[a[0] / 3] < flat.piece[b[0] / 3]; });
  std::vector<std::vector<Segment>> borders(flat.count());
  for (const std::vector<Index>& loop : seams.loops) {
    for (const Index side : loop)
      borders[flat.piece[side / 3]].push_back({uv[side], uv[next_side(side)], side});
  }
  for (std::vector<Segment>& own : borders) seams.borders.emplace_back(std::move(own));
  return seams;
}

/// Listed along the loops. One that is a ring starts where it turns most over `span`.
std::vector<CutRun> find_runs(const FlatPieces& flat, std::span<const std::vector<Index>> loops,
                              double span) {
  const auto twin = flat.mesh.twin;
  std::vector<Index> next(twin.size(), none);
  for (const std::vector<Index>& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) next[loop[i]] = loop[(i + 1) % loop.size()];
  }
  const auto goes_on = [&](Index side) {
    const Index after = next[side];
    return twin[side] != none && twin[after] != none && twin[side] != after &&
           next[twin[after]] == twin[side];
  };
  std::vector<CutRun> runs;
  std::vector<bool> taken(twin.size());
  for (std::vector<Index> loop : loops) {
    const auto last = std::find_if_not(loop.begin(), loop.end(), goes_on);
    std::rotate(loop.begin(), last != loop.end() ? last + 1 : loop.begin() + sharpest_turn(flat, loop, span),
                loop.end());
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (twin[loop[i]] == none || taken[twin[loop[i]]]) continue;
      if (i == 0 || !goes_on(loop[i - 1])) runs.emplace_back();
      runs.back().push_back(loop[i]);
      taken[loop[i]] = true;
    }
  }
  return runs;
}

Seams find_seams(const FlatPieces& flat, Numbering numbering, double span, const Divide& divide) {
  Seams seams = trace_borders(flat);
  std::vector<CutRun> runs = find_runs(flat, seams.loops, span);
  if (numbering == Numbering::gluing) runs = in_gluing_order(flat.mesh, runs);
  for (Index run = 0; run < runs.size(); ++run) {
    const std::vector<std::size_t> ends = divide(runs[run], seams);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      Seam seam = seam_along(flat, std::span(runs[run]).subspan(ends[i - 1], ends[i] - ends[i - 1]));
      seam.run = run;
      for (const Index bank : {0, 1}) {
        for (const Index side : seam.sides[bank]) seams.bank_of[side] = 2 * seams.all.size() + bank;
      }
      seams.all.push_back(std::move(seam));
    }
  }
  return seams;
}

/// The sharpest corners go first, and no part gets shorter than `span`.
std::vector<std::size_t> ends_at_corners(const Seam& whole, double span) {
  std::vector<std::pair<double, std::size_t>> corners;
  std::vector<std::size_t> ends{0, whole.sides[0].size()};
  for (std::size_t point = 1; point < ends.back(); ++point) {
    if (const double angle = turn_at(whole, point, span); angle > least_corner)
      corners.emplace_back(-angle, point);
  }
  std::sort(corners.begin(), corners.end());
  for (const auto& [angle, point] : corners) {
    const auto after = std::upper_bound(ends.begin(), ends.end(), point);
    const double station = whole.stations[point];
    if (std::min(station - whole.stations[after[-1]], whole.stations[*after] - station) >= span)
      ends.insert(after, point);
  }
  return ends;
}

/// Whether two sides that follow each other on an outline lie in a line, with no fold ending between them.
bool goes_straight_on(const FlatPieces& flat, const Seams& seams, Index side, Index after) {
  Index next = next_side(side);
  while (seams.is_plain(flat.mesh, next)) next = next_side(flat.mesh.twin[next]);
  const auto way = [&](Index own) { return flat.uv[next_side(own)] - flat.uv[own]; };
  return next == after && std::abs(turn(way(side), way(after))) < most_straight_turn;
}

}  // namespace

Line FlatPieces::some_centres(std::span<const Index> faces, std::size_t most) const {
  Line centres;
  for (std::size_t i = 0; i < faces.size(); i += 1 + faces.size() / most) {
    const auto corners = uv.subspan(3 * faces[i], 3);
    centres.push_back((1.0 / 3) * (corners[0] + corners[1] + corners[2]));
  }
  return centres;
}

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

bool Seams::is_folded(double angle) const {
  constexpr double rounding = 1e-5;  // Radians, so that the very angle counts however the model is turned.
  return angle != 0 && std::abs(angle) >= least_fold - rounding;
}

bool Seams::is_plain(const Mesh& mesh, Index side) const {
  return mesh.twin[side] != none && apart[side] == 0 && !is_folded(material_bend(mesh, side).fold);
}

Seams find_curved_seams(const FlatPieces& flat, Numbering numbering, double span) {
  return find_seams(flat, numbering, span, [&](const CutRun& run, const Seams&) {
    return ends_at_corners(seam_along(flat, run), span);
  });
}

Seams find_straight_seams(const FlatPieces& flat, Numbering numbering) {
  const auto twin = flat.mesh.twin;
  const std::vector<std::vector<Index>> meetings = find_meetings(flat.mesh);
  std::vector<bool> is_met(twin.size());  // Such a side keeps its own ends, for the loose edge to match.
  for (const std::vector<Index>& sides : meetings) {
    for (const Index side : sides) is_met[side] = true;
  }
  Seams found = find_seams(flat, numbering, narrowest_cut, [&](const CutRun& run, const Seams& seams) {
    std::vector<std::size_t> ends{0};
    for (std::size_t i = 1; i <= run.size(); ++i) {
      if (i == run.size() || is_met[run[i - 1]] || is_met[run[i]] ||
          !goes_straight_on(flat, seams, run[i - 1], run[i]) ||
          !goes_straight_on(flat, seams, twin[run[i]], twin[run[i - 1]]))
        ends.push_back(i);
    }
    return ends;
  });
  for (const std::vector<Index>& sides : meetings) {
    // The others are glued to a side that is joined already, or else to the first.
    const auto joined =
        std::find_if(sides.rbegin(), sides.rend(), [&](Index side) { return twin[side] != none; });
    const Index host = joined != sides.rend() ? *joined : sides[0];
    for (const Index side : sides) {
      if (side != host && twin[side] == none && flat.mesh.length(side) > narrowest_cut)
        found.all.push_back(seam_between(flat, {&side, 1}, {&host, 1}));
    }
  }
  return found;
}

}  // namespace seamline
