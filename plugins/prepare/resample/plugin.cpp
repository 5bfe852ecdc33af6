#include <seamline/geometry/mesh/measures.hpp>
#include "common/adapter.h"
#include "paint/looks.h"
#include "prepare/resample/resample.h"

namespace seamline {
namespace {

constexpr const char* schemes = "midpoint loop";
constexpr const char* sizings = "even curvature";

/// Where the user names no count, so many more faces may stay for the sake of the shape and the colours.
constexpr std::size_t spare_faces = 3500;

Source source_of(const Surface& surface) {
  return {mesh_of(surface),
          surface.get(arrays::seam),
          surface.get(arrays::source_seam),
          surface.get(arrays::source_uv),
          surface.get(arrays::source_colour),
          surface.get(arrays::source_material),
          surface.get(arrays::source_group)};
}

Progress progress_of(const Context& context) {
  return [&context](double share) { context.progress(share); };
}

/// The host gives a vertex its values from the first of its corners that lies within its parent. A large new
/// face reaches far out of its parent, so each vertex first gets a face of its own at its foot, which is then
/// dropped.
Surface carried(const Surface& in, Resampled result) {
  Remesh& mesh = result.mesh;
  const auto count = static_cast<Index>(mesh.positions.size());
  Remesh held{mesh.positions};
  held.positions.resize(3 * std::size_t{count});
  for (Index v = 0; v < count; ++v) {
    held.triangles.push_back({v, count + v, 2 * count + v});
    held.parents.push_back(result.feet[v].face);
    held.weights.insert(held.weights.end(), 3, result.feet[v].weights);
  }
  held.triangles.insert(held.triangles.end(), mesh.triangles.begin(), mesh.triangles.end());
  held.parents.insert(held.parents.end(), mesh.parents.begin(), mesh.parents.end());
  held.weights.insert(held.weights.end(), mesh.weights.begin(), mesh.weights.end());
  mesh.weights = {};
  std::iota(mesh.parents.begin(), mesh.parents.end(), count);

  Surface out = in.without(arrays::source_seam)
                    .without(arrays::seam)
                    .without(arrays::source_uv)
                    .without(arrays::source_colour)
                    .without(borders_kept);
  out = out.remeshed(held).remeshed(mesh);
  if (result.keeps_colours) out = out.with(borders_kept, {1});
  if (!result.seam.empty()) out = out.with(arrays::seam, std::move(result.seam));
  if (!result.own_seam.empty()) out = out.with(arrays::source_seam, std::move(result.own_seam));
  if (!result.uv.empty()) out = out.with(arrays::source_uv, std::move(result.uv));
  if (!result.colour.empty()) out = out.with(arrays::source_colour, std::move(result.colour));
  return out;
}

void report_counts(const Context& context, const Surface& in, const Surface& out) {
  context.figure("faces_before", static_cast<double>(in.triangles().size()));
  context.figure("faces_after", static_cast<double>(out.triangles().size()));
}

/// `obstacles` are what may have kept the count above the parameter `faces`.
Surface finish(const Context& context, const Surface& in, Resampled result, const char* obstacles) {
  if (!result.given_up.empty()) {
    context.warn(fmt::format("so few faces cannot keep the {}, and now reach across them",
                             join(result.given_up, " and the ")));
  }
  Surface out = carried(in, std::move(result));
  context.progress(1);
  report_counts(context, in, out);
  const Measures distance = measure_distance({out.positions(), out.triangles()}, mesh_of(in));
  for (const char* name : {"hausdorff_pct", "rms_pct"}) context.figure(name, distance.at(name));
  context.note(fmt::format("from {} to {}, which stray by up to {:.2f}% of the model's diagonal",
                           in.triangles().size(), counted(out.triangles().size(), "face"),
                           distance.at("hausdorff_pct")));
  if (context.has("faces") && std::cmp_greater(out.triangles().size(), context.integer("faces"))) {
    context.missed(
        fmt::format("{} faces are left, and at most {} were asked for: no further edge can go without "
                    "folding the surface, changing its topology, or breaking {}",
                    out.triangles().size(), context.integer("faces"), obstacles));
  }
  return out;
}

class Simplify : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Gives a mesh fewer triangles, as a modeller would.\nIt keeps the topology, boundaries, seams, flat "
        "walls and "
        "borders between colours, and makes no faces cross. Narrow bevels become sharp edges. Facets follow "
        "the "
        "array mirror, and equal parts get equal ones.");
    d.input("in", Stage::mesh, "The mesh.");
    d.integer("faces", Declaration::optional,
              "At most this many triangles. A mesh that has no more is not changed.")
        .min("1");
    d.integer("above", Declaration::optional,
              "Where faces is unset: only a mesh with more triangles than this is simplified.")
        .min("1");
    d.integer("down-to", "500", "To how many, for above. More stay where the shape or the colours need them.")
        .min("1");
    d.share("max-error", Declaration::optional,
            "In place of faces and above: as few triangles as stay within about this share of the diagonal, "
            "but no "
            "fewer than down-to. Only the shape counts then, and not its walls, mirror or colours.")
        .min("0.0001%")
        .max("100%");
    d.output(Stage::mesh);
  }

  void check(const Context& context) const override {
    if (context.has("max-error") && (context.has("faces") || context.has("above")))
      throw Refused("give either 'max-error' or a number of faces, not both");
  }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    if (context.has("max-error")) {
      const SimplifyOptions options{static_cast<std::size_t>(context.integer("down-to")),
                                    progress_of(context), in.triangles().size(),
                                    context.number("max-error") * norm(mesh_of(in).bounds().size())};
      return finish(context, in, simplify(source_of(in), options), "");
    }
    const bool asked = context.has("faces");
    const char* limit = asked ? "faces" : "above";
    if (!context.has(limit) || std::cmp_less_equal(in.triangles().size(), context.integer(limit))) {
      report_counts(context, in, in);
      return in;
    }
    const auto faces = static_cast<std::size_t>(
        std::min(context.integer(limit), context.integer(asked ? "faces" : "down-to")));
    const Looks looks(in);
    Source source = source_of(in);
    source.image = looks.image();
    if (const auto rows = in.get(arrays::mirror); !rows.empty())
      source.mirror = {{rows[0], rows[1], rows[2]}, rows[3]};
    const std::size_t spare = asked ? 0 : spare_faces;
    Resampled result = simplify(source, {faces, progress_of(context), spare});
    if (const std::size_t fewest = result.mesh.triangles.size(); !asked && fewest > faces + spare) {
      // Every edge that could go has gone, and the shape with them.
      result = simplify(source, {fewest + faces, progress_of(context), in.triangles().size()});
    }
    const std::size_t count = std::min(result.mesh.triangles.size(), in.triangles().size());
    if (!asked) {
      context.note(fmt::format(
          "the mesh has more than {} faces, so it is simplified to {}; --faces sets another number",
          context.integer(limit), faces));
      if (count > faces)
        context.note(
            fmt::format("its shape, parts and colours need {} faces on top of those", count - faces));
    }
    if (count >= in.triangles().size() && !asked) {
      report_counts(context, in, in);
      return in;
    }
    return finish(context, in, std::move(result), "a boundary or seam");
  }
};

