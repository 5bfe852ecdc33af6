#include "cut/topology/cutter.h"

#include <fmt/format.h>

#include <atomic>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include "cut/repair/loop.h"
#include "cut/topology/cone_placement.h"
#include "cut/topology/cut_graph.h"
#include "cut/topology/open_holes.h"

namespace seamline {
namespace {

/// How many places a closed piece is cut through, where no number of cones is given.
constexpr std::size_t usual_places = 8;
/// How many tries go through the first cones, and through each later set.
constexpr std::size_t first_ways = 4;
constexpr std::size_t later_ways = 2;
/// No overlap is worth this many times the distortion of the first try.
constexpr double dearest_fallback = 4;
/// The longest loop's length over the root of the area. With less, a map without cuts shrinks the far side
/// tenfold.
constexpr double narrow_opening = 0.5;
/// Larger over smaller stretch, from which a face has been crushed to make room. Conformal is 1.
constexpr double crushed_ratio = 30;

struct ChartCuts {
  std::vector<Index> sides;
  std::vector<Cone> cones;  ///< On the chart's vertices.
  std::vector<bool> kept;   ///< Per loop.
  bool fell_back = false;
  double faulty_area = infinity;  ///< Flipped, overlapping, or crushed.
};

std::vector<std::size_t> marked(const std::vector<bool>& flags) {
  return parallel_select<std::size_t>(flags.size(), [&](std::size_t i) { return flags[i]; });
}

bool is_nearly_closed(const Chart& chart, const Mesh& mesh) {
  double longest = 0;
  for (const Loop& loop : chart.loops) {
    double length = 0;
    for (const Index side : loop.sides) length += mesh.length(chart.mesh_side(side));
    longest = std::max(longest, length);
  }
  const double area =
      parallel_sum(chart.faces.size(), [&](std::size_t f) { return mesh.area(chart.faces[f]); });
  return is_closed(chart) || longest < narrow_opening * std::sqrt(area);
}

std::vector<bool> choose_holes(const Chart& chart, const Mesh& mesh, Holes rule) {
  std::vector<bool> kept(chart.loops.size());
  if (chart.loops.size() < 2 || rule == Holes::cut) return kept;
  Intrinsic surface = intrinsic_of(chart, mesh);
  const std::size_t outer = outer_loop(chart, surface);
  for (std::size_t loop = 0; loop < kept.size(); ++loop)
    kept[loop] = loop != outer && !chart.loops[loop].has_slit();
  if (rule == Holes::automatic) {
    for (const std::size_t loop : holes_to_open(chart, std::move(surface), marked(kept))) kept[loop] = false;
  }
  return kept;
}

/// The surface as the flattener will see it: slits closed, kept holes filled. `original` leads back.
ConeProblem cone_problem(const Chart& chart, const Mesh& mesh, const std::vector<bool>& kept,
                         std::vector<Index>& original) {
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

/// Cuts one chart, in one way after another.
class ChartCutter {
 public:
  /// `copies` says for each vertex of the mesh how often the charts have it.
  ChartCutter(const Chart& chart, const Mesh& mesh, std::span<const Index> copies,
              std::span<const double> given, const CutOptions& options)
      : chart_(chart),
        mesh_(mesh),
        copies_(copies),
        options_(options),
        kept_(choose_holes(chart, mesh, options.holes)) {
    for (Index v = 0; !given.empty() && v < chart.vertices.size(); ++v) {
      if (given[chart.vertices[v]] != 0) cones_.push_back({v, given[chart.vertices[v]]});
    }
    free_seams_ = cones_.empty() && !options.cone_count;
    if (cones_.empty()) count_ = options.cone_count.value_or(0);
    if (free_seams_ && is_nearly_closed(chart, mesh)) count_ = usual_places;
    // Free seams gain nothing from a saddle, and a leaf there overlaps.
    place(options.saddles && !free_seams_);
  }

  const std::string& warning() const { return warning_; }
  bool has_choice() const { return !cones_.empty(); }

  /// After some other ways through the same cones it falls back on half as many, and at last on seamless
  /// cones without saddles: the net of a convex body seldom overlaps.
  ChartCuts cut(std::size_t attempt) {
    const auto is_saddle = [](const Cone& cone) { return cone.defect < 0; };
    if (attempt >= first_ways && (attempt - first_ways) % later_ways == 0 && chart_.genus() == 0 &&
        count_ >= fewest_cones(0) && !convex_) {
      const bool has_saddles = std::any_of(cones_.begin(), cones_.end(), is_saddle);
      convex_ = !has_saddles || count_ / 2 < usual_places;
      if (!convex_) count_ /= 2;
      if (has_saddles) place(!convex_);
      if (has_saddles || free_seams_) variants_ = 0;
      fell_back_ |= has_saddles;
      free_seams_ = false;
    }
    ChartCuts cuts{{}, free_seams_ ? std::vector<Cone>() : cones_, kept_, fell_back_};
    std::vector<Root> roots;
    for (const Cone& cone : cones_) {
      if (free_seams_ || cone.defect != 0) roots.push_back({cone.vertex, is_saddle(cone)});
    }
    const bool is_disk =
        !is_closed(chart_) && chart_.genus() == 0 && chart_.loops.size() == marked(kept_).size() + 1;
    const std::uint64_t variant = variants_ == 0 ? 0 : (options_.seed << 16) + variants_;
    ++variants_;
    if (!is_disk || !roots.empty())
      cuts.sides = cut_graph(chart_, mesh_, std::move(roots), cuts.kept, variant, options_.prices);
    return cuts;
  }

 private:
  void place(bool saddles) {
    if (count_ == 0) return;
    std::vector<Index> original;
    ConeProblem problem = cone_problem(chart_, mesh_, kept_, original);
    for (Index v = 0; v < original.size(); ++v) {  // A cone where two surfaces touch would count for both.
      if (copies_[chart_.vertices[original[v]]] > 1) problem.allowed[v] = false;
    }
    if (problem.boundary.empty()) {
      const std::size_t fewest =
          fewest_cones((2 + problem.surface.triangles.size() / 2 - problem.surface.vertex_count) / 2);
      if (count_ < fewest && !free_seams_) {
        warning_ = fmt::format(
            "{} needs at least {} cones to be seamless, so its seams take up the curvature instead",
            describe(chart_, mesh_), fewest);
        free_seams_ = true;
      }
    }
    cones_ = place_cones(problem, {count_, saddles, options_.should_stop});
    for (Cone& cone : cones_) cone.vertex = original[cone.vertex];
  }

  const Chart& chart_;
  const Mesh& mesh_;
  std::span<const Index> copies_;
  const CutOptions& options_;
  std::vector<bool> kept_;
  std::vector<Cone> cones_;
  std::size_t count_ = 0;
  bool free_seams_ = false;
  bool fell_back_ = false;
  bool convex_ = false;
  std::uint64_t variants_ = 0;
  std::string warning_;
};

/// The chart's own `distortion`, at the scale that suits it best.
double distortion_of(const Chart& chart, const Strains& strains) {
  Vec3 sums{};
  for (const Index face : chart.faces) {
    const Vec2 s{strains.stretch[face].larger, strains.stretch[face].smaller};
    sums += strains.areas[face] * Vec3{1, dot(s, s), 1 / (s[0] * s[0]) + 1 / (s[1] * s[1])};
  }
  return sums[0] > 0 ? 2 * std::sqrt(sums[1] * sums[2]) / sums[0] : 4;
}

/// A crushed face counts for little, as it is still far better than an overlap.
double faulty_area_of(const Chart& chart, const cutting::Layout& layout) {
  const Strains& strains = layout.check.strains;
  double area = 0;
  for (const Index f : chart.faces)
    area +=
        strains.stretch[f].larger > crushed_ratio * strains.stretch[f].smaller ? 1e-3 * strains.areas[f] : 0;
  if (layout.check.is_sound()) return area;

  // The check finds overlaps only at the outline. Their extent is measured on the chart alone.
  const Mesh mesh = mesh_of(layout.flat);
  const auto uv = layout.flat.get(arrays::uv);
  const auto seam = layout.flat.get(arrays::seam);
  std::vector<Vec3> positions;
  std::vector<Vec2> own_uv;
  std::vector<std::uint8_t> own_seam;
  for (const Index v : chart.vertices) positions.push_back(mesh.positions[v]);
  for (Index side = 0; side < chart.twin.size(); ++side) {
    own_uv.push_back(uv[chart.mesh_side(side)]);
    own_seam.push_back(seam[chart.mesh_side(side)]);
  }
  const LayoutFaults faults = find_faults({positions, chart.triangles, chart.twin}, own_uv, own_seam);
  for (const auto* faces : {&faults.flipped, &faults.overlapping}) {
    for (const Index f : *faces) area += strains.areas[chart.faces[f]];
  }
  return area;
}

DiskCuts assemble(const Mesh& mesh, std::span<const Chart> charts, std::span<const ChartCuts> all,
                  DiskCuts cuts) {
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
    cuts.fallbacks += all[c].fell_back ? 1 : 0;
    cuts.handles += chart.genus();
    cuts.holes_kept += kept;
    cuts.holes_opened += chart.loops.empty() ? 0 : chart.loops.size() - 1 - kept;
  }
  return cuts;
}

}  // namespace

Surface with_cuts(const Surface& surface, DiskCuts cuts) {
  const Surface seamed = surface.with(arrays::seam, std::move(cuts.seam));
  return cuts.cones.empty() ? seamed : seamed.with(arrays::cone, std::move(cuts.cones));
}

DiskCuts cut_to_disks(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const double> cones,
                      const CutOptions& options) {
  const std::vector<Chart> charts = split_into_charts(mesh, seam);
  std::vector<Index> copies(mesh.positions.size());
  for (const Chart& chart : charts) {
    for (const Index v : chart.vertices) ++copies[v];
  }
  std::atomic<std::size_t> done = 0;
  CutOptions own = options;
  own.should_stop = [&](double share) {
    return options.should_stop &&
           options.should_stop((static_cast<double>(done) + share) / static_cast<double>(charts.size() + 1));
  };
  std::vector<std::optional<ChartCutter>> cutters(charts.size());
  std::vector<ChartCuts> latest(charts.size());
  parallel_for(charts.size(), [&](std::size_t c) {
    latest[c] = cutters[c].emplace(charts[c], mesh, copies, cones, own).cut(0);
    ++done;
  });
  DiskCuts given{{seam.begin(), seam.end()}, {cones.begin(), cones.end()}, charts.size()};
  given.seam.resize(mesh.twin.size());
  for (const auto& cutter : cutters) {
    if (!cutter->warning().empty()) given.warnings.push_back(cutter->warning());
  }

  std::vector<ChartCuts> best = latest;
  std::vector<Index> open =
      parallel_select<Index>(charts.size(), [&](std::size_t c) { return cutters[c]->has_choice(); });
  if (options.tries == 1 || open.empty() || own.should_stop(0)) return assemble(mesh, charts, best, given);

  // Each chart keeps its own best try, so the loop's best layout is of no use.
  const auto measured = [&] {
    ++given.trials;
    return options.loop->measured(with_cuts(options.surface, assemble(mesh, charts, latest, given)));
  };
  std::vector<double> first_distortion(charts.size());
  const cutting::Step cut_again = [&](const cutting::Layout& layout) -> std::optional<cutting::Layout> {
    std::erase_if(open, [&](Index c) {
      const double distortion = distortion_of(charts[c], layout.check.strains);
      if (given.trials == 1) first_distortion[c] = distortion;
      if (distortion > dearest_fallback * first_distortion[c]) return latest[c].fell_back;
      latest[c].faulty_area = faulty_area_of(charts[c], layout);
      if (latest[c].faulty_area < (1 - tie) * best[c].faulty_area) best[c] = latest[c];
      return latest[c].faulty_area == 0;
    });
    if (open.empty() || given.trials == options.tries || own.should_stop(0)) return std::nullopt;
    parallel_for(open.size(), [&](std::size_t i) { latest[open[i]] = cutters[open[i]]->cut(given.trials); });
    return measured();
  };
  options.loop->run(measured(), {cut_again});
  return assemble(mesh, charts, best, std::move(given));
}

}  // namespace seamline
