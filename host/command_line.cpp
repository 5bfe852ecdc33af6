#include "command_line.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "base/words.h"

namespace seamline::host {
namespace {

using runtime::Status;

constexpr const char* graph_help = "A graph file, or the name of a shipped graph";

template <class Whole>
Whole whole_number(const std::string& flag, const std::string& text, Whole least, Whole most) {
  Whole value = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec != std::errc() || result.ptr != text.data() + text.size() || value < least || value > most) {
    throw CLI::ValidationError(
        flag, fmt::format("{} is not a whole number from {} to {}", in_quotes(text), least, most));
  }
  return value;
}

double duration(const std::string& text) {
  constexpr double longest = 1e9;
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::string unit = text.substr(end);
  const double factor = unit.empty() || unit == "s" ? 1
                        : unit == "ms"              ? 1e-3
                        : unit == "min"             ? 60
                        : unit == "h"               ? 3600
                                                    : 0;
  const double seconds = factor * parse_number(text.substr(0, end)).value_or(0);
  if (seconds <= 0)
    throw CLI::ValidationError("--time-limit",
                               in_quotes(text) + " is not a time such as 30, 500ms, 2min or 1h");
  return std::min(seconds, longest);
}

/// Takes --PARAM VALUE out of `words`: which parameters there are is known only once the graph is read.
void take_parameters(const CLI::App& app, const CLI::App& command, std::vector<std::string>& words,
                     CommandLine& line) {
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) line.request.flags.push_back("--" + name);
  }
  std::vector<std::string> rest;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--") {
      rest.insert(rest.end(), words.begin() + static_cast<std::ptrdiff_t>(i), words.end());
      break;
    }
    const std::string flag = word.substr(0, word.find('='));
    if (!word.starts_with("--") || command.get_option_no_throw(flag) != nullptr ||
        app.get_option_no_throw(flag) != nullptr) {
      rest.push_back(word);
    } else if (flag != word) {
      line.request.parameters.emplace_back(flag.substr(2), word.substr(flag.size() + 1));
    } else if (i + 1 < words.size() && !words[i + 1].starts_with("--") && words[i + 1] != "-o") {
      line.request.parameters.emplace_back(flag.substr(2), words[++i]);
    } else {
      throw CLI::ValidationError(flag, "it is no flag, and as a parameter it needs a value" +
                                           did_you_mean(flag, line.request.flags));
    }
  }
  words = std::move(rest);
}

CLI::Option* add_text(CLI::App& command, const std::string& name, const std::string& value,
                      const std::string& help, const std::function<void(const std::string&)>& take) {
  return command.add_option_function<std::string>(name, take, help)->type_name(value);
}

void add_repeated(CLI::App& command, const std::string& name, const std::string& value,
                  const std::string& help, std::vector<std::string>& all) {
  command.add_option(name, all, help)->type_name(value)->allow_extra_args(false);
}

void add_run(CLI::App& run, CommandLine& line) {
  run.set_help_flag();  // Help on a graph has to wait until the graph is read.
  run.add_flag("-h,--help")->description("Print this help, and the parameters of GRAPH");
  line.options.folder = "out";
  run.add_option("-o,--output", line.options.folder, "Where the files go (default: out)")->type_name("DIR");
  add_repeated(run, "--only", "FILE", "Run just the nodes that this file needs", line.only);
  add_text(run, "--threads", "N", "Use at most this many threads (default: one per core)",
           [&](const std::string& text) {
             line.options.threads = whole_number<unsigned>("--threads", text, 1, 1024);
           });
  add_text(run, "--seed", "N", "For nodes that use random numbers (default: 0)",
           [&](const std::string& text) {
             line.options.seed = whole_number<std::uint64_t>("--seed", text, 0, UINT64_MAX);
           });
  add_text(run, "--time-limit", "TIME",
           "Searches stop after this time (30, 500ms, 2min, 1h) with their best result",
           [&](const std::string& text) { line.options.time_limit = duration(text); });
}

