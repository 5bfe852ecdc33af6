#include "layout/sheets/drawing.h"

namespace seamline {

std::string piece_name(Index piece) {
  constexpr std::string_view letters = "ABCDEFGHJKLMNPQRSTUVWXYZ";
  std::string name;
  for (std::size_t rest = std::size_t{piece} + 1; rest > 0; rest = (rest - 1) / letters.size())
    name.insert(name.begin(), letters[(rest - 1) % letters.size()]);
  return name;
}

Box<2> extent_of(const Drawing& drawing) {
  Box<2> box;
  for (const Path& path : drawing.paths) {
    for (const Vec2& point : path.points) box.add(point);
  }
  for (const Label& label : drawing.labels) {
    for (const double x : {-0.5, 0.5}) {
      for (const double y : {-0.5, 0.5})
        box.add(label.centre + x * label.width() * label.axis + y * label.height * quarter_turn(label.axis));
    }
  }
  return box;
}

void reframe(Drawing& drawing, const Vec2& axis, const Vec2& shift) {
  for (Path& path : drawing.paths) {
    for (Vec2& point : path.points) point = in_frame(point, axis) + shift;
  }
  for (Label& label : drawing.labels) {
    label.centre = in_frame(label.centre, axis) + shift;
    label.axis = in_frame(label.axis, axis);
  }
}

}  // namespace seamline
