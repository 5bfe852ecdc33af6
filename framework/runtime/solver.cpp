#include "runtime/solver.h"

#include <dlfcn.h>

#include "base/c_calls.h"

namespace seamline::runtime {
namespace {

const sl_cholesky* load_solver() {
  const SolverSetup& setup = solver_setup();
  if (setup.prepare != nullptr) setup.prepare(setup.folder);
  void* module = dlopen((setup.folder / SL_CHOLESKY_MODULE).c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (const void* symbol = module != nullptr ? dlsym(module, SL_CHOLESKY_SYMBOL) : nullptr)
    return static_cast<const sl_cholesky*>(symbol);
  static const std::string why = "cannot load CHOLMOD: " + c_text(dlerror());
  static constexpr sl_cholesky missing{.factorize = [](const sl_symmetric*, const std::uint32_t*,
                                                       std::uint64_t, sl_factor**) { return why.c_str(); }};
  return &missing;
}

}  // namespace

SolverSetup& solver_setup() {
  static SolverSetup setup;
  return setup;
}

const sl_cholesky* solver_table() {
  static const sl_cholesky* const loaded = load_solver();
  return loaded;
}

}  // namespace seamline::runtime
