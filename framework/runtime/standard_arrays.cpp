#include "runtime/standard_arrays.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <seamline/geometry/base/parallel.hpp>

namespace seamline::runtime {
namespace {

/// Sides are numbered in 31 bits.
constexpr std::uint64_t max_rows = (std::uint64_t{1} << 31) - 1;
constexpr std::uint32_t max_width = 1 << 16;

struct Standard {
  const char* name;
  std::uint32_t domain;
  std::uint32_t scalar;
  std::uint32_t width;
  std::uint32_t flags;
  Stage layer;
};

constexpr auto standards = std::to_array<Standard>({
    {"position", SL_ON_VERTICES, SL_F64, 3, 0, Stage::mesh},
    {"triangle", SL_ON_FACES, SL_U32, 3, 0, Stage::mesh},
    {"twin", SL_ON_EDGES, SL_U32, 1, 0, Stage::mesh},
    {"source.vertex", SL_ON_VERTICES, SL_U32, 1, SL_ARRAY_POINTWISE, Stage::mesh},
    {"source.face", SL_ON_FACES, SL_U32, 1, 0, Stage::mesh},
    {"source.seam", SL_ON_EDGES, SL_U8, 1, 0, Stage::mesh},
    {"source.line", SL_ON_NOTHING, SL_U32, 2, 0, Stage::mesh},
    {"source.uv", SL_ON_CORNERS, SL_F64, 2, 0, Stage::mesh},
    {"source.colour", SL_ON_CORNERS, SL_F64, 4, 0, Stage::mesh},
    {"source.group", SL_ON_FACES, SL_U32, 1, 0, Stage::mesh},
    {"source.group.names", SL_ON_NOTHING, SL_U8, 1, 0, Stage::mesh},
    {"source.material", SL_ON_FACES, SL_U32, 1, 0, Stage::mesh},
    {"source.material.names", SL_ON_NOTHING, SL_U8, 1, 0, Stage::mesh},
    {"source.material.colour", SL_ON_NOTHING, SL_F64, 4, 0, Stage::mesh},
    {"source.material.image", SL_ON_NOTHING, SL_U32, 2, 0, Stage::mesh},
    {"source.material.cutoff", SL_ON_NOTHING, SL_F64, 1, 0, Stage::mesh},
    {"source.images", SL_ON_NOTHING, SL_U8, 1, 0, Stage::mesh},
    {"source.unit", SL_ON_NOTHING, SL_F64, 1, 0, Stage::mesh},
    {"source.scale", SL_ON_NOTHING, SL_F64, 1, 0, Stage::mesh},
    {"source.welded", SL_ON_NOTHING, SL_U32, 2, 0, Stage::mesh},
    {"source.corner", SL_ON_CORNERS, SL_U32, 1, SL_ARRAY_POINTWISE, Stage::mesh},
    {"source.polygons", SL_ON_NOTHING, SL_U32, 3, 0, Stage::mesh},
    {"source.polygons.vertices", SL_ON_NOTHING, SL_U32, 1, 0, Stage::mesh},
    {"source.polygons.triangles", SL_ON_NOTHING, SL_U32, 3, 0, Stage::mesh},
    {"source.polygons.normals", SL_ON_NOTHING, SL_U32, 1, 0, Stage::mesh},
    {"source.normals", SL_ON_NOTHING, SL_F64, 3, 0, Stage::mesh},
    {"mended", SL_ON_NOTHING, SL_U8, 1, 0, Stage::mesh},
    {"mirror", SL_ON_NOTHING, SL_F64, 3, 0, Stage::mesh},
    {"up", SL_ON_NOTHING, SL_F64, 3, 0, Stage::mesh},
    {"segment", SL_ON_FACES, SL_U32, 1, 0, Stage::mesh},
    {"glue_line", SL_ON_NOTHING, SL_F64, 6, 0, Stage::mesh},
    {"cut_price", SL_ON_VERTICES, SL_F64, 1, 0, Stage::mesh},
    {"seam", SL_ON_EDGES, SL_U8, 1, 0, Stage::mesh},  // A mesh may come with seams.
    {"cone", SL_ON_VERTICES, SL_F64, 1, SL_ARRAY_POINTWISE, Stage::seamed},
    {"uv", SL_ON_CORNERS, SL_F64, 2, 0, Stage::flat},
    {"piece", SL_ON_FACES, SL_U32, 1, 0, Stage::flat},
    {"upright", SL_ON_PIECES, SL_U8, 1, 0, Stage::flat},
    {"sphere", SL_ON_VERTICES, SL_F64, 3, 0, Stage::flat},
    {"flat.frame", SL_ON_PIECES, SL_U32, 2, 0, Stage::flat},
    {"flat.paths", SL_ON_NOTHING, SL_U32, 5, 0, Stage::flat},
    {"flat.points", SL_ON_NOTHING, SL_F64, 2, 0, Stage::flat},
    {"flat.bends", SL_ON_NOTHING, SL_F64, 2, 0, Stage::flat},
    {"flat.labels", SL_ON_NOTHING, SL_U32, 4, 0, Stage::flat},
    {"flat.label_boxes", SL_ON_NOTHING, SL_F64, 5, 0, Stage::flat},
    {"flat.text", SL_ON_NOTHING, SL_U8, 1, 0, Stage::flat},
    {"flat.allowance", SL_ON_NOTHING, SL_F64, 1, 0, Stage::flat},
    {"flat.joint", SL_ON_NOTHING, SL_U8, 1, 0, Stage::flat},
    {"flat.tab_room", SL_ON_EDGES, SL_F64, 2, 0, Stage::flat},
    {"sheet", SL_ON_PIECES, SL_U32, 1, 0, Stage::sheets},
    {"sheet.box", SL_ON_NOTHING, SL_F64, 4, 0, Stage::sheets},
    {"sheet.margin", SL_ON_NOTHING, SL_F64, 1, 0, Stage::sheets},
});

const Standard* find_standard(std::string_view name) {
  for (const Standard& standard : standards) {
    if (name == standard.name) return &standard;
  }
  return nullptr;
}

/// For standard arrays, of now or of later releases.
bool is_reserved(std::string_view name) {
  const auto dots = std::count(name.begin(), name.end(), '.');
  return dots == 0 || name.starts_with("source.") ||
         (dots == 1 && (name.starts_with("flat.") || name.starts_with("sheet.")));
}

const char* row_name(std::uint32_t domain) {
  constexpr std::array<const char*, 6> names{"vertex", "face", "corner", "side", "piece", "row"};
  return names.at(domain - 1);
}

void check_indices(const Array& array, std::size_t count, const char* of, bool may_be_none = false) {
  const auto indices = array.rows<Index>();
  parallel_each(indices.size(), [&](std::size_t i) {
    if (indices[i] < count || (may_be_none && indices[i] == none)) return;
    throw Violation(fmt::format("bad index in array '{}': {} {} names {} {}, but there are {}", array.name(),
                                row_name(array.view().domain), i / array.view().width, of, indices[i],
                                count));
  });
}

void check_triangles(const Array& array, std::size_t vertex_count) {
  const auto triangles = array.rows<Triangle>();
  if (triangles.empty()) throw Violation("a surface needs at least one triangle");
  check_indices(array, vertex_count, "vertex");
  parallel_each(triangles.size(), [&](std::size_t f) {
    const Triangle& t = triangles[f];
    if (t[0] == t[1] || t[1] == t[2] || t[2] == t[0]) {
      throw Violation(fmt::format("bad index in array 'triangle': face {} names a vertex twice", f));
    }
  });
}

/// Checks `name`, which has an index per face, against its list of names. Returns how many there are.
std::size_t check_named(const sl_surface& surface, const std::string& name, const char* of) {
  const auto names = surface.get<std::uint8_t>(name + ".names");
  if (!names.empty() && names.back() != 0)
    throw Violation(fmt::format("array '{}.names' does not end in 0", name));
  const std::size_t count = std::count(names.begin(), names.end(), 0);
  if (const Array* indices = surface.find(name)) check_indices(*indices, count, of, true);
  return count;
}

void check_rows(const Array& array, std::size_t rows, const char* reason) {
  if (array.view().rows != rows)
    throw Violation(fmt::format("array '{}' has {} rows, but needs {}: {}", array.name(), array.view().rows,
                                rows, reason));
}

/// Throws at the first row for which test(row) fails.
template <class Test>
void check_each(const Array& array, const char* rule, const Test& test) {
  for (std::size_t row = 0; row < array.view().rows; ++row) {
    if (!test(row))
      throw Violation(fmt::format("array '{}' is wrong at {} {}: {}", array.name(),
                                  row_name(array.view().domain), row, rule));
  }
}

/// Symmetric, orthogonal, and with the trace 1, to well within what a result would show.
bool is_reflection(std::span<const Vec3> m) {
  double error = std::abs(m[0][0] + m[1][1] + m[2][2] - 1);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const double product = m[i][0] * m[j][0] + m[i][1] * m[j][1] + m[i][2] * m[j][2];
      error = std::max({error, std::abs(m[i][j] - m[j][i]), std::abs(product - (i == j ? 1 : 0))});
    }
  }
  return error < 1e-6;
}

