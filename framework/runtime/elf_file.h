// What a shared library's file says, without loading it.
#pragma once

#include <string>
#include <vector>

namespace seamline::runtime {

/// Why it must not be loaded, or nothing. The dynamic linker maps a file without looking at its length, and a
/// half-copied one ends in SIGBUS.
std::string fault_of_library(const std::string& path);

/// The names of the libraries that it links.
std::vector<std::string> libraries_needed_by(const std::string& path);

}  // namespace seamline::runtime
