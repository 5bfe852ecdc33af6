// The text of the page, around the run's report, which the host adds when the run has ended.
#pragma once

#include <functional>

#include "io/report/shape.h"

namespace seamline {

/// Calls write() with one part after another, up to where the report's JSON belongs.
void write_page_start(const PackedShape& shape, const std::function<void(std::string_view)>& write);

/// The value of the detail seamline.report, which asks the host to finish the page in `file`.
std::string request_for_report(const std::string& file);

}  // namespace seamline
