// Sparse least squares in the vertices of a mesh, one Gauss-Newton step at a time.
#pragma once

#include <optional>

#include <seamline/geometry/matrix3.hpp>
#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline::wrapping {

/// The derivative of a residual by one vertex.
struct Slope {
  Index vertex;
  Vec3 by;
};

/// Residuals and their derivatives at one place. The energy is the sum of weight x residual^2.
class Rows {
 public:
  struct Row {
    double residual;
    double weight;
    double stiffness;  ///< The weight in the Hessian. What it has beyond `weight` damps the step.
    std::size_t end;
  };

  /// Adds to the row that close() ends next.
  void slope(Index vertex, const Vec3& by) { slopes_.push_back({vertex, by}); }
  void close(double residual, double weight, double damping = 0) {
    rows_.push_back({residual, weight, weight + damping, slopes_.size()});
  }
  void clear() {
    rows_.clear();
    slopes_.clear();
  }
  /// Makes each vertex v the unknown numbers[v].
  void renumber(std::span<const Index> numbers) {
    for (Slope& s : slopes_) s.vertex = numbers[s.vertex];
  }

  std::size_t size() const { return rows_.size(); }
  std::size_t slope_count() const { return slopes_.size(); }
  const Row& operator[](std::size_t row) const { return rows_[row]; }
  std::span<const Slope> slopes(std::size_t row) const {
    return {slopes_.data() + (row > 0 ? rows_[row - 1].end : 0), slopes_.data() + rows_[row].end};
  }

  /// What `step` adds to a residual, to first order.
  double change(std::size_t row, std::span<const Vec3> step) const;
  double energy() const;

 private:
  std::vector<Row> rows_;
  std::vector<Slope> slopes_;
};

/// Three rows: `weight` times the squared length of a sum of vertices with their factors, less `goal`.
void add_vector(std::span<const Vec3> x, std::span<const std::pair<Index, double>> terms, const Vec3& goal,
                double weight, Rows& rows);

/// The orthonormal directions in which a vertex may move.
struct Freedom {
  int count = 3;
  Matrix3 axes = identity3;
  double damping = 0;  ///< The weight on the squared length of its step.
};

/// Keeps its ordering while the rows keep their pattern.
class GaussNewton {
 public:
  /// The step that minimises the linearised energy. All zeros if the system is singular.
  std::vector<Vec3> step(const Rows& rows, std::span<const Freedom> freedom);

 private:
  /// False if the matrix is singular.
  bool factorize(bool has_same_pattern);

  SymmetricMatrix matrix_;
  std::optional<Cholesky> factor_;
};

/// `from`, moved by `share` of `step`.
std::vector<Vec3> moved(std::span<const Vec3> from, std::span<const Vec3> step, double share);

}  // namespace seamline::wrapping
