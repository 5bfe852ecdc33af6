#include <seamline/geometry/base/text.hpp>
#include "common/unmended.h"
#include "flatten/bff/curve_file.h"
#include "flatten/bff/flatten.h"
#include "flatten/bff/sphere.h"

namespace seamline {
namespace {

// In the order of their enumerations.
constexpr const char* shapes = "free disk rectangle polygon curve sphere";
constexpr const char* extensions = "auto holomorphic harmonic";
constexpr const char* seam_rules = "auto seamless free";
constexpr const char* scale_rules = "auto area boundary total";

/// Beyond these, the result is not what was asked for.
constexpr double outline_limit = 0.02;
constexpr double length_limit = 0.01;
constexpr double noticeable_share = 0.01;

BffOptions read_options(const Surface& seamed, const Context& context) {
  const auto values_of = [&](const char* name) {
    VertexValues values;
    for (const auto& [number, value] : context.pairs(name)) values[current_number(seamed, number)] = value;
    return values;
  };
  BffOptions options;
  options.shape = chosen<OutlineShape>(context, "shape", shapes);
  options.extension = chosen<ExtensionRule>(context, "extension", extensions);
  options.seams = chosen<SeamRule>(context, "seams", seam_rules);
  options.scale = chosen<ScaleRule>(context, "scale", scale_rules);
  for (const double number : context.numbers("corners"))
    options.corners[current_number(seamed, static_cast<std::int64_t>(number))] = 0;
  if (context.has("sides")) options.sides = context.integer("sides");
  options.angles = values_of("angles");
  options.bends = values_of("bends");
  options.lengths = values_of("lengths");
  options.scales = values_of("scales");
  if (context.has("curve"))
    options.curve = parse_curve(read_text(context.text("curve")), context.text("curve"));
  options.fitting = {context.boolean("polish"), [&context] { return context.out_of_time(); }};
  return options;
}

Surface flatten_by_sphere(const Surface& seamed, const BffOptions& options, const Context& context) {
  SphereMap map = map_to_sphere(mesh_of(seamed), options.fitting);
  context.figure("folded_on_sphere", static_cast<double>(map.folded));
  if (map.folded > 0)
    context.missed(fmt::format("the map to the sphere turns {} over", counted(map.folded, "triangle")));
  return seamed.without(arrays::seam)
      .without(arrays::cone)
      .with(arrays::uv, std::move(map.uv))
      .with(arrays::sphere, std::move(map.points));
}

void report(const Flattening& flat, const BffOptions& options, const Context& context) {
  warn_of(context, flat.warnings);
  if (options.shape == OutlineShape::disk || options.shape == OutlineShape::curve) {
    context.figure("outline_error_pct", 100 * flat.outline_error);
    if (flat.outline_error > outline_limit) {
      context.missed(
          fmt::format("the outline misses its shape by {:.1f}% of its size; a mesh with more vertices there "
                      "would follow it",
                      100 * flat.outline_error));
    }
  }
  if (!options.lengths.empty()) {
    context.figure("length_error_pct", 100 * flat.length_error);
    if (flat.length_error > length_limit)
      context.missed(fmt::format("a given length is off by {:.1f}%", 100 * flat.length_error));
  }
  const bool vanishes = flat.areas[2] > noticeable_share * flat.areas[0];
  const double share = flat.areas[vanishes ? 2 : 1] / flat.areas[0];
  if (share <= noticeable_share) return;
  const std::string message =
      fmt::format("{:.0f}% of the surface shrinks to less than a {} of its size{}", 100 * share,
                  vanishes ? "thousandth" : "tenth",
                  options.shape == OutlineShape::free
                      ? ", as limbs do in a conformal map; more cones (--cones) would cut along them"
                      : " to fit the shape");
  vanishes ? context.warn(message) : context.note(message);
}

class FlattenBff : public Flattener {
 public:
  void declare(Declaration& d) const override {
    constexpr const char* optional = Declaration::optional;
    d.help(
        "Boundary First Flattening (Sawhney and Crane 2017): a conformal map with control of the outline.\n"
        "Each piece must be a disk, and may have holes. Nodes with the same input share one factorization. "
        "Vertices count from 1, as in the input file.");
    d.choice("shape", shapes, "free",
             "The outline of each piece. free distorts area least. sphere ignores all seams but the user's "
             "own, and lays out two hemispheres.");
    d.integer("corners", optional,
              "The vertices at the corners of a rectangle or polygon, or the one at a curve's first point. "
              "Unset: chosen.")
        .list()
        .min("1");
    d.integer("sides", optional, "How many corners to choose for a polygon. Unset: 6.").min("3");
    d.file("curve", optional, "The outline for shape curve: a text file with 'x y' on each line.");
    d.angle("angles", optional,
            "VERTEX:TURN, the exact exterior angles at sharp corners. Sides are straight for a polygon, and "
            "curved otherwise.")
        .pairs()
        .min("-359deg")
        .max("179deg");
    d.angle("bends", optional,
            "VERTEX:BEND, handles of a spline that adds curvature, in turning per whole outline.")
        .pairs()
        .min("-36000deg")
        .max("36000deg");
    d.length("lengths", optional,
             "VERTEX:LENGTH, for the outline's edge that leaves the vertex with the piece on its left.")
        .pairs()
        .min("1e-12mm")
        .max("1e15mm");
    d.number("scales", optional, "VERTEX:FACTOR, handles of a spline that scales the outline's lengths.")
        .pairs()
        .min("1e-6")
        .max("1e6");
    d.choice("seams", seam_rules, "auto",
             "seamless: both sides of a seam have the same shape. free: only the same lengths, which "
             "distorts less. auto: seamless where there are cones.");
    d.choice("extension", extensions, "auto",
             "holomorphic has the least angle error; harmonic keeps the outline exactly. auto: harmonic for "
             "seams and given outlines.");
    d.choice("scale", scale_rules, "auto",
             "area: each piece keeps its area. boundary: the outline keeps its own size, and a disk has "
             "radius 1. total: that, times one factor that keeps the area of all pieces together, so that "
             "seams between pieces match. auto: area, unless lengths or scales are given.");
    d.boolean("polish", "false",
              "Beyond the paper: move the outline exactly onto a disk or curve, and take shear and folds out "
              "of a sphere.");
  }

