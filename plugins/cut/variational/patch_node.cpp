// The node that grows a patch.
#include "cut/variational/adapter.h"
#include "cut/variational/patch.h"
#include "cut/variational/split.h"

namespace seamline::variational {
namespace {

/// How far a patch may reach from its centre, and the longest edge of its mesh, over its radius.
constexpr double patch_reach = 3;
constexpr double patch_edge = 0.08;
/// The usual length weight for each energy.
constexpr std::array<double, 3> patch_length_weights{0.005, 0.2, 0.02};

/// Just the faces for which keep(face) holds, and their vertices.
template <class Keep>
Surface only_faces(const Surface& surface, const Keep& keep) {
  Remesh kept;
  kept.parents = parallel_select<Index>(surface.triangles().size(), keep);
  std::vector<Index> index(surface.positions().size(), none);
  for (const Index face : kept.parents) {
    Triangle& t = kept.triangles.emplace_back(surface.triangles()[face]);
    for (Index& v : t) {
      if (index[v] == none) {
        index[v] = static_cast<Index>(kept.positions.size());
        kept.positions.push_back(surface.positions()[v]);
      }
      v = index[v];
    }
  }
  return surface.remeshed(kept);
}

/// The faces within reach of a patch, small enough for it. Large ones are split in rounds, so that only their
/// near parts get small.
Surface surroundings(Surface surface, const Vec3& centre, double radius) {
  for (double longest = norm(mesh_of(surface).bounds().size()); longest > patch_edge * radius;) {
    longest = std::max(longest / 4, patch_edge * radius);
    surface = refined(surface, std::vector(surface.triangles().size(), longest));
    const Mesh mesh = mesh_of(surface);
    surface = only_faces(surface, [&](Index face) {
      return nearest_in_face(mesh, face, centre).squared_distance < std::pow(patch_reach * radius, 2);
    });
  }
  return surface;
}

class CutPatch : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Grows one patch around a point, in the shape that flattens best (Sharp and Crane 2018).\n"
        "The result is the patch alone. It is a disk, and crosses no boundary and no earlier seam.");
    d.integer("at", Declaration::optional, "The vertex in its middle.").min("1");
    d.length("near", Declaration::optional, "In place of at: a point, x y z, near its middle.").list();
    d.length("radius", Declaration::required, "It gets the area of a circle with this radius.").min("1e-9mm");
    d.length("cover", "0mm", "All that is this near to its middle lies under it.").min("0mm");
    d.number("length-weight", Declaration::optional,
             "What a length of outline costs, on the patch scaled to an area of 1. Lower gives more lobes. "
             "Unset: 0.005 for hencky, 0.2 for dirichlet, 0.02 for rescaled.")
        .min("1e-9")
        .max("1e9");
    declare_descent(d);
  }

  void check(const Context& context) const override {
    if (context.has("at") == context.has("near"))
      throw Refused("give the patch's middle by either 'at' or 'near'");
    if (context.has("near")) vector_of(context, "near");
    if (context.number("cover") > context.number("radius"))
      throw Refused("'cover' cannot be more than 'radius'");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    const Mesh whole = mesh_of(mesh);
    const Vec3 centre =
        context.has("at") ? whole.positions[vertex_numbered(mesh, context.integer("at"), "at")]
                          : position_of(whole, ClosestPoints(whole).nearest(vector_of(context, "near")).foot);
    const double radius = context.number("radius");
    const double unit = std::sqrt(pi) * radius;
    if (const double area = surface_area(whole); unit * unit >= area)
      throw Refused(fmt::format(
          "a patch with a radius of {:g} mm is larger than the surface's {:.4g} square mm", radius, area));
    const Surface surface = surroundings(mesh, centre, radius);
    const Domain domain(mesh_of(surface), surface.get(arrays::seam), unit);

    PatchOptions options{none, context.number("cover") / unit, chosen<Energy>(context, "energy", energies),
                         descent_of(context)};
    options.descent.length_weight = context.has("length-weight")
                                        ? context.number("length-weight")
                                        : patch_length_weights[static_cast<int>(options.energy)];
    double nearest = radius;
    for (Index v = 0; v < domain.vertex_count(); ++v) {
      const double distance = norm(domain.mesh.positions[v] - centre);
      if (domain.fixed[v] == 0 && distance < nearest)
        std::tie(nearest, options.centre) = std::pair(distance, v);
    }
    if (options.centre == none)
      throw Refused("there is no room for a patch between the boundaries around its middle");
    const Patch patch = grow_patch(domain, options);
    report_outcome(context, patch.outcome, unit);
    context.figure("area_mm2", patch.area * unit * unit);
    if (std::abs(patch.area - 1) > size_limit)
      context.missed(fmt::format("the patch has {:.0f}% of the area that was asked for", 100 * patch.area));
    if (!patch.covers)
      context.missed("a boundary or seam, or its own area, keeps the patch from covering all that it should");
    context.note("the result is the patch alone, without the rest of the surface");

    const Split split = split_faces(domain, patch.outcome.levels);
    const Surface own =
        only_faces(surface.remeshed(split.mesh), [&](Index face) { return split.region[face] == 0; });
    return own.with(arrays::seam, own.seams());
  }
};

SEAMLINE_NODE(CutPatch, "cut.patch");

}  // namespace
}  // namespace seamline::variational
