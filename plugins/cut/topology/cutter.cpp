#include "cut/topology/cutter.h"

#include <fmt/core.h>

#include <atomic>

#include "base/parallel.h"
#include "base/words.h"
#include "cut/topology/cone_placement.h"
#include "cut/topology/cut_graph.h"
#include "cut/topology/open_holes.h"
#include "geometry/holes.h"

namespace seamline {
namespace {

constexpr std::size_t usual_cones = 8;

struct ChartCuts {
  std::vector<Index> sides;
  std::vector<Cone> cones;  ///< On the chart's vertices.
  std::vector<bool> kept;   ///< Per loop.
  std::vector<std::string> warnings;
};

std::vector<std::size_t> marked(const std::vector<bool>& flags) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    if (flags[i]) indices.push_back(i);
  }
  return indices;
}

std::vector<bool> choose_holes(const Chart& chart, const Mesh& mesh, Holes rule) {
  std::vector<bool> kept(chart.loops.size());
  if (chart.loops.size() < 2 || rule == Holes::cut) return kept;
  const Intrinsic surface = intrinsic_of(chart, mesh);
  const std::size_t outer = outer_loop(chart, surface);
  for (std::size_t loop = 0; loop < kept.size(); ++loop) kept[loop] = loop != outer && !chart.loops[loop].has_slit();
  if (rule == Holes::automatic) {
    for (const std::size_t loop : holes_to_open(chart, surface, marked(kept))) kept[loop] = false;
  }
  return kept;
}

/// The surface as the flattener will see it: slits closed, kept holes filled. `original` leads back.
ConeProblem cone_problem(const Chart& chart, const Mesh& mesh, const std::vector<bool>& kept, std::vector<Index>& original) {
  ConeProblem problem{intrinsic_of(chart, mesh), chart.faces.size(), {}, {}};
  Intrinsic& surface = problem.surface;
  fill_holes(surface, chart, marked(kept));
  DisjointSets::Labels glued = glue_slits(chart);
  problem.allowed.assign(glued.count, true);
  original.resize(glued.count);
  for (Index v = 0; v < chart.vertices.size(); ++v) original[glued.of[v]] = v;
  while (glued.of.size() < surface.vertex_count) glued.of.push_back(glued.count++);
  problem.allowed.resize(surface.vertex_count = glued.count, false);
  for (Triangle& t : surface.triangles) t = {glued.of[t[0]], glued.of[t[1]], glued.of[t[2]]};
  for (std::size_t l = 0; l < chart.loops.size(); ++l) {
    const Loop& loop = chart.loops[l];
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (loop.mates[i] != none) continue;
      problem.allowed[glued.of[loop.vertices[i]]] = false;
      if (!kept[l]) problem.boundary.push_back(glued.of[loop.vertices[i]]);
    }
  }
  return problem;
}

std::vector<Cone> choose_cones(const Chart& chart, const Mesh& mesh, const CutOptions& options, ChartCuts& cuts) {
  if (options.cone_count == 0U || (!options.cone_count && (!chart.loops.empty() || chart.genus() > 0))) return {};
  std::vector<Index> original;
  const ConeProblem problem = cone_problem(chart, mesh, cuts.kept, original);
  std::size_t count = options.cone_count.value_or(usual_cones);
  if (problem.boundary.empty()) {
    const std::size_t genus = (2 + problem.surface.triangles.size() / 2 - problem.surface.vertex_count) / 2;
    if (count < fewest_cones(genus)) {
      cuts.warnings.push_back(fmt::format("{} needs at least {} cones to be seamless, so it gets none, and its seams take up the curvature",
                                          describe(chart, mesh), fewest_cones(genus)));
      return {};
    }
  }
  std::vector<Cone> cones = place_cones(problem, {count, options.saddles, options.should_stop});
  for (Cone& cone : cones) cone.vertex = original[cone.vertex];
  return cones;
}

ChartCuts cut_chart(const Chart& chart, const Mesh& mesh, std::span<const double> given, const CutOptions& options) {
  ChartCuts cuts;
  cuts.kept = choose_holes(chart, mesh, options.holes);
  for (Index v = 0; !given.empty() && v < chart.vertices.size(); ++v) {
    if (given[chart.vertices[v]] != 0) cuts.cones.push_back({v, given[chart.vertices[v]]});
  }
  if (cuts.cones.empty()) cuts.cones = choose_cones(chart, mesh, options, cuts);
  if (cuts.cones.empty() && chart.loops.size() == marked(cuts.kept).size() + 1 && chart.genus() == 0) return cuts;
  std::vector<Index> roots;
  for (const Cone& cone : cuts.cones) roots.push_back(cone.vertex);
  cuts.sides = cut_graph(chart, mesh, std::move(roots), cuts.kept);
  return cuts;
}

}  // namespace

Cuts cut_to_disks(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const double> cones, const CutOptions& options) {
  const std::vector<Chart> charts = split_into_charts(mesh, seam);
  std::vector<ChartCuts> all(charts.size());
  std::atomic<std::size_t> done = 0;
  CutOptions own = options;
  own.should_stop = [&](double share) {
    return options.should_stop && options.should_stop((static_cast<double>(done) + share) / static_cast<double>(charts.size()));
  };
  parallel_for(charts.size(), [&](std::size_t c) {
    own.should_stop(0);
    all[c] = cut_chart(charts[c], mesh, cones, own);
    ++done;
  });

  Cuts cuts{{seam.begin(), seam.end()}, {cones.begin(), cones.end()}, charts.size()};
  cuts.seam.resize(mesh.twin.size());
  for (std::size_t c = 0; c < charts.size(); ++c) {
    const Chart& chart = charts[c];
    for (const Index side : all[c].sides) {
      cuts.seam[chart.mesh_side(side)] = cuts.seam[chart.mesh_side(chart.twin[side])] = 1;
      cuts.length += mesh.length(chart.mesh_side(side));
    }
    for (const Cone& cone : all[c].cones) {
      cuts.cones.resize(mesh.positions.size());
      cuts.cones[chart.vertices[cone.vertex]] = cone.defect;
    }
    const std::size_t kept = marked(all[c].kept).size();
    cuts.handles += chart.genus();
    cuts.holes_kept += kept;
    cuts.holes_opened += chart.loops.empty() ? 0 : chart.loops.size() - 1 - kept;
    cuts.warnings.insert(cuts.warnings.end(), all[c].warnings.begin(), all[c].warnings.end());
  }
  return cuts;
}

}  // namespace seamline
