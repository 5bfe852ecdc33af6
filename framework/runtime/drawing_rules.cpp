#include "runtime/drawing_rules.h"

#include <fmt/format.h>

#include <bit>
#include <seamline/drawing.hpp>
#include <set>

namespace seamline::runtime {
namespace {

/// Millimetres that a corner may move within its piece: more than rounding does, and less than a blade shows.
constexpr double rigid_tolerance = 1e-3;
/// How far the length of a unit vector may be from 1.
constexpr double unit_tolerance = 1e-5;

template <class Row>
std::span<const Row> rows_in(const sl_surface& surface, Key<Row> key) {
  return surface.get<Row>(key.name);
}

/// Calls fault(row) for each. That returns what is wrong with it, or nothing.
template <class Row, class Fault>
void check_rows(const sl_surface& surface, Key<Row> key, const Fault& fault) {
  const auto rows = rows_in(surface, key);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (const std::string what = fault(rows[i]); !what.empty())
      throw Violation(fmt::format("array '{}', row {}: {}", key.name, i, what));
  }
}

/// A table of paths or labels needs the frames, and a row of `details` for each of its own.
void check_companions(const sl_surface& surface, const char* table, const char* details) {
  const auto count = [&](const char* name) {
    return surface.find(name) != nullptr ? surface.find(name)->view().rows : 0;
  };
  if (count(table) == 0) return;
  if (count("flat.frame") == 0) throw Violation(fmt::format("array '{}' needs 'flat.frame'", table));
  if (count(details) != count(table)) {
    throw Violation(fmt::format("array '{}' has {} rows, but needs {}: one per row of '{}'", details,
                                count(details), count(table), table));
  }
}

/// Whether it is UTF-8 in its shortest form, without surrogates and control characters.
bool is_line_of_utf8(std::span<const std::uint8_t> bytes) {
  constexpr std::array<char32_t, 5> least{' ', 0, 0xA0, 0x800, 0x10000};  // By the leading ones.
  for (std::size_t i = 0; i < bytes.size();) {
    const int ones = std::countl_one(bytes[i]);
    if (ones == 1 || ones > 4) return false;
    char32_t letter = bytes[i++] & (0x7F >> ones);
    for (int k = 1; k < ones; ++k) {
      if (i == bytes.size() || std::countl_one(bytes[i]) != 1) return false;
      letter = letter << 6 | (bytes[i++] & 0x3F);
    }
    if (letter < least[ones] || letter == 0x7F || (letter >= 0xD800 && letter <= 0xDFFF) || letter > 0x10FFFF)
      return false;
  }
  return true;
}

/// `pieces` is how many its rows may name.
void check_paths(const sl_surface& surface, std::size_t pieces) {
  check_companions(surface, "flat.paths", "flat.bends");
  const std::size_t points = rows_in(surface, arrays::flat_points).size();
  std::set<Index> outlined;
  std::size_t begin = 0;
  check_rows(surface, arrays::flat_paths, [&](const auto& row) -> std::string {
    const auto [piece, role, flags, pair, end] = row;
    if (piece >= pieces) return fmt::format("it names piece {}, but there are {}", piece, pieces);
    if (flags > (arrays::derived_flag | arrays::ruling_flag)) return "it has unknown flags";
    if (end > points) return fmt::format("it ends at {}, but 'flat.points' has {} rows", end, points);
    // A piece that has collapsed keeps its outline, as one point.
    if (end < begin + (is_closed(Role{role}) ? 1 : 2)) return "it has too few points";
    begin = end;
    if (Role{role} == Role::outline && !outlined.insert(piece).second)
      return fmt::format("piece {} has an outline already", piece);
    return "";
  });
  check_rows(surface, arrays::flat_bends,
             [](const Vec2& row) { return row[1] < 0 ? "its radius is negative" : ""; });
}

void check_labels(const sl_surface& surface, std::size_t pieces) {
  check_companions(surface, "flat.labels", "flat.label_boxes");
  const auto text = rows_in(surface, arrays::flat_text);
  std::size_t begin = 0;
  check_rows(surface, arrays::flat_labels, [&](const auto& row) -> std::string {
    const auto [piece, role, flags, end] = row;
    if (piece >= pieces) return fmt::format("it names piece {}, but there are {}", piece, pieces);
    if (flags > arrays::derived_flag) return "it has unknown flags";
    if (end > text.size()) return fmt::format("it ends at {}, but 'flat.text' has {} rows", end, text.size());
    if (end <= begin) return "it has no text";
    const auto own = text.first(end).subspan(std::exchange(begin, end));
    return is_line_of_utf8(own) ? "" : "its text in 'flat.text' is not one line of UTF-8";
  });
  check_rows(surface, arrays::flat_label_boxes, [](const auto& row) {
    if (std::abs(std::hypot(row[2], row[3]) - 1) > unit_tolerance) return "its axis is no unit vector";
    return row[4] > 0 ? "" : "its height is not above 0";
  });
}

bool has_moved_rigidly(const sl_surface& surface, const sl_surface& before) {
  const auto piece = rows_in(surface, arrays::piece);
  if (surface.find("triangle") != before.find("triangle") ||
      !std::ranges::equal(piece, rows_in(before, arrays::piece)))
    return false;
  const std::array uv{rows_in(surface, arrays::uv), rows_in(before, arrays::uv)};
  std::vector<std::array<detail::PieceFrame, 2>> frames;
  for (const auto& corners : rows_in(surface, arrays::flat_frame)) {
    if (corners[0] == none) return false;
    frames.push_back({{{uv[0], corners}, {uv[1], corners}}});
  }
  for (Index corner = 0; corner < uv[0].size(); ++corner) {
    const Vec2 now = frames[piece[corner / 3]][0].own_point(uv[0][corner]);
    const Vec2 then = frames[piece[corner / 3]][1].own_point(uv[1][corner]);
    if (std::abs(now[0] - then[0]) + std::abs(now[1] - then[1]) > rigid_tolerance) return false;
  }
  return true;
}

}  // namespace

