#include <seamline/geometry/solve/cholesky.hpp>

#include <dlfcn.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cstring>

#include "base/cholesky_table.h"
#include "geometry/solve/packed.h"

namespace seamline {

/// A dense factor for a tiny system, and otherwise CHOLMOD's. `system` is one of SL_SOLVE_*.
class detail::Factor {
 public:
  virtual ~Factor() = default;
  virtual void refactorize(const SymmetricMatrix& matrix) = 0;
  virtual void solve(std::uint32_t system, std::span<double> columns) const = 0;
  virtual std::span<const int> order() const = 0;
  virtual std::vector<double> last_block(std::size_t size) const = 0;
};

namespace {

/// Up to here a dense factor is quicker. It also spares a small run the loading of CHOLMOD and OpenBLAS,
/// which would take half of its time.
constexpr std::size_t tiny_system = 48;

class DenseFactor final : public detail::Factor {
 public:
  DenseFactor(const SymmetricMatrix& matrix, std::span<const Index> last) : order_(matrix.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_partition(order_.begin(), order_.end(),
                          [&](Index i) { return std::count(last.begin(), last.end(), i) == 0; });
    DenseFactor::refactorize(matrix);
  }

  void refactorize(const SymmetricMatrix& matrix) override {
    const auto n = static_cast<int>(matrix.size());
    std::vector<int> step(n);
    for (int i = 0; i < n; ++i) step[order_[i]] = i;
    Eigen::MatrixXd ordered = Eigen::MatrixXd::Zero(n, n);
    for (int j = 0; j < n; ++j) {
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
        ordered(step[j], step[matrix.row[k]]) = ordered(step[matrix.row[k]], step[j]) = matrix.value[k];
    }
    const Eigen::LLT<Eigen::MatrixXd> factor(ordered);
    if (factor.info() != Eigen::Success || factor.matrixLLT().diagonal().hasNaN()) throw NotDefinite();
    lower_.clear();
    for (int j = 0; j < n; ++j) {
      for (int i = j; i < n; ++i) lower_.push_back(factor.matrixLLT()(i, j));
    }
  }

  void solve(std::uint32_t system, std::span<double> columns) const override {
    const std::size_t n = order_.size();
    std::vector<double> x(n);
    for (std::size_t first = 0; first < columns.size(); first += n) {
      const auto entry = [&](std::size_t i) -> double& {
        return columns[first + (system == SL_SOLVE_WHOLE ? order_[i] : i)];
      };
      for (std::size_t i = 0; i < n; ++i) x[i] = entry(i);
      if (system != SL_SOLVE_BACKWARD) apply_packed(Packed::solve, lower_, x);
      if (system != SL_SOLVE_FORWARD) apply_packed(Packed::solve_transposed, lower_, x);
      for (std::size_t i = 0; i < n; ++i) entry(i) = x[i];
    }
  }

  std::span<const int> order() const override { return order_; }

  std::vector<double> last_block(std::size_t size) const override {
    return {lower_.end() - static_cast<std::ptrdiff_t>(packed_column(size, size)), lower_.end()};
  }

 private:
  std::vector<int> order_;
  std::vector<double> lower_;  ///< L, packed by columns.
};

/// A plugin has it from its host. A program finds the module by its run path.
const sl_cholesky& find_sparse_solver() {
  const void* table = nullptr;
  if (const sl_host* host = detail::running_host) {
    table = host->extension(SL_EXTENSION_CHOLESKY);
    if (table == nullptr) throw std::runtime_error("this Seamline is too old to have " SL_EXTENSION_CHOLESKY);
  } else {
    void* module = dlopen(SL_CHOLESKY_MODULE, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (module != nullptr) table = dlsym(module, SL_CHOLESKY_SYMBOL);
    if (table == nullptr) throw std::runtime_error(std::string("cannot load CHOLMOD: ") + dlerror());
  }
  return *static_cast<const sl_cholesky*>(table);
}

class SparseFactor final : public detail::Factor {
 public:
  SparseFactor(const sl_cholesky& solver, const SymmetricMatrix& matrix, std::span<const Index> last)
      : solver_(solver), size_(matrix.size()), factor_(nullptr, solver.release) {
    const sl_symmetric view = view_of(matrix);
    sl_factor* made = nullptr;
    check(solver_.factorize(&view, last.data(), last.size(), &made));
    factor_.reset(made);
  }

  void refactorize(const SymmetricMatrix& matrix) override {
    const sl_symmetric view = view_of(matrix);
    check(solver_.refactorize(factor_.get(), &view));
  }

  void solve(std::uint32_t system, std::span<double> columns) const override {
    check(solver_.solve(factor_.get(), system, columns.data(), columns.size() / size_));
  }

  std::span<const int> order() const override { return {solver_.order(factor_.get()), size_}; }

  std::vector<double> last_block(std::size_t size) const override {
    std::vector<double> block(packed_column(size, size));
    solver_.last_block(factor_.get(), size, block.data());
    return block;
  }

 private:
  static sl_symmetric view_of(const SymmetricMatrix& matrix) {
    return {matrix.size(), matrix.start.data(), matrix.row.data(), matrix.value.data()};
  }

  static void check(sl_error error) {
    if (error == nullptr) return;
    if (std::strcmp(error, SL_CHOLESKY_NO_MEMORY) == 0) throw std::bad_alloc();
    if (std::strcmp(error, SL_CHOLESKY_NOT_DEFINITE) == 0) throw NotDefinite();
    throw std::runtime_error(error);
  }

  const sl_cholesky& solver_;
  std::size_t size_;
  std::unique_ptr<sl_factor, void (*)(sl_factor*)> factor_;
};

void require_fit(bool fits, const char* what) {
  if (!fits)
    throw std::invalid_argument(std::string("Cholesky: ") + what + " does not fit the system's size");
}

void solve_columns(const detail::Factor& factor, std::uint32_t system, std::span<double> columns) {
  const std::size_t size = factor.order().size();
  require_fit(size > 0 ? columns.size() % size == 0 : columns.empty(), "the right-hand side");
  factor.solve(system, columns);
}

}  // namespace

Cholesky::Cholesky(const SymmetricMatrix& matrix, std::span<const Index> last) {
  for (const Index unknown : last) require_fit(unknown < matrix.size(), "an unknown in `last`");
  if (matrix.size() <= tiny_system) {
    factor_ = std::make_unique<DenseFactor>(matrix, last);
    return;
  }
  static const sl_cholesky& solver = find_sparse_solver();
  factor_ = std::make_unique<SparseFactor>(solver, matrix, last);
}

Cholesky::Cholesky(Cholesky&& other) noexcept = default;
Cholesky& Cholesky::operator=(Cholesky&& other) noexcept = default;
Cholesky::~Cholesky() = default;

void Cholesky::refactorize(const SymmetricMatrix& matrix) {
  require_fit(matrix.size() == order().size(), "the new matrix");
  factor_->refactorize(matrix);
}

void Cholesky::solve(std::span<double> columns) const { solve_columns(*factor_, SL_SOLVE_WHOLE, columns); }
void Cholesky::forward(std::span<double> columns) const {
  solve_columns(*factor_, SL_SOLVE_FORWARD, columns);
}
void Cholesky::backward(std::span<double> columns) const {
  solve_columns(*factor_, SL_SOLVE_BACKWARD, columns);
}
std::span<const int> Cholesky::order() const { return factor_->order(); }

std::vector<double> Cholesky::last_block(std::size_t size) const {
  require_fit(size <= order().size(), "the last block");
  return factor_->last_block(size);
}

}  // namespace seamline
