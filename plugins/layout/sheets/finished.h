// What the two finishing nodes share.
#pragma once

#include <map>

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/sheets/drawing.h"

namespace seamline {

/// What stands on `piece` beside a cut with this number: with the partner's name if that is another piece, or
/// else with a full stop if it reads as another number when it is upside down.
inline std::string number_text(std::size_t number, Index piece, Index partner) {
  const std::string digits = std::to_string(number);
  const bool turns = digits.find_first_of("23457") == std::string::npos;
  if (partner != piece) {  // Upside down, an L is a 7.
    const std::string name = piece_name(partner);
    return digits + name + (turns && name == "L" ? "." : "");
  }
  std::string turned(digits.rbegin(), digits.rend());
  for (char& digit : turned) digit = digit == '6' ? '9' : digit == '9' ? '6' : digit;
  return turns && turned[0] != '0' && turned != digits ? digits + "." : digits;
}

/// What stands on a piece: its name, likewise with a full stop.
inline std::string name_text(Index piece) {
  const std::string name = piece_name(piece);
  return name.find_first_of("MWNZ") != std::string::npos ? name + "." : name;
}

/// Makes the hole of each piece that has the largest signed area its outline.
inline void mark_outlines(Drawing& drawing) {
  std::map<Index, std::pair<double, Path*>> largest;
  for (Path& path : drawing.paths) {
    if (path.role != Role::hole) continue;
    const double area = signed_area(path.points);
    auto& best = largest.try_emplace(path.piece, area, &path).first->second;
    if (area > best.first) best = {area, &path};
  }
  for (const auto& [piece, best] : largest) best.second->role = Role::outline;
}

/// The surface with this drawing in place of what was derived before.
inline Surface finished(const Surface& flat, Drawing drawing) {
  for (Path& path : drawing.paths) path.derived = true;
  for (Label& label : drawing.labels) {
    label.derived = true;
    label.role = label.text[0] > '9'                              ? LabelRole::piece_name
                 : label.text.find("\u00B0") != std::string::npos ? LabelRole::fold_angle
                                                                  : LabelRole::seam_number;
  }
  const Drawing given = drawing_of(flat);
  for (const Path& path : given.paths) {
    if (!path.derived) drawing.paths.push_back(path);
  }
  for (const Label& label : given.labels) {
    if (!label.derived) drawing.labels.push_back(label);
  }
  return with_drawing(flat, drawing);
}

}  // namespace seamline
