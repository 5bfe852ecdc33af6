// The one place that reads and decodes input files. Failures are thrown as Refused, naming the file.
#pragma once

#include <seamline/geometry/base/text.hpp>

namespace seamline {

std::string read_file(const std::string& path);

bool is_ascii(std::string_view bytes);
/// Whether it starts as UTF-16 or UTF-32 does.
bool is_wide_text(std::string_view bytes);

/// UTF-8 without a byte-order mark and with "\n" for every kind of line end. UTF-16 and UTF-32 are
/// recognised. Bytes that are not UTF-8 are read in `code_page`, or refused if that is empty.
std::string decode_text(std::string bytes, const std::string& path, const std::string& code_page);

}  // namespace seamline
