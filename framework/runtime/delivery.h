// The end of a run: its files take the place of an earlier run's, whose stale ones go.
#pragma once

#include "runtime/output_folder.h"
#include "runtime/record.h"

namespace seamline::runtime {

/// Publishes the files of a run that has finished, or else just the report. It fills in what `record` says of
/// files, and fails it if they cannot be written. `partial` says that only a part of the graph ran.
void deliver(OutputFolder& folder, Record& record, bool partial);

}  // namespace seamline::runtime
