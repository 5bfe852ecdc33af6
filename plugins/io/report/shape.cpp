#include "io/report/shape.h"

#include <nlohmann/json.hpp>

#include <seamline/geometry/base/parallel.hpp>
#include "common/adapter.h"
#include "common/strain_colours.h"
#include "common/unit_square.h"
#include "io/report/placement.h"

namespace seamline {
namespace {

using Json = nlohmann::json;
using Columns = std::map<std::string, Column>;

/// Steps along the longest side. The layout's are finer than the shallowest overlap that counts.
constexpr double model_steps = 1 << 20;
constexpr double layout_steps = 1 << 22;
/// To one unit of log(1 + strain), so that a small strain is exact to 0.01%.
constexpr double strain_steps = 1e4;

/// Whole coordinates from the lowest corner of a box, which lose nothing to its place or its size.
template <std::size_t N>
class Lattice {
 public:
  using Point = std::array<std::int32_t, N>;

  Lattice(const Box<N>& box, double steps) : box_(box) {
    const Vec<N> size = box.size();
    const double longest = *std::max_element(size.begin(), size.end());
    if (longest > 0) step_ = longest / steps;
  }

  Point operator()(const Vec<N>& at) const {
    Point point{};
    for (std::size_t k = 0; k < N; ++k) point[k] = std::lrint((at[k] - box_.low[k]) / step_);
    return point;
  }

  Json facts() const { return {{"step", step_}, {"steps", (*this)(box_.high)}}; }

 private:
  Box<N> box_;
  double step_ = 1;
};

template <std::size_t N>
void add_move(Column& column, const std::array<std::int32_t, N>& from,
              const std::array<std::int32_t, N>& to) {
  for (std::size_t k = 0; k < N; ++k) column.add_signed(to[k] - from[k]);
}

/// The layout as the page shows it, with its sheets in rows.
class ShownLayout {
 public:
  explicit ShownLayout(const Surface& layout)
      : uv_(layout.get(arrays::uv)),
        piece_(layout.get(arrays::piece)),
        sheet_(layout.get(arrays::sheet)),
        boxes_(layout.get(arrays::sheet_box)),
        shifts_(shifts_into_rows(boxes_)) {}

  Vec2 on_piece(Index piece, const Vec2& at) const {
    return sheet_.empty() ? at : at + shifts_[sheet_[piece]];
  }
  Vec2 corner(Index corner) const { return on_piece(piece_[corner / 3], uv_[corner]); }

  std::vector<Box<2>> sheets() const {
    std::vector<Box<2>> all;
    for (const auto& [x, y, width, height] : boxes_) {
      const Vec2 low = Vec2{x, y} + shifts_[all.size()];
      all.push_back({low, low + Vec2{width, height}});
    }
    return all;
  }

  Box<2> bounds(std::span<const Path> cuts) const {
    Box<2> box;
    for (Index c = 0; c < uv_.size(); ++c) box.add(corner(c));
    for (const Box<2>& sheet : sheets()) box.add(sheet);
    for (const Path& cut : cuts) {
      for (const Vec2& point : cut.points) box.add(on_piece(cut.piece, point));
    }
    return box;
  }

