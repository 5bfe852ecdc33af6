#include "layout/tabs/paper_model.h"

#include <fmt/core.h>

#include <optional>
#include <set>

#include "layout/sheets/lacking.h"
#include "layout/sheets/material_folds.h"
#include "layout/sheets/tab_seeds.h"
#include "layout/tabs/labels.h"
#include "layout/tabs/runs.h"

namespace seamline {
namespace {

/// Millimetres from an edge.
constexpr double number_inset = 0.35;
constexpr double arrow_inset = 0.5;

/// A number without a place has searched long for one, so there are fewer rounds if many have none.
constexpr std::size_t label_rounds = 8;
constexpr std::size_t most_retries = 100;

/// Of the tab that reaches from a loose edge onto its host's face.
Role fold_at(const Mesh& mesh, const LooseEdge& edge) {
  constexpr double least_sine = 0.02;  // About a degree.
  const Vec3 along = mesh.corner(next_side(edge.host)) - mesh.corner(edge.host);
  const Vec3 onto = cross(mesh.normal(edge.host / 3), along);
  const Vec3 normal = mesh.normal(edge.side / 3);
  const double rise = dot(onto, normal);
  return std::abs(rise) <= least_sine * norm(onto) * norm(normal) ? Role::mark
         : rise < 0                                               ? Role::mountain
                                                                  : Role::valley;
}

void draw_outlines(const CutNet& net, const std::vector<Tab>& tabs, Drawing& drawing) {
  for (const std::vector<Index>& loop : net.loops) {
    const Index piece = net.piece[loop[0] / 3];
    std::vector<Vec2> outline;
    for (const Index side : loop) {
      const std::vector<Vec2>& tab = tabs[side].points;
      outline.push_back(net.from(side));
      if (tab.empty()) continue;
      outline.insert(outline.end(), tab.begin(), tab.end());
      drawing.paths.push_back({piece, Role::tab, tab});
      if (net.is_glued(side))
        drawing.paths.push_back({piece, material_fold(net.mesh, side), {tab.front(), tab.back()}});
    }
    const auto same = [](const Vec2& a, const Vec2& b) { return norm(a - b) < narrowest_cut / 10; };
    outline.erase(std::unique(outline.begin(), outline.end(), same), outline.end());
    if (outline.size() > 1 && same(outline.front(), outline.back())) outline.pop_back();
    drawing.paths.push_back({piece, Role::hole, std::move(outline)});
  }
  mark_outlines(drawing);
}

/// The fold of each one's tab, and a guide for it where no other line shows the place.
void draw_loose_edges(const CutNet& net, const std::vector<Tab>& tabs, Drawing& drawing) {
  std::set<Index> guided;
  for (const LooseEdge& edge : net.loose) {
    if (const std::vector<Vec2>& tab = tabs[edge.side].points; !tab.empty())
      drawing.paths.push_back({net.piece[edge.side / 3], fold_at(net.mesh, edge), {tab.front(), tab.back()}});
    if (net.is_plain(edge.host) && guided.insert(edge.host).second)
      drawing.paths.push_back(
          {net.piece[edge.host / 3], Role::mark, {net.from(edge.host), net.to(edge.host)}});
  }
}

/// Returns a side of each fold.
std::vector<Index> draw_folds(const CutNet& net, std::span<const std::uint8_t> own_seam, PaperModel& model) {
  std::vector<Index> folds;
  for (Index side = 0; side < net.uv.size(); ++side) {
    const Index other = net.mesh.twin[side];
    if (other == none || other < side || net.apart[side] != 0) continue;
    const bool slit = !own_seam.empty() && (own_seam[side] != 0 || own_seam[other] != 0);
    const Role role = slit ? Role::slit : material_fold(net.mesh, side);
    if (role == Role::mark || (!slit && is_back_of_sliver(net.mesh, side))) continue;
    model.drawing.paths.push_back({net.piece[side / 3], role, {net.from(side), net.to(side)}});
    (slit ? model.slits : folds).push_back(side);
  }
  return folds;
}

/// On both copies of a run, pointing the way in which its numbers rise.
void draw_arrows(const CutNet& net, const CutRun& run, Index tint, Drawing& drawing) {
  for (const bool twins : {false, true}) {
    Path arrow{.role = Role::arrow, .pair = tint};
    for (const Index own : run.sides) {
      const Index side = twins ? net.partner(own) : own;
      const Vec2& apex = net.uv[previous_side(side)];
      const double lift =
          std::min(0.3, arrow_inset / std::abs(cross(net.along(side), apex - net.from(side))));
      for (const double share : {0.1, 0.9}) {
        const Vec2 foot =
            net.from(side) + (twins == run.backwards ? share : 1 - share) * (net.to(side) - net.from(side));
        const Vec2 inwards =
            net.last[side] == side ? lift * (apex - foot) : arrow_inset * quarter_turn(net.along(side));
        arrow.points.push_back(foot + inwards);
      }
      arrow.piece = net.piece[side / 3];
    }
    drawing.paths.push_back(std::move(arrow));
  }
}

void label(const CutNet& net, const std::vector<Tab>& tabs, const std::vector<Index>& folds,
           const PaperOptions& options, PaperModel& model) {
  std::vector<std::pair<Index, std::string>> numbers;
  for (std::size_t i = 0; i < model.cuts.size(); ++i) {
    for (const auto& [side, other] :
         {std::pair{model.cuts[i], model.partners[i]}, {model.partners[i], model.cuts[i]}})
      numbers.emplace_back(side, number_text(i + 1, net.piece[side / 3], net.piece[other / 3]));
  }
  std::stable_sort(numbers.begin(), numbers.end(),
                   [&](const auto& a, const auto& b) { return net.length(a.first) < net.length(b.first); });
  // The shortest sides have the least choice, and after them those that were crowded out in the round before.
  const Labeller blank(net, tabs, number_inset + (options.arrows ? 1.5 * arrow_inset : 0), model.drawing);
  std::optional<Labeller> best;
  bool hurried = false;
  for (std::size_t round = 0; !best || (round * model.unnumbered.size() < most_retries &&
                                        round < label_rounds && !hurried && !model.unnumbered.empty());
       ++round) {
    Labeller trial = blank;
    std::vector<Index> failed;
    std::vector<bool> placed(net.uv.size());
    for (const auto& [side, text] : numbers) {
      hurried = options.tick();
      placed[side] = trial.place_number(side, text);
      if (!placed[side]) failed.push_back(side);
    }
    std::stable_partition(numbers.begin(), numbers.end(),
                          [&](const auto& number) { return !placed[number.first]; });
    if (best && failed.size() >= model.unnumbered.size()) continue;
    best.emplace(std::move(trial));
    model.unnumbered = failed;
  }
  Labeller& labeller = *best;
  std::vector<std::vector<Index>> faces(1 + *std::max_element(net.piece.begin(), net.piece.end()));
  for (Index face = 0; face < net.piece.size(); ++face) faces[net.piece[face]].push_back(face);
  for (Index piece = 0; piece < faces.size(); ++piece) {
    options.tick();
    if (!labeller.place_name(faces[piece], name_text(piece))) model.unnamed.push_back(piece);
  }
  for (const Index side : options.angles ? folds : std::vector<Index>()) {
    options.tick();
    const double degrees = std::abs(material_bend(net.mesh, side)) * 180 / pi;
    if (!labeller.place_angle(side, fmt::format("{:.{}f}\u00B0", degrees, degrees < 0.95 ? 1 : 0)))
      ++model.folds_without_angle;
  }
  labeller.enlarge_numbers(options.label_height);
  model.drawing = labeller.drawing();
  const std::set<Index> failed(model.unnumbered.begin(), model.unnumbered.end());
  model.unnumbered.clear();
  for (std::size_t i = 0; i < model.cuts.size(); ++i) {
    if (failed.contains(model.cuts[i]) || failed.contains(model.partners[i]))
      model.unnumbered.push_back(model.cuts[i]);
  }
}

double share_lacking(const CutNet& net, const PaperModel& model, bool has_tabs) {
  std::vector<bool> unnumbered(net.uv.size());
  for (const Index side : model.unnumbered) unnumbered[side] = true;
  std::vector<Vec2> lengths(net.piece.size());
  for (std::size_t i = 0; i < model.cuts.size(); ++i) {
    const bool lacks = unnumbered[model.cuts[i]] || (has_tabs && model.tab_depths[i] == 0);
    for (const Index side : {model.cuts[i], model.partners[i]})
      lengths[net.piece[side / 3]] += net.length(side) * Vec2{lacks ? 1.0 : 0.0, 1};
  }
  return share_by_area(net.mesh, net.piece, lengths);
}

}  // namespace

PaperModel make_paper_model(const FlatModel& flat, const PaperOptions& options) {
  const CutNet net(flat.mesh, flat.uv, flat.piece, flat.seam);
  const std::vector<Tab> tabs = make_tabs(net, options.tabs, flat.seeds, options.tick);
  PaperModel model;
  draw_outlines(net, tabs, model.drawing);
  draw_loose_edges(net, tabs, model.drawing);
  const std::vector<Index> folds = draw_folds(net, flat.own_seam, model);
  model.folds = folds.size();

  std::vector<CutRun> runs = find_runs(net);
  if (options.numbering == Numbering::gluing) runs = in_gluing_order(net, runs);
  for (const CutRun& run : runs) model.cuts.insert(model.cuts.end(), run.sides.begin(), run.sides.end());
  for (const Index side : model.cuts) {
    model.partners.push_back(net.partner(side));
    model.tab_depths.push_back(std::max(tabs[side].depth, tabs[net.partner(side)].depth));
  }
  for (const auto& [side, host] : net.loose) {
    model.cuts.push_back(side);
    model.partners.push_back(host);
    model.tab_depths.push_back(tabs[side].depth);
  }
  label(net, tabs, folds, options, model);
  model.share_lacking = share_lacking(net, model, options.tabs > 0);
  for (Index i = 0; options.arrows && i < runs.size(); ++i) draw_arrows(net, runs[i], i, model.drawing);
  return model;
}

}  // namespace seamline
