#include "runtime/elf_file.h"

#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace seamline::runtime {
namespace {

/// Far more than a library has. It bounds what a damaged file makes us allocate.
constexpr std::uint64_t most_dynamic_entries = 4096;

/// All zeros where the file has ended. A table is read at once, since each seek costs two system calls.
template <class T>
std::vector<T> read_at(std::ifstream& file, std::uint64_t offset, std::size_t count) {
  std::vector<T> values(count);
  file.seekg(static_cast<std::streamoff>(offset))
      .read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(count * sizeof(T)));
  return file ? values : std::vector<T>(count);
}

}  // namespace

std::string fault_of_library(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) return fmt::format("cannot be read: {}", std::strerror(errno));
  const auto header = read_at<ElfW(Ehdr)>(file, 0, 1).front();
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return "is no plugin: it is not a shared library";
  const std::size_t end = header.e_shoff + std::size_t{header.e_shnum} * header.e_shentsize;
  const bool is_short = header.e_ehsize == sizeof header && std::filesystem::file_size(path) < end;
  return is_short ? "cannot be loaded: the file is cut short" : "";
}

std::vector<std::string> libraries_needed_by(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const auto header = read_at<ElfW(Ehdr)>(file, 0, 1).front();
  const auto sections = read_at<ElfW(Shdr)>(file, header.e_shoff, header.e_shnum);
  std::vector<std::string> names;
  for (const ElfW(Shdr) & dynamic : sections) {
    if (dynamic.sh_type != SHT_DYNAMIC || dynamic.sh_link >= sections.size()) continue;
    const std::uint64_t strings = sections[dynamic.sh_link].sh_offset;
    const auto count = std::min<std::uint64_t>(dynamic.sh_size / sizeof(ElfW(Dyn)), most_dynamic_entries);
    for (const auto& entry : read_at<ElfW(Dyn)>(file, dynamic.sh_offset, count)) {
      if (entry.d_tag == DT_NULL) break;
      if (entry.d_tag != DT_NEEDED) continue;
      std::getline(file.seekg(static_cast<std::streamoff>(strings + entry.d_un.d_val)), names.emplace_back(),
                   '\0');
    }
  }
  return names;
}

}  // namespace seamline::runtime