/// The rules that an array of this name obeys by itself.
void check_values(const Array& array, const sl_surface& surface) {
  const std::string& name = array.name();
  const auto number = [&](std::size_t row) { return array.rows<double>()[row]; };
  if (name == "source.unit" || name == "source.scale" || name == "sheet.margin" || name == "mended")
    check_rows(array, 1, "it holds one value");
  if (name == "source.unit" || name == "source.scale")
    check_each(array, "it must be above 0", [&](std::size_t row) { return number(row) > 0; });
  if (name == "cut_price" || name == "sheet.margin")
    check_each(array, "it must not be negative", [&](std::size_t row) { return number(row) >= 0; });
  // Not by the count of faces, since a part may have been trimmed or simplified away.
  if (name == "segment")
    check_each(array, "each face must have a part",
               [&](std::size_t row) { return array.rows<Index>()[row] < max_rows / 3; });
  if (name == "up") {
    check_rows(array, 1, "it holds one direction");
    check_each(array, "it must be a unit vector",
               [&](std::size_t) { return std::abs(std::hypot(number(0), number(1), number(2)) - 1) < 1e-6; });
  }
  if (name == "mirror") {
    check_rows(array, 4, "a matrix, and a point of the plane");
    if (!is_reflection(array.rows<Vec3>()))
      throw Violation("the first three rows of array 'mirror' are no reflection in a plane");
  }
  if (name == "source.welded" || name == "source.polygons") {
    const auto first = [&](std::size_t row) { return array.rows<Index>()[row * array.view().width]; };
    check_each(array, "its first column must ascend",
               [&](std::size_t row) { return row == 0 || first(row - 1) <= first(row); });
  }
  if (name == "source.polygons.vertices") check_indices(array, surface.rows_on(SL_ON_VERTICES), "vertex");
  if (name == "source.polygons.triangles") check_rows(array, surface.rows_on(SL_ON_FACES), "one per face");
  if (name == "source.polygons.normals" && array.view().rows > 0) {
    const auto polygons = surface.get<Triangle>("source.polygons");
    check_rows(array, polygons.empty() ? surface.rows_on(SL_ON_CORNERS) : polygons.back()[0],
               "one per corner of a polygon");
  }
}

