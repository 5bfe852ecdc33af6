#include "runtime/registry.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <filesystem>
#include <utility>

#include <seamline/geometry/base/text.hpp>
#include "base/words.h"
#include "runtime/node_run.h"

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

/// The same for every path to one file, as for the dynamic linker.
std::string identity_of(const std::string& path) {
  struct stat file {};
  return stat(path.c_str(), &file) == 0 ? fmt::format("{}:{}", file.st_dev, file.st_ino) : path;
}

}  // namespace

bool Registry::add_path(const std::string& path) {
  const std::lock_guard lock(mutex_);
  std::error_code error;
  if (!fs::exists(path, error)) return false;
  if (!fs::is_directory(path, error)) {
    add_library(path);
    return true;
  }
  std::set<fs::path> found;  // A list without its library counts, so that the gap gets reported.
  for (const auto& entry : fs::directory_iterator(path, error)) {
    fs::path file = entry.path();
    if (file.extension() == ".so" || file.extension() == ".types")
      found.insert(file.replace_extension(".so"));
  }
  if (error) warnings_.push_back(fmt::format("{}: cannot be searched: {}", path, error.message()));
  for (const fs::path& file : found) add_library(file.string());
  return true;
}

void Registry::add_library(const std::string& path) {
  if (!seen_.insert(identity_of(path)).second) return;
  Library& library = libraries_.emplace_back();
  library.path = path;
  const fs::path list = fs::path(path).replace_extension(".types");
  try {
    if (std::error_code ignored; fs::exists(list, ignored)) {
      for (const std::string& name : split(read_text(list.string()))) library.names.insert(name);
    }
  } catch (const Refused& unreadable) {
    warnings_.emplace_back(unreadable.what());
  }
  if (library.names.empty()) load(library);
}

void Registry::load(Library& library) {
  if (std::exchange(library.tried, true)) return;
  try {
    library.types = load_library(library.path);
  } catch (const LoadError& error) {
    library.error = fmt::format("{}: {}", library.path, error.what());
    warnings_.push_back(library.error);
    return;
  }
  library.names.clear();
  for (const NodeType& type : library.types) {
    library.names.insert(type.schema.name);
    for (const Library& other : libraries_) {
      if (&other == &library || !other.error.empty() || !other.names.contains(type.schema.name)) continue;
      // If both libraries have lists, the warning was given when the other was loaded.
      const std::string said =
          fmt::format("{}: repeats the node type '{}' of {}", other.path, type.schema.name, library.path);
      if (seen_.contains(said)) continue;
      warnings_.push_back(
          fmt::format("{}: repeats the node type '{}' of {}", library.path, type.schema.name, other.path));
      seen_.insert(warnings_.back());
    }
  }
}

std::vector<const Registry::Library*> Registry::providers(const std::string& name) {
  std::vector<const Library*> found;
  for (Library& library : libraries_) {
    if (library.names.contains(name)) load(library);
    if (library.names.contains(name) && library.error.empty()) found.push_back(&library);
  }
  return found;
}

const NodeType& Registry::type(const std::string& written) {
  const std::lock_guard lock(mutex_);
  const std::string name =
      providers(written).empty() && !providers(lower_case(written)).empty() ? lower_case(written) : written;
  std::vector<const Library*> found = providers(name);
  if (found.empty()) {  // A list may be out of date.
    for (Library& library : libraries_) load(library);
    found = providers(name);
  }
  if (found.size() > 1) {
    throw graph::BadValue(fmt::format("node type '{}' is in both {} and {}; take one off the plugin path",
                                      name, found[0]->path, found[1]->path));
  }
  if (found.size() == 1) {
    const auto& types = found[0]->types;
    return *std::find_if(types.begin(), types.end(),
                         [&](const NodeType& t) { return t.schema.name == name; });
  }
  std::vector<std::string> known;
  std::vector<std::string> family;
  for (const Library& library : libraries_) {
    if (library.names.contains(name))
      throw graph::BadValue(fmt::format("node type '{}' is not to be had: {}", name, library.error));
    for (const NodeType& t : library.types) {
      known.push_back(t.schema.name);
      if (t.schema.name.starts_with(name.substr(0, name.find('.')) + ".")) family.push_back(t.schema.name);
    }
  }
  std::string hint = did_you_mean(name, known);
  if (hint.empty())
    hint = family.empty() ? "; 'seamline list' shows them" : "; there are " + join(family, ", ");
  throw graph::BadValue(fmt::format("unknown node type {}{}", in_quotes(name), hint));
}

std::vector<const NodeType*> Registry::all_types() {
  const std::lock_guard lock(mutex_);
  std::vector<const NodeType*> all;
  for (Library& library : libraries_) {
    load(library);
    for (const NodeType& t : library.types) all.push_back(&t);
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const NodeType* a, const NodeType* b) { return a->schema.name < b->schema.name; });
  return all;
}

std::vector<std::string> Registry::take_warnings() {
  const std::lock_guard lock(mutex_);
  return std::exchange(warnings_, {});
}

std::string Registry::objection(const graph::Schema& schema, const graph::Values& values) {
  Shared shared(*this);
  sl_run run(shared, type(schema.name), values, [](const sl_event&) {});
  return run.check() == SL_OK ? "" : run.error();
}

}  // namespace seamline::runtime
