#include <seamline/geometry/mesh/measures.hpp>
#include "common/adapter.h"
#include "common/digits.h"
#include "fit/embed/embed.h"
#include "fit/embed/misfit.h"

namespace seamline {
namespace {

/// Shares beyond which the user is warned.
constexpr double most_scale_error = 0.05, most_mismatch = 0.01, most_crumpled = 0.02;

class Embed : public DevelopableFitter {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Rebuilds a flattened surface from its flat edge lengths (Sharp and Crane 2018).\nThat is what its "
        "pieces would make if cut from stiff material and joined. The input must come from a flattener or an "
        "unfolder. The result keeps its triangles and seams, but not its layout.");
    d.number("smoothing", "1", "Higher gives fewer wrinkles, and lower gives truer lengths.")
        .min("0.001")
        .max("1000");
    d.share("max-strain", "2%",
            "The error that the lengths may keep, on 99% of the area. More ends the run with status 4.")
        .min("0%");
  }

  Surface fit(const Surface& in, const Context& context) const override {
    const auto uv = in.get(arrays::uv);
    if (uv.empty())
      throw Refused(
          "the surface has no layout to rebuild it from; put a flattener, such as flatten.bff, first");
    const Mesh mesh = mesh_of(in);
    warn_of_layout(in, context);
    const auto stop = [&](double done) {
      context.progress(done);
      return context.out_of_time();
    };
    Embedding result = embed(mesh, uv, in.get(arrays::seam), {context.number("smoothing"), stop});
    context.figure("rounds", static_cast<double>(result.rounds));
    if (!result.settled) context.warn("the shape was still changing when its steps or its time ran out");

    Surface out = in.with(arrays::position, std::move(result.positions));
    report(misfit_of(mesh_of(out), mesh, uv, in.get(arrays::seam)), context);
    const Measures distance = measure_distance(mesh_of(out), mesh);
    for (const auto& [name, value] : distance) context.figure(name, value);
    context.note(fmt::format("stiff material would miss the shape by up to {:.2f}% of its diagonal",
                             distance.at("hausdorff_pct")));
    return out;  // The host drops the flat layer, and keeps the seams.
  }

 private:
  static void warn_of_layout(const Surface& in, const Context& context) {
    const auto uv = in.get(arrays::uv);
    const double scale = strains_of(mesh_of(in), uv).scale;
    if (scale > 0 && std::abs(scale - 1) > most_scale_error)
      context.warn(
          fmt::format("the layout has {:.3g} times the size of the surface, and so has the result", scale));
    std::vector<Index> flipped;
    for (Index face = 0; face < in.triangles().size(); ++face) {
      if (flat_orientation(uv, face) < 0) flipped.push_back(face);
    }
    if (flipped.empty()) return;
    context.warn(fmt::format("the layout is flipped in {}, first at face {}, so no sheet has these lengths",
                             counted(flipped.size(), "triangle"), face_number(in, flipped[0])));
  }

  static void report(const Misfit& misfit, const Context& context) {
    context.figure("length_error_mean_pct", 100 * misfit.mean_error);
    context.figure("length_error_p99_pct", 100 * misfit.p99_error);
    context.figure("length_error_max_pct", 100 * misfit.max_error);
    context.figure("seam_mismatch_pct", 100 * misfit.seam_mismatch);
    context.figure("crumpled_pct", 100 * misfit.crumpled);
    if (misfit.seam_mismatch > most_mismatch) {
      context.warn(
          fmt::format("the two sides of the seams differ in length by {:.1f}%, so they meet only by strain",
                      100 * misfit.seam_mismatch));
    }
    if (misfit.crumpled > most_crumpled) {
      context.warn(fmt::format("the pieces crumple at {:.1f}% of their edges; cut more, or raise smoothing",
                               100 * misfit.crumpled));
    }
    if (misfit.p99_error > context.number("max-strain")) {
      context.missed(
          fmt::format("the edges miss their flat lengths by {}%, and max-strain is {}%, so stiff "
                      "material would not "
                      "take this shape; cut more, or lower smoothing",
                      text_beside(100 * misfit.p99_error, 100 * context.number("max-strain"), 3),
                      limit_text(100 * context.number("max-strain"))));
    }
  }
};

SEAMLINE_NODE(Embed, "fit.embed");

}  // namespace
}  // namespace seamline