void check_polygons(const sl_surface& surface, std::size_t groups, std::size_t materials) {
  const auto polygons = surface.get<Triangle>("source.polygons");
  const std::size_t corners = polygons.empty() ? 0 : polygons.back()[0];
  if (const Array* array = surface.find("source.polygons")) {
    check_each(*array, "it names a group or a material that has no name", [&](std::size_t row) {
      const auto [end, group, material] = polygons[row];
      return (group == none || group < groups) && (material == none || material < materials);
    });
  }
  if (const Array* array = surface.find("source.polygons.vertices"))
    check_rows(*array, corners, "one per corner of a polygon");
  if (const Array* array = surface.find("source.polygons.triangles"))
    check_indices(*array, surface.get<Index>("source.polygons.vertices").size(), "corner");
  if (const Array* array = surface.find("source.polygons.normals"))
    check_indices(*array, surface.get<Vec3>("source.normals").size(), "normal", true);
}

}  // namespace

sl_array standard_shape(std::string_view name) {
  const Standard& s = *find_standard(name);
  return {s.name, s.domain, s.scalar, s.width, s.flags, 0, nullptr, nullptr, nullptr};
}

Stage layer_of(const Array& array) {
  if (const Standard* standard = find_standard(array.name())) return standard->layer;
  if (array.name().starts_with("sheet.")) return Stage::sheets;
  return array.view().domain == SL_ON_PIECES || array.name().starts_with("flat.") ? Stage::flat : Stage::mesh;
}

