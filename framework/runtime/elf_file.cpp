#include "runtime/elf_file.h"

#include <fmt/core.h>
#include <link.h>

#include <cstring>
#include <filesystem>
#include <fstream>

namespace seamline::runtime {
namespace {

/// All zeros if the file ends before it.
template <class T>
T read_at(std::ifstream& file, std::uint64_t offset) {
  T value{};
  file.seekg(static_cast<std::streamoff>(offset)).read(reinterpret_cast<char*>(&value), sizeof value);
  return file ? value : T{};
}

}  // namespace

std::string fault_of_library(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) return fmt::format("cannot be read: {}", std::strerror(errno));
  const auto header = read_at<ElfW(Ehdr)>(file, 0);
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return "is no plugin: it is not a shared library";
  const std::size_t end = header.e_shoff + std::size_t{header.e_shnum} * header.e_shentsize;
  const bool is_short = header.e_ehsize == sizeof header && std::filesystem::file_size(path) < end;
  return is_short ? "cannot be loaded: the file is cut short" : "";
}

std::vector<std::string> libraries_needed_by(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const auto header = read_at<ElfW(Ehdr)>(file, 0);
  const auto section = [&](std::size_t i) {
    return read_at<ElfW(Shdr)>(file, header.e_shoff + i * sizeof(ElfW(Shdr)));
  };
  std::vector<std::string> names;
  for (std::size_t i = 0; i < header.e_shnum; ++i) {
    const ElfW(Shdr) dynamic = section(i);
    if (dynamic.sh_type != SHT_DYNAMIC) continue;
    const std::uint64_t strings = section(dynamic.sh_link).sh_offset;
    for (std::uint64_t at = dynamic.sh_offset;; at += sizeof(ElfW(Dyn))) {
      const auto entry = read_at<ElfW(Dyn)>(file, at);
      if (entry.d_tag == DT_NULL) break;
      if (entry.d_tag != DT_NEEDED) continue;
      std::getline(file.seekg(static_cast<std::streamoff>(strings + entry.d_un.d_val)), names.emplace_back(),
                   '\0');
    }
  }
  return names;
}

}  // namespace seamline::runtime
