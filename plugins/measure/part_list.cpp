#include "measure/part_list.h"

#include <nlohmann/json.hpp>

#include "common/crossing.h"

namespace seamline {
namespace {

const char* kind_word(PartKind kind) {
  constexpr std::array words{"object", "group", "mesh", "material"};
  return words.at(static_cast<std::size_t>(kind));
}

}  // namespace

std::vector<ListedPart> list_parts(const Surface& surface) {
  const NamedParts named(surface);
  const Mesh mesh{surface.positions(), surface.triangles()};
  std::vector<ListedPart> all;
  for (const NamedPart& part : named.all()) all.push_back({part});
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    for (const Index part : named.of_face(face)) {
      if (part == none) continue;
      ++all[part].faces;
      all[part].box.add(box_around(corners_of(mesh, face)));
    }
  }
  std::vector<std::vector<Index>> children(all.size());  // The last first.
  std::vector<Index> waiting;
  for (auto i = static_cast<Index>(all.size()); i-- > 0;) {
    if (all[i].faces == 0) continue;
    const Index parent = all[i].part.parent;
    (parent != none ? children[parent] : waiting).push_back(i);
    if (parent == none) continue;
    all[parent].faces += all[i].faces;
    all[parent].box.add(all[i].box);
  }
  std::vector<ListedPart> listed;
  while (!waiting.empty()) {
    const Index i = waiting.back();
    waiting.pop_back();
    for (const Index child : children[i]) {
      all[child].part.parent = static_cast<Index>(listed.size());
      all[child].depth = all[i].depth + 1;
      waiting.push_back(child);
    }
    listed.push_back(all[i]);
  }
  return listed;
}

std::string part_list_json(std::span<const ListedPart> parts) {
  using Json = nlohmann::json;
  Json rows = Json::array();
  for (const auto& [part, depth, faces, box] : parts) {
    rows.push_back({{"name", part.name},
                    {"kind", kind_word(part.kind)},
                    {"parent", part.parent != none ? Json(part.parent) : Json()},
                    {"faces", faces},
                    {"size_mm", box.size()},
                    {"low_mm", box.low}});
  }
  return rows.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string> part_list_lines(std::span<const ListedPart> parts) {
  constexpr std::size_t most_lines = 200;
  constexpr std::size_t deepest = 12;
  constexpr std::size_t widest = 48;
  std::vector<std::array<std::string, 2>> rows;
  std::size_t width = 0;
  for (const auto& [part, depth, faces, box] : parts) {
    if (part.kind == PartKind::mesh && parts[part.parent].faces == faces) {
      rows.back()[1] += ", mesh " + in_quotes(part.name);
      continue;
    }
    std::string name = std::string(2 * std::min(depth, deepest), ' ') + part.name;
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
    width = std::max(width, std::min(name.size(), widest));
    const Vec3 size = box.size();
    rows.push_back(
        {name, fmt::format("{:<8} {:>7} {:<10} {:.4g} x {:.4g} x {:.4g} mm", kind_word(part.kind), faces,
                           faces == 1 ? "triangle," : "triangles,", size[0], size[1], size[2])});
  }
  std::vector<std::string> lines;
  for (const auto& [name, facts] : std::span(rows).first(std::min(rows.size(), most_lines)))
    lines.push_back(fmt::format("{:<{}}  {}", name, width, facts));
  if (rows.size() > most_lines)
    lines.push_back(fmt::format("and {} more, which --json lists", rows.size() - most_lines));
  return lines;
}

}  // namespace seamline
