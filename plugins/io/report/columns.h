// Lists of whole numbers in few bytes. page/columns.js reads them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace seamline {

/// Each number takes seven bits to a byte, the lowest first. The top bit says that more follow.
class Column {
 public:
  void add(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes_ += static_cast<char>(number | 0x80);
    bytes_ += static_cast<char>(number);
  }

  /// 0, -1, 1, -2, ... as 0, 1, 2, 3, ...
  void add_signed(std::int64_t number) { add(number < 0 ? -2 * number - 1 : 2 * number); }

  std::string_view bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

/// For values that seldom change: each signed value, and how often it stands in a row.
template <class Value>
Column runs_of(std::size_t count, const Value& value) {
  Column column;
  for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
    const std::int64_t first = value(begin);
    for (end = begin + 1; end < count && value(end) == first;) ++end;
    column.add_signed(first);
    column.add(end - begin);
  }
  return column;
}

/// For ascending indices: the distance of each from the one before.
Column gaps_of(std::span<const std::uint32_t> indices);

}  // namespace seamline