void take_overrides(const std::vector<std::string>& sets, CommandLine& line) {
  for (const std::string& text : sets) {
    const std::string target = text.substr(0, text.find('='));
    if (target == text || target.find('.') == std::string::npos) {
      throw CLI::ValidationError("--set", in_quotes(text) + " is not of the form ID.PARAM=VALUE");
    }
    line.request.overrides.emplace_back(target, text.substr(target.size() + 1));
  }
}

/// The first word that is neither a flag nor the value of one.
const CLI::App* find_command(const CLI::App& app, const std::vector<std::string>& words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i].starts_with('-')) {
      if (words[i] == "--plugin-path") ++i;
      continue;
    }
    std::vector<std::string> names;
    for (const CLI::App* command : app.get_subcommands({})) {
      if (command->get_name() == words[i]) return command;
      names.push_back(command->get_name());
    }
    throw CLI::ValidationError("unknown command " + in_quotes(words[i]) +
                               suggest(words[i], names, "there are"));
  }
  return nullptr;
}

}  // namespace

std::variant<CommandLine, Status> parse_command_line(std::vector<std::string> words) {
  CommandLine line;
  std::vector<std::string> sets;
  CLI::App app("Seamline turns a 3D mesh into flat pieces.", "seamline");
  app.set_version_flag("--version", fmt::format("seamline " SEAMLINE_VERSION " (plugin interface {}.{})",
                                                SL_ABI_MAJOR, SL_ABI_MINOR));
  app.require_subcommand(1);

  CLI::App* run = app.add_subcommand("run", "Run a graph on a mesh");
  CLI::App* check = app.add_subcommand("check", "Find every error in a graph, without running it");
  CLI::App* list = app.add_subcommand("list", "List the node types and the shipped graphs");
  CLI::App* describe =
      app.add_subcommand("describe", "Show the ports and parameters of a node type or graph");
  CLI::App* inspect = app.add_subcommand("inspect", "Show a mesh's size, topology and defects");
  run->add_option("GRAPH", line.name, graph_help);
  run->add_option("MESH", line.request.input, "The graph's ${input}");
  add_run(*run, line);
  check->add_option("GRAPH", line.name, graph_help)->required();
  check->add_flag("--dot", line.dot, "Print the graph for Graphviz");
  describe->add_option("NAME", line.name, "A node type, a shipped graph or a graph file")->required();
  inspect->add_option("MESH", line.request.input, "The mesh file")->required();
  for (CLI::App* command : {run, check})
    add_repeated(*command, "--set", "ID.PARAM=VALUE", "Set a parameter of one node", sets);
  for (CLI::App* command : {list, describe, inspect}) command->add_flag("--json", line.json, "Print JSON");
  std::array<std::vector<std::string>, 2> paths;  // Before the command, and after it.
  std::array<bool, 2> quiet{};
  for (CLI::App* command : {&app, run, check, list, describe, inspect}) {
    const bool after = command != &app;
    add_repeated(*command, "--plugin-path", "DIR", "Load plugins from this folder, or this library, too",
                 paths[after]);
    command->add_flag("-q,--quiet", quiet[after], "Print only warnings and errors");
  }

  try {
    const CLI::App* command = find_command(app, words);
    if (command == run || command == check) take_parameters(app, *command, words, line);
    if (words.empty()) throw CLI::ValidationError("a command is needed\n\n" + app.help());
    std::reverse(words.begin(), words.end());
    app.parse(words);
    take_overrides(sets, line);
    if (run->count("--help") > 0) line.help = run->help("seamline");
    if (run->parsed() && line.help.empty() && line.name.empty()) throw CLI::RequiredError("GRAPH");
    if (line.options.folder.empty()) throw CLI::ValidationError("--output", "it names no folder");
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::done;
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "seamline: {}\n", error.what());
    return Status::bad_request;
  }
  line.command = app.get_subcommands().front()->get_name();
  line.quiet = quiet[0] || quiet[1];
  for (const auto& some : paths) line.plugin_paths.insert(line.plugin_paths.end(), some.begin(), some.end());
  return line;
}

}  // namespace seamline::host
