// Which seams a user asks for.
#pragma once

#include <optional>
#include <seamline/types.hpp>
#include <string_view>
#include <vector>

namespace seamline {

/// By the user's vertex numbers.
using NumberedEdge = std::array<Index, 2>;

struct SeamRequest {
  bool texture = false;
  bool materials = false;
  bool groups = false;
  bool segments = false;
  bool lines = false;
  std::optional<double> crease;  ///< In radians.
  std::vector<NumberedEdge> edges;
  std::vector<std::size_t> edge_lines;  ///< Per edge: its line of the text, from 1.
};

/// With the start from which the host finds the file and line that the user wrote.
Refused refusal_at(std::size_t line, const std::string& message);

/// Takes "texture", "materials", "groups", "segments", "lines", "creases", an angle such as "40deg", paths
/// such as "3-4-9", and lines that hold just two vertex numbers, as in a table with a heading and quotes.
/// Throws Refused.
SeamRequest parse_seam_request(std::string_view text);

}  // namespace seamline
