// The sparse solver that the host lends to plugins. A process has one, as it has one sl_host.
#pragma once

#include <filesystem>

#include "base/cholesky_table.h"

namespace seamline::runtime {

struct SolverSetup {
  std::filesystem::path folder;  ///< Where its module is. Empty: on the program's run path.
  /// Null, or called once before the module is loaded.
  void (*prepare)(const std::filesystem::path& folder) = nullptr;
};

/// The program may set it before its first run.
SolverSetup& solver_setup();

/// Loads the module on the first call. If that fails, the table's factorize() says why.
const sl_cholesky* solver_table();

}  // namespace seamline::runtime
