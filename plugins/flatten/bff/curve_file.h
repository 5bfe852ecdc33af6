#pragma once

#include <string>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Reads a closed curve with "x y" on each line, and returns it counter-clockwise with its first point
/// first. A comma or semicolon may separate the two, a heading may come first, and # starts a comment.
/// Throws Refused, with the line, unless it is a simple polygon.
std::vector<Vec2> parse_curve(std::string_view text, const std::string& path);

}  // namespace seamline
