#include <seamline/geometry/mesh/distance.hpp>
#include "layout/sheets/drawing.h"
#include "layout/sheets/page.h"
#include "layout/sheets/tab_seeds.h"
#include "unfold/net/adapter.h"
#include "unfold/search/oversize.h"
#include "unfold/search/uncut.h"

namespace seamline {
namespace {

/// A model that would cover more is in the wrong unit.
constexpr double most_pages = 500;
SearchOptions options_of(const Context& context) {
  const Effort effort = context.has("effort") ? chosen<Effort>(context, "effort", efforts) : Effort::normal;
  return {effort, std::nullopt, context.seed(), watch_of(context)};
}

Vec2 room_of(const Context& context) { return (1 + cutting_fit_tolerance) * page_of(context).room().size(); }

Paper paper_of(const Context& context) {
  const double tabs = context.has("tabs") ? context.number("tabs") : usual_tab_width;
  const Vec2 room = page_of(context).room().size();
  if (4 * tabs > std::min(room[0], room[1])) {
    throw std::runtime_error(fmt::format(
        "tabs of {:g} mm leave too little of the page's {:g} x {:g} mm of room", tabs, room[0], room[1]));
  }
  return {room_of(context) - Vec2{2 * tabs, 2 * tabs}, tabs};
}

/// Says so if a part has more pieces than its seams call for.
Surface bare_net(const Surface& mesh, const Context& context) {
  Surface net = with_net(mesh, search_net(hinges_of(mesh), options_of(context)).net);
  const auto piece = net.get(arrays::piece);
  const Index pieces = 1 + *std::max_element(piece.begin(), piece.end());
  const Index parts = label_pieces(mesh.get(arrays::twin), mesh.get(arrays::seam)).count;
  if (pieces > parts) {
    context.note(fmt::format("found no net in {}, and made {}", counted(parts, "piece"), pieces));
  }
  return net;
}

Surface paper_net(Surface mesh, const Context& context) {
  SearchOptions options = options_of(context);
  const Vec2 room = options.paper.emplace(paper_of(context)).room;
  if (const double pages = surface_area(mesh_of(mesh)) / (room[0] * room[1]); pages > most_pages) {
    throw Refused(fmt::format(
        "the model's surface is that of {:.3g} pages, and the limit is {:g}; give a smaller --size, other "
        "--units or a larger --page",
        pages, most_pages));
  }
  const auto uncut = [&] { return lay_uncut_parts(hinges_of(mesh), room_of(context), safe_share * room); };
  const PageTiles tiling = tile_to_fit(hinges_of(mesh), room, uncut().piece);
  context.figure("oversize_faces", static_cast<double>(tiling.oversize.size()));
  if (!tiling.oversize.empty()) {
    context.warn(fmt::format("had to divide {} too large for the page, first face {}, which makes {} in all",
                             counted(tiling.oversize.size(), "flat face that is", "flat faces that are"),
                             face_number(mesh, tiling.oversize[0]), counted(tiling.tile.size(), "triangle")));
    mesh = mesh.remeshed(tiling.mesh);
  }
  Improved found = search_beside(uncut(), mesh_of(mesh), mesh.get(arrays::seam), tiling.tile, options);
  return with_net(mesh, std::move(found.net))
      .with(arrays::flat_tab_room, tab_rooms(mesh_of(mesh), found.seeds, options.paper->tabs));
}

class Search : public Unfolder {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Unfolds a mesh without stretch or overlap, by annealing over spanning trees.\nWithout a page it "
        "seeks "
        "one piece per part, with short cuts and a small box. With one, it seeks few pieces that fit the "
        "page "
        "and have room for their tabs.");
    d.choice(
        "effort", efforts, "normal",
        "Without a page, low stops at the first valid net. high takes about ten times as long as normal.");
    declare_page(d, Declaration::optional, "What each piece must fit on.");
    d.length("tabs", Declaration::optional,
             fmt::format("With a page: the width of the tabs that layout.tabs will add. Unset: {}.",
                         usual_tab_text)
                 .c_str())
        .min("0mm");
  }

  void check(const Context& context) const override {
    if (context.has("page")) {
      paper_of(context);
    } else if (context.has("tabs")) {
      throw std::runtime_error("tabs need a page");
    }
  }

  Surface unfold(const Surface& mesh, const Context& context) const override {
    return context.has("page") ? paper_net(mesh, context) : bare_net(mesh, context);
  }
};

class ByMethod : public Unfolder {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Runs unfold.search, unfold.surgery or unfold.mst, so that a graph can leave the choice to its "
        "user.");
    d.choice("method", "search surgery mst", "search", "Which one.");
    d.choice("effort", efforts, Declaration::optional, "For search and surgery. Unset: normal.");
  }

  Surface unfold(const Surface& mesh, const Context& context) const override {
    const std::string method = context.text("method");
    if (method == "search") return bare_net(mesh, context);  // A call would hide its progress.
    std::vector<Argument> arguments{{"in", mesh}};
    if (method != "mst") {
      arguments.emplace_back("effort", context.text("effort"));
    } else if (context.has("effort")) {
      context.warn("the method mst does not search, so effort has no effect");
    }
    return relayed(context.call("unfold." + method, arguments), context);
  }
};

SEAMLINE_NODE(Search, "unfold.search");
SEAMLINE_NODE(ByMethod, "unfold.method");

}  // namespace
}  // namespace seamline
