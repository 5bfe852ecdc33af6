// The node that nests in the unit square.
#include <seamline/geometry/mesh/overlap.hpp>
#include "layout/nest/adapter.h"
#include "layout/nest/outline.h"
#include "layout/nest/texels.h"

namespace seamline {
namespace {

/// The time to nest an atlas keeps in step with the time to cut it: it grows with the faces, between these.
constexpr double least_faces = 10'000;
constexpr double most_faces = 100'000;

double atlas_effort(const Context& context, std::size_t faces) {
  constexpr double low = 0.25;
  constexpr double high = 64;
  const std::string effort = context.text("effort");
  if (effort == "high") return high;
  return (effort == "low" ? low : 1) * std::clamp(static_cast<double>(faces), least_faces, most_faces) /
         least_faces;
}

/// Mending thickens slivers for the flattener, but the texture goes onto the file's own.
Surface with_given_positions(const Surface& in, const Surface& original) {
  const auto from = in.get(arrays::source_corner);
  const Mesh given{original.positions(), original.triangles(), {}, {}};
  const auto is_foreign = [&](Index corner) { return corner == 0 || corner > 3 * given.triangles.size(); };
  if (from.empty() || std::ranges::any_of(from, is_foreign)) return in;
  std::vector<Vec3> positions(in.positions().begin(), in.positions().end());
  for (Index corner = 0; corner < from.size(); ++corner)
    positions[tail(in.triangles(), corner)] = given.corner(from[corner] - 1);
  return std::ranges::equal(positions, in.positions()) ? in : in.with(arrays::position, std::move(positions));
}

/// A flattener leaves a piece at any angle. This turns a boxy one until it lies square, by the least angle,
/// and returns the direction in it that has become x.
Vec2 square_up(NestShape& shape) {
  const std::optional<Vec2> own = shape.upright ? std::nullopt : square_axis(shape.loops[0]);
  if (!own) return {1, 0};
  const Vec2 axis = direction(std::remainder(turn({1, 0}, *own), pi / 2));
  shape.loops = placed(std::move(shape.loops), {0, axis});
  return axis;
}

Nesting nest_pieces(std::vector<NestShape> shapes, double padding, const SheetSearch& search) {
  if (search.turns == Turns::any) return nest_in_square(shapes, padding, search);
  std::vector<Vec2> axes;
  for (NestShape& shape : shapes) axes.push_back(square_up(shape));
  Nesting nesting = nest_in_square(shapes, padding, search);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    Vec2& axis = nesting.placements[i].axis;
    axis = axis[0] * axes[i] + axis[1] * quarter_turn(axes[i]);
  }
  return nesting;
}

/// Painting and baking pass over a piece that covers the centre of no texel.
void report_blank_pieces(const Surface& in, std::span<const NestShape> shapes, const Nesting& nesting,
                         const Context& context) {
  const Mesh mesh = mesh_of(in);
  const auto piece = in.get(arrays::piece);
  const double resolution = context.number("resolution");
  const double least = least_area(mesh);
  std::vector<bool> seen(shapes.size());
  Findings blank;
  double growth = 1;
  for (Index face = 0; face < piece.size(); ++face) {
    if (seen[piece[face]] || mesh.area(face) <= least) continue;
    seen[piece[face]] = true;
    Loops loops = placed(shapes[piece[face]].loops, nesting.placements[piece[face]]);
    for (std::vector<Vec2>& loop : loops) {
      for (Vec2& point : loop) point = resolution / nesting.rooms[0][0] * point;
    }
    if (covers_a_texel_centre(loops)) continue;
    growth = std::max(growth, growth_to_cover(loops));
    blank.add([&] { return Spot{mesh.centre(face), face_number(in, face)}; });
  }
  const std::string where = report_findings(context, "pieces_without_texel", blank);
  if (blank.count == 0) return;
  context.warn(fmt::format(
      "{} the centre of no texel{}, and would stay blank; a resolution of {:.0f} is enough for all",
      counted(blank.count, "piece covers", "pieces cover"), where,
      std::exp2(std::ceil(std::log2(growth * resolution)))));
}

class Atlas : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Scales all pieces by one factor, and nests them by their outlines in the unit square.\nThey are "
        "never "
        "mirrored.");
    d.input("in", Stage::flat, "The pieces.");
    d.input("original", Stage::mesh,
            "The mesh before prepare.mend with keep-faces. The result gets its positions back, so that "
            "slivers are measured as they are written.",
            SL_PORT_OPTIONAL);
    d.integer("resolution", "1024", "The side of the texture, in texels.").min("1").max("1048576");
    d.number("padding", "2",
             "The least distance between pieces, in texels. They keep half of it from the border, so that it "
             "holds "
             "where the texture repeats.")
        .min("0");
    d.choice("effort", "low normal high", "normal", "How long to search for a tighter nesting.");
    declare_turns(d);
    d.output(Stage::sheets);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const std::vector<NestShape> shapes = shapes_of(in);
    const double resolution = context.number("resolution");
    const double asked = context.number("padding");
    const double most = most_padding(shapes.size());
    const double padding = std::min(asked, most * resolution);
    if (padding < asked) {
      context.missed(
          fmt::format("a padding of {:g} texels leaves no room for {} at a resolution of {}, so it is only "
                      "{:.3g}; it needs a "
                      "resolution of at least {}",
                      asked, counted(shapes.size(), "piece"), resolution, padding, std::ceil(asked / most)));
    }
    const Nesting nesting = nest_pieces(shapes, padding / resolution,
                                        search_of(context, atlas_effort(context, in.triangles().size())));
    const double side = nesting.rooms[0][0];
    context.figure("used_pct", 100 * nesting.used);
    context.figure("padding", padding);
    context.figure("texels_per_mm", resolution / side);
    Surface out = laid_out(in, nesting, {{0, 0, 1, 1}}, {}, 1 / side);
    if (const Surface original = context.input("original")) out = with_given_positions(out, original);
    report_blank_pieces(out, shapes, nesting, context);
    return out;
  }
};

SEAMLINE_NODE(Atlas, "layout.atlas");

}  // namespace
}  // namespace seamline
