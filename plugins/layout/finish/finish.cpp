#include "layout/finish/finish.h"

#include <fmt/format.h>

#include <set>

#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/finish/facets.h"
#include "layout/finish/glue.h"
#include "layout/finish/labels.h"
#include "layout/finish/rulings.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

/// Its lengths are millimetres. On a large model they grow, as shares of the root of its area.
struct FinishSettings {
  // Tolerances
  double least_span = 20;  ///< Over this length a corner or a crease must show.
  double span_share = 0.04;
  double least_spacing = 90;  ///< Between notches.
  double spacing_share = 0.15;
  double glued_spacing = 0.5;  ///< The factor on that with tabs, where no error can be eased out afterwards.
  double shown_name = 5;       ///< The height of a name that stays on the model, as with tabs.
  double same_point = narrowest_cut / 10;
  // Budgets
  std::size_t most_centres = 100;  ///< The faces of a piece that its name tries.
};
constexpr FinishSettings finishing;

/// What one piece is drawn from, and what comes of that.
struct Part {
  Index piece = 0;
  std::vector<const std::vector<Index>*> loops;
  std::vector<Index> banks;
  std::vector<Index> faces;
  std::vector<BendLine> bends;
  std::optional<std::vector<BendLine>> rulings;  ///< Null until they are known or fitted.
  TabsByBank tabs;
  std::vector<Line> glue_lines;

  Drawing drawing;  ///< It begins with the marks that were given.
  double area = 0;
  double narrow = 0;
  std::size_t without_angle = 0;
  std::vector<Index> slits;
  std::vector<Index> unnumbered;
  bool named = false;
  bool has_arrow = false;

  Path& draw(Role role, Line points) {
    return drawing.paths.emplace_back(Path{piece, role, std::move(points)});
  }
  /// A fold, or with an angle of 0 a guide.
  Path& draw_fold(Line points, double angle, bool even) {
    Path& path = draw(angle > 0 ? Role::mountain : angle < 0 ? Role::valley : Role::mark, std::move(points));
    path.angle = even ? angle : 0;
    return path;
  }
};

/// Turns each piece about its middle, with its marks, until its grain runs along y.
void turn_to_grain(std::span<const PieceGrain> grain, std::span<Part> parts, std::span<Vec2> uv) {
  for (Part& part : parts) {
    Box<2> box;
    for (const Index face : part.faces) box.add(bounds_of(uv.subspan(3 * face, 3)));
    const Vec2 centre = 0.5 * (box.low + box.high);
    const Vec2 axis = -1.0 * quarter_turn(grain[part.piece].way);
    for (const Index face : part.faces) {
      for (Vec2& point : uv.subspan(3 * face, 3)) point = centre + in_frame(point - centre, axis);
    }
    reframe(part.drawing, axis, centre - in_frame(centre, axis));
  }
}

/// Stiff sheet takes no bend by itself, so a piece whose folds are known shows them all.
void take_in_facets(const std::vector<std::optional<Facets>>& all, std::span<Part> parts) {
  for (Part& part : parts) {
    const std::optional<Facets>& facets = all[part.piece];
    if (!facets) continue;
    if (!facets->is_round) {
      part.bends = facets->lines;
      part.rulings.emplace();
    } else if (!facets->lines.empty()) {
      part.rulings = facets->lines;
    }
  }
}

/// The lines around each of a piece's loops and the tabs that stand on it.
std::vector<Line> tabbed_loops(std::span<const Vec2> uv, const Part& part) {
  std::map<Index, std::map<double, const Tab*>> starting;
  std::set<Index> covered;
  for (const auto& [bank, tabs] : part.tabs) {
    for (const Tab* tab : tabs) {
      starting[tab->sides[0]][norm(tab->corners[0] - uv[tab->sides[0]])] = tab;
      covered.insert(tab->sides.begin() + 1, tab->sides.end());
    }
  }
  std::vector<Line> lines;
  for (const std::vector<Index>* loop : part.loops) {
    Line& line = lines.emplace_back();
    for (const Index side : *loop) {
      if (!covered.contains(side)) line.push_back(uv[side]);
      for (const auto& [distance, tab] : starting[side])
        line.insert(line.end(), tab->corners.begin(), tab->corners.end());
    }
    const auto same = [](const Vec2& a, const Vec2& b) { return norm(a - b) < finishing.same_point; };
    line.erase(std::unique(line.begin(), line.end(), same), line.end());
    if (line.size() > 1 && same(line.front(), line.back())) line.pop_back();
  }
  return lines;
}

LabelStyle label_style(const FinishOptions& options) {
  LabelStyle style{.number = options.number_height};
  if (options.by_edge || options.joint() == Joinery::tabs) style.name = finishing.shown_name;
  if (!options.by_edge) return style;
  // All that is written stays on the model, unless a tab hides it.
  style.angle = style.hidden_number = least_label_height;
  style.arrow_room = options.arrows ? 1.5 * arrow_inset : 0;
  style.margin = 0;
  style.by_edge = true;
  return style;
}

