#include "common/missed.h"
#include "common/unmended.h"
#include "flatten/isometric/flatten.h"

namespace seamline {
namespace {

// These outlast new seams, so a loop of cutting and flattening pays only for the pieces that it changes.
constexpr Key<Vec2> earlier_uv{"prepare.isometric.uv", On::corners};
constexpr Key<isometric::Fingerprint> earlier_fingerprints{"prepare.isometric.fingerprint", On::faces};

constexpr const char* seam_rules = "free equal";
constexpr const char* boundary_rules = "free keep";
constexpr const char* strain_rules = "both stretch compression";
constexpr const char* overlap_rules = "forbid allow";

/// What the manual promises. The solver aims lower.
constexpr double most_length_error = 1e-3;
constexpr double most_forbidden_strain = 2e-3;

void report(const isometric::Flattening& layout, const Surface& seamed, const Context& context) {
  context.figure("steps", static_cast<double>(layout.steps));
  context.figure("factorizations", static_cast<double>(layout.factorizations));
  context.figure("pieces_kept", static_cast<double>(layout.kept));
  if (layout.unsettled > 0) {
    context.warn(
        fmt::format("the stretch of {} was still falling when steps or time ran out; more cuts would help",
                    counted(layout.unsettled, "piece")));
  }
  if (!layout.overlapping.empty()) {
    miss_limit(
        context, "overlap",
        fmt::format("overlap could not be removed from {}, first the one with face {}; cut it further",
                    counted(layout.overlapping.size(), "piece"), face_number(seamed, layout.overlapping[0])));
  }
  if (layout.length_error.share > most_length_error) {
    context.missed(
        fmt::format("{} by about {:.2g}% in the part with face {}",
                    context.text("boundary") == "keep" ? "the outline misses its lengths on the surface"
                                                       : "the two sides of the seams differ",
                    100 * layout.length_error.share, face_number(seamed, layout.length_error.face)));
  }
  if (layout.forbidden_strain.share > most_forbidden_strain) {
    context.missed(fmt::format("only {} is allowed, but the piece with face {} is {} by up to {:.3g}%",
                               context.text("allow"), face_number(seamed, layout.forbidden_strain.face),
                               context.text("allow") == "stretch" ? "compressed" : "stretched",
                               100 * layout.forbidden_strain.share));
  }
}

class FlattenIsometric : public Flattener {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Flattens at true size with the least stretch: the symmetric Dirichlet energy (Smith and Schaefer "
        "2015).\n"
        "Each piece must be a disk, and may have holes. No face is ever flipped.");
    d.choice("seams", seam_rules, "free", "equal makes both sides of each seam edge equally long.");
    d.choice("boundary", boundary_rules, "free",
             "keep gives every edge of an outline or a hole the length that it has on the surface.");
    d.choice("allow", strain_rules, "both",
             "What may happen on the way from the surface to the plane. stretch: the flat piece is nowhere "
             "smaller than the surface, as for felt that is shrunk into shape. compression: it is nowhere "
             "larger, as for elastic cloth that is pulled into shape.");
    d.share(
         "max-strain", Declaration::optional,
         "Strain near and above this costs far more, which evens it out. It is a wish, and is not checked.")
        .min("0.01%");
    d.number("fairing", "0",
             "Pulls the small wiggles of seams straight in the plane, for a little more strain. 30 suits a "
             "pattern.")
        .min("0")
        .max("1000");
    d.choice("overlap", overlap_rules, "forbid",
             "forbid stretches a piece until it no longer overlaps itself. allow leaves it as it falls.");
    d.share("tolerance", "1%", "Stop when about this share of the distortion above 4 is left to gain.")
        .min("0.000001%")
        .max("100%");
  }

  Surface flatten(const Surface& seamed, const Context& context) const override {
    warn_if_unmended(seamed, context);
    const isometric::Options options{chosen<isometric::Seams>(context, "seams", seam_rules),
                                     chosen<isometric::Boundary>(context, "boundary", boundary_rules),
                                     chosen<isometric::Overlap>(context, "overlap", overlap_rules),
                                     {chosen<isometric::Allow>(context, "allow", strain_rules),
                                      context.has("max-strain") ? context.number("max-strain") : infinity},
                                     {context.number("tolerance"), [&] { return context.out_of_time(); }},
                                     context.number("fairing"),
                                     seamed.get(earlier_uv),
                                     seamed.get(earlier_fingerprints)};
    isometric::Flattening layout = isometric::flatten(mesh_of(seamed), seamed.get(arrays::seam), options);
    report(layout, seamed, context);
    return seamed.with(earlier_uv, layout.uv)
        .with(earlier_fingerprints, std::move(layout.fingerprints))
        .with(arrays::uv, std::move(layout.uv));
  }
};

SEAMLINE_NODE(FlattenIsometric, "flatten.isometric");

}  // namespace
}  // namespace seamline
