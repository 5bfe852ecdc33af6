// Files for cutting machines, in the least of each format, because importers drop the rest.
#pragma once

#include "io/cutter/job.h"

namespace seamline {

/// `unit` is the number of the file's units in a millimetre.
std::string cutter_svg(const Job& job, double unit);

/// Release 12, in millimetres.
std::string cutter_dxf(const Job& job);

}  // namespace seamline