void check_drawing(const sl_surface& surface) {
  const auto piece = rows_in(surface, arrays::piece);
  std::size_t pieces = surface.piece_count;
  Index next = 0;
  check_rows(surface, arrays::flat_frame, [&](const auto& corners) {
    const Index own = next++;
    const auto is_own = [&](Index corner) { return corner / 3 < piece.size() && piece[corner / 3] == own; };
    if (corners[0] != none)
      return is_own(corners[0]) && is_own(corners[1]) ? "" : "a corner is not on that piece";
    pieces = none;  // An outdated drawing names the pieces that there were.
    return "";
  });
  check_paths(surface, pieces);
  check_labels(surface, pieces);

  for (const char* name : {"flat.allowance", "flat.joint"}) {
    if (const Array* array = surface.find(name); array != nullptr && array->view().rows != 1)
      throw Violation(fmt::format("array '{}' has {} rows, but needs 1", name, array->view().rows));
  }
  check_rows(surface, arrays::flat_allowance, [](double width) { return width < 0 ? "it is negative" : ""; });
  check_rows(surface, arrays::flat_joint,
             [](std::uint8_t joint) { return Joinery{joint} > Joinery::butt ? "it is no known joint" : ""; });
  check_rows(surface, arrays::flat_tab_room, [](const Vec2& room) {
    if (room[0] < 0) return "its depth is negative";
    return room[1] < 0 || room[1] > 1 ? "its tip is not between 0 and 1" : "";
  });
}

void outdate_drawing(sl_surface& surface, const sl_surface& before) {
  const Array* frames = surface.find("flat.frame");
  if (frames == nullptr || has_moved_rigidly(surface, before)) return;
  surface.arrays["flat.frame"] =
      make_array(frames->view(), surface.piece_count, std::vector<Index>(2 * surface.piece_count, none));
}

}  // namespace seamline::runtime
