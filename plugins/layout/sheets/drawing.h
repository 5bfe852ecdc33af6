// What the built-in nodes share about the drawing, beyond the public header.
#pragma once

#include <optional>
#include <seamline/drawing.hpp>

#include <seamline/geometry/vec.hpp>

namespace seamline {

inline bool is_border(Role role) { return role == Role::outline || role == Role::hole; }
inline bool is_cut(Role role) { return is_border(role) || role == Role::slit; }
inline bool is_fold(Role role) { return role == Role::mountain || role == Role::valley; }

/// Nothing for a layout that is no pattern.
inline std::optional<Joinery> joint_of(const Surface& layout) {
  const auto row = layout.get(arrays::flat_joint);
  return row.empty() ? std::nullopt : std::optional(Joinery{row[0]});
}

/// A, B, ..., Z, AA, AB, ..., without the letters that look like digits.
std::string piece_name(Index piece);

/// The box around all paths and labels.
Box<2> extent_of(const Drawing& drawing);

/// Turns the drawing about the origin until the unit vector `axis` lies along x, and then shifts it.
void reframe(Drawing& drawing, const Vec2& axis, const Vec2& shift);

}  // namespace seamline
