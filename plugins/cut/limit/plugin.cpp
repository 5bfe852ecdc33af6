#include "cut/limit/search.h"
#include "cut/limit/tune.h"

namespace seamline {
namespace {

constexpr const char* efforts = "low normal high";
constexpr const char* alongs = "edges polygons smooth";

class CutLimit : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    constexpr const char* optional = Declaration::optional;
    d.help("Finds short seams that keep a limit on strain or distortion.");
    d.share("max-strain", optional, "The limit on strain_p99_pct.").min("0.01%");
    d.number("max-distortion", optional, "The limit on distortion.").min("4.00001");
    d.choice("along", alongs, "edges", "Where seams run.");
    d.choice("effort", efforts, "normal", "How long to search.");
    d.node("flattener", "flatten", "flatten.isometric overlap=allow", "The node that flattens each round.");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    SearchOptions options;
    if (context.has("max-strain")) options.limits.strain = context.number("max-strain");
    if (context.has("max-distortion")) options.limits.distortion = context.number("max-distortion");
    options.limits.least_share = tune("LEAST", 0.001);
    options.limits.tip_price = tune("TIP", 0.01);
    options.limits.piece_price = tune("PIECE", 0.05);
    options.limits.hollow_price = tune("HOLLOW", 0);
    options.along = chosen<Along>(context, "along", alongs);
    options.effort = chosen<Effort>(context, "effort", efforts);
    options.flatten = [&](const Surface& seamed) {
      return context.call(context.text("flattener"), {{"in", seamed}}).surface;
    };
    const Found found = cut_to_limits(mesh, options, context);
    context.figure("rounds", static_cast<double>(found.rounds));
    return found.flat;
  }
};

SEAMLINE_NODE(CutLimit, "cut.limit");

}  // namespace
}  // namespace seamline