class Drafter {
 public:
  Drafter(const FlatPieces& flat, const Seams& seams, const FinishOptions& options, double spacing)
      : flat_(flat), seams_(seams), options_(options) {
    for (std::size_t i = 0; !options.by_edge && i < seams.all.size(); ++i) {
      options.poll();
      notches_.push_back(seams.all[i].is_glued() ? std::vector<Notch>()
                                                 : place_notches(seams, i, spacing, options.width));
    }
  }

  void draw(bool directed, Part& part) const {
    const std::size_t given_paths = part.drawing.paths.size();
    const std::size_t given_labels = part.drawing.labels.size();
    draw_borders(part);
    draw_inner_lines(part);
    draw_tabs(part);
    if (options_.rulings) draw_rulings(part);
    const Borders borders{part.piece, options_.width, seams_, seams_.borders[part.piece],
                          SegmentIndex(segments_of(part.drawing, is_border))};
    if (!options_.by_edge) draw_marks(borders, part);
    label(borders, directed, part);
    for (Path& path : std::span(part.drawing.paths).subspan(given_paths)) path.derived = true;
    for (Label& own : std::span(part.drawing.labels).subspan(given_labels)) own.derived = true;
  }

 private:
  void draw_borders(Part& part) const {
    std::vector<Line> loops = tabbed_loops(flat_.uv, part);
    if (options_.width > 0 && !loops.empty()) {
      for (const Line& loop : loops) part.draw(Role::sewing, closed_line(loop));
      loops = grown_by(loops, options_.width);
    }
    if (loops.empty()) {
      throw Refused(fmt::format("piece {} has no outline: it is closed and needs a seam, or has collapsed",
                                piece_name(part.piece)));
    }
    const auto smaller = [](const Line& a, const Line& b) { return signed_area(a) < signed_area(b); };
    const Line& outline = *std::max_element(loops.begin(), loops.end(), smaller);
    for (const Line& loop : loops) {
      part.area += signed_area(loop);
      part.draw(&loop == &outline ? Role::outline : Role::hole, loop);
    }
  }

  /// The bends, the user's own seams where they have not opened, and the places of loose edges.
  void draw_inner_lines(Part& part) const {
    for (const BendLine& bend : part.bends)
      part.draw_fold(bend.points, bend.angle, bend.even).radius = bend.radius;
    // A slit would have no room for teeth to close it again.
    const Role role = options_.width > 0                       ? Role::sewing
                      : options_.tabs > 0 && !options_.by_edge ? Role::mark
                                                               : Role::slit;
    for (const Index face : part.faces) {
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        if (flat_.mesh.twin[side] > side || seams_.apart[side] != 0 || !flat_.is_own_seam(side)) continue;
        part.draw(role, {flat_.uv[side], flat_.uv[next_side(side)]});
        part.slits.push_back(side);
      }
    }
    for (const Index tag : part.banks) {
      const Seam& seam = seams_.all[tag / 2];
      if (tag % 2 == 1 && seam.is_loose() && !seam.is_glued() &&
          seams_.is_plain(flat_.mesh, seam.sides[1][0]))
        part.draw(Role::mark, seam.banks[1]);
    }
    for (const Line& line : part.glue_lines) part.draw(Role::mark, simplified(line, narrowest_cut));
  }

  /// A fold is straight, but a guide shows just where the other piece ends.
  void draw_tabs(Part& part) const {
    for (const auto& [bank, tabs] : part.tabs) {
      for (const Tab* tab : tabs) {
        Line foot{tab->corners.front()};
        for (std::size_t i = 1; tab->angle == 0 && !options_.by_edge && i < tab->sides.size(); ++i)
          foot.push_back(flat_.uv[tab->sides[i]]);
        foot.push_back(tab->corners.back());
        Line& glue = part.draw(Role::tab, tab->corners).points;
        glue.insert(glue.end(), foot.rbegin() + 1, foot.rend() - 1);
        part.draw_fold(std::move(foot), tab->angle, true);
      }
    }
  }

  void draw_rulings(Part& part) const {
    if (!part.rulings) {
      std::vector<Segment> borders = seams_.borders[part.piece].segments();
      for (const BendLine& bend : part.bends) add_segments(bend.points, borders);
      part.rulings = find_rulings(flat_, part.faces, std::move(borders), options_.poll);
    }
    for (const BendLine& line : *part.rulings) part.draw_fold(line.points, line.angle, false).ruling = true;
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
      for (const Notch& notch : notches_[tag / 2])
        draw_notch(borders, tag, notch, options_.slit_notches, part.drawing);
      if (options_.width > 0 && !seams_.all[tag / 2].is_inner(tag % 2))
        part.narrow += draw_shared_gaps(borders, tag, part.drawing);
    }
  }

  void label(const Borders& borders, bool directed, Part& part) const {
    Labeller labeller(borders, label_style(options_), part.drawing);
    for (const Index tag : labeller.place_numbers(part.banks, part.tabs, options_.poll))
      part.unnumbered.push_back(tag / 2);
    part.named = labeller.place_name(flat_.some_centres(part.faces, finishing.most_centres));
    for (const BendLine& bend : part.bends) {
      options_.poll();
      if (options_.angles && bend.even && !labeller.place_angle(bend)) ++part.without_angle;
    }
    labeller.grow_labels();
    part.has_arrow = options_.grain != Grain::free && labeller.place_arrow(directed);
  }

  const FlatPieces& flat_;
  const Seams& seams_;
  const FinishOptions& options_;
  std::vector<std::vector<Notch>> notches_;  ///< Per seam.
};

