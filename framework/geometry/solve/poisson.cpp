#include <seamline/geometry/solve/poisson.hpp>

#include <numeric>

#include "geometry/solve/packed.h"

namespace seamline {
namespace {

/// A block of this size is factorized in some hundredths of a second.
constexpr std::size_t always_dense = 1500;
/// |B|^2 / |V|. A square grid has 16; from here on the block outweighs the rest of the factor.
constexpr std::size_t densest_block = 64;

/// The rows and columns of the fixed vertices become those of the identity.
SymmetricMatrix without(const SymmetricMatrix& matrix, std::span<const Index> fixed) {
  std::vector<bool> is_fixed(matrix.size());
  for (const Index i : fixed) is_fixed[i] = true;
  SymmetricMatrix rest{{0}, {}, {}};
  for (std::size_t j = 0; j < matrix.size(); ++j) {
    for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (k + 1 < matrix.start[j + 1] && (is_fixed[j] || is_fixed[matrix.row[k]])) continue;
      rest.row.push_back(matrix.row[k]);
      rest.value.push_back(is_fixed[j] ? 1 : matrix.value[k]);
    }
    rest.start.push_back(static_cast<int>(rest.row.size()));
  }
  return rest;
}

void remove_mean(std::span<double> values) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
}

}  // namespace

DirichletSolver::DirichletSolver(const SymmetricMatrix& laplacian, std::vector<Index> fixed)
    : size_(laplacian.size()), fixed_(std::move(fixed)), factor_(without(laplacian, fixed_)) {}

void DirichletSolver::solve(std::span<double> columns) const {
  for (std::size_t offset = 0; offset < columns.size(); offset += size_) {
    for (const Index i : fixed_) columns[offset + i] = 0;
  }
  factor_.solve(columns);
}

std::vector<double> DirichletSolver::extend(const SymmetricMatrix& laplacian,
                                            std::span<const double> values) const {
  std::vector<double> x(size_);
  for (std::size_t i = 0; i < fixed_.size(); ++i) x[fixed_[i]] = -values[i];
  x = laplacian.times(x);
  solve(x);
  for (std::size_t i = 0; i < fixed_.size(); ++i) x[fixed_[i]] = values[i];
  return x;
}

BoundaryOperator::BoundaryOperator(SymmetricMatrix laplacian, std::vector<Index> boundary, Method method)
    : size_(laplacian.size()), boundary_(std::move(boundary)) {
  const std::size_t count = boundary_.size();
  const bool affordable = count <= always_dense || count * count <= densest_block * size_;
  if (method == Method::two_factorizations || (method == Method::automatic && !affordable)) {
    interior_.emplace(laplacian, boundary_);
    laplacian_ = std::move(laplacian);
    return;
  }
  laplacian.diagonal(boundary_[0]) += 1;
  whole_.emplace(laplacian, boundary_);
  laplacian = {};
  block_ = whole_->last_block(count);
  std::vector<Index> slot_of(size_);
  for (Index slot = 0; slot < count; ++slot) slot_of[whole_->order()[size_ - count + slot]] = slot;
  for (const Index vertex : boundary_) slot_.push_back(slot_of[vertex]);
}

std::vector<double> BoundaryOperator::to_block_order(std::span<const double> values) const {
  std::vector<double> ordered(slot_.size());
  for (std::size_t i = 0; i < slot_.size(); ++i) ordered[slot_[i]] = values[i];
  return ordered;
}

std::vector<double> BoundaryOperator::from_block_order(std::span<const double> values) const {
  std::vector<double> ordered(slot_.size());
  for (std::size_t i = 0; i < slot_.size(); ++i) ordered[i] = values[slot_[i]];
  return ordered;
}

std::vector<double> BoundaryOperator::on_boundary(std::span<const double> values) const {
  std::vector<double> picked(boundary_.size());
  for (std::size_t i = 0; i < boundary_.size(); ++i) picked[i] = values[boundary_[i]];
  return picked;
}

std::vector<double> BoundaryOperator::reduce(std::span<const double> source) const {
  std::vector<double> x(source.begin(), source.end());
  if (interior_) {
    interior_->solve(x);
    x = laplacian_.times(x);
    for (const Index i : boundary_) x[i] = source[i] - x[i];
    return on_boundary(x);
  }
  const std::span<const int> order = whole_->order();
  for (std::size_t i = 0; i < size_; ++i) x[i] = source[order[i]];
  whole_->forward(x);
  const std::span<double> last = std::span(x).last(boundary_.size());
  apply_packed(Packed::times, block_, last);
  return from_block_order(last);
}

std::vector<double> BoundaryOperator::dirichlet_to_neumann(std::span<const double> values) const {
  if (interior_) return on_boundary(laplacian_.times(interior_->extend(laplacian_, values)));
  std::vector<double> x = to_block_order(values);
  apply_packed(Packed::times_transposed, block_, x);
  apply_packed(Packed::times, block_, x);
  x[slot_[0]] -= values[0];
  return from_block_order(x);
}

std::vector<double> BoundaryOperator::neumann_to_dirichlet(std::span<const double> flux) const {
  std::vector<double> x(flux.begin(), flux.end());
  remove_mean(x);
  if (interior_) {
    if (const std::lock_guard lock(mutex_); !whole_) {
      SymmetricMatrix definite = laplacian_;
      definite.diagonal(boundary_[0]) += 1;
      whole_.emplace(definite);
    }
    std::vector<double> all(size_);
    for (std::size_t i = 0; i < boundary_.size(); ++i) all[boundary_[i]] = x[i];
    whole_->solve(all);
    x = on_boundary(all);
  } else {
    x = to_block_order(x);
    apply_packed(Packed::solve, block_, x);
    apply_packed(Packed::solve_transposed, block_, x);
    x = from_block_order(x);
  }
  remove_mean(x);
  return x;
}

std::vector<Vec2> BoundaryOperator::extend(std::span<const Vec2> values) const {
  const std::size_t count = boundary_.size();
  std::vector<Vec2> result(size_);
  std::vector<double> columns(interior_ ? 0 : 2 * size_);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    std::vector<double> x(count);
    for (std::size_t i = 0; i < count; ++i) x[i] = values[i][axis];
    if (interior_) {
      x = interior_->extend(laplacian_, x);
      for (std::size_t i = 0; i < size_; ++i) result[i][axis] = x[i];
    } else {
      x = to_block_order(x);
      apply_packed(Packed::times_transposed, block_, x);
      std::copy(x.begin(), x.end(), &columns[(axis + 1) * size_ - count]);
    }
  }
  if (interior_) return result;
  whole_->backward(columns);
  const std::span<const int> order = whole_->order();
  for (std::size_t i = 0; i < size_; ++i) result[order[i]] = {columns[i], columns[size_ + i]};
  for (std::size_t i = 0; i < count; ++i) result[boundary_[i]] = values[i];
  return result;
}

}  // namespace seamline
