#include "batch/inputs.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "bad_request.h"
#include "runtime/digest.h"

namespace seamline::host {
namespace {

namespace fs = std::filesystem;

const std::set<std::string> mesh_extensions{".obj", ".stl", ".ply", ".off", ".gltf",
                                            ".glb", ".fbx", ".dae", ".3mf"};

void add_meshes_in(const fs::path& folder, const fs::path& output, std::set<std::string>& meshes) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    std::error_code ignored;
    const fs::path& path = entry->path();
    if (path.filename().string().starts_with('.')) continue;
    if (!entry->is_directory(ignored)) {
      if (mesh_extensions.contains(lower_case(path.extension().string())) && !entry->is_other(ignored))
        meshes.insert(path);
    } else if (!entry->is_symlink(ignored) && !fs::equivalent(path, output, ignored)) {
      add_meshes_in(path, output, meshes);
    }
  }
  if (error) throw BadRequest(fmt::format("{}: cannot be searched: {}", folder.string(), error.message()));
}

/// Without "./" and doubled slashes. ".." stays, since it may lead out of a link.
std::string tidied(const fs::path& path) {
  fs::path tidy;
  for (const fs::path& step : path) {
    if (step != ".") tidy /= step;
  }
  return tidy;
}

std::string plain_stem(const fs::path& mesh) {
  constexpr std::size_t longest = 200;
  std::string stem = mesh.stem().string();
  while (stem.size() > longest) {
    while (stem.size() > 1 && (stem.back() & 0xC0) == 0x80) stem.pop_back();  // Whole characters of UTF-8.
    stem.pop_back();
  }
  for (char& c : stem) c = static_cast<unsigned char>(c) < ' ' ? '_' : c;
  return stem.empty() || stem.starts_with('.') ? "_" + stem : stem;
}

bool may_be_a_summary(const std::string& name) {
  return name.starts_with("summary") && (name.ends_with(".csv") || name.ends_with(".json"));
}

void name_folders(std::vector<BatchInput>& inputs) {
  constexpr std::size_t digits = 8;
  for (bool clash = true; clash;) {
    std::map<std::string, int> uses;
    for (const BatchInput& input : inputs) ++uses[lower_case(input.folder)];
    clash = false;
    for (BatchInput& input : inputs) {
      const std::string name = lower_case(input.folder);
      if (uses[name] == 1 && !may_be_a_summary(name)) continue;
      input.folder += "-" + runtime::Digest().add(input.mesh).add(name).text().substr(0, digits);
      clash = true;
    }
  }
}

void keep_clear_of_results(const std::vector<BatchInput>& inputs, const fs::path& output) {
  std::map<std::string, std::string> owners;
  for (const BatchInput& input : inputs) owners[lower_case(input.folder)] = input.mesh;
  std::error_code ignored;
  const fs::path root = fs::weakly_canonical(fs::absolute(output), ignored);
  for (const BatchInput& input : inputs) {
    const fs::path below = fs::weakly_canonical(fs::absolute(input.mesh), ignored).lexically_relative(root);
    const auto owner = below.empty() ? owners.end() : owners.find(lower_case(below.begin()->string()));
    if (owner == owners.end()) continue;
    throw BadRequest(
        fmt::format("{}: the results of {} would go where it lies; choose another folder with -o", input.mesh,
                    owner->second));
  }
}

}  // namespace

std::vector<BatchInput> find_inputs(const std::vector<std::string>& paths, const std::string& output) {
  std::set<std::string> found;
  std::error_code ignored;
  for (const std::string& path : paths) {
    if (path.empty()) throw BadRequest("seamline: a MESH_OR_FOLDER is blank");
    if (fs::equivalent(path, output, ignored))
      throw BadRequest(path + ": its meshes would mix with the results; choose another folder with -o");
    fs::is_directory(path, ignored) ? add_meshes_in(path, output, found)
                                    : static_cast<void>(found.insert(path));
  }
  std::set<std::string> meshes;
  for (const std::string& mesh : found) meshes.insert(tidied(mesh));
  std::set<fs::path> seen;
  std::vector<BatchInput> inputs;
  for (const fs::path mesh : meshes) {
    const fs::path folder = fs::canonical(fs::absolute(mesh).parent_path(), ignored);
    if (seen.insert(folder.empty() ? mesh : folder / mesh.filename()).second)
      inputs.push_back({mesh, plain_stem(mesh)});
  }
  if (inputs.empty()) {
    throw BadRequest(fmt::format("{}: there is no file here that ends in {}", join(paths, ", "),
                                 join({mesh_extensions.begin(), mesh_extensions.end()}, ", ")));
  }
  name_folders(inputs);
  keep_clear_of_results(inputs, output);
  return inputs;
}

}  // namespace seamline::host
