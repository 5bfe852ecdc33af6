#include <seamline/geometry/mesh/measures.hpp>
#include "common/unmended.h"
#include "flatten/spring/flatten.h"

namespace seamline {
namespace {

// These outlast new seams, so a loop of cutting and flattening pays only for the pieces that it changes.
constexpr Key<Vec2> earlier_uv{"prepare.spring.uv", On::corners};
constexpr Key<Fingerprint> earlier_fingerprints{"prepare.spring.fingerprint", On::faces};

std::vector<Vec2> uv_of(const Surface& flat) {
  const auto uv = flat.get(arrays::uv);
  return {uv.begin(), uv.end()};
}

/// The springs cannot hold a limb open that no cut runs along.
void warn_if_crushed(const Mesh& mesh, std::span<const Vec2> uv, const Context& context) {
  constexpr double crushed_strain = 3;
  if (strains_of(mesh, uv).quantile(0.99) <= crushed_strain) return;
  context.warn(
      "over 1% of the surface is crushed or stretched more than fourfold; it needs more cuts, as cut.darts "
      "makes "
      "with max-strain");
}

class FlattenSpring : public Flattener {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "The spring-mass model (Wang, Wang, Tang and Yuen 2004): keeps the edges' lengths as well as it "
        "can.\n"
        "Each piece must be a disk, and may have holes. No face is ever flipped, but a piece may overlap "
        "itself.");
  }

  Surface flatten(const Surface& seamed, const Context& context) const override {
    warn_if_unmended(seamed, context);
    Surface conformal;
    SpringOptions options{seamed.get(earlier_uv), seamed.get(earlier_fingerprints)};
    options.starts = {
        [&] {
          return uv_of(conformal =
                           context.call("flatten.bff", {{"in", seamed.without(arrays::cone)}}).surface);
        },
        [&] {
          return uv_of(context.call("flatten.untangle", {{"in", conformal}}).surface);
        }};
    options.should_stop = [&] { return context.out_of_time(); };
    SpringLayout layout = flatten_by_springs(mesh_of(seamed), seamed.get(arrays::seam), options);
    context.figure("energy_mm2", layout.energy);
    context.figure("steps", static_cast<double>(layout.steps));
    if (layout.unsettled > 0)
      context.warn(fmt::format("the springs of {} did not come to rest", counted(layout.unsettled, "piece")));
    warn_if_crushed(mesh_of(seamed), layout.uv, context);
    return seamed.with(earlier_uv, layout.uv)
        .with(earlier_fingerprints, std::move(layout.fingerprints))
        .with(arrays::uv, std::move(layout.uv));
  }
};

SEAMLINE_NODE(FlattenSpring, "flatten.spring");

}  // namespace
}  // namespace seamline
