// The named parts of a model, as 'seamline inspect' lists them.
#pragma once

#include "common/named_parts.h"

namespace seamline {

struct ListedPart {
  NamedPart part;  ///< Its parent is a place in the list.
  std::size_t depth = 0;
  std::size_t faces = 0;  ///< With those of the parts below it.
  Box<3> box;
};

/// Those with faces, each before the parts below it. Materials come last.
std::vector<ListedPart> list_parts(const Surface& surface);

std::string part_list_json(std::span<const ListedPart> parts);

/// An indented table, cut short if it is very long.
std::vector<std::string> part_list_lines(std::span<const ListedPart> parts);

}  // namespace seamline
