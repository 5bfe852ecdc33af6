#include "cut/variational/guides.h"

#include "cut/repair/mirror.h"
#include "cut/variational/visibility.h"

namespace seamline::variational {

std::vector<Motion> given_motions(const Context& context, const Vec3& centre) {
  std::vector<Motion> motions;
  for (const std::size_t width : {3, 4}) {
    const char* name = width == 3 ? "mirrors" : "rotations";
    const auto numbers = context.numbers(name);
    for (std::size_t i = 0; i < numbers.size(); i += width) {
      const Vec3 way =
          i + width <= numbers.size() ? Vec3{numbers[i], numbers[i + 1], numbers[i + 2]} : Vec3{};
      const double order = width == 4 && norm(way) > 0 ? numbers[i + 3] : 2;
      if (!(norm(way) > 0) || order < 2 || order > 120 || order != std::round(order)) {
        throw Refused(
            width == 3
                ? "'mirrors' needs the normal x y z of each plane, such as 1 0 0"
                : "'rotations' needs the axis x y z and the order, from 2 to 120, of each, such as 0 0 1 6");
      }
      motions.push_back(width == 3 ? mirror_in(way, centre)
                                   : rotation_about(way, static_cast<int>(order), centre));
    }
  }
  return motions;
}

std::vector<Motion> symmetry_of(const Surface& surface, const Context& context) {
  const Mesh mesh = mesh_of(surface);
  std::vector<Motion> group;
  if (context.has("symmetry") && context.text("symmetry") != "none") {
    const bool asked = context.text("symmetry") != "auto";
    const auto kind = asked ? chosen<SymmetryKind>(context, "symmetry", symmetries) : SymmetryKind::mirror;
    group = kind == SymmetryKind::mirror ? mirror_of(surface, mesh) : find_symmetry(mesh, kind);
    if (asked && group.size() < 2)
      context.missed("found no such symmetry in the shape, so the seams have none");
  } else if (const std::vector<Motion> given = given_motions(context, area_centroid(mesh)); !given.empty()) {
    for (std::size_t i = 0; i < given.size(); ++i) {
      const double off = asymmetry(mesh, given[i]);
      const std::size_t mirrors = context.numbers("mirrors").size() / 3;
      if (off <= most_asymmetry) continue;
      throw Refused(
          fmt::format("{} {} is no symmetry of the shape: it moves the surface off itself by {:.1f}% of the "
                      "root of its area",
                      i < mirrors ? "mirror" : "rotation", 1 + (i < mirrors ? i : i - mirrors), 100 * off));
    }
    group = group_of(given);
  }
  if (!group.empty()) context.figure("symmetry_order", static_cast<double>(group.size()));
  return group;
}

std::vector<double> prices_of(const Surface& surface, const Domain& domain, const Context& context) {
  const auto given = surface.get(arrays::cut_price);
  std::vector<double> prices(given.begin(), given.end());
  const auto add = [&](double factor, const std::vector<double>& values) {
    prices.resize(values.size(), 1);
    for (std::size_t v = 0; v < values.size(); ++v) prices[v] += factor * values[v];
  };
  if (context.has("paint")) add(context.number("paint"), darkness_of(surface, "paint"));
  if (context.has("view"))
    add(context.has("view-penalty") ? context.number("view-penalty") : 10,
        visibility_from(domain, vector_of(context, "view")));
  return prices;
}

}  // namespace seamline::variational