 private:
  std::span<const Vec2> uv_;
  std::span<const Index> piece_;
  std::span<const Index> sheet_;
  std::span<const Vec<4>> boxes_;
  std::vector<Vec2> shifts_;
};

/// A point is a vertex with one of its places in the layout. A corner is how many points back its own was
/// new; or it is 0, and then the moves from the corner before it to a new point.
Column pack_corners(const Mesh& mesh, const ShownLayout& shown, const Lattice<3>& space,
                    const Lattice<2>& plane) {
  struct Point {
    Lattice<3>::Point model{};
    Lattice<2>::Point flat{};
    Index number = none;
  };
  std::vector<Point> latest(mesh.positions.size());
  Column column;
  Point before;
  Index count = 0;
  for (Index corner = 0; corner < 3 * mesh.triangles.size(); ++corner) {
    Point& point = latest[tail(mesh.triangles, corner)];
    const Lattice<2>::Point flat = plane(shown.corner(corner));
    if (point.number != none && point.flat == flat) {
      column.add(count - point.number);
    } else {
      point = {space(mesh.corner(corner)), flat, count++};
      column.add(0);
      add_move(column, before.model, point.model);
      add_move(column, before.flat, point.flat);
    }
    before = point;
  }
  return column;
}

/// For each line: its piece, its number of points, and the moves to them.
Column pack_cuts(std::span<const Path> cuts, const ShownLayout& shown, const Lattice<2>& plane) {
  Column column;
  Lattice<2>::Point before{};
  for (const Path& cut : cuts) {
    const std::size_t count = cut.points.size() + (cut.role == Role::slit ? 0 : 1);
    column.add(cut.piece);
    column.add(count);
    for (std::size_t i = 0; i < count; ++i) {
      const Lattice<2>::Point point = plane(shown.on_piece(cut.piece, cut.points[i % cut.points.size()]));
      add_move(column, std::exchange(before, point), point);
    }
  }
  return column;
}

/// The change from each face to the next.
Column pack_strains(const Strains& strains) {
  std::vector<std::int32_t> levels(strains.stretch.size());
  parallel_each(levels.size(), [&](std::size_t face) {
    const double strain = strains.stretch[face].signed_strain();
    levels[face] = std::lrint(std::copysign(strain_steps * std::log1p(std::abs(strain)), strain));
  });
  Column column;
  std::int64_t before = 0;
  for (const std::int64_t level : levels) column.add_signed(level - std::exchange(before, level));
  return column;
}

/// `none` becomes -1.
Column pack_rows(std::span<const Index> rows) {
  return runs_of(rows.size(), [&](std::size_t i) { return rows[i] == none ? -1 : std::int64_t{rows[i]}; });
}

/// The change from each face to the next, which is mostly 1.
Column pack_face_numbers(const Surface& layout) {
  const auto numbers = layout.get(arrays::source_face);
  return runs_of(layout.triangles().size(), [&](std::size_t face) {
    return numbers.empty() ? 1 : std::int64_t{numbers[face]} - (face > 0 ? numbers[face - 1] : 0);
  });
}

void add_outlines(const Mesh& mesh, std::span<const std::uint8_t> seam, Columns& columns) {
  const auto sides = [&](const auto& test) {
    return gaps_of(parallel_select<Index>(mesh.twin.size(), test));
  };
  columns["seams"] = sides([&](std::size_t side) { return mesh.twin[side] != none && seam[side] != 0; });
  columns["boundary"] = sides([&](std::size_t side) { return mesh.twin[side] == none; });
}

Json strain_facts(const Strains& strains) {
  Json ramp = Json::array();
  for (int step = -ramp_steps; step <= ramp_steps; ++step) ramp.push_back(ramp_colour(step));
  return {
      {"steps", strain_steps}, {"range", strain_range(strains)}, {"scale", strains.scale}, {"ramp", ramp}};
}

Json piece_facts(const Surface& layout, const Strains& strains) {
  const auto piece = layout.get(arrays::piece);
  std::vector<double> areas(1 + *std::max_element(piece.begin(), piece.end()));
  for (std::size_t face = 0; face < piece.size(); ++face) areas[piece[face]] += strains.areas[face];
  std::vector<std::string> names;
  for (Index p = 0; p < areas.size(); ++p) names.push_back(piece_name(p));
  return {{"names", names}, {"areas", areas}};
}

Json sheet_facts(const ShownLayout& shown, const Lattice<2>& plane) {
  Json sheets = Json::array();
  for (const Box<2>& box : shown.sheets())
    sheets.push_back({{"low", plane(box.low)}, {"high", plane(box.high)}, {"size", box.size()}});
  return sheets;
}

}  // namespace

PackedShape pack_shape(const Surface& layout, std::span<const Path> cuts,
                       const std::function<void(double)>& progress) {
  const Mesh mesh = mesh_of(layout);
  const auto uv = layout.get(arrays::uv);
  const auto seam = layout.get(arrays::seam);
  Json facts{{"faces", mesh.triangles.size()},
             {"faultColour", fault_magenta},
             {"groups", names_in(layout.get(arrays::group_names))},
             {"materials", names_in(layout.get(arrays::material_names))}};
  if (const auto up = layout.get(arrays::up); !up.empty()) facts["up"] = up[0];
  Columns columns;

  const Strains strains = strains_of(mesh, uv);
  columns["strain"] = pack_strains(strains);
  progress(0.15);
  facts["strain"] = strain_facts(strains);
  facts["pieces"] = piece_facts(layout, strains);
  progress(0.3);

  const LayoutFaults faults = find_faults(mesh, uv, seam);
  columns["flipped"] = gaps_of(faults.flipped);
  columns["overlapping"] = gaps_of(faults.overlapping);
  progress(0.55);

  const ShownLayout shown(layout);
  const Lattice<3> space(mesh.bounds(), model_steps);
  const Lattice<2> plane(shown.bounds(cuts), layout_steps);
  facts["model"] = space.facts();
  facts["layout"] = plane.facts();
  facts["isTexture"] = is_texture(layout.get(arrays::sheet_box), strains.scale);
  facts["sheets"] = sheet_facts(shown, plane);
  progress(0.65);
  columns["corners"] = pack_corners(mesh, shown, space, plane);
  progress(0.9);

  columns["cuts"] = pack_cuts(cuts, shown, plane);
  add_outlines(mesh, seam, columns);
  columns["number"] = pack_face_numbers(layout);
  columns["piece"] = pack_rows(layout.get(arrays::piece));
  columns["sheet"] = pack_rows(layout.get(arrays::sheet));
  columns["group"] = pack_rows(layout.get(arrays::source_group));
  columns["material"] = pack_rows(layout.get(arrays::source_material));
  return {facts.dump(-1, ' ', false, Json::error_handler_t::replace), std::move(columns)};
}

std::vector<Path> cuts_beside_faces(const Surface& layout) {
  Drawing drawing = drawing_of(layout);
  const auto is_bare = [](const Path& path) { return path.derived && is_border(path.role); };
  if (drawing.labels.empty() && std::ranges::all_of(drawing.paths, is_bare)) return {};
  std::erase_if(drawing.paths, [](const Path& path) { return !is_cut(path.role); });
  return std::move(drawing.paths);
}

}  // namespace seamline
