// Carries a surface's arrays over to new triangles.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include <seamline/geometry/base/edges.hpp>
#include <seamline/geometry/base/parallel.hpp>
#include "runtime/drawing_rules.h"
#include "runtime/standard_arrays.h"
#include "runtime/surface.h"

namespace seamline::runtime {
namespace {

/// A barycentric coordinate below this is 0: the point lies on the parent's side or corner.
constexpr double on_side = 1e-9;

class Carrier {
 public:
  Carrier(const sl_surface& base, const sl_remesh& mesh)
      : mesh_(mesh), old_triangles_(base.get<Triangle>("triangle")), corner_of_(mesh.vertex_count, none) {
    for (Index corner = 0; corner < 3 * mesh.face_count; ++corner) {
      const Index face = corner / 3;
      if (mesh.parents[face] >= old_triangles_.size()) {
        throw Violation(fmt::format("bad index: face {} names parent {}, but there are {}", face,
                                    mesh.parents[face], old_triangles_.size()));
      }
      const Vec3 w = weights(corner);
      if (!(std::abs(w[0] + w[1] + w[2] - 1) < 1e-6)) {
        throw Violation(fmt::format("the weights of corner {} are NaN or do not sum to 1", corner));
      }
      // A vertex takes its values from the corner that lies least outside its parent.
      Index& best = corner_of_[mesh.triangles[corner]];
      if (best == none || outside(corner) < outside(best)) best = corner;
    }
  }

  ArrayPtr carry(const ArrayPtr& array, std::size_t rows) const {
    const sl_array& view = array->view();
    const std::size_t bytes = array->row_bytes();
    std::vector<std::byte> data(rows * bytes);
    parallel_each(rows, [&](Index row) {
      std::byte* out = &data[row * bytes];
      if (view.domain == SL_ON_FACES) {
        copy_row(*array, mesh_.parents[row], out);
      } else if (view.domain == SL_ON_EDGES) {
        copy_row(*array, old_side(row), out);
      } else if (const Index corner = view.domain == SL_ON_CORNERS ? row : corner_of_[row]; corner != none) {
        blend(*array, corner, out);
      }
    });
    return make_array(view, rows, std::move(data));
  }

 private:
  Vec3 weights(std::size_t corner) const {
    Vec3 w{};
    if (mesh_.weights == nullptr) {
      w[corner % 3] = 1;
    } else {
      std::copy_n(mesh_.weights + 3 * corner, 3, w.begin());
    }
    return w;
  }

  double outside(Index corner) const {
    const Vec3 w = weights(corner);
    return -std::min({w[0], w[1], w[2], 0.0});
  }

  /// The parent's side along which a new side runs, if any.
  Index old_side(Index side) const {
    const Vec3 from = weights(side);
    const Vec3 to = weights(next_side(side));
    for (Index k = 0; k < 3; ++k) {
      const Index opposite = (k + 2) % 3;
      if (std::abs(from[opposite]) < on_side && std::abs(to[opposite]) < on_side)
        return 3 * mesh_.parents[side / 3] + k;
    }
    return none;
  }

  static void copy_row(const Array& array, Index row, std::byte* out) {
    if (row != none) std::memcpy(out, &array.rows<std::byte>()[row * array.row_bytes()], array.row_bytes());
  }

  /// Doubles are blended; whole numbers come from the nearest corner.
  void blend(const Array& array, Index corner, std::byte* out) const {
    const sl_array& view = array.view();
    const Index parent = mesh_.parents[corner / 3];
    const Triangle rows = view.domain == SL_ON_CORNERS ? Triangle{3 * parent, 3 * parent + 1, 3 * parent + 2}
                                                       : old_triangles_[parent];
    const Vec3 w = weights(corner);
    const auto nearest = std::max_element(w.begin(), w.end()) - w.begin();
    const bool at_corner =
        std::abs(w[(nearest + 1) % 3]) < on_side && std::abs(w[(nearest + 2) % 3]) < on_side;
    if (!at_corner && (view.flags & SL_ARRAY_POINTWISE) != 0) return;
    if (at_corner || view.scalar != SL_F64) return copy_row(array, rows[nearest], out);
    for (std::size_t column = 0; column < view.width; ++column) {
      double sum = 0;
      for (int k = 0; k < 3; ++k)
        sum += w[k] * array.rows<double>()[std::size_t{rows[k]} * view.width + column];
      // Beyond its parent a blend can be negative, which a price cannot.
      if (array.name() == "cut_price") sum = std::max(sum, 0.0);
      std::memcpy(out + column * sizeof sum, &sum, sizeof sum);
    }
  }

  const sl_remesh& mesh_;
  std::span<const Triangle> old_triangles_;
  std::vector<Index> corner_of_;
};

}  // namespace

SurfacePtr remesh_surface(const sl_surface& base, const sl_remesh& mesh) {
  if (mesh.parents == nullptr) throw Violation("a remesh needs the parents of its faces");
  std::array<sl_array, 2> geometry{standard_shape("position"), standard_shape("triangle")};
  geometry[0].rows = mesh.vertex_count;
  geometry[0].data = mesh.positions;
  geometry[1].rows = mesh.face_count;
  geometry[1].data = mesh.triangles;
  auto surface = std::make_unique<sl_surface>();
  surface->arrays = make_surface(nullptr, geometry)->arrays;

  const Carrier carrier(base, mesh);
  for (const auto& [name, array] : base.arrays) {
    const std::uint32_t domain = array->view().domain;
    if (surface->arrays.contains(name)) continue;
    const bool as_it_is = domain == SL_ON_NOTHING || domain == SL_ON_PIECES;
    surface->arrays[name] = as_it_is ? array : carrier.carry(array, surface->rows_on(domain));
    if (!as_it_is) check_content(*surface->arrays[name], *surface);
  }
  if (surface->stage() >= Stage::seamed) {
    derive_pieces(*surface, [&](Index face) { return base.get<Index>("piece")[mesh.parents[face]]; });
  }
  outdate_drawing(*surface, base);
  return {surface.release(), release};
}

}  // namespace seamline::runtime