  void check(const Context& context) const override {
    const std::string shape = context.text("shape");
    const auto only_with = [&](const char* name, const char* allowed) {
      const std::vector<std::string> words = split(allowed);
      if (!context.has(name) || std::count(words.begin(), words.end(), shape) > 0) return;
      throw Refused(fmt::format("'{}' goes with shape {}, not {}", name, join(words, " or "), shape));
    };
    only_with("corners", "rectangle polygon curve");
    only_with("sides", "polygon");
    only_with("curve", "curve");
    only_with("angles", "free polygon");
    for (const char* name : {"bends", "lengths", "scales"}) only_with(name, "free");
    if (shape == "curve" && !context.has("curve")) throw Refused("shape curve needs the file 'curve'");
    if (shape == "curve" && context.numbers("corners").size() > 1)
      throw Refused("a curve takes one corner: the vertex at its first point");
    const bool by_length = context.has("lengths") || context.has("scales");
    const bool by_angle = context.has("angles") || context.has("bends");
    if (by_length && by_angle)
      throw Refused(
          "a conformal map can follow the outline's lengths and scales, or its angles and bends, but not "
          "both");
    if (int{context.has("corners")} + int{context.has("sides")} + int{context.has("angles")} > 1)
      throw Refused("give only one of corners, sides and angles");
    if (context.text("seams") == "seamless" && (shape != "free" || by_length || by_angle))
      throw Refused("seamless seams leave no choice of outline");
    if (shape == "sphere" &&
        (context.text("extension") == "holomorphic" || context.text("scale") == "boundary")) {
      throw Refused("a sphere is always extended harmonically and keeps its area");
    }
  }

  Surface flatten(const Surface& seamed, const Context& context) const override {
    warn_if_unmended(seamed, context);
    const BffOptions options = read_options(seamed, context);
    if (options.shape == OutlineShape::sphere) return flatten_by_sphere(seamed, options, context);
    const Bff& bff = context.memo(seamed, "flatten.bff", [&] {
      return std::make_unique<Bff>(mesh_of(seamed), seamed.get(arrays::seam));
    });
    context.progress(0.8);
    Flattening flat = bff.flatten(seamed.get(arrays::cone), options);
    context.figure("pieces", static_cast<double>(bff.piece_count()));
    context.figure("factorizations", static_cast<double>(bff.factorizations()));
    report(flat, options, context);
    Surface result = seamed.with(arrays::uv, std::move(flat.uv));
    if (options.shape != OutlineShape::curve) return result;
    return result.with(arrays::upright, std::vector<std::uint8_t>(bff.piece_count(), 1));
  }
};

SEAMLINE_NODE(FlattenBff, "flatten.bff");

}  // namespace
}  // namespace seamline
