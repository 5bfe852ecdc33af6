#include "cut/limit/search.h"
#include "cut/repair/images.h"
#include "cut/repair/mirror.h"

namespace seamline::cutting::limit {
namespace {

constexpr const char* efforts = "low normal high";
constexpr const char* alongs = "edges polygons smooth";
/// The longest edge that leaves a dividing cut enough choice, over the material's width.
constexpr double longest_edge = 0.2;

/// The most strips of the room's width that a square with the model's area may take. There would be hundreds
/// of pieces with more, on a mesh so fine that cutting it takes minutes.
constexpr double most_strips = 30;

double tabs_of(const Context& context) { return context.number("border") > 0 ? 0 : context.number("tabs"); }

std::optional<Vec2> room_of(const Context& context) {
  if (!context.has("max-width")) return std::nullopt;
  const double width = context.number("max-width");
  const double length = context.has("max-length") ? context.number("max-length") : 1e6 * width;
  const double borders = 2 * context.number("border");
  if (const double around = borders + 2 * tabs_of(context); std::min(width, length) <= around)
    throw Refused(fmt::format("material of {:g} mm has no room for a piece between two {} of {:g} mm",
                              std::min(width, length), borders > 0 ? "borders" : "tabs", around / 2));
  return Vec2{width - borders, length - borders};
}

/// With edges that are short enough for cuts to the room's width.
Surface refined_for(const Vec2& room, const Surface& surface, const Context& context) {
  const double width = std::min(room[0], room[1]);
  const Mesh mesh = mesh_of(surface);
  double area = 0;  // A part that is narrower as it is makes no strips.
  const DisjointSets::Labels parts = label_pieces(mesh.twin, {});
  std::vector<Box<3>> boxes(parts.count);
  for (Index corner = 0; corner < mesh.twin.size(); ++corner)
    boxes[parts.of[corner / 3]].add(mesh.corner(corner));
  for (Index face = 0; face < parts.of.size(); ++face)
    area += norm(boxes[parts.of[face]].size()) > width ? mesh.area(face) : 0;
  if (const double least = std::sqrt(area) / most_strips; width < least) {
    const bool has_tabs = tabs_of(context) > 0;
    const double border = has_tabs ? tabs_of(context) : context.number("border");
    throw Refused(
        fmt::format("a roll of {:g} mm leaves {:g} mm between two {} of {:g} mm, so the model would take "
                    "{:.0f} m of strips; give a --roll-width of {:.0f} mm or more, {}or a smaller --size",
                    width + 2 * border, width, has_tabs ? "tabs" : "allowances", border, area / width / 1000,
                    std::ceil(least + 2 * border),
                    border == 0 ? ""
                    : has_tabs  ? "smaller --tabs, "
                                : "a smaller --allowance, "));
  }
  return refined(surface, std::vector(mesh.triangles.size(), longest_edge * width));
}

RepairSettings asked_of(const Context& context) {
  RepairSettings asked;
  if (context.has("max-strain")) asked.strain = context.number("max-strain");
  if (context.has("max-distortion")) asked.distortion = context.number("max-distortion");
  asked.room = room_of(context);
  asked.slices = !context.has("max-length") && context.text("along") == "smooth";
  asked.tabs = tabs_of(context);
  asked.smallest_piece = context.number("smallest-piece");
  asked.tip_price = context.number("dart-price");
  asked.piece_price = context.number("piece-price");
  asked.hollow_price = context.number("hollow-price");
  return asked;
}

class CutLimit : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    constexpr const char* optional = Declaration::optional;
    d.help(
        "Finds short seams with which a flattener keeps a limit on strain or distortion.\nIt divides pieces "
        "that overlap "
        "themselves or are too large. Prices are lengths of seam, as in the measure seam_length.");
    d.share("max-strain", optional, "The limit on strain_p99_pct, at true size too.").min("0.01%");
    d.number("max-distortion", optional, "The limit on the measure distortion, in which 4 means no strain.")
        .min("4.000001");
    d.length("max-width", optional, "The material's width. Each piece fits it in some direction.")
        .min("0.001mm");
    d.length("max-length", optional, "The material's length, if it is no roll.").min("0.001mm");
    d.length("border", "0mm", "What a piece needs of the material on each side, such as its allowance.")
        .min("0mm");
    d.length("tabs", "0mm", "The depth of the glue tabs that seams will get, which counts if border is 0.")
        .min("0mm");
    d.choice(
        "along", alongs, "edges",
        "Seams run along any edges, only along those of the input's polygons, or smoothly across the faces.");
    d.choice("symmetry", "none auto", "none",
             "auto gives the seams the shape's mirror symmetry, if it has one.");
    d.choice("keep", "all own", "all", "Which earlier seams must stay: all, or only the user's own.");
    d.share("smallest-piece", "0.1%", "Of the area. A smaller piece is made only where nothing else helps.")
        .min("0%")
        .max("10%");
    d.number("dart-price", "0.01",
             "What each dart costs. With smooth seams, so does each full turn of an outline.")
        .min("0")
        .max("100");
    d.number("piece-price", "0.05", "What each piece costs.").min("0").max("100");
    d.number("hollow-price", "0",
             "What hollows as large as the whole surface cost. Higher gives more and rounder pieces, which "
             "nest better.")
        .min("0")
        .max("1000");
    d.choice("effort", efforts, "normal", "How long to search for shorter seams.");
    d.node("flattener", "flatten", "flatten.isometric overlap=allow",
           "The node that flattens each round. Name the one that the graph goes on with.");
  }

