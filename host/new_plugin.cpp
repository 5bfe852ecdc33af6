// The command `new-plugin`. Its files come from share/seamline/templates.
#include <fmt/format.h>
#include <unistd.h>

#include "base/files.h"
#include "base/words.h"
#include "commands.h"

namespace seamline::host {
namespace {

namespace fs = std::filesystem;

using Blanks = std::map<std::string, std::string>;

std::string filled(std::string_view text, const Blanks& blanks) {
  std::string result;
  while (!text.empty()) {
    const auto blank =
        std::find_if(blanks.begin(), blanks.end(), [&](const auto& b) { return text.starts_with(b.first); });
    result += blank != blanks.end() ? blank->second : text.substr(0, 1);
    text.remove_prefix(blank != blanks.end() ? blank->first.size() : 1);
  }
  return result;
}

/// The folder appears whole or not at all.
void write_project(const fs::path& folder, const std::map<std::string, std::string>& files) {
  const fs::path draft = folder.parent_path() / fmt::format(".seamline-{}.draft", getpid());
  std::error_code error;
  try {
    fs::create_directories(draft, error);
    if (error) throw runtime::cannot_write(folder, error.message());
    for (const auto& [name, text] : files) {
      fs::create_directories((draft / name).parent_path());
      runtime::write_whole(draft / name, text);
    }
    fs::rename(draft, folder, error);
    if (error) throw runtime::cannot_write(folder, error.message());
  } catch (...) {
    fs::remove_all(draft, error);
    throw;
  }
}

}  // namespace

runtime::Status new_plugin(const CommandLine& line, Workspace& workspace) {
  struct Kind {
    std::string use;  ///< How it stands in within a shipped graph.
    std::string library;
  };
  const std::map<std::string, Kind> kinds{{"cut", {"pattern MODEL --size 400mm --cutter", "geometry"}},
                                          {"flatten", {"flatten MODEL --flattener", "eigen"}},
                                          {"fit", {"developable MODEL --size 400mm --fitter", "openmesh"}},
                                          {"unfold", {"papercraft MODEL --unfolder", "geometry"}}};
  if (!kinds.contains(line.kind)) {
    throw BadRequest(fmt::format("seamline: --kind: {} is unknown{}", in_quotes(line.kind),
                                 suggest(line.kind, {"cut", "flatten", "fit", "unfold"}, "choose from")));
  }
  fs::path folder = line.name;
  if (!folder.has_filename()) folder = folder.parent_path();
  const std::string name = folder.filename();
  if (!graph::is_name(name)) {
    throw BadRequest(
        fmt::format("seamline: {} cannot name a plugin: start with a letter, and use only letters, "
                    "digits, - and _",
                    in_quotes(name)));
  }
  if (std::error_code ignored;
      fs::exists(folder, ignored) && !(fs::is_directory(folder) && fs::is_empty(folder)))
    throw BadRequest(folder.string() + ": it is there already; choose another name");

  const std::string type = fmt::format("{}.my.{}", line.kind, lower_case(name));
  const Kind& kind = kinds.at(line.kind);
  const Blanks blanks{{"@NAME@", name},
                      {"@TYPE@", type},
                      {"@USE@", kind.use},
                      {"@LIBRARY@", kind.library},
                      {"@PREFIX@", workspace.prefix()}};
  const fs::path templates = workspace.prefix() / "share/seamline/templates";
  const auto from = [&](const std::string& file) { return filled(read_file(templates / file), blanks); };
  write_project(folder, {{"CMakeLists.txt", from("project.cmake")},
                         {"README.md", from("README.md")},
                         {"plugin.cpp", from(line.kind + ".cpp")},
                         {"graph.xml", from(line.kind + ".xml")},
                         {"test/shape.xml", from("shape.xml")},
                         {"test/check.cmake", from("check.cmake")}});
  if (!line.quiet) {
    fmt::print(
        "Wrote {0}, with the node type {1} in plugin.cpp. Next:\n\n"
        "    cmake -S {0} -B {0}/build && cmake --build {0}/build\n"
        "    ctest --test-dir {0}/build\n"
        "    seamline run {2} {1} --plugin-path {0}/build\n",
        folder.string(), type, kind.use);
  }
  return runtime::Status::done;
}

}  // namespace seamline::host
