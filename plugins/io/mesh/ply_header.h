#pragma once

#include <bit>

#include "io/mesh/text.h"

namespace seamline::ply {

enum class Scalar { i8, u8, i16, u16, i32, u32, i64, u64, f32, f64 };

inline std::size_t size_of(Scalar type) {
  constexpr std::array<std::size_t, 10> sizes{1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  return sizes[static_cast<std::size_t>(type)];
}

struct Property {
  std::string name;  ///< In lower case, as are those of elements.
  Scalar type;
  std::optional<Scalar> count_type;  ///< If it is a list.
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
