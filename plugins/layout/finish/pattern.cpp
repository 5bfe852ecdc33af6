#include "layout/finish/pattern.h"

#include <fmt/core.h>

#include <set>

#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/finish/facets.h"
#include "layout/finish/labels.h"
#include "layout/finish/offset.h"
#include "layout/finish/rulings.h"

namespace seamline {
namespace {

// Millimetres, and on a large model shares of the root of its area.
constexpr double least_span = 20;
constexpr double span_share = 0.04;
constexpr double least_spacing = 90;
constexpr double spacing_share = 0.15;
/// Of that spacing. Glue sets tab by tab, and no error can be eased out afterwards.
constexpr double glued_spacing = 0.5;

/// With tabs the sheet itself is built, and its letters stay on the model. In millimetres.
constexpr double shown_name = 5;

/// Of a piece's faces, for labels to try.
constexpr std::size_t most_centres = 100;

/// What one piece is drawn from, and what comes of that.
struct Part {
  std::vector<const std::vector<Index>*> loops;
  std::vector<Index> banks;
  std::vector<Index> faces;
  std::vector<BendLine> bends;
  std::optional<std::vector<BendLine>> known_rulings;  ///< Otherwise they are fitted.
  std::vector<Tooth> teeth;

  Drawing drawing;
  double area = 0;
  double narrow = 0;
  std::size_t rulings = 0;
  std::size_t without_angle = 0;
  std::vector<Index> unnumbered;
  bool named = false;
  bool has_arrow = false;
};

std::vector<Vec2> turned_to_grain(const FlatPieces& flat, std::span<const PieceGrain> grain) {
  std::vector<Box<2>> boxes(grain.size());
  for (Index corner = 0; corner < flat.uv.size(); ++corner)
    boxes[flat.piece[corner / 3]].add(flat.uv[corner]);
  std::vector<Vec2> uv(flat.uv.size());
  for (Index corner = 0; corner < uv.size(); ++corner) {
    const Index piece = flat.piece[corner / 3];
    const Vec2 centre = 0.5 * (boxes[piece].low + boxes[piece].high);
    uv[corner] = centre + in_frame(flat.uv[corner] - centre, -1.0 * quarter_turn(grain[piece].way));
  }
  return uv;
}

std::string radius_text(double radius) {
  return fmt::format(" R{:g}", radius < 10 ? std::round(10 * radius) / 10 : std::round(radius));
}

/// Stiff sheet takes no bend by itself, so a piece whose folds are known shows them all.
void take_in_facets(const std::vector<std::optional<Facets>>& all, std::span<Part> parts) {
  for (std::size_t piece = 0; piece < parts.size(); ++piece) {
    const std::optional<Facets>& facets = all[piece];
    if (!facets) continue;
    if (!facets->is_round) {
      parts[piece].bends = facets->lines;
      parts[piece].known_rulings.emplace();
    } else if (!facets->lines.empty()) {
      parts[piece].known_rulings = facets->lines;
    }
  }
}

class Drafter {
 public:
  Drafter(const FlatPieces& flat, const Seams& seams, const PatternOptions& options, double spacing)
      : flat_(flat), seams_(seams), options_(options) {
    std::vector<std::vector<Segment>> segments(flat.count());
    for (const std::vector<Index>& loop : seams.loops) {
      for (const Index side : loop)
        segments[flat.piece[side / 3]].push_back(
            {flat.uv[side], flat.uv[next_side(side)], seams.bank_of[side]});
    }
    for (std::vector<Segment>& own : segments) sewing_.emplace_back(std::move(own));
    for (const Seam& seam : seams.all) {
      options.poll();
      notches_.push_back(place_notches(seam, notches_.size(), spacing, options.width, sewing_));
    }
  }

  void draw(Index piece, bool directed, Part& part) const {
    const Borders borders = draw_borders(piece, part);
    draw_inner_lines(piece, part);
    draw_teeth(piece, part);
    if (options_.rulings) draw_rulings(piece, part);
    draw_marks(borders, part);
    label(borders, directed, part);
  }

