// How much of the machine this process may use, within the limits of its control group and those above it.
#pragma once

#include <filesystem>

namespace seamline::runtime {

/// A quota of processor time counts as that many cores, rounded up. /proc and /sys are read below `root`.
unsigned core_count(const std::filesystem::path& root = "/");

double memory_bytes(const std::filesystem::path& root = "/");

}  // namespace seamline::runtime
