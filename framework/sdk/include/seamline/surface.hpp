// The value that flows through a graph.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "types.hpp"

namespace seamline {

enum class On : std::uint32_t {
  vertices = SL_ON_VERTICES,
  faces = SL_ON_FACES,
  corners = SL_ON_CORNERS,
  edges = SL_ON_EDGES,
  pieces = SL_ON_PIECES,
  nothing = SL_ON_NOTHING,
};

/// Names an array. A row is a std::uint8_t, an Index, a double, or a std::array of one of them.
template <class Row>
struct Key {
  const char* name;
  On domain;
  bool pointwise = false;  ///< Remeshing gives new points 0 instead of a blend.
};

/// The standard arrays. The host derives `twin` and `piece`.
namespace arrays {
inline constexpr Key<Vec3> position{"position", On::vertices};
inline constexpr Key<Triangle> triangle{"triangle", On::faces};
inline constexpr Key<Index> twin{"twin", On::edges};
inline constexpr Key<Index> source_vertex{"source.vertex", On::vertices, true};
inline constexpr Key<Index> source_face{"source.face", On::faces};
inline constexpr Key<std::uint8_t> source_seam{"source.seam", On::edges};
inline constexpr Key<std::array<Index, 2>> source_line{"source.line", On::nothing};
inline constexpr Key<Vec2> source_uv{"source.uv", On::corners};
inline constexpr Key<Colour> source_colour{"source.colour", On::corners};
inline constexpr Key<Index> source_group{"source.group", On::faces};
inline constexpr Key<std::uint8_t> group_names{"source.group.names", On::nothing};
inline constexpr Key<Index> source_material{"source.material", On::faces};
inline constexpr Key<std::uint8_t> material_names{"source.material.names", On::nothing};
inline constexpr Key<Colour> material_colour{"source.material.colour", On::nothing};
inline constexpr Key<std::array<Index, 2>> material_image{"source.material.image", On::nothing};
inline constexpr Key<double> material_cutoff{"source.material.cutoff", On::nothing};
inline constexpr Key<std::uint8_t> source_images{"source.images", On::nothing};
inline constexpr Key<double> source_unit{"source.unit", On::nothing};
inline constexpr Key<double> source_scale{"source.scale", On::nothing};
inline constexpr Key<std::array<Index, 2>> source_welded{"source.welded", On::nothing};
inline constexpr Key<Index> source_corner{"source.corner", On::corners, true};
inline constexpr Key<std::array<Index, 3>> source_polygons{"source.polygons", On::nothing};
inline constexpr Key<Index> polygon_vertices{"source.polygons.vertices", On::nothing};
inline constexpr Key<Triangle> polygon_triangles{"source.polygons.triangles", On::nothing};
inline constexpr Key<Index> polygon_normals{"source.polygons.normals", On::nothing};
inline constexpr Key<Vec3> source_normals{"source.normals", On::nothing};
inline constexpr Key<std::uint8_t> mended{"mended", On::nothing};
inline constexpr Key<Vec3> mirror{"mirror", On::nothing};
inline constexpr Key<Vec3> up{"up", On::nothing};
inline constexpr Key<Index> segment{"segment", On::faces};
inline constexpr Key<std::array<Vec3, 2>> glue_line{"glue_line", On::nothing};
inline constexpr Key<double> cut_price{"cut_price", On::vertices};
inline constexpr Key<std::uint8_t> seam{"seam", On::edges};
inline constexpr Key<double> cone{"cone", On::vertices, true};
inline constexpr Key<Vec2> uv{"uv", On::corners};
inline constexpr Key<Index> piece{"piece", On::faces};
inline constexpr Key<std::uint8_t> upright{"upright", On::pieces};
inline constexpr Key<Vec3> sphere{"sphere", On::vertices};
inline constexpr Key<Index> sheet{"sheet", On::pieces};
inline constexpr Key<std::array<double, 4>> sheet_box{"sheet.box", On::nothing};
inline constexpr Key<double> sheet_margin{"sheet.margin", On::nothing};
}  // namespace arrays

namespace detail {

template <class Row>
struct Layout {
  static_assert(std::is_same_v<Row, std::uint8_t> || std::is_same_v<Row, Index> ||
                    std::is_same_v<Row, double>,
                "a row holds std::uint8_t, seamline::Index or double");
  static constexpr std::uint32_t scalar = sizeof(Row) == 1 ? SL_U8 : sizeof(Row) == 4 ? SL_U32 : SL_F64;
  static constexpr std::uint32_t width = 1;
};

template <class Scalar, std::size_t N>
struct Layout<std::array<Scalar, N>> {
  static constexpr std::uint32_t scalar = Layout<Scalar>::scalar;
  static constexpr std::uint32_t width = N * Layout<Scalar>::width;
};

inline void require(sl_error error) {
  if (error != nullptr) throw std::runtime_error(error);
}

/// Hands `rows` to the host without a copy.
template <class Row>
sl_array give(Key<Row> key, std::vector<Row>&& rows) {
  auto* owner = new std::vector<Row>(std::move(rows));
  return {key.name,
          static_cast<std::uint32_t>(key.domain),
          Layout<Row>::scalar,
          Layout<Row>::width,
          key.pointwise ? std::uint32_t{SL_ARRAY_POINTWISE} : 0U,
          owner->size(),
          owner->data(),
          [](void* given) { delete static_cast<std::vector<Row>*>(given); },
          owner};
}

}  // namespace detail

/// New triangles for an old surface. See sl_remesh.
struct Remesh {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Index> parents;  ///< Per face: the old face that it comes from.
  std::vector<Vec3> weights;   ///< Per corner: where it lies in that face. Empty if at the same corner.
};

class Surface;
namespace detail {
const sl_host& host_of(const Surface& surface);
}

/// Immutable and cheap to copy. Spans stay valid while any surface holds their array.
class Surface {
 public:
  /// No surface: the result of a node that passes nothing on.
  Surface() = default;

