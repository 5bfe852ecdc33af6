#include "layout/finish/node.h"

#include "common/places.h"
#include "layout/sheets/meetings.h"

namespace seamline {
namespace {

Drawing marks_to_keep(const Surface& in, const Context& context) {
  if (std::ranges::any_of(in.get(arrays::flat_frame),
                          [](const auto& corners) { return corners[0] == none; })) {
    const auto is_given = [](const auto& row) { return (row[2] & arrays::derived_flag) == 0; };
    if (std::ranges::any_of(in.get(arrays::flat_paths), is_given) ||
        std::ranges::any_of(in.get(arrays::flat_labels), is_given))
      context.warn("the pieces have changed since an earlier node drew on them, so its marks are left out");
    return {};
  }
  Drawing marks = drawing_of(in);
  std::erase_if(marks.paths, [](const Path& path) { return path.derived; });
  std::erase_if(marks.labels, [](const Label& label) { return label.derived; });
  if (std::erase_if(marks.paths, [](const Path& path) { return path.role == Role::outline; }) > 0)
    context.warn("the outlines that an earlier node drew are replaced");
  return marks;
}

}  // namespace

Finish finish_surface(const Surface& in, FinishOptions options, const Context& context) {
  options.poll = [&] { static_cast<void>(context.out_of_time()); };
  return finish_pieces(
      {mesh_of(in), in.get(arrays::uv), in.get(arrays::piece), in.get(arrays::seam),
       in.get(arrays::source_seam), in.get(arrays::flat_tab_room), in.get(arrays::glue_line)},
      options, marks_to_keep(in, context));
}

Surface with_finish(const Surface& in, const Finish& finish) {
  Surface turned = with_drawing(in.with(arrays::uv, finish.uv), finish.drawing);
  const auto upright = in.get(arrays::upright);
  if (upright.empty()) return turned;
  const auto piece = in.get(arrays::piece);
  const auto given = in.get(arrays::uv);
  std::vector<Vec2> uv = finish.uv;
  for (std::size_t corner = 0; corner < uv.size(); ++corner) {
    if (upright[piece[corner / 3]] != 0) uv[corner] = given[corner];
  }
  return turned.with(arrays::uv, std::move(uv));
}

double share_lacking(const Surface& surface, const Finish& finish, std::span<const double> lacking) {
  const Mesh mesh = mesh_of(surface);
  const auto piece = surface.get(arrays::piece);
  std::vector<Vec2> lengths(piece.size());  // Per piece: what lacks it, and all.
  for (std::size_t i = 0; i < lacking.size(); ++i) {
    if (finish.seams[i].is_glued()) continue;
    for (const Index own : finish.seams[i].pieces) lengths[own] += Vec2{lacking[i], finish.seams[i].length()};
  }
  Vec2 areas{};
  for (Index face = 0; face < piece.size(); ++face) {
    const auto [part, all] = lengths[piece[face]];
    areas += mesh.area(face) * Vec2{part > 0 ? part / all : 0, 1};
  }
  return areas[0] / areas[1];
}

std::string part_lacking(const Surface& surface, const Finish& finish, std::span<const double> lacking) {
  const PartNames names(surface);
  const auto face_at = [&](std::size_t seam) { return finish.seams[seam].sides[0][0] / 3; };
  std::map<std::string, double> totals;
  for (std::size_t i = 0; i < lacking.size(); ++i) totals[names.name(face_at(i))] += lacking[i];
  const auto rank = [&](std::size_t seam) {
    return std::pair(totals[names.name(face_at(seam))], lacking[seam]);
  };
  std::size_t worst = 0;
  for (std::size_t i = 1; i < lacking.size(); ++i) worst = rank(i) > rank(worst) ? i : worst;
  return names.words(face_at(worst));
}

void report_edges(const Surface& surface, const std::vector<Index>& sides, const char* key,
                  const char* message, const Context& context, const char* noun) {
  const Mesh mesh = mesh_of(surface);
  Findings findings;
  for (const Index side : sides) {
    findings.add([&] {
      return Spot{0.5 * (mesh.corner(side) + mesh.corner(next_side(side))), face_number(surface, side / 3)};
    });
  }
  const std::string where = report_findings(context, key, findings);
  if (!sides.empty()) context.warn(fmt::format(fmt::runtime(message), counted(sides.size(), noun), where));
}

void report_unnumbered(const Surface& surface, const Finish& finish, const char* key, const char* message,
                       const Context& context, const char* noun) {
  std::vector<Index> middles;
  for (const Index seam : finish.unnumbered) {
    const std::vector<Index>& sides = finish.seams[seam].sides[0];
    middles.push_back(sides[sides.size() / 2]);
  }
  report_edges(surface, middles, key, message, context, noun);
}

void report_unjoined(const Surface& surface, const char* message, const Context& context, const char* noun) {
  const Mesh mesh = mesh_of(surface);
  std::vector<Index> sides;
  for (const std::vector<Index>& meeting : find_meetings(mesh))
    sides.push_back(
        *std::find_if(meeting.rbegin(), meeting.rend(), [&](Index side) { return mesh.twin[side] == none; }));
  report_edges(surface, sides, "edges_without_partner", message, context, noun);
}

void report_labels(const Finish& finish, const Context& context, const char* noun) {
  if (finish.bends_without_angle > 0)
    context.note("no room for the angle at " + counted(finish.bends_without_angle, noun));
  if (!finish.unnamed.empty()) context.warn("no room for the name on " + some_pieces(finish.unnamed));
  if (!finish.without_arrow.empty())
    context.warn("no room for the grain arrow on " + some_pieces(finish.without_arrow));
}

std::string some_pieces(const std::vector<Index>& pieces) {
  return fmt::format("{}, first {}", counted(pieces.size(), "piece"), piece_name(pieces[0]));
}

}  // namespace seamline
