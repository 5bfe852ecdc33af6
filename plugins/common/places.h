// How messages name a place and a part of the user's model.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// "(1.5, 0, 20) mm", to a hundredth of a millimetre.
inline std::string place_words(const Vec3& at) {
  const auto rounded = [](double x) { return std::round(100 * x) / 100 + 0.0; };
  return fmt::format("({:g}, {:g}, {:g}) mm", rounded(at[0]), rounded(at[1]), rounded(at[2]));
}

/// Names faces by their group, or by their material where only that tells them from others.
class PartNames {
 public:
  explicit PartNames(const Surface& surface) : surface_(surface) {
    bool told_apart = false;
    for (const auto& [rows, table] : {std::pair{arrays::source_group, arrays::group_names},
                                      std::pair{arrays::source_material, arrays::material_names}}) {
      const auto of = surface.get(rows);
      if (of.empty()) continue;
      const bool differ = std::adjacent_find(of.begin(), of.end(), std::not_equal_to()) != of.end();
      tables_.insert(differ && !told_apart ? tables_.begin() : tables_.end(),
                     {of, names_in(surface.get(table))});
      told_apart |= differ;
    }
  }

  /// Empty if it has none.
  std::string name(Index face) const {
    for (const auto& [of, names] : tables_) {
      if (of[face] != none) return names[of[face]];
    }
    return "";
  }

  /// "'wheel' (face 12)", or "the part with face 12".
  std::string words(Index face) const {
    const Index number = face_number(surface_, face);
    return name(face).empty() ? fmt::format("the part with face {}", number)
                              : fmt::format("{} (face {})", in_quotes(name(face)), number);
  }

 private:
  Surface surface_;
  std::vector<std::pair<std::span<const Index>, std::vector<std::string>>> tables_;
};

}  // namespace seamline