  /// Takes over one reference to `handle`.
  Surface(const sl_host* host, const sl_surface* handle) : host_(host) {
    if (handle != nullptr) handle_.reset(handle, host->surface_release);
  }

  explicit operator bool() const { return handle_ != nullptr; }
  const sl_surface* handle() const { return handle_.get(); }

  std::span<const Vec3> positions() const { return get(arrays::position); }
  std::span<const Triangle> triangles() const { return get(arrays::triangle); }

  /// A copy of the seams so far, to add to: one flag per row of On::edges.
  std::vector<std::uint8_t> seams() const {
    const auto given = get(arrays::seam);
    std::vector<std::uint8_t> copy(given.begin(), given.end());
    copy.resize(3 * triangles().size());
    return copy;
  }

  /// Empty if the surface has no such array.
  template <class Row>
  std::span<const Row> get(Key<Row> key) const {
    const sl_array* array = host().surface_find(handle(), key.name);
    if (array == nullptr) return {};
    if (array->scalar != detail::Layout<Row>::scalar || array->width != detail::Layout<Row>::width ||
        array->domain != static_cast<std::uint32_t>(key.domain)) {
      throw std::runtime_error(std::string("array '") + key.name + "' is not of the type asked for");
    }
    return {static_cast<const Row*>(array->data), static_cast<std::size_t>(array->rows)};
  }

  /// This surface with one array added or replaced. Throws if the host finds fault with it.
  template <class Row>
  [[nodiscard]] Surface with(Key<Row> key, std::vector<Row> rows) const {
    const sl_host& api = host();
    return changed(api, detail::give(key, std::move(rows)));
  }

  template <class Row>
  [[nodiscard]] Surface without(Key<Row> key) const {
    return changed(host(), {key.name, 0, 0, 0, 0, 0, nullptr, nullptr, nullptr});
  }

  /// This surface on new triangles, with its arrays carried over.
  [[nodiscard]] Surface remeshed(const Remesh& mesh) const {
    const std::size_t faces = mesh.triangles.size();
    if (mesh.parents.size() != faces || (!mesh.weights.empty() && mesh.weights.size() != 3 * faces)) {
      throw std::runtime_error("a Remesh needs a parent per face, and weights per corner or none");
    }
    const sl_remesh wire{mesh.positions.size(),
                         faces,
                         reinterpret_cast<const double*>(mesh.positions.data()),
                         reinterpret_cast<const Index*>(mesh.triangles.data()),
                         mesh.parents.data(),
                         mesh.weights.empty() ? nullptr : mesh.weights.front().data()};
    const sl_surface* result = nullptr;
    detail::require(host().surface_remesh(handle(), &wire, &result));
    return {host_, result};
  }

 private:
  friend const sl_host& detail::host_of(const Surface& surface);

  const sl_host& host() const {
    if (!handle_) throw std::runtime_error("there is no surface here");
    return *host_;
  }

  Surface changed(const sl_host& api, const sl_array& array) const {
    const sl_surface* result = nullptr;
    detail::require(api.surface_make(handle(), &array, 1, &result));
    return {host_, result};
  }

  const sl_host* host_ = nullptr;
  std::shared_ptr<const sl_surface> handle_;
};

inline const sl_host& detail::host_of(const Surface& surface) { return surface.host(); }

}  // namespace seamline