class Subdivide : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help("Splits each triangle into four.\nSeams, textures and all other arrays are carried exactly.");
    d.input("in", Stage::mesh, "The mesh.");
    d.integer("levels", "1", "How many times. The result may have up to 20 million faces.")
        .min("0")
        .max("12");
    d.choice("scheme", schemes, "midpoint",
             "midpoint keeps the shape. loop smooths it, and its boundaries as curves.");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const SubdivideOptions options{static_cast<unsigned>(context.integer("levels")),
                                   chosen<Scheme>(context, "scheme", schemes), progress_of(context)};
    Surface out = options.levels == 0 ? in : in.remeshed(subdivide(mesh_of(in), options));
    report_counts(context, in, out);
    return out;
  }
};

class Isotropic : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Covers a surface with nearly equilateral triangles.\nIt keeps the topology, boundaries, seams and "
        "creases, and carries textures and colours. With neither faces nor edge-length, it keeps the number "
        "of faces.");
    d.input("in", Stage::mesh, "The mesh.");
    d.integer("faces", Declaration::optional, "This many triangles, or just under.")
        .min("1")
        .max(std::to_string(most_remeshed_faces));
    d.length("edge-length", Declaration::optional,
             "In place of faces: as many as equilateral ones of this side would be.")
        .min("0mm");
    d.choice("sizing", sizings, "even",
             "even gives all faces one size. curvature makes them smaller where the surface bends.");
    d.angle("crease-angle", "40deg",
            "Edges that bend by more are kept, and so are tips that lack more of a full turn. 180deg keeps "
            "none.")
        .min("0deg")
        .max("180deg");
    d.output(Stage::mesh);
  }

  void check(const Context& context) const override {
    if (!context.has("edge-length")) return;
    if (context.has("faces")) throw std::runtime_error("give faces or edge-length, not both");
    if (context.number("edge-length") <= 0) throw std::runtime_error("edge-length must be above 0");
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    RemeshOptions options;
    options.faces = context.has("faces") ? context.integer("faces")
                                         : std::min(in.triangles().size(), most_remeshed_faces);
    if (context.has("edge-length")) options.edge_length = context.number("edge-length");
    options.sizing = chosen<Sizing>(context, "sizing", sizings);
    options.crease_angle = context.number("crease-angle");
    options.progress = progress_of(context);
    return finish(context, in, remesh(source_of(in), options),
                  "a boundary, seam or crease; a higher crease-angle keeps fewer creases");
  }
};

SEAMLINE_NODE(Simplify, "prepare.simplify");
SEAMLINE_NODE(Subdivide, "prepare.subdivide");
SEAMLINE_NODE(Isotropic, "prepare.remesh");

}  // namespace
}  // namespace seamline
