#include "fit/wrap/exact/facets.h"

#include <fmt/format.h>

#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/surface.hpp>
#include "fit/wrap/exact/faithful.h"

namespace seamline::wrapping {
namespace {

/// The least bend that shows as an edge.
constexpr double visible_bend = 20 * pi / 180;
/// The triangles of a model, as they are tried in turn: those of a fine paper model, down to a crude one's.
constexpr std::array triangle_counts{600.0, 400.0, 250.0, 150.0};
/// A small part has no fewer.
constexpr double fewest_triangles = 40;
/// The shares of the slack that the simplifier is given in turn. It bounds the distance only at some points.
constexpr std::array slack_shares{0.8, 0.6, 0.4, 0.2};
/// The unfolder works on a copy with this diagonal, in millimetres, so its usual tabs are in proportion and
/// its page takes any face.
constexpr double net_diagonal = 330;
constexpr const char* net_page = "400x400mm";

/// With at least so many triangles.
Surface with_larger_facets(const Surface& in, std::size_t count, double slack, const Context& context) {
  constexpr double least_error = 1e-6, most_error = 0.5;
  if (in.triangles().size() <= count || slack == 0) return in;
  for (const double share : slack_shares) {
    const double error =
        std::clamp(share * slack / norm(mesh_of(in).bounds().size()), least_error, most_error);
    Surface coarse = context
                         .call("prepare.simplify", {{"in", in},
                                                    {"max-error", fmt::format("{:.6f}%", 100 * error)},
                                                    {"down-to", std::to_string(count)}})
                         .surface;
    if (find_flaw(mesh_of(coarse), mesh_of(in), slack) == Flaw::nothing) return coarse;
  }
  return in;
}

template <class Point>
std::vector<Point> times(double factor, std::span<const Point> points) {
  std::vector<Point> scaled;
  for (const Point& point : points) scaled.push_back(factor * point);
  return scaled;
}

/// Laid flat, at its own size.
Surface net_of(const Surface& in, const Context& context) {
  const double scale = net_diagonal / norm(mesh_of(in).bounds().size());
  const Surface net =
      context
          .call("unfold.search", {{"in", in.with(arrays::position, times(scale, in.positions()))},
                                  {"page", net_page},
                                  {"effort", "low"}})
          .surface;
  return in.with(arrays::seam, net.seams()).with(arrays::uv, times(1 / scale, net.get(arrays::uv)));
}

}  // namespace

bool is_faceted(const Mesh& mesh) {
  double balance = 0;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const double bend = mesh.twin[side] < side ? std::abs(bend_at(mesh, side)) : 0;
    balance += (bend >= visible_bend ? 1 : -1) * mesh.length(side) * bend;
  }
  return balance > 0;
}

Surface cut_into_facets(const Surface& in, const FacetOptions& options, const Context& context) {
  Surface best;
  double least_bare = infinity;
  for (const double whole : triangle_counts) {
    const auto count = static_cast<std::size_t>(std::max(fewest_triangles, whole * std::sqrt(options.share)));
    if (best && in.triangles().size() <= count) continue;
    const Surface net = net_of(with_larger_facets(in, count, options.slack, context), context);
    Surface cut = net.with(arrays::seam, net.seams());
    if (options.tabs == 0 || options.share < 1) return cut;
    const CallResult joints =
        context.call("layout.allowance", {{"in", net},
                                          {"width", "0mm"},
                                          {"tabs", fmt::format("{:.6f}mm", options.tabs)},
                                          {"grain", "none"},
                                          {"stiff", "true"}});
    if (joints.missed.empty()) return cut;
    if (const double bare = joints.figures.at("without_tab_pct"); bare < least_bare) {
      least_bare = bare;
      best = std::move(cut);
    }
    if (net.triangles().size() > count || context.out_of_time()) break;  // The slack allows no fewer.
  }
  return best;
}

}  // namespace seamline::wrapping
