// Finding the parts that a user's names mean.
#pragma once

#include "common/named_parts.h"

namespace seamline {

/// Whether `pattern`, in which * stands for any text, is all of `name`.
bool matches_pattern(std::string_view pattern, std::string_view name);

/// Per part: whether `list` names it or one above it. Commas and line ends divide the list, and so do blanks
/// that are not within a name. "car/wheel" is a wheel right below a car. Throws Refused, starting with
/// `flag`, for a name that matches nothing.
std::vector<bool> parts_named(std::span<const NamedPart> parts, std::string_view list, std::string_view flag);

}  // namespace seamline