void gather(std::span<const Part> parts, std::span<const PieceGrain> grain, const FinishOptions& options,
            Finish& finish) {
  const auto append = [](auto& all, const auto& more) { all.insert(all.end(), more.begin(), more.end()); };
  const bool by_axis = options.grain != Grain::length && options.grain != Grain::free;
  std::set<Index> unnumbered;
  for (const Part& part : parts) {
    append(finish.drawing.paths, part.drawing.paths);
    append(finish.drawing.labels, part.drawing.labels);
    append(finish.slits, part.slits);
    finish.area += part.area;
    finish.narrow += part.narrow;
    finish.bends += part.bends.size();
    finish.rulings += options.rulings ? part.rulings->size() : 0;
    finish.bends_without_angle += part.without_angle;
    unnumbered.insert(part.unnumbered.begin(), part.unnumbered.end());
    if (!part.named) finish.unnamed.push_back(part.piece);
    if (!part.has_arrow && options.grain != Grain::free) finish.without_arrow.push_back(part.piece);
    if (by_axis && !grain[part.piece].directed) finish.off_axis.push_back(part.piece);
  }
  append(finish.unnumbered, unnumbered);
}

}  // namespace

Finish finish_pieces(const FlatPieces& given, const FinishOptions& options, const Drawing& marks) {
  std::vector<Part> parts(given.count());
  for (Index piece = 0; piece < parts.size(); ++piece) parts[piece].piece = piece;
  for (Index face = 0; face < given.piece.size(); ++face) parts[given.piece[face]].faces.push_back(face);
  for (const Path& path : marks.paths) parts[path.piece].drawing.paths.push_back(path);
  for (const Label& label : marks.labels) parts[label.piece].drawing.labels.push_back(label);
  Finish finish{{given.uv.begin(), given.uv.end()}};
  const std::vector<PieceGrain> grain = find_grain(given, options.grain);
  if (!options.by_edge) turn_to_grain(grain, parts, finish.uv);
  FlatPieces flat = given;
  flat.uv = finish.uv;

  const double extent = std::sqrt(surface_area(flat.mesh));
  const double span = std::max(finishing.least_span, finishing.span_share * extent);
  Seams seams = options.by_edge ? find_straight_seams(flat, options.numbering)
                                : find_curved_seams(flat, options.numbering, span);
  seams.least_fold = options.least_fold;
  for (GlueMark& mark : add_glued_seams(flat, options.by_edge, seams))
    parts[mark.piece].glue_lines.push_back(std::move(mark.points));
  for (const std::vector<Index>& loop : seams.loops) parts[flat.piece[loop[0] / 3]].loops.push_back(&loop);
  for (Index tag = 0; tag < 2 * seams.all.size(); ++tag) parts[seams.piece_of(tag)].banks.push_back(tag);

  std::vector<BendLine> bends =
      options.by_edge ? find_edge_folds(flat, seams) : find_bends(flat, seams, options.least_bend, span);
  for (BendLine& bend : std::exchange(bends, {})) parts[bend.piece].bends.push_back(std::move(bend));
  if (!options.by_edge && options.joint() != Joinery::sewn)
    take_in_facets(find_facets(flat, seams, options.least_bend), parts);
  for (Part& part : parts) {
    std::erase_if(part.bends, [&](const BendLine& bend) { return !seams.is_folded(bend.angle); });
    bends.insert(bends.end(), part.bends.begin(), part.bends.end());
  }

  double spacing = std::max(finishing.least_spacing, finishing.spacing_share * extent);
  if (options.joint() == Joinery::tabs) {
    finish.tabs = options.by_edge ? find_tabs(flat, seams, options.tabs, options.poll)
                                  : find_teeth(flat.mesh, seams, bends, options.tabs, options.poll);
    spacing *= finishing.glued_spacing;
  }
  for (Tab& tab : finish.tabs.all) {
    if (!seams.is_folded(tab.angle)) tab.angle = 0;
    parts[seams.piece_of(tab.bank)].tabs[tab.bank].push_back(&tab);
  }

  const Drafter drafter(flat, seams, options, spacing);
  parallel_for(parts.size(), [&](std::size_t piece) {
    options.poll();
    drafter.draw(grain[piece].directed, parts[piece]);
  });
  gather(parts, grain, options, finish);
  if (options.arrows) draw_arrows(flat, seams, finish.drawing);
  finish.seams = std::move(seams.all);
  return finish;
}

}  // namespace seamline
