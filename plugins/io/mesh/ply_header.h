#pragma once

#include "io/import/load.h"
#include "io/mesh/text.h"

namespace seamline::ply {

struct Property {
  std::string name;  ///< Lower case, as an element's name is.
  NumberType type;
  std::optional<NumberType> count_type;  ///< If it is a list.
};

struct Element {
  std::string name;
  std::uint64_t count = 0;
  const char* at = nullptr;  ///< Its line in the header.
  std::vector<Property> properties;
};

struct Header {
  std::optional<std::endian> order;  ///< Null for text.
  std::vector<Element> elements;
  std::vector<std::string> images;
  const char* end = nullptr;  ///< Just after "end_header".
};

/// Where the data of a binary file starts, or 0 for any other.
std::size_t binary_start(std::string_view bytes);

Header parse_header(const Text& text);

}  // namespace seamline::ply
