// A surface as Eigen matrices, and back. Link Seamline::eigen.
#pragma once

#include <Eigen/Core>
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/surface.hpp>

namespace seamline {

/// A row for each vertex and each triangle, as libigl has them.
struct EigenMesh {
  Eigen::MatrixXd vertices;
  Eigen::MatrixXi faces;
};

namespace detail {

template <class Row>
using ScalarOf = std::tuple_element_t<Layout<Row>::scalar - SL_U8, std::tuple<std::uint8_t, Index, double>>;

template <class Row>
using MatrixOf = Eigen::Matrix<ScalarOf<Row>, Eigen::Dynamic, Layout<Row>::width,
                               Layout<Row>::width == 1 ? Eigen::ColMajor : Eigen::RowMajor>;

template <class Row>
Eigen::Map<const MatrixOf<Row>> as_matrix(std::span<const Row> rows) {
  return {reinterpret_cast<const ScalarOf<Row>*>(rows.data()), std::ssize(rows), Layout<Row>::width};
}

template <class Row, class Derived>
std::vector<Row> as_rows(const Eigen::MatrixBase<Derived>& matrix, const char* name) {
  if (matrix.cols() != Layout<Row>::width) {
    throw std::runtime_error(std::string("the matrix for '") + name + "' has " +
                             std::to_string(matrix.cols()) + " columns, but needs " +
                             std::to_string(Layout<Row>::width));
  }
  std::vector<Row> rows(matrix.rows());
  MatrixOf<Row>::Map(reinterpret_cast<ScalarOf<Row>*>(rows.data()), matrix.rows(), matrix.cols()) =
      matrix.template cast<ScalarOf<Row>>();
  return rows;
}

}  // namespace detail

/// Vertices and faces keep their indices.
inline EigenMesh to_eigen(const Surface& surface) {
  return {detail::as_matrix(surface.positions()), detail::as_matrix(surface.triangles()).cast<int>()};
}

/// One piece of `mesh` with its seams open, by the chart's own indices.
inline EigenMesh to_eigen(const Chart& chart, const Mesh& mesh) {
  return {detail::as_matrix(mesh.positions)(chart.vertices, Eigen::seqN(0, 3)),
          detail::as_matrix<Triangle>(chart.triangles).cast<int>()};
}

/// `base` in this shape, with its arrays carried over as reshaped() does it.
inline Surface from_eigen(const Surface& base, const EigenMesh& mesh) {
  return reshaped(base, detail::as_rows<Vec3>(mesh.vertices, "vertices"),
                  detail::as_rows<Triangle>(mesh.faces, "faces"));
}

/// Any array, read-only and without a copy. It has no rows if the surface lacks the array.
template <class Row>
auto matrix_of(const Surface& surface, Key<Row> key) {
  return detail::as_matrix(surface.get(key));
}

/// Surface::with(), from a matrix.
template <class Row, class Derived>
[[nodiscard]] Surface with_matrix(const Surface& surface, Key<Row> key,
                                  const Eigen::MatrixBase<Derived>& matrix) {
  return surface.with(key, detail::as_rows<Row>(matrix, key.name));
}

}  // namespace seamline
