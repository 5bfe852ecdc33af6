#include "fit/wrap/findings.h"

#include <seamline/geometry/mesh/measures.hpp>
#include "common/digits.h"
#include "common/missed.h"
#include "fit/wrap/exact/faithful.h"
#include "fit/wrap/refine/level.h"
#include "fit/wrap/shell/caps.h"
#include "fit/wrap/shell/features.h"

namespace seamline::wrapping {
namespace {

/// Share of the faces that may cross. A few are a touch, which the sheet gives way to.
constexpr double most_crossed = 0.01;
/// Share of the area that may keep its facets. Less is a detail, and not what the user wanted smooth.
constexpr double most_unsmoothed = 0.02;

constexpr const char* advice_on_kinks = "allow more --patches, or try another --seed";

void report_defects(const Surface& out, const DisjointSets::Labels& patches, const Context& context) {
  const Mesh mesh = mesh_of(out);
  std::vector<double> defects = inner_defects(mesh, out.get(arrays::seam));
  const std::vector<double> areas = Tangents(mesh).area;
  std::vector<double> sums(patches.count);
  double largest = 0;
  double steepest = 0;
  Findings kinks;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index v = tail(mesh.triangles, side);
    const double defect = std::abs(std::exchange(defects[v], 0));
    sums[patches.of[side / 3]] += defect;
    largest = std::max(largest, defect);
    if (areas[v] > 0) steepest = std::max(steepest, defect / areas[v]);
    if (defect > most_defect) kinks.add([&] { return Spot{mesh.positions[v], face_number(out, side / 3)}; });
  }
  context.figure("defect_max", largest);
  context.figure("defect_sum_max", std::ranges::max(sums));
  context.figure("curvature_max_per_mm2", steepest);
  const std::string where = report_findings(context, "kinks", kinks);
  if (kinks.count == 0) {
    // Many small defects of one sign add up.
    const auto [depth, face] = deepest(shell_of({mesh, out.get(arrays::seam)}, {}, 1));
    if (depth <= most_depth) return;
    return miss_limit(
        context, "strain",
        fmt::format("a patch stays curved both ways around face {}, so stiff sheet would buckle there",
                    face_number(out, face)),
        {advice_on_kinks});
  }
  miss_limit(
      context, "strain",
      fmt::format("the patches keep angle defects of up to {} radians, above {:g}, at {}{}, so stiff sheet "
                  "would buckle there",
                  text_beside(largest, most_defect, 2), most_defect,
                  counted(kinks.count, "vertex", "vertices"), where),
      {advice_on_kinks});
}

void report_crossings(const Surface& out, const Surface& in, const Context& context) {
  Findings crossings;
  for (const Index face : find_deep_crossings(mesh_of(out)))
    crossings.add([&] { return Spot{mesh_of(out).centre(face), face_number(out, face)}; });
  const std::string where = report_findings(context, "crossings", crossings);
  if (crossings.count == 0) return;
  const bool inherited = !find_deep_crossings(mesh_of(in)).empty();
  const std::string message = fmt::format(
      "the patches pass through each other in {}{}{}", counted(crossings.count, "triangle"), where,
      inherited ? "; the model's own faces cross too"
                : ", so they will press together there; a lower --max-error or more --patches would help");
  const bool many =
      static_cast<double>(crossings.count) > most_crossed * static_cast<double>(out.triangles().size());
  many && !inherited ? miss_limit(context, "crossing", message) : context.warn(message);
}

void report_parts(const Fit& fit, const Context& context) {
  if (fit.cut == fit.parts) return context.note("the shape is developable as it is, so it is only cut");
  if (fit.cut > 0) {
    context.note(fmt::format("{} of {} parts {} only cut, being developable or of few facets", fit.cut,
                             fit.parts, fit.cut == 1 ? "is" : "are"));
  }
  context.figure("geodesics", static_cast<double>(fit.record.geodesics));
  context.figure("nets", static_cast<double>(fit.record.nets.size()));
  context.figure("nets_added", static_cast<double>(fit.record.nets.size() - fit.record.selected));
  context.figure("candidates", static_cast<double>(fit.record.candidates));
  if (fit.unsmoothed.empty()) return;
  Vec2 shares{};  // Of all, and of the round ones.
  for (const Unsmoothed& part : fit.unsmoothed) shares += part.share * Vec2{1, part.was_round ? 1.0 : 0.0};
  const Unsmoothed largest = std::ranges::max(fit.unsmoothed, {}, &Unsmoothed::share);
  const std::string message = fmt::format(
      "no smooth patches fit {}, as {}. So it is folded from flat facets, as the graph papercraft does on "
      "pages",
      fit.parts == 1 ? "the model"
                     : fmt::format("{} with {:.1f}% of the area, the largest at face {}",
                                   counted(fit.unsmoothed.size(), "part"), 100 * shares[0], largest.face),
      largest.cause);
  context.figure("faceted_pct", 100 * shares[0]);
  shares[1] > most_unsmoothed ? context.missed(message) : context.warn(message);
}

}  // namespace

void report_fit(const Fit& fit, const Surface& in, const WrapOptions& options, const Context& context) {
  report_parts(fit, context);
  const Surface& out = fit.surface;
  const Mesh mesh = mesh_of(out);
  const DisjointSets::Labels patches = label_pieces(mesh.twin, out.get(arrays::seam));
  const Measures distance = measure_distance(mesh, mesh_of(in));
  const double diagonal = norm(mesh_of(in).bounds().size());
  const double error = distance.at("hausdorff_pct");
  context.figure("patches", patches.count);
  context.figure("hausdorff_mm", error / 100 * diagonal);
  for (const auto& [name, value] : distance) context.figure(name, value);
  context.note(fmt::format("{}, within {:.2f}% of the model's diagonal ({:.3g} mm)",
                           counted(patches.count, "patch", "patches"), error, error / 100 * diagonal));
  report_defects(out, patches, context);
  report_crossings(out, in, context);

  const auto allow_patches = [](std::size_t count) {
    return fmt::format("--patches {} would allow that", count);
  };
  if (options.patches && patches.count > *options.patches) {
    miss_limit(
        context, "pieces",
        fmt::format(
            "there are {} patches, and at most {} were asked for: each part takes one, a round closed part "
            "two, and your own seams stay",
            patches.count, *options.patches),
        {allow_patches(patches.count)});
  } else if (options.patches && patches.count + fit.record.overlapping > *options.patches) {
    miss_limit(context, "pieces",
               fmt::format("{} must be divided to lie flat without overlap, which makes more than {} pieces",
                           counted(fit.record.overlapping, "patch", "patches"), *options.patches),
               {allow_patches(patches.count + fit.record.overlapping)});
  }
  if (options.error && error / 100 * diagonal > *options.error) {
    const bool spent = options.patches && patches.count >= *options.patches;
    const std::string advice =
        advice_on_error(error / 100)[0] +
        (spent ? ", and more --patches would come closer" : ", and another --seed may come closer");
    miss_limit(context, "error",
               fmt::format("the result strays by {}% with {}{}, and max-error is {}%",
                           text_beside(error, 100 * *options.error / diagonal, 3),
                           counted(patches.count, "patch", "patches"),
                           !spent && context.out_of_time() ? " when the time ran out" : "",
                           limit_text(100 * *options.error / diagonal)),
               {advice});
  }
}

}  // namespace seamline::wrapping
