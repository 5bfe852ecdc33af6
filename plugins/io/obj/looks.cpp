#include "io/obj/looks.h"

#include <set>

#include "common/adapter.h"
#include "io/import/companions.h"

namespace seamline {
namespace {

/// One line each, and all different. The last is for faces that have none.
std::vector<std::string> safe_names(std::span<const std::uint8_t> bytes) {
  std::vector<std::string> names = names_in(bytes);
  names.emplace_back();
  std::set<std::string> taken;
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::string& name = names[i];
    for (char& c : name) c = static_cast<unsigned char>(c) <= ' ' || c == '#' || c == '\\' ? '_' : c;
    if (name.empty()) name = "default";
    while (!taken.insert(name).second) name += fmt::format("_{}", i);
  }
  return names;
}

}  // namespace

void add_changes(const char* keyword, std::span<const Index> labels, std::span<const std::uint8_t> names,
                 std::map<Index, std::string>& before_face) {
  const std::vector<std::string> safe = safe_names(names);
  for (Index f = 0; f < labels.size(); ++f) {
    if (labels[f] != (f == 0 ? none : labels[f - 1]))
      before_face[f] += fmt::format("{} {}\n", keyword, labels[f] != none ? safe[labels[f]] : safe.back());
  }
}

std::vector<Vec3> vertex_colours(const Surface& surface) {
  const auto triangles = surface.triangles();
  const auto colours = surface.get(arrays::source_colour);
  std::vector<Vec3> all(colours.empty() ? 0 : surface.positions().size(), {1, 1, 1});
  for (auto corner = static_cast<Index>(colours.size()); corner-- > 0;)
    std::copy_n(colours[corner].begin(), 3, all[tail(triangles, corner)].begin());
  return all;
}

ObjExtras extras_of(const Surface& surface) {
  ObjExtras extras{"", vertex_colours(surface)};
  add_changes("g", surface.get(arrays::source_group), surface.get(arrays::group_names), extras.before_face);
  add_changes("usemtl", surface.get(arrays::source_material), surface.get(arrays::material_names),
              extras.before_face);
  const auto triangles = surface.triangles();
  const auto seam = surface.get(arrays::seam);
  const auto twin = seam.empty() ? std::span<const Index>() : surface.get(arrays::twin);
  for (Index side = 0; side < seam.size(); ++side) {
    if (seam[side] != 0 && twin[side] < side)
      extras.lines.push_back({tail(triangles, side), head(triangles, side)});
  }
  return extras;
}

std::vector<NamedFile> material_files(const Surface& surface, const std::string& stem,
                                      const std::vector<std::string>& more) {
  const std::vector<std::string> names = safe_names(surface.get(arrays::material_names));
  const auto colours = surface.get(arrays::material_colour);
  const auto images = surface.get(arrays::material_image);
  std::vector<NamedFile> files{{stem + ".mtl", ""}};
  std::map<std::array<Index, 2>, std::size_t> file_of;
  for (std::size_t m = 0; m < names.size(); ++m) {
    const Colour colour = m < colours.size() ? colours[m] : white;
    files[0].bytes +=
        fmt::format("newmtl {}\nKd {} {} {}\nd {}\n", names[m], colour[0], colour[1], colour[2], colour[3]);
    if (m < more.size()) files[0].bytes += more[m];
    if (m >= images.size() || images[m][0] == images[m][1]) continue;
    const auto [entry, fresh] = file_of.emplace(images[m], files.size());
    if (fresh) {
      const auto all = surface.get(arrays::source_images);
      std::string bytes(all.begin() + images[m][0], all.begin() + images[m][1]);
      files.push_back(
          {fmt::format("{}.{}.{}", stem, files.size(), image_extension(bytes)), std::move(bytes)});
    }
    files[0].bytes += fmt::format("map_Kd {}\n", files[entry->second].name);
  }
  return files;
}

}  // namespace seamline
