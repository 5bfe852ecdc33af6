#include "io/mesh/mtl_reader.h"

#include <filesystem>
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "io/import/companions.h"
#include "io/import/tiling.h"
#include "io/mesh/text.h"

namespace seamline {
namespace {

struct Definition {
  Colour colour = white;
  std::string library;
  std::string image;
  std::string image_place;
  Vec2 offset{0, 0};
  Vec2 scale{1, 1};
  Vec3 glow{};
  std::string glow_image;
  std::string others;  ///< Its settings that are only numbers.
  bool is_clamped = false;
  bool has_other_maps = false;
};

using Definitions = std::map<std::string, Definition>;

/// Reads up to `most` numbers.
std::vector<double> numbers_at(const Text& text, const char*& at, std::size_t most) {
  std::vector<double> numbers;
  while (numbers.size() < most) {
    const char* next = skip_blanks(at);
    const std::optional<double> number = text.try_number(next);
    if (!number) break;
    numbers.push_back(*number);
    at = next;
  }
  return numbers;
}

void parse_map(const Text& text, const char* at, Definition& definition) {
  static const std::set<std::string> with_word{"-blendu",  "-blendv", "-cc",        "-clamp",
                                               "-imfchan", "-type",   "-colorspace"};
  static const std::map<std::string, std::size_t> with_numbers{
      {"-o", 3}, {"-s", 3}, {"-t", 3}, {"-mm", 2}, {"-bm", 1}, {"-boost", 1}, {"-texres", 1}};
  while (true) {
    const std::string option = lower_case(word_at(at = skip_blanks(at)));
    if (with_word.contains(option)) {
      at = skip_blanks(at + option.size());
      if (option == "-clamp") definition.is_clamped = is_keyword(at, "on");
      at += word_at(at).size();
    } else if (with_numbers.contains(option)) {
      const std::vector<double> numbers = numbers_at(text, at += option.size(), with_numbers.at(option));
      Vec2* target = option == "-o" ? &definition.offset : option == "-s" ? &definition.scale : nullptr;
      if (target != nullptr)
        std::copy_n(numbers.begin(), std::min<std::size_t>(2, numbers.size()), target->begin());
    } else {
      break;
    }
  }
  definition.image = name_at(at);
}

void note_glow(const Text& text, const std::string& keyword, const char* at, Definition& definition) {
  if (keyword == "map_ke") {
    Definition map;
    parse_map(text, at, map);
    definition.glow_image = map.image;
  } else if (keyword == "ke") {
    const std::vector<double> rgb = numbers_at(text, at, 3);
    if (!rgb.empty())
      definition.glow = rgb.size() == 3 ? Vec3{rgb[0], rgb[1], rgb[2]} : Vec3{rgb[0], rgb[0], rgb[0]};
  }
}

void note_other(const Text& text, const std::string& keyword, const char* at, Definition& definition) {
  definition.has_other_maps |= keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" ||
                               keyword == "disp" || keyword == "decal" || keyword == "refl";
  for (const char* known : {"Ka", "Ks", "Ke", "Tf", "Tr", "Ns", "Ni", "illum", "sharpness", "Pr", "Pm", "Ps",
                            "Pc", "Pcr", "aniso", "anisor"}) {
    if (keyword != lower_case(known)) continue;
    std::string numbers;
    for (const double number : numbers_at(text, at, 3)) numbers += fmt::format(" {}", number);
    if (!numbers.empty()) definition.others += known + numbers + "\n";
  }
}

void parse_library(const Text& text, Definitions& definitions, std::vector<std::string>& warnings) {
  Definition unnamed;
  Definition* current = &unnamed;
  std::size_t number = 0;
  for (const char* line = text.begin(); line < text.end(); line = text.next_line(line)) {
    number += 1 + std::count(line, text.next_line(line), continued);
    const std::string keyword = lower_case(word_at(skip_blanks(line)));
    const char* at = skip_blanks(line) + keyword.size();
    const auto place = [&] { return fmt::format("{}:{}", text.path(), number); };
    if (keyword == "newmtl") {
      current = &(definitions[std::string(name_at(at))] = {white, text.path()});
    } else if (keyword == "map_kd") {
      parse_map(text, at, *current);
      current->image_place = place();
    } else if (keyword == "kd") {
      std::vector<double> rgb = numbers_at(text, at, 3);
      if (rgb.size() == 1 && ends_statement(*skip_blanks(at))) rgb = {rgb[0], rgb[0], rgb[0]};
      if (rgb.size() < 3)
        warnings.push_back(place() + ": Kd is not one or three numbers, so the material is white");
      for (std::size_t k = 0; k < 3 && rgb.size() == 3; ++k)
        current->colour[k] = std::clamp(rgb[k], 0.0, 1.0);
    } else if (keyword == "d") {  // Programs disagree about its twin, Tr.
      for (const double opacity : numbers_at(text, at, 1)) current->colour[3] = std::clamp(opacity, 0.0, 1.0);
    } else {
      note_glow(text, keyword, at, *current);
      note_other(text, keyword, at, *current);
    }
  }
}

/// A statement names one library, whose name may have blanks, or several.
std::vector<std::string> find_libraries(const std::string& names, const std::string& path,
                                        std::vector<std::string>& warnings) {
  if (const auto whole = find_companion(path, names)) return {*whole};
  std::vector<std::string> found;
  std::vector<std::string> missing;
  for (const std::string& name : split(names, " \t\v")) {
    const auto one = find_companion(path, name);
    one ? found.push_back(*one) : missing.push_back(name);
  }
  if (missing.empty()) return found;
  std::string outcome = "so its materials are white";
  if (found.empty()) {  // Both files may have been renamed.
    missing = {names};
    const std::string sibling = std::filesystem::path(path).filename().replace_extension(".mtl").string();
    if (const auto one = find_companion(path, sibling)) {
      found.push_back(*one);
      outcome = fmt::format("so {} is taken", in_quotes(sibling));
    }
  }
  warnings.push_back(fmt::format("{}: the material library {} is missing, {}", path,
                                 in_quotes(join(missing, " ")), outcome));
  return found;
}

/// Moves the texture coordinates as the maps' options say. `found` is per material, and may hold nulls.
void place_images(PolygonMesh& mesh, std::span<const Definition* const> found) {
  const Definition* overrun = nullptr;
  for (std::size_t p = 0; p < mesh.face_materials.size() && !mesh.uv.empty(); ++p) {
    const Definition* definition = mesh.face_materials[p] != none ? found[mesh.face_materials[p]] : nullptr;
    for (Index c = mesh.begin(p); definition != nullptr && c < mesh.ends[p]; ++c) {
      for (int k = 0; k < 2; ++k) {
        double& x = mesh.uv[c][k];
        x = std::clamp(definition->offset[k] + definition->scale[k] * x, -max_coordinate, max_coordinate);
        if (definition->is_clamped && is_beyond_image(x)) overrun = definition;
      }
    }
  }
  if (overrun != nullptr) mesh.warnings.push_back(tiling_warning(overrun->image_place));
}

}  // namespace

void load_materials(PolygonMesh& mesh, const std::vector<std::string>& libraries, const std::string& path) {
  Definitions definitions;
  std::set<std::string> seen;
  const std::size_t warnings_before = mesh.warnings.size();
  for (const std::string& names : libraries) {
    for (const std::string& library : find_libraries(names, path, mesh.warnings)) {
      if (!seen.insert(library).second) continue;
      mesh.companions.push_back(library);
      try {
        parse_library(Text(read_file(library), library, "MTL"), definitions, mesh.warnings);
      } catch (const Refused& error) {
        mesh.warnings.push_back(fmt::format("{}, so its materials are white", error.what()));
      }
    }
  }
  const bool all_read = !seen.empty() && mesh.warnings.size() == warnings_before;
  for (const auto& [name, definition] : Definitions(definitions))
    definitions.emplace(lower_case(name), definition);

  ImageLoader images(mesh);
  std::vector<const Definition*> found;
  for (Material& material : mesh.materials) {
    auto entry = definitions.find(material.name);
    if (entry == definitions.end()) entry = definitions.find(lower_case(material.name));
    const Definition* definition = found.emplace_back(entry != definitions.end() ? &entry->second : nullptr);
    if (definition == nullptr) {
      if (all_read)
        mesh.warnings.push_back(fmt::format("{}: no library has the material {}, so it is white", path,
                                            in_quotes(material.name)));
      continue;
    }
    material.colour = definition->colour;
    material.mtl = definition->others;
    material.has_glow_image = !definition->glow_image.empty();
    if (!material.has_glow_image || definition->glow_image != definition->image)
      material.glow = material.has_glow_image ? Vec3{1, 1, 1} : definition->glow;
    if (definition->has_other_maps) mesh.leave_out("images other than the colour's");
    if (!definition->image.empty())
      material.image = images.load(definition->library, definition->image, definition->image_place);
    // Modelling programs write the colour that an image has replaced, which is often grey or black.
    if (material.image != none) material.colour = {1, 1, 1, material.colour[3]};
  }

  place_images(mesh, found);
}

}  // namespace seamline
