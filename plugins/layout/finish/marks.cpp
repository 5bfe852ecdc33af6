#include "layout/finish/marks.h"

namespace seamline {
namespace {

/// Its lengths are millimetres.
struct MarkSettings {
  // Tolerances
  double least_notched = 15;
  double least_paired = 40;
  double pair_gap = 3;
  double least_notch = 3;
  double deepest_slit = 5;
  double notch_share = 0.45;  ///< A notch takes at most this share of the way to the next sewing line.
  double mark_reach = 8;      ///< A mark is square to this much of its seam on either side, not to a zigzag.
  double clear_share =
      0.97;  ///< A notch that ends this share of the allowance from all sewing lines is clear.
  double ring_radius = 1;
  double visible_corner = 30 * pi / 180;
  double least_guide = 4;
  double guide_tolerance = 0.3;
  // Budgets
  /// To get clear, a notch moves in so many steps by up to this share of the way to the next. One that is
  /// alone may go twice as far.
  int shift_steps = 16;
  double most_shift = 0.3;
  double gap_step = 1;
  double most_gap_steps = 2000;
};
constexpr MarkSettings marking;

/// Square to the seam's course about `middle`, unless that would graze the edge at this station or lead into
/// the piece.
Vec2 way_out(const Seam& seam, int bank, double station, double middle) {
  constexpr double least_cosine = 0.3;
  constexpr double within_edge = 1e-4;
  const Vec2 smooth = seam.outward(bank, middle, marking.mark_reach);
  const Vec2 own = seam.outward(bank, station, within_edge);
  return dot(smooth, own) > least_cosine ? smooth : own;
}

double middle_of(const Notch& notch) { return (notch.front() + notch.back()) / 2; }

/// How far the outer ends of its strokes are from the sewing lines, on the worse bank.
double room_at(const Seam& seam, const Notch& notch, double width, std::span<const SegmentIndex> sewing) {
  double room = marking.clear_share * width;
  for (const int bank : {0, 1}) {
    for (const double station : notch) {
      const Vec2 end = seam.point(bank, station) + width * way_out(seam, bank, station, middle_of(notch));
      room = std::min(room, sewing[seam.pieces[bank]].nearest(end).distance);
    }
  }
  return room;
}

void draw_stroke(const Borders& borders, const Vec2& at, const Vec2& way, bool slit, Drawing& drawing) {
  const double reach = borders.width / marking.notch_share;
  const double to_cut = borders.cuts.cast(at, way, reach).distance;
  const double to_sewing = borders.sewing.cast(at, way, reach).distance;
  const bool is_open = to_cut < to_sewing;
  double outer = is_open ? to_cut : std::min(borders.width, marking.notch_share * to_sewing);
  const double behind =
      borders.sewing.cast(at, -1.0 * way, marking.least_notch / marking.notch_share).distance;
  const double inner = std::clamp(marking.least_notch - outer, 0.0, marking.notch_share * behind);
  if (slit && is_open) {
    outer -= std::min(borders.width / 2, marking.deepest_slit);
    drawing.paths.push_back({borders.piece, Role::slit, {at + to_cut * way, at + outer * way}});
  }
  drawing.paths.push_back({borders.piece, Role::match, {at - inner * way, at + outer * way}});
}

}  // namespace

std::vector<double> notch_stations(double length, std::size_t index, double spacing) {
  if (length < marking.least_notched) return {};
  const double count = std::max(1.0, std::round(length / spacing));
  const double phase = 0.25 + 0.17 * std::fmod(static_cast<double>(index) * std::numbers::phi, 1.0);
  std::vector<double> stations;
  for (int i = 0; i < count; ++i) stations.push_back((i + phase) * length / count);
  if (length >= marking.least_paired) stations.insert(stations.begin(), stations[0] - marking.pair_gap);
  return stations;
}

std::vector<Notch> place_notches(const Seams& seams, std::size_t index, double spacing, double width) {
  const Seam& seam = seams.all[index];
  std::vector<Notch> notches;
  for (const double station : notch_stations(seam.length(), index, spacing)) {
    const bool pairs = seam.length() >= marking.least_paired && notches.size() == 1 && notches[0].size() == 1;
    (pairs ? notches[0] : notches.emplace_back()).push_back(station);
  }
  if (width == 0) return notches;
  for (Notch& notch : notches) {
    const Notch planned = notch;
    const double step = marking.most_shift * seam.length() / marking.shift_steps *
                        (notches.size() == 1 ? 2 : 1 / static_cast<double>(notches.size()));
    double most = room_at(seam, notch, width, seams.borders);
    for (int i = 2; i < 2 * marking.shift_steps + 2 && most < marking.clear_share * width; ++i) {
      const int steps = i % 2 == 0 ? -i / 2 : i / 2;
      Notch moved = planned;
      for (double& station : moved) station += steps * step;
      // One that is alone shows the seam's direction by lying off its middle.
      if (moved.front() < marking.least_notch || moved.back() > seam.length() - marking.least_notch ||
          (notches.size() == 1 && std::abs(middle_of(moved) - seam.length() / 2) < marking.pair_gap / 2))
        continue;
      if (const double room = room_at(seam, moved, width, seams.borders); room > most) {
        most = room;
        notch = std::move(moved);
      }
    }
  }
  return notches;
}

void draw_notch(const Borders& borders, Index tag, const Notch& notch, bool slit, Drawing& drawing) {
  const Seam& seam = borders.seams.all[tag / 2];
  const auto bank = static_cast<int>(tag % 2);
  for (const double station : notch)
    draw_stroke(borders, seam.point(bank, station), way_out(seam, bank, station, middle_of(notch)), slit,
                drawing);
}

void draw_seam_end(const Borders& borders, const Vec2& before, const Vec2& at, const Vec2& after,
                   Drawing& drawing) {
  if (borders.width > 0) {
    drawing.paths.push_back(
        {borders.piece, Role::match, circle_line(at, std::min(marking.ring_radius, borders.width / 2))});
    return;
  }
  if (std::abs(turn(at - before, after - at)) > marking.visible_corner || before == after) return;
  const Vec2 centre = at + 1.5 * marking.ring_radius / norm(after - before) * quarter_turn(after - before);
  if (borders.sewing.nearest(centre).distance > marking.ring_radius && borders.sewing.enclose(centre))
    drawing.paths.push_back({borders.piece, Role::match, circle_line(centre, marking.ring_radius)});
}

double draw_shared_gaps(const Borders& borders, Index tag, Drawing& drawing) {
  const Seam& seam = borders.seams.all[tag / 2];
  const auto bank = static_cast<int>(tag % 2);
  const int steps =
      static_cast<int>(std::clamp(seam.length() / marking.gap_step, 1.0, marking.most_gap_steps));
  const double step = seam.length() / steps;
  double narrow = 0;
  Line middle;
  const auto flush = [&] {
    if (!middle.empty() && norm(middle.back() - middle.front()) >= marking.least_guide)
      drawing.paths.push_back({borders.piece, Role::mark, simplified(middle, marking.guide_tolerance)});
    middle.clear();
  };
  for (int i = 0; i < steps; ++i) {
    const double station = (i + 0.5) * step;
    const Vec2 at = seam.point(bank, station);
    const Vec2 way = way_out(seam, bank, station, station);
    const SegmentIndex::Hit hit = borders.sewing.cast(at, way, 2 * borders.width);
    const Index other = hit.tag != none ? borders.seams.bank_of[hit.tag] : tag;
    const bool shared = other != tag;
    if (shared) narrow += step;
    if (!shared || other < tag) {
      flush();
      continue;
    }
    const Vec2 point = at + hit.distance / 2 * way;
    if (!middle.empty()) {  // The line must not cut a corner of the piece.
      const Vec2 jump = point - middle.back();
      if (norm(jump) > 0 &&
          borders.sewing.cast(middle.back(), (1 / norm(jump)) * jump, norm(jump)).distance < infinity)
        flush();
    }
    middle.push_back(point);
  }
  flush();
  return narrow;
}

void draw_arrows(const FlatPieces& flat, const Seams& seams, Drawing& drawing) {
  for (const int bank : {0, 1}) {
    Index run = none;
    for (const Seam& seam : seams.all) {
      if (seam.is_loose()) continue;
      if (std::exchange(run, seam.run) != seam.run)
        drawing.paths.push_back(
            {.piece = seam.pieces[bank], .role = Role::arrow, .pair = run, .derived = true});
      const Vec2 inwards = -1.0 * seam.outward(bank, 0, seam.length());
      const Vec2& apex = flat.uv[previous_side(seam.sides[bank][0])];
      const double lift = std::min(0.3, arrow_inset / std::abs(dot(inwards, apex - seam.banks[bank][0])));
      for (const double share : {0.1, 0.9}) {
        const Vec2 foot = seam.point(bank, share * seam.length());
        drawing.paths.back().points.push_back(
            foot + (seam.sides[bank].size() == 1 ? lift * (apex - foot) : arrow_inset * inwards));
      }
    }
  }
}

}  // namespace seamline
