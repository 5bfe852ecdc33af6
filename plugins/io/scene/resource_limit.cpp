#include "io/scene/resource_limit.h"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>

#include "base/files.h"

namespace seamline {
namespace {

constexpr std::size_t least_bytes = 256 << 20;
constexpr std::size_t bytes_per_byte = 400;
constexpr std::size_t least_microseconds = 600'000;
constexpr std::size_t microseconds_per_byte = 3;

std::size_t bytes_in_use() {
  constexpr std::size_t if_unknown = std::size_t{16} << 30;
  if (access("/proc/self/statm", R_OK) != 0) return if_unknown;
  return std::stoull(read_file("/proc/self/statm")) * static_cast<std::size_t>(getpagesize());
}

void set_timer(std::size_t microseconds) {
  const itimerval timer{
      {},
      {static_cast<time_t>(microseconds / 1'000'000), static_cast<suseconds_t>(microseconds % 1'000'000)}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace

ResourceLimit::ResourceLimit(std::size_t content) {
  getrlimit(RLIMIT_AS, &before_);
  rlimit memory = before_;
  memory.rlim_cur =
      std::min<rlim_t>(memory.rlim_cur, bytes_in_use() + least_bytes + bytes_per_byte * content);
  setrlimit(RLIMIT_AS, &memory);
  set_timer(least_microseconds + microseconds_per_byte * content);
}

ResourceLimit::~ResourceLimit() {
  set_timer(0);
  setrlimit(RLIMIT_AS, &before_);
}

}  // namespace seamline