void check_shape(const sl_array& array) {
  if (array.name == nullptr || array.name[0] == '\0') throw Violation("an array has no name");
  const std::string_view name = array.name;
  const auto fault = [&](const char* what) { return Violation(fmt::format("array '{}' {}", name, what)); };
  if (name == "twin" || name == "piece") throw fault("is derived by the host");
  if (array.width == 0) return;
  if (array.domain < SL_ON_VERTICES || array.domain > SL_ON_NOTHING) throw fault("has an unknown domain");
  if (array.scalar < SL_U8 || array.scalar > SL_F64) throw fault("has an unknown scalar type");
  if ((array.flags & ~std::uint32_t{SL_ARRAY_POINTWISE}) != 0) throw fault("has unknown flags");
  const std::uint64_t limit = array.domain == SL_ON_FACES ? max_rows / 3 : max_rows;
  if (array.rows > limit || array.width > max_width) throw fault("is too large");
  if (array.rows > 0 && array.data == nullptr) throw fault("has no data");
  if (const Standard* s = find_standard(name)) {
    if (s->domain != array.domain || s->scalar != array.scalar || s->width != array.width ||
        s->flags != array.flags) {
      throw fault("does not have its standard domain, type and flags");
    }
  } else if (is_reserved(name)) {
    throw fault("is no standard array; name your own 'yourplugin.something'");
  }
}

void check_content(const Array& array, const sl_surface& surface) {
  const sl_array& view = array.view();
  if (view.domain == SL_ON_PIECES && surface.piece_count == 0) {
    throw Violation(fmt::format("array '{}' is on pieces, but there is no 'uv' yet", array.name()));
  }
  if (view.domain != SL_ON_NOTHING && view.rows != surface.rows_on(view.domain)) {
    throw Violation(fmt::format("array '{}' has {} rows, but needs {}: one per {}", array.name(), view.rows,
                                surface.rows_on(view.domain), row_name(view.domain)));
  }
  if (view.scalar == SL_F64) {
    const auto numbers = array.rows<double>();
    parallel_each(numbers.size(), [&](std::size_t i) {
      if (std::isfinite(numbers[i])) return;
      throw Violation(fmt::format("array '{}' holds {} at {} {}", array.name(),
                                  std::isnan(numbers[i]) ? "NaN" : "infinity", row_name(view.domain),
                                  i / view.width));
    });
  }
  check_values(array, surface);
  if (array.name() == "triangle") check_triangles(array, surface.rows_on(SL_ON_VERTICES));
  if (array.name().starts_with("sheet") && surface.stage() == Stage::sheets) {
    check_indices(*surface.find("sheet"), surface.find("sheet.box")->view().rows, "sheet");
  }
}

void check_tables(const sl_surface& surface) {
  const std::size_t groups = check_named(surface, "source.group", "group");
  const std::size_t materials = check_named(surface, "source.material", "material");
  for (const char* name : {"source.material.colour", "source.material.image", "source.material.cutoff"}) {
    if (const Array* table = surface.find(name))
      check_rows(*table, materials, "one per name in 'source.material.names'");
  }
  check_polygons(surface, groups, materials);
  for (const auto& [begin, end] : surface.get<std::array<Index, 2>>("source.material.image")) {
    if (begin > end || end > surface.get<std::uint8_t>("source.images").size())
      throw Violation("bad index: array 'source.material.image' reaches beyond 'source.images'");
  }
}

}  // namespace seamline::runtime