 private:
  Borders draw_borders(Index piece, Part& part) const {
    std::vector<Line> loops;
    for (const std::vector<Index>* sides : part.loops) {
      const Line& loop = loops.emplace_back(toothed_loop(flat_.uv, *sides, part.teeth));
      if (options_.width > 0) part.drawing.paths.push_back({piece, Role::sewing, closed_line(loop)});
    }
    if (options_.width > 0 && !loops.empty()) loops = grown_by(loops, options_.width);
    if (loops.empty()) {
      throw Refused(fmt::format("piece {} has no outline: it is closed and needs a seam, or has collapsed",
                                piece_name(piece)));
    }
    std::vector<Segment> cuts;
    for (Line& loop : loops) {
      part.area += signed_area(loop);
      add_segments(closed_line(loop), cuts);
      part.drawing.paths.push_back({piece, Role::hole, std::move(loop)});
    }
    mark_outlines(part.drawing);
    return {piece, options_.width, sewing_[piece], SegmentIndex(std::move(cuts))};
  }

  /// The bends, and the user's own seams where they have not opened.
  void draw_inner_lines(Index piece, Part& part) const {
    for (const BendLine& bend : part.bends)
      part.drawing.paths.push_back({piece, bend.angle > 0 ? Role::mountain : Role::valley, bend.points,
                                    bend.even ? bend.angle : 0, bend.radius});
    if (flat_.own_seam.empty()) return;
    // A slit would have no room for tabs to close it again.
    const Role role = options_.width > 0 ? Role::sewing : options_.tabs > 0 ? Role::mark : Role::slit;
    for (const Index face : part.faces) {
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        const Index other = flat_.mesh.twin[side];
        if (other > side || seams_.apart[side] != 0 || flat_.own_seam[side] + flat_.own_seam[other] == 0)
          continue;
        part.drawing.paths.push_back({piece, role, {flat_.uv[side], flat_.uv[next_side(side)]}});
      }
    }
  }

  /// A fold is straight, but a guide shows just where the other piece ends.
  void draw_teeth(Index piece, Part& part) const {
    for (const Tooth& tooth : part.teeth) {
      const bool folded = tooth.angle != 0;
      Line foot{tooth.corners[0]};
      for (std::size_t i = 1; !folded && i < tooth.sides.size(); ++i)
        foot.push_back(flat_.uv[tooth.sides[i]]);
      foot.push_back(tooth.corners[3]);
      Line glue{tooth.corners[1], tooth.corners[2]};
      glue.insert(glue.end(), foot.rbegin(), foot.rend());
      const Role fold = tooth.angle > 0 ? Role::mountain : Role::valley;
      part.drawing.paths.push_back({piece, Role::tab, std::move(glue)});
      part.drawing.paths.push_back({piece, folded ? fold : Role::mark, std::move(foot)});
    }
  }

  void draw_rulings(Index piece, Part& part) const {
    const auto draw = [&](Line points, bool mountain) {
      part.drawing.paths.push_back(
          {piece, mountain ? Role::mountain : Role::valley, std::move(points), 0, 0, true});
      ++part.rulings;
    };
    if (part.known_rulings) {
      for (const BendLine& line : *part.known_rulings) draw(line.points, line.angle > 0);
      return;
    }
    std::vector<Segment> borders;
    for (const std::vector<Index>* loop : part.loops) {
      for (const Index side : *loop) borders.push_back({flat_.uv[side], flat_.uv[next_side(side)]});
    }
    for (const BendLine& bend : part.bends) add_segments(bend.points, borders);
    for (const Ruling& line : find_rulings(flat_, part.faces, std::move(borders), options_.poll))
      draw({line.from, line.to}, line.mountain);
  }

  void draw_marks(const Borders& borders, Part& part) const {
    for (const std::vector<Index>* loop : part.loops) {
      Index before = loop->back();
      for (const Index side : *loop) {
        if (seams_.bank_of[side] != seams_.bank_of[before])
          draw_seam_end(borders, flat_.uv[before], flat_.uv[side], flat_.uv[next_side(side)], part.drawing);
        before = side;
      }
    }
    for (const Index tag : part.banks) {
      options_.poll();
      const Seam& seam = seams_.all[tag / 2];
      for (const Notch& notch : notches_[tag / 2])
        draw_notch(borders, seam, static_cast<int>(tag % 2), notch, options_.slit_notches, part.drawing);
      if (options_.width > 0) part.narrow += draw_shared_gaps(borders, seam, tag, part.drawing);
    }
  }

