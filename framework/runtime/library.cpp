#include "runtime/library.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <set>
#include <span>

#include <seamline/geometry/base/text.hpp>
#include "base/c_calls.h"
#include "graph/value.h"
#include "runtime/activity.h"
#include "runtime/elf_file.h"

namespace seamline::runtime {
namespace {

namespace fs = std::filesystem;

template <class T>
std::span<const T> table(const T* first, std::uint64_t count) {
  if (count > 0 && first == nullptr) throw LoadError("one of its tables is NULL");
  return {first, count};
}

/// libc++ and libstdc++ share many names, and the host's would serve for half of a plugin's exceptions. So
/// one that links the other library looks among its own first.
int binding_for(const std::string& path) {
  [[maybe_unused]] const std::vector<std::string> needed = libraries_needed_by(path);
#if defined(__GLIBCXX__) && !defined(__SANITIZE_ADDRESS__)  // The sanitizer cannot follow that.
  if (std::any_of(needed.begin(), needed.end(),
                  [](const std::string& name) { return name.starts_with("libc++"); }))
    return RTLD_DEEPBIND;
#endif
  return 0;
}

const sl_plugin& open_plugin(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) throw LoadError("the library is missing");
  if (const std::string fault = fault_of_library(path); !fault.empty()) throw LoadError(fault);
  // Unloading can crash under the live threads of a plugin's own libraries.
  void* handle =
      dlopen(fs::absolute(path).c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE | binding_for(path));
  if (handle == nullptr) throw LoadError("cannot be loaded: " + c_text(dlerror()));
  const auto entry = reinterpret_cast<sl_entry>(dlsym(handle, SL_ENTRY_NAME));
  if (entry == nullptr) throw LoadError("is no plugin: it does not export " SL_ENTRY_NAME "()");
  const sl_plugin* plugin = nullptr;
  try {
    plugin = entry();
  } catch (...) {
    throw LoadError("cannot be loaded: " SL_ENTRY_NAME "() threw an exception");
  }
  if (plugin == nullptr) throw LoadError("cannot be loaded: " SL_ENTRY_NAME "() returned NULL");
  if (plugin->abi_major != SL_ABI_MAJOR) {
    throw LoadError(
        fmt::format("is built for major version {} of the plugin interface, but this Seamline has version {}",
                    plugin->abi_major, SL_ABI_MAJOR));
  }
  if (plugin->failure != nullptr) throw LoadError("cannot work: " + c_text(plugin->failure));
  return *plugin;
}

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw LoadError(otherwise);
}

bool is_stage(std::uint32_t stage) { return stage >= SL_STAGE_MESH && stage <= SL_STAGE_SHEETS; }

graph::Port read_port(const sl_port& port) {
  require(is_stage(port.stage) && port.flags <= (SL_PORT_OPTIONAL | SL_PORT_MANY),
          fmt::format("port '{}' has an unknown stage or flag", c_text(port.name)));
  return {c_text(port.name), c_text(port.help), static_cast<Stage>(port.stage),
          (port.flags & SL_PORT_OPTIONAL) != 0, (port.flags & SL_PORT_MANY) != 0};
}

graph::Parameter read_parameter(const sl_parameter& given) {
  const std::string name = c_text(given.name);
  require(given.type >= SL_TYPE_BOOLEAN && given.type <= SL_TYPE_NODE && given.list <= SL_LIST_PAIRS,
          fmt::format("parameter '{}' has an unknown type", name));
  graph::Parameter parameter{name,
                             c_text(given.help),
                             static_cast<graph::Type>(given.type),
                             static_cast<graph::List>(given.list),
                             {},
                             c_text(given.minimum),
                             c_text(given.maximum),
                             split(c_text(given.choices))};
  if (given.fallback != nullptr) parameter.fallback = given.fallback;
  try {
    graph::check_declaration(parameter);
  } catch (const graph::BadValue& error) {
    throw LoadError(fmt::format("parameter '{}': {}", name, error.what()));
  }
  return parameter;
}

/// Whoever calls a node by its kind relies on this.
void check_kind(const graph::Schema& schema) {
  using graph::Kind;
  if (schema.kind == Kind::general) return;
  const Stage from = schema.kind == Kind::flatten ? Stage::seamed : Stage::mesh;
  const Stage to = schema.kind == Kind::flatten || schema.kind == Kind::unfold ? Stage::flat : Stage::seamed;
  bool good = schema.output == to && schema.port("in") != nullptr;
  for (const graph::Port& port : schema.ports)
    good &= port.name == "in" ? port.stage == from && !port.many : port.optional;
  require(good, fmt::format(
                    "a node of kind {} takes stage {} at port 'in', needs no other port, and gives stage {}",
                    name_of(schema.kind), graph::name_of(from), graph::name_of(to)));
}

graph::Schema read_schema(const sl_node_type& type) {
  graph::Schema schema{c_text(type.name),
                       c_text(type.help),
                       static_cast<graph::Kind>(type.kind),
                       static_cast<Stage>(type.output),
                       {},
                       {}};
  const std::vector<std::string> parts = split(schema.name, ".");
  bool named = parts.size() >= 2 && join(parts, ".") == lower_case(schema.name);
  for (const std::string& part : parts) named &= graph::is_name(part);
  require(named, "a type's name has the form family.name, in lower case");
  require(type.kind <= SL_KIND_UNFOLD, "its kind is unknown");
  require(type.output <= SL_STAGE_SHEETS || type.output == SL_STAGE_SAME, "its output has an unknown stage");
  require(type.run != nullptr, "it has no function to run");
  for (const sl_port& port : table(type.ports, type.port_count)) schema.ports.push_back(read_port(port));
  for (const sl_parameter& p : table(type.parameters, type.parameter_count))
    schema.parameters.push_back(read_parameter(p));
  require(schema.output != Stage::same || (!schema.ports.empty() && !schema.ports[0].optional),
          "its output takes the stage of its first port, which must be required");
  std::set<std::string> names{"id"};
  for (const std::string& name : schema.attribute_names()) {
    require(graph::is_name(name) && names.insert(name).second,
            fmt::format("the name '{}' is malformed or taken", name));
  }
  check_kind(schema);
  return schema;
}

}  // namespace

std::vector<NodeType> load_library(const std::string& path) {
  const Suspect suspect{.library = path.c_str()};
  const Activity activity(suspect);
  const sl_plugin& plugin = open_plugin(path);
  std::vector<NodeType> types;
  std::set<std::string> names;
  for (const sl_node_type& type : table(plugin.types, plugin.type_count)) {
    try {
      types.push_back({read_schema(type), &type, path});
    } catch (const LoadError& error) {
      throw LoadError(fmt::format("declares node type '{}' wrongly: {}", c_text(type.name), error.what()));
    }
    require(names.insert(type.name).second, fmt::format("repeats the node type '{}'", type.name));
  }
  require(!types.empty(), "declares no node types");
  return types;
}

}  // namespace seamline::runtime
