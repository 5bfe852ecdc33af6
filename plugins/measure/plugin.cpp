// The nodes that check and measure layouts.
#include <numeric>

#include <seamline/geometry/mesh/measures.hpp>
#include "common/missed.h"
#include "common/unmended.h"
#include "layout/sheets/drawing.h"
#include "layout/sheets/room.h"

namespace seamline {
namespace {

class CheckLayout : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Looks for flipped and overlapping faces, and passes the layout on.\nFlipped faces end the run with "
        "status 4. Put it before the writers, so that it runs under --only too.");
    d.input("in", Stage::flat, "The layout.");
    d.choice("overlap", "forbid warn", "forbid",
             "Whether overlapping faces give status 4 too, or only a warning.");
    d.share("max-strain", Declaration::optional,
            "Status 4 if strain_p99_pct is beyond this, or the whole is further than this from true size.")
        .min("0%");
    d.number("max-distortion", Declaration::optional, "Status 4 if the measure distortion is beyond this.")
        .min("4");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input();
    warn_if_unmended(surface, context);
    const LayoutFaults faults =
        find_faults(mesh_of(surface), surface.get(arrays::uv), surface.get(arrays::seam));
    const auto pieces = surface.get(arrays::piece);
    context.measure("faces", static_cast<double>(pieces.size()));
    context.measure("flipped", static_cast<double>(faults.flipped.size()));
    context.measure("overlapping", static_cast<double>(faults.overlapping.size()));
    const auto where = [&](const std::vector<Index>& faces) {
      return fmt::format("{}, first at face {} of the input", counted(faces.size(), "triangle"),
                         face_number(surface, faces[0]));
    };
    if (!faults.flipped.empty())
      miss_limit(context, "flips", "the layout is flipped or collapsed in " + where(faults.flipped));
    if (!faults.overlapping.empty()) {
      const std::string message = "the layout overlaps itself in " + where(faults.overlapping) +
                                  ", so it cannot be cut from one sheet";
      context.text("overlap") == "warn" ? context.warn(message) : miss_limit(context, "overlap", message);
    }
    if (context.has("max-strain") || context.has("max-distortion"))
      check_limits(strains_of(mesh_of(surface), surface.get(arrays::uv)), context);
    return surface;
  }

 private:
  static void check_limits(const Strains& strains, const Context& context) {
    constexpr double rounding = 1e-9;  // A cutter may have met the limit before the pieces were moved.
    if (context.has("max-strain")) {
      const double limit = context.number("max-strain");
      if (const double strain = strains.quantile(0.99); strain > limit + rounding)
        miss_limit(context, "strain",
                   fmt::format("the material is strained by {}%, beyond the limit of {}%",
                               text_beside(100 * strain, 100 * limit, 4), limit_text(100 * limit)),
                   advice_on_strain(strain));
      if (std::max(strains.scale, 1 / strains.scale) - 1 > limit + rounding)
        context.missed(fmt::format("the layout is not at true size, but {} times that",
                                   text_beside(strains.scale, 1, 4)));
    }
    if (!context.has("max-distortion")) return;
    const double limit = context.number("max-distortion");
    const double distortion =
        strains.distortion(std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0));
    if (distortion > limit + rounding)
      miss_limit(context, "strain",
                 fmt::format("distortion is {}, beyond the limit of {}", text_beside(distortion, limit, 6),
                             limit_text(limit)),
                 advice_on_distortion(distortion));
  }
};

class CheckSize : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Refuses a model that is too small for its allowance or its tabs, and passes any other on.\n"
        "layout.allowance does the same, but only after the cutting or fitting, which may take long.");
    d.input("in", Stage::mesh, "The model, at true size.");
    d.length("allowance", "0mm", "The width that layout.allowance will get.").min("0mm");
    d.length("tabs", "0mm", "The depth of its tabs, which counts if the allowance is 0.").min("0mm");
    d.output(Stage::same);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input();
    require_room(mesh_of(surface), context.number("allowance"), context.number("tabs"));
    return surface;
  }
};

class MeasureLayout : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Measures a layout's strain, seams and coverage for the report.");
    d.input("in", Stage::flat, "The layout.");
    d.input("against", Stage::mesh, "The original, for area_ratio, hausdorff_pct and rms_pct.",
            SL_PORT_OPTIONAL);
  }

  Surface run(const Context& context) const override {
    const Surface surface = context.input();
    Measures measures = measure_layout(mesh_of(surface), surface.get(arrays::uv), surface.get(arrays::seam));
    if (const Surface original = context.input("against"))
      measures.merge(measure_distance(mesh_of(surface), mesh_of(original)));
    for (const auto& [name, value] : measures) context.measure(name, value);
    report_worst_strain(surface, context);
    return {};
  }

 private:
  static void report_worst_strain(const Surface& surface, const Context& context) {
    const Mesh mesh = mesh_of(surface);
    const auto uv = surface.get(arrays::uv);
    const std::vector<Stretch> stretch = strains_of(mesh, uv).stretch;
    const auto less = [](const Stretch& a, const Stretch& b) {
      return std::abs(a.signed_strain()) < std::abs(b.signed_strain());
    };
    const auto face =
        static_cast<Index>(std::max_element(stretch.begin(), stretch.end(), less) - stretch.begin());
    const Index first = 3 * face;
    const Vec3 at = mesh.centre(first / 3);
    const Vec2 flat = (1.0 / 3) * (uv[first] + uv[first + 1] + uv[first + 2]);
    context.detail("strain_max_at",
                   fmt::format(R"({{"face": {}, "piece": "{}", "mm": [{}, {}, {}], "uv": [{}, {}]}})",
                               face_number(surface, face), piece_name(surface.get(arrays::piece)[face]),
                               at[0], at[1], at[2], flat[0], flat[1]));
  }
};

SEAMLINE_NODE(CheckLayout, "check.layout");
SEAMLINE_NODE(CheckSize, "check.size");
SEAMLINE_NODE(MeasureLayout, "measure.layout");

}  // namespace
}  // namespace seamline