  void label(const Borders& borders, bool directed, Part& part) const {
    Line centres;
    for (std::size_t i = 0; i < part.faces.size(); i += 1 + part.faces.size() / most_centres) {
      const auto corners = flat_.uv.subspan(3 * part.faces[i], 3);
      centres.push_back((1.0 / 3) * (corners[0] + corners[1] + corners[2]));
    }
    PieceLabeller labeller(borders, centres, part.drawing);
    // The shortest seams have the least choice.
    std::stable_sort(part.banks.begin(), part.banks.end(), [&](Index a, Index b) {
      return seams_.all[a / 2].length() < seams_.all[b / 2].length();
    });
    for (const Index tag : part.banks) {
      options_.poll();
      const Seam& seam = seams_.all[tag / 2];
      const std::string text = number_text(tag / 2 + 1, borders.piece, seam.pieces[1 - tag % 2]);
      if (!labeller.place_on_tooth(part.teeth, seam, tag, text) && !labeller.place_number(seam, tag, text))
        part.unnumbered.push_back(tag / 2);
    }
    part.named = labeller.place_name(name_text(borders.piece),
                                     options_.joint() == Joinery::tabs ? shown_name : infinity);
    part.has_arrow = options_.grain != Grain::free && labeller.place_arrow(directed);
    for (const BendLine& bend : part.bends) {
      options_.poll();
      const std::string angle = fmt::format("{:.0f}\u00B0", std::abs(bend.angle) * 180 / pi);
      if (bend.radius > 0 && labeller.place_angle(bend, angle + radius_text(bend.radius))) continue;
      if (bend.even && !labeller.place_angle(bend, angle)) ++part.without_angle;
    }
  }

  const FlatPieces& flat_;
  const Seams& seams_;
  const PatternOptions& options_;
  std::vector<SegmentIndex> sewing_;         ///< Per piece.
  std::vector<std::vector<Notch>> notches_;  ///< Per seam.
};

}  // namespace

Pattern make_pattern(const FlatPieces& given, const PatternOptions& options) {
  const std::vector<PieceGrain> grain = find_grain(given, options.grain);
  Pattern pattern{turned_to_grain(given, grain)};
  FlatPieces flat = given;
  flat.uv = pattern.uv;
  const double extent = std::sqrt(surface_area(flat.mesh));
  const double span = std::max(least_span, span_share * extent);
  Seams seams = find_seams(flat, span);

  std::vector<Part> parts(grain.size());
  for (const std::vector<Index>& loop : seams.loops) parts[flat.piece[loop[0] / 3]].loops.push_back(&loop);
  for (Index tag = 0; tag < 2 * seams.all.size(); ++tag)
    parts[seams.all[tag / 2].pieces[tag % 2]].banks.push_back(tag);
  for (Index face = 0; face < flat.piece.size(); ++face) parts[flat.piece[face]].faces.push_back(face);
  for (const BendLine& bend : find_bends(flat, seams, options.least_bend, span))
    parts[bend.piece].bends.push_back(bend);
  if (options.joint() != Joinery::sewn) take_in_facets(find_facets(flat, seams, options.least_bend), parts);
  std::vector<BendLine> bends;
  for (const Part& part : parts) bends.insert(bends.end(), part.bends.begin(), part.bends.end());
  double spacing = std::max(least_spacing, spacing_share * extent);
  if (options.joint() == Joinery::tabs) {
    pattern.teeth = find_teeth(flat, seams, bends, options.tabs, options.poll);
    spacing *= glued_spacing;
  }
  for (const Tooth& tooth : pattern.teeth.all) parts[flat.piece[tooth.sides[0] / 3]].teeth.push_back(tooth);
  const Drafter drafter(flat, seams, options, spacing);
  parallel_for(parts.size(), [&](std::size_t piece) {
    options.poll();
    drafter.draw(static_cast<Index>(piece), grain[piece].directed, parts[piece]);
  });

  const bool by_axis = options.grain != Grain::length && options.grain != Grain::free;
  std::set<Index> unnumbered;
  Drawing& all = pattern.drawing;
  for (Index piece = 0; piece < parts.size(); ++piece) {
    const Part& part = parts[piece];
    all.paths.insert(all.paths.end(), part.drawing.paths.begin(), part.drawing.paths.end());
    all.labels.insert(all.labels.end(), part.drawing.labels.begin(), part.drawing.labels.end());
    pattern.area += part.area;
    pattern.narrow += part.narrow;
    pattern.bends += part.bends.size();
    pattern.rulings += part.rulings;
    pattern.bends_without_angle += part.without_angle;
    unnumbered.insert(part.unnumbered.begin(), part.unnumbered.end());
    if (!part.named) pattern.unnamed.push_back(piece);
    if (!part.has_arrow && options.grain != Grain::free) pattern.without_arrow.push_back(piece);
    if (by_axis && !grain[piece].directed) pattern.off_axis.push_back(piece);
  }
  pattern.unnumbered.assign(unnumbered.begin(), unnumbered.end());
  pattern.seams = std::move(seams.all);
  return pattern;
}

}  // namespace seamline
