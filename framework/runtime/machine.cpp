#include "runtime/machine.h"

#include <tbb/info.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include <seamline/geometry/base/text.hpp>

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

/// The folders of this process's group and of all above it, in version 2 and in version 1 of cgroups.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream list(root / "proc/self/cgroup");
  // Each line is "number:controllers:/group". That of version 2 names no controllers.
  for (std::string names, group;
       std::getline(list, names, ':') && std::getline(list, names, ':') && std::getline(list, group);) {
    if (!names.empty() && std::ranges::count(split(names, ","), controller) == 0) continue;
    folders.push_back(root / "sys/fs/cgroup" / (names.empty() ? "" : controller));
    for (const fs::path& step : fs::path(group).relative_path()) folders.push_back(folders.back() / step);
  }
  return folders;
}

/// The number at this position in the file. 0 if there is no such file, or it says "max".
double number_in(const fs::path& file, int position = 0) {
  std::ifstream stream(file);
  double number = 0;
  for (int i = 0; i <= position; ++i) stream >> number;
  return stream ? number : 0;
}

}  // namespace

unsigned core_count(const fs::path& root) {
  double cores = tbb::info::default_concurrency();
  const auto obey = [&](double quota, double period) {
    if (quota > 0 && period > 0) cores = std::min(cores, std::ceil(quota / period));
  };
  for (const fs::path& group : control_groups(root, "cpu")) {
    obey(number_in(group / "cpu.max"), number_in(group / "cpu.max", 1));
    obey(number_in(group / "cpu.cfs_quota_us"), number_in(group / "cpu.cfs_period_us"));
  }
  return static_cast<unsigned>(cores);
}

double memory_bytes(const fs::path& root) {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  for (const fs::path& group : control_groups(root, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (const double limit = number_in(group / name); limit > 0) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

}  // namespace seamline::runtime
