#include "io/report/columns.h"

#include <utility>

namespace seamline {

Column gaps_of(std::span<const std::uint32_t> indices) {
  Column column;
  std::uint32_t last = 0;
  for (const std::uint32_t index : indices) column.add(index - std::exchange(last, index));
  return column;
}

}  // namespace seamline
