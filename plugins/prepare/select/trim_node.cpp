// The node that keeps one side of a plane.
#include <seamline/geometry/mesh/distance.hpp>
#include "prepare/select/adapter.h"
#include "prepare/select/trim.h"

namespace seamline {
namespace {

/// Far below a texel, and a step of a colour.
constexpr double same_look = 1e-6;

/// Seams, and the edges at which a material, a group, the texture or the colour jumps.
std::vector<std::uint8_t> borders_of(const Surface& surface) {
  const auto twin = surface.get(arrays::twin);
  std::vector<std::uint8_t> borders = surface.seams();
  const auto mark = [&](const auto& rows, const auto& differ) {
    for (Index side = 0; side < twin.size() && !rows.empty(); ++side) {
      if (twin[side] != none && differ(rows, side, twin[side])) borders[side] = borders[twin[side]] = 1;
    }
  };
  const auto per_face = [](const auto& rows, Index a, Index b) { return rows[a / 3] != rows[b / 3]; };
  const auto per_corner = [](const auto& rows, Index a, Index b) {
    return norm(rows[a] - rows[next_side(b)]) > same_look;
  };
  mark(surface.get(arrays::source_material), per_face);
  mark(surface.get(arrays::source_group), per_face);
  mark(surface.get(arrays::source_uv), per_corner);
  mark(surface.get(arrays::source_colour), per_corner);
  return borders;
}

Vec3 place_in_face(const Mesh& mesh, Index face, const Vec3& point) {
  for (Index k = 0; k < 3; ++k) {
    if (mesh.corner(3 * face + k) == point) return {k == 0 ? 1.0 : 0, k == 1 ? 1.0 : 0, k == 2 ? 1.0 : 0};
  }
  return weights_in_plane(mesh, face, point);
}

/// The host takes a face's corners from one parent, and drops the seams at a vertex that has slid.
Surface carried_through(const Surface& in, Trimmed result) {
  const Mesh mesh = mesh_of(in);
  Remesh remesh{std::move(result.positions), std::move(result.triangles)};
  const Mesh fresh{remesh.positions, remesh.triangles};
  for (Index corner = 0; corner < result.homes.size(); ++corner) {
    if (corner % 3 == 0) remesh.parents.push_back(result.homes[corner]);
    remesh.weights.push_back(place_in_face(mesh, remesh.parents.back(), fresh.corner(corner)));
  }
  Surface out = renumbered(in.without(arrays::source_seam).without(arrays::seam), remesh, result.origins);
  for (const Key<std::uint8_t> key : {arrays::source_seam, arrays::seam}) {
    const auto old = in.get(key);
    if (old.empty()) continue;
    const auto twin = out.get(arrays::twin);
    std::vector<std::uint8_t> flags(twin.size());
    for (Index side = 0; side < flags.size(); ++side)
      flags[side] = result.sides[side] != none && twin[side] != none ? old[result.sides[side]] : 0;
    out = out.with(key, std::move(flags));
  }
  const auto carry = [&]<std::size_t N>(Key<Vec<N>> key, double low, double high) {
    const auto old = in.get(key);
    if (old.empty()) return;
    std::vector<Vec<N>> rows(result.homes.size());
    for (Index corner = 0; corner < rows.size(); ++corner) {
      const Index home = result.homes[corner];
      const Vec3 weights = place_in_face(mesh, home, fresh.corner(corner));
      for (Index k = 0; k < 3; ++k) rows[corner] += weights[k] * old[3 * home + k];
      for (double& x : rows[corner]) x = std::clamp(x, low, high);
    }
    out = out.with(key, std::move(rows));
  };
  carry(arrays::source_uv, -infinity, infinity);
  carry(arrays::source_colour, 0, 1);
  return out;
}

/// With the planes for prepare.fill, and with only the glue lines that are left.
Surface with_planes(const Surface& surface, std::span<const HalfSpace> kept) {
  const auto earlier = surface.get(trim_planes);
  std::vector<Vec2> planes(earlier.begin(), earlier.end());
  for (const HalfSpace& side : kept) planes.push_back({static_cast<double>(side.axis), side.place});
  Surface out = surface.with(trim_planes, std::move(planes));
  std::vector<std::array<Vec3, 2>> lines;
  for (const auto& line : surface.get(arrays::glue_line))
    std::ranges::copy(trim_segment(line, kept), std::back_inserter(lines));
  return lines.empty() ? out.without(arrays::glue_line) : out.with(arrays::glue_line, std::move(lines));
}

std::string range_words(const Mesh& mesh, std::span<const HalfSpace> kept) {
  const Box<3> box = mesh.bounds();
  std::vector<std::string> words;
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::any_of(kept, [&](const HalfSpace& side) { return side.axis == axis; }))
      words.push_back(fmt::format("from {:.6g} to {:.6g} mm in {}", box.low[axis] + 0.0, box.high[axis] + 0.0,
                                  "xyz"[axis]));
  }
  return join(words, " and ");
}

class Trim : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Keeps what lies on one side of a plane, and leaves the cut open.\nA vertex close to the plane "
        "slides "
        "into it, so that no slivers are left. Colours, textures and seams carry over. Without a condition, "
        "the mesh passes unchanged.");
    d.input("in", Stage::mesh, "The mesh.");
    d.text("keep", Declaration::optional,
           "Conditions such as z>20mm, or y<60% of the bounding box. All those between commas must hold, and "
           "one of those joined by 'or'.")
        .list();
    d.output(Stage::mesh);
  }

  void check(const Context& context) const override { parse_trim(context.text("keep")); }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    Surface surface = in;
    if (!context.has("keep")) return surface;
    const Box<3> bounds = mesh_of(in).bounds();
    bool is_cut = false;
    for (const TrimClause& clause : parse_trim(context.text("keep"))) {
      std::vector<HalfSpace> kept;
      for (const TrimCondition& condition : clause.any) kept.push_back(condition.within(bounds));
      const Mesh mesh = mesh_of(surface);
      Trimmed result = trim(mesh, borders_of(surface), kept);
      const auto complaint = [&](const char* words) {
        return fmt::format("--trim {} {}: {} reaches {}", in_quotes(clause.text), words,
                           is_cut ? "what the conditions before it leave" : "the model",
                           range_words(mesh, kept));
      };
      if (!result.changed) {
        context.warn(complaint("cuts nothing off"));
        continue;
      }
      if (result.triangles.empty()) throw Refused(complaint("leaves nothing"));
      surface = with_planes(carried_through(surface, std::move(result)), kept);
      is_cut = true;
    }
    if (!is_cut) return surface;
    const double share = surface_area(mesh_of(surface)) / surface_area(mesh_of(in));
    context.figure("kept_area_pct", 100 * share);
    context.note(fmt::format("trimmed from {} to {}, with {:.3g}% of the area", size_words(mesh_of(in)),
                             size_words(mesh_of(surface)), 100 * share));
    return surface;
  }
};

SEAMLINE_NODE(Trim, "prepare.trim");

}  // namespace
}  // namespace seamline
