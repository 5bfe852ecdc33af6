#include "io/print/tiles.h"

namespace seamline {
namespace {

/// Millimetres around a drawing, so that its outermost lines keep their width.
constexpr double ink_room = 0.2;
/// Within half a turn.
constexpr int slants = 36;
/// Shares of the grid's spare room that go before the drawing.
constexpr std::array<double, 5> grid_shifts{0.5, 0, 1, 0.25, 0.75};

/// Per cell of a grid: the box of the material in its core.
class Contents {
 public:
  Contents(const TileGrid& grid, const Drawing& drawing)
      : grid_(grid), boxes_(grid.count[0] * grid.count[1]), crossings_(boxes_.size()) {
    for (const Path& path : drawing.paths) {
      if (!is_border(path.role)) continue;
      for (std::size_t i = 0; i < path.points.size(); ++i)
        add_side(path.points[i], path.points[(i + 1) % path.points.size()]);
    }
    for (int row = 1; row < grid.count[1]; ++row) {
      for (int column = 1, crossed = 0; column < grid.count[0]; ++column) {
        if ((crossed += crossings_[index({column - 1, row})]) == 0) continue;
        for (const Cell& cell :
             {Cell{column - 1, row - 1}, {column, row - 1}, {column - 1, row}, {column, row}})
          boxes_[index(cell)].add(Vec2{grid.joint(0, column), grid.joint(1, row)});
      }
    }
  }

  /// A sliver that the next page shows in its overlap gets no page of its own.
  std::vector<Cell> needed() const {
    enum class State { open, dropped, relied_on };
    std::vector<State> states(boxes_.size(), State::open);
    std::vector<Cell> cells;
    for (int row = grid_.count[1] - 1; row >= 0; --row) {
      for (int column = 0; column < grid_.count[0]; ++column) {
        const Box<2>& own = boxes_[index({column, row})];
        State& state = states[index({column, row})];
        if (!is_used({column, row})) continue;
        for (const Cell& next :
             {Cell{column - 1, row}, {column + 1, row}, {column, row - 1}, {column, row + 1}}) {
          if (state != State::open || !is_used(next) || states[index(next)] == State::dropped) continue;
          const Box<2> window = grid_.window(next);
          const Vec2 spare{std::min(own.low[0] - window.low[0], window.high[0] - own.high[0]),
                           std::min(own.low[1] - window.low[1], window.high[1] - own.high[1])};
          if (std::min(spare[0], spare[1]) < ink_room / 2) continue;
          state = State::dropped;
          states[index(next)] = State::relied_on;
        }
        if (state != State::dropped) cells.push_back({column, row});
      }
    }
    return cells;
  }

 private:
  std::size_t index(const Cell& cell) const { return cell[1] * grid_.count[0] + cell[0]; }

  bool is_used(const Cell& cell) const {
    return cell[0] >= 0 && cell[1] >= 0 && cell[0] < grid_.count[0] && cell[1] < grid_.count[1] &&
           boxes_[index(cell)].size()[0] >= 0;
  }

  int place(int axis, double at) const {
    const double steps = (at - grid_.joint(axis, 0)) / (grid_.size[axis] - grid_.overlap);
    return std::clamp(static_cast<int>(steps), 0, grid_.count[axis] - 1);
  }

  void add_side(const Vec2& a, const Vec2& b) {
    const Cell low{place(0, std::min(a[0], b[0])), place(1, std::min(a[1], b[1]))};
    const Cell high{place(0, std::max(a[0], b[0])), place(1, std::max(a[1], b[1]))};
    for (int row = low[1]; row <= high[1]; ++row) {
      for (int column = low[0]; column <= high[0]; ++column) {
        const std::optional<Vec2> shares = shares_within(grid_.core({column, row}), a, b);
        if (!shares) continue;
        for (const double share : *shares) boxes_[index({column, row})].add(a + share * (b - a));
      }
      if (row == low[1]) continue;
      const double x = a[0] + (grid_.joint(1, row) - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
      crossings_[index({place(0, x), row})] += b[1] > a[1] ? 1 : -1;
    }
  }

  const TileGrid& grid_;
  std::vector<Box<2>> boxes_;
  std::vector<int>
      crossings_;  ///< Per cell: how often outlines cross its lower joint, upwards less downwards.
};

}  // namespace

Box<2> TileGrid::window(const Cell& cell) const {
  const Vec2 low{joint(0, cell[0]) - overlap / 2, joint(1, cell[1]) - overlap / 2};
  return {low, low + size};
}

Box<2> TileGrid::core(const Cell& cell) const {
  Box<2> box = window(cell);
  for (int axis = 0; axis < 2; ++axis) {
    if (cell[axis] > 0) box.low[axis] = joint(axis, cell[axis]);
    if (cell[axis] + 1 < count[axis]) box.high[axis] = joint(axis, cell[axis] + 1);
  }
  return box;
}

std::optional<Tiling> tile_sheet(const Sheet& sheet, const Vec2& room, double overlap, bool may_turn,
                                 double most) {
  const auto& paths = sheet.drawing.paths;
  if (paths.empty()) return Tiling{sheet};
  const bool is_single =
      std::all_of(paths.begin(), paths.end(), [&](const Path& path) { return path.piece == paths[0].piece; });
  std::vector<Vec2> axes{{1, 0}};
  if (may_turn) axes.push_back({0, 1});
  for (int i = 1; may_turn && is_single && i < slants; ++i) axes.push_back(direction(pi * i / slants));

  std::optional<Tiling> best;
  for (const Vec2& axis : axes) {
    Sheet turned = sheet;
    reframe(turned.drawing, axis, {});
    const Box<2> extent = extent_of(turned.drawing);
    Vec2 counts;
    Vec2 spare;
    for (int k = 0; k < 2; ++k) {
      const double beyond = extent.size()[k] + 2 * ink_room - overlap;
      counts[k] = std::max(1.0, std::ceil(beyond / (room[k] - overlap)));
      spare[k] = counts[k] * (room[k] - overlap) - beyond;
    }
    if (counts[0] * counts[1] > most) continue;
    for (const double x : grid_shifts) {
      for (const double y : grid_shifts) {
        const TileGrid grid{extent.low - Vec2{ink_room + x * spare[0], ink_room + y * spare[1]},
                            room,
                            overlap,
                            {static_cast<int>(counts[0]), static_cast<int>(counts[1])}};
        std::vector<Cell> cells = Contents(grid, turned.drawing).needed();
        if (!best || cells.size() < best->cells.size()) best = Tiling{turned, grid, std::move(cells)};
      }
    }
  }
  return best;
}

}  // namespace seamline
