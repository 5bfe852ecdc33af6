#include "runtime/builds.h"

#include <dlfcn.h>
#include <link.h>

#include <cstring>
#include <filesystem>

#include "runtime/digest.h"
#include "runtime/elf_file.h"
#include "runtime/solver.h"

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

/// The linker's digest among the notes of a loaded object, or nothing.
std::string build_id(const dl_phdr_info& object) {
  for (const ElfW(Phdr) & segment : std::span(object.dlpi_phdr, object.dlpi_phnum)) {
    if (segment.p_type != PT_NOTE) continue;
    const std::size_t step = std::max<std::size_t>(segment.p_align, 4);
    const auto aligned = [&](std::size_t size) { return (size + step - 1) / step * step; };
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
    const auto* notes = reinterpret_cast<const char*>(object.dlpi_addr + segment.p_vaddr);
    for (std::size_t at = 0; at + sizeof(ElfW(Nhdr)) <= segment.p_memsz;) {
      ElfW(Nhdr) note;
      std::memcpy(&note, notes + at, sizeof note);
      const std::size_t content = at + aligned(sizeof note + note.n_namesz);
      if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == sizeof "GNU")
        return {notes + content, note.n_descsz};
      at = content + aligned(note.n_descsz);
    }
  }
  return "";
}

std::string build_id(const link_map& object) {
  struct Search {
    ElfW(Addr) base;
    std::string id;
  } search{object.l_addr, ""};
  const auto visit = [](dl_phdr_info* info, std::size_t /*size*/, void* user) {
    auto& own = *static_cast<Search*>(user);
    if (info->dlpi_addr != own.base) return 0;
    own.id = build_id(*info);
    return 1;
  };
  dl_iterate_phdr(visit, &search);
  return search.id;
}

/// Adds a loaded object, or the program for null, and all that it links. It goes by what is in memory where
/// it can, since a file may have been replaced meanwhile.
void add_object(const char* name, std::set<const link_map*>& seen, Digest& digest) {
  void* handle = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
  if (handle == nullptr) return;
  const link_map* object = nullptr;
  if (dlinfo(handle, RTLD_DI_LINKMAP, &object) == 0 && seen.insert(object).second) {
    const std::string file = name != nullptr ? object->l_name : "/proc/self/exe";
    const std::string id = build_id(*object);
    digest.add(!id.empty() ? id : file_digest(file));
    for (const std::string& needed : libraries_needed_by(file)) add_object(needed.c_str(), seen, digest);
  }
  dlclose(handle);
}

std::string support_digest(const fs::path& folder) {
  std::map<std::string, std::string> digests;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; entry != end; entry.increment(error))
    digests[entry->path().lexically_relative(folder)] = file_digest(entry->path());
  Digest all;
  for (const auto& [name, digest] : digests) all.add(name).add(digest);
  return all.text();
}

std::string build_of(const std::string& library) {
  static std::mutex mutex;
  static std::map<std::string, std::string> known;  // Libraries are never unloaded.
  const std::lock_guard lock(mutex);
  if (!known.contains(library)) {
    const fs::path file = fs::absolute(library);
    Digest digest;
    std::set<const link_map*> seen;
    add_object(nullptr, seen, digest);
    add_object(file.c_str(), seen, digest);
    for (const fs::path& support : {file.parent_path() / "support", solver_setup().folder}) {
      if (!known.contains(support)) known[support] = support_digest(support);
      digest.add(known[support]);
    }
    known[library] = digest.add(file_digest(file)).text();
  }
  return known[library];
}

}  // namespace

Builds builds_of(const std::set<std::string>& types, Registry& registry) {
  Builds builds;
  for (const std::string& type : types) builds[type] = build_of(registry.type(type).library);
  return builds;
}

bool are_current(const Builds& builds, Registry& registry) {
  try {
    return std::all_of(builds.begin(), builds.end(), [&](const auto& entry) {
      return build_of(registry.type(entry.first).library) == entry.second;
    });
  } catch (const graph::BadValue&) {
    return false;
  }
}

}  // namespace seamline::runtime