  void check(const Context& context) const override {
    if (!context.has("max-strain") && !context.has("max-distortion"))
      throw Refused("give a limit: max-strain, max-distortion, or both");
    if (context.has("max-length") && !context.has("max-width"))
      throw Refused("'max-length' needs a 'max-width'");
    if (context.text("along") == "polygons" && context.text("symmetry") != "none")
      throw Refused("seams along polygons cannot be made symmetric");
    room_of(context);
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    const RepairSettings asked = asked_of(context);
    const auto along = chosen<Along>(context, "along", alongs);
    Surface surface = mesh.with(arrays::seam, mesh.seams());
    const auto kept =
        context.text("keep") == "all" ? surface.get(arrays::seam) : surface.get(arrays::source_seam);
    if (!kept.empty()) surface = surface.with(kept_seams, std::vector(kept.begin(), kept.end()));
    std::vector<Motion> symmetry;
    if (context.text("symmetry") == "auto") symmetry = mirror_of(surface, mesh_of(surface));
    if (const auto room = asked.inner_room(); room && along == Along::smooth)
      surface = refined_for(*room, surface, context);
    const SearchSettings settings(asked, along, chosen<Effort>(context, "effort", efforts),
                                  static_cast<double>(surface.triangles().size()));
    RepairLoop loop(Editor(surface, along, std::move(symmetry)), settings.repair, guide_of(context));
    const Layout found = cut_to_limits(surface, loop, settings, context.seed());
    report(found, loop, context);
    return found.flat.without(kept_seams);
  }

 private:
  static void report(const Layout& found, const RepairLoop& loop, const Context& context) {
    const Editor& editor = loop.editor();
    loop.report(found.check, context);
    context.figure("cut_length_mm", found.check.length * editor.seamed(found.flat).unit);
    if (found.check.small_pieces > 0)
      context.warn(fmt::format("the limits leave {} with less than {:g}% of the area",
                               counted(found.check.small_pieces, "piece"),
                               100 * loop.settings().smallest_piece));
    if (!editor.is_symmetric()) return;
    const double lacking = share_without_images(mesh_of(found.flat), found.flat.get(arrays::seam),
                                                found.flat.get(kept_seams), editor.symmetry());
    context.figure("asymmetric_pct", 100 * lacking);
    if (lacking > most_without_images)
      context.warn(fmt::format("the shape is symmetric, but {:.0f}% of the seams are not", 100 * lacking));
  }
};

SEAMLINE_NODE(CutLimit, "cut.limit");

}  // namespace
}  // namespace seamline::cutting::limit
