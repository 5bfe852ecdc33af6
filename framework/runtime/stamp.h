// Whether the result in a folder is what a run would give, without running it again.
#pragma once

#include "runtime/runner.h"

namespace seamline::runtime {

/// The digest for Stamp::settings. It covers the files that parameters name, and no plugin.
std::string settings_digest(const graph::Graph& graph, const RunOptions& options);

/// The stamp of a run that has finished. Null if any but a reader has read more than its parameters name.
std::optional<Stamp> stamp_of(const Record& record, std::string settings, Registry& registry);

/// True if `options.folder` has the whole result of a finished run with these settings and builds. It runs
/// the graph's readers, since only they know what else their files lead to, such as buffers and textures.
bool is_up_to_date(const graph::Graph& graph, Registry& registry, const RunOptions& options);

}  // namespace seamline::runtime
