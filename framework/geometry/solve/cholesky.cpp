#include <seamline/geometry/solve/cholesky.hpp>

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "geometry/solve/factor.h"
#include "geometry/solve/packed.h"

namespace seamline {
namespace {

/// Up to here a dense factor is quicker. It also spares a small run the loading of CHOLMOD and OpenBLAS,
/// which would take half of its time.
constexpr std::size_t tiny_system = 48;

class DenseFactor final : public Factor {
 public:
  DenseFactor(const SymmetricMatrix& matrix, std::span<const Index> last) : order_(matrix.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_partition(order_.begin(), order_.end(),
                          [&](Index i) { return std::count(last.begin(), last.end(), i) == 0; });
    DenseFactor::refactorize(matrix);
  }

  void refactorize(const SymmetricMatrix& matrix) override {
    const std::size_t n = matrix.size();
    lower_.assign(packed_column(n, n), 0);
    std::vector<std::size_t> step(n);
    for (std::size_t i = 0; i < n; ++i) step[order_[i]] = i;
    const auto at = [&](std::size_t i, std::size_t j) -> double& {
      return lower_[packed_column(std::min(i, j), n) + std::max(i, j) - std::min(i, j)];
    };
    for (std::size_t j = 0; j < n; ++j) {
      for (int k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
        at(step[matrix.row[k]], step[j]) = matrix.value[k];
    }
    for (std::size_t j = 0; j < n; ++j) {
      if (!(at(j, j) > 0)) throw NotDefinite();
      const double root = std::sqrt(at(j, j));
      for (std::size_t i = j; i < n; ++i) at(i, j) /= root;
      for (std::size_t k = j + 1; k < n; ++k) {
        for (std::size_t i = k; i < n; ++i) at(i, k) -= at(i, j) * at(k, j);
      }
    }
  }

  void solve(System system, std::span<double> columns) const override {
    const std::size_t n = order_.size();
    std::vector<double> x(n);
    for (std::size_t first = 0; first < columns.size(); first += n) {
      const auto entry = [&](std::size_t i) -> double& {
        return columns[first + (system == System::whole ? order_[i] : i)];
      };
      for (std::size_t i = 0; i < n; ++i) x[i] = entry(i);
      if (system != System::backward) apply_packed(Packed::solve, lower_, x);
      if (system != System::forward) apply_packed(Packed::solve_transposed, lower_, x);
      for (std::size_t i = 0; i < n; ++i) entry(i) = x[i];
    }
  }

  std::span<const int> order() const override { return order_; }

  std::vector<double> last_block(std::size_t size) const override {
    return {lower_.end() - static_cast<std::ptrdiff_t>(packed_column(size, size)), lower_.end()};
  }

 private:
  std::vector<int> order_;
  std::vector<double> lower_;
};

/// From the folder "support" beside the plugin that this is part of. A program finds it by its run path.
auto load_cholmod() {
  constexpr const char* name = "libseamline_cholmod.so";
  Dl_info own{};
  dladdr(&tiny_system, &own);
  const std::filesystem::path beside = std::filesystem::path(own.dli_fname).parent_path() / "support" / name;
  void* library = dlopen(exists(beside) ? beside.c_str() : name, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  void* entry = library != nullptr ? dlsym(library, "seamline_factorize") : nullptr;
  if (entry == nullptr) throw std::runtime_error(std::string("cannot load CHOLMOD: ") + dlerror());
  return reinterpret_cast<decltype(&seamline_factorize)>(entry);
}

}  // namespace

Cholesky::Cholesky(const SymmetricMatrix& matrix, std::span<const Index> last) {
  if (matrix.size() <= tiny_system) {
    factor_ = std::make_unique<DenseFactor>(matrix, last);
    return;
  }
  static const auto factorize = load_cholmod();
  factor_.reset(factorize(matrix, last));
}

Cholesky::Cholesky(Cholesky&& other) noexcept = default;
Cholesky& Cholesky::operator=(Cholesky&& other) noexcept = default;
Cholesky::~Cholesky() = default;

void Cholesky::refactorize(const SymmetricMatrix& matrix) { factor_->refactorize(matrix); }
void Cholesky::solve(std::span<double> columns) const { factor_->solve(Factor::System::whole, columns); }
void Cholesky::forward(std::span<double> columns) const { factor_->solve(Factor::System::forward, columns); }
void Cholesky::backward(std::span<double> columns) const {
  factor_->solve(Factor::System::backward, columns);
}
std::span<const int> Cholesky::order() const { return factor_->order(); }
std::vector<double> Cholesky::last_block(std::size_t size) const { return factor_->last_block(size); }

}  // namespace seamline
