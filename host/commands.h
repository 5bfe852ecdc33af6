#pragma once

#include "workspace.h"

namespace seamline::host {

runtime::Status run(const CommandLine& line, Workspace& workspace);
runtime::Status check(const CommandLine& line, Workspace& workspace);
runtime::Status inspect(const CommandLine& line, Workspace& workspace);
runtime::Status list(const CommandLine& line, Workspace& workspace);
runtime::Status describe(const CommandLine& line, Workspace& workspace);
/// `run --help`, with or without a graph.
runtime::Status help(const CommandLine& line, Workspace& workspace);

}  // namespace seamline::host
