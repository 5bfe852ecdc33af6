#include "command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "base/words.h"

namespace seamline::host {
namespace {

using runtime::Status;

constexpr const char* graph_help = "A graph file, or the name of a shipped graph";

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

void add_pairs(CLI::App& command, const std::string& name, const std::string& form, const std::string& help,
               std::vector<std::pair<std::string, std::string>>& pairs) {
  add_text(command, name, form, help, [&pairs, name, form](const std::string& text) {
    const std::string target = text.substr(0, text.find('='));
    if (target == text || (form.find('.') != std::string::npos && target.find('.') == std::string::npos))
      throw CLI::ValidationError(name, in_quotes(text) + " is not of the form " + form);
    pairs.emplace_back(target, text.substr(target.size() + 1));
  })->trigger_on_parse();
}

void add_set(CLI::App& command, CommandLine& line) {
  add_pairs(command, "--set", "ID.PARAM=VALUE", "Set a parameter of one node", line.request.overrides);
}

CLI::Option* add_folder(CLI::App& command, const std::string& name, const std::string& help,
                        std::string& folder) {
  return add_text(command, name, "DIR", help, [&folder, name](const std::string& text) {
    if (text.empty()) throw CLI::ValidationError(name.substr(name.find("--")), "it names no folder");
    folder = text;
  });
}

/// What all commands that run a graph have.
CLI::App& add_running(CLI::App& app, const std::string& name, const std::string& help, CommandLine& line) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.set_help_flag();  // Help on a graph has to wait until the graph is read.
  command.add_flag("-h,--help")->description("Print this help, and the parameters of GRAPH");
  command.add_option("GRAPH", line.name, graph_help);
  add_folder(command, "-o,--output",
             name == "run" ? "Where the files go (default: out)" : "Where each mesh gets a folder",
             line.options.folder);
  add_set(command, line);
  add_repeated(command, "--only", "FILE", "Run just the nodes that this file needs", line.only);
  add_text(command, "--threads", "N",
           name == "run" ? "Use at most this many threads (default: one per core)"
                         : "The threads of each mesh (default: the cores, shared out)",
           [&](const std::string& text) { line.options.threads = whole_number("--threads", text, 1, 1024); });
  add_text(command, "--seed", "N", "For nodes that use random numbers (default: 0)",
           [&](const std::string& text) { line.options.seed = whole_number("--seed", text, 0, UINT64_MAX); });
  add_text(command, "--time-limit", "TIME",
           "Searches stop after this time (30, 500ms, 2min, 1h) with their best result",
           [&](const std::string& text) { line.options.time_limit = seconds_in("--time-limit", text); });
  add_folder(command, "--cache", "Keep the nodes' results here, and use those that are there",
             line.options.cache);
  return command;
}

Shard shard_in(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw CLI::ValidationError("--shard", in_quotes(text) + " is not of the form K/N");
  const std::size_t count = whole_number("--shard K/N: N", text.substr(slash + 1), 1, 1000000);
  return {whole_number("--shard K/N: K", text.substr(0, slash), 1, count), count};
}

void add_batch(CLI::App& app, CommandLine& line) {
  CLI::App& batch =
      add_running(app, "batch", "Run a graph on many meshes, each in a process of its own", line);
  batch.add_option("MESH_OR_FOLDER", line.paths, "Meshes, and folders to search for them");
  add_text(batch, "--jobs", "N", "Run this many meshes at a time (default: one per core)",
           [&](const std::string& text) { line.jobs = whole_number("--jobs", text, 1, 1024); });
  add_text(batch, "--shard", "K/N", "Run just part K of N, counted from 1",
           [&](const std::string& text) { line.shard = shard_in(text); });
  // These give way to a graph's parameters of their names, so they wait among those.
  add_text(batch, "--timeout", "TIME",
           "Give a mesh up after this time (default: 1h, or 10 s and twice --time-limit)",
           [&](const std::string& text) { line.request.parameters.emplace_back("timeout", text); });
  add_text(batch, "--memory-limit", "SIZE",
           "Give a mesh up beyond this (500MB, 4GB; default: half of the memory)",
           [&](const std::string& text) { line.request.parameters.emplace_back("memory-limit", text); });

  CLI::App& job = add_running(app, job_command, "", line);
  job.group("");
  job.add_option("MESH", line.request.input);
  job.add_option("--seconds", line.limits.seconds);
  job.add_option("--bytes", line.limits.bytes);
  add_pairs(job, "--parameter", "NAME=VALUE", "", line.request.parameters);

  CLI::App& merge = *app.add_subcommand("merge", "Merge the summaries of a batch's shards");
  merge.add_option("SUMMARY_OR_FOLDER", line.paths, "The shards' JSON summaries, or their folders")
      ->required();
  add_folder(merge, "-o,--output", "Where the summary goes (default: beside the first)", line.options.folder);
}

void add_others(CLI::App& app, CommandLine& line) {
  CLI::App* check = app.add_subcommand("check", "Find every error in a graph, without running it");
  check->add_option("GRAPH", line.name, graph_help)->required();
  check->add_flag("--dot", line.dot, "Print the graph for Graphviz");
  add_set(*check, line);
  CLI::App* list = app.add_subcommand("list", "List the node types and the shipped graphs");
  CLI::App* describe =
      app.add_subcommand("describe", "Show the ports and parameters of a node type or graph");
  describe->add_option("NAME", line.name, "A node type, a shipped graph or a graph file")->required();
  CLI::App* inspect = app.add_subcommand("inspect", "Show a mesh's size, topology and defects");
  inspect->add_option("MESH", line.request.input, "The mesh file")->required();
  for (CLI::App* command : {list, describe, inspect}) command->add_flag("--json", line.json, "Print JSON");
  app.add_subcommand("schema", "Print an XML Schema of graphs, with the node types of the loaded plugins");
  CLI::App* plugin = app.add_subcommand("new-plugin", "Write a plugin project to start from");
  plugin->add_option("NAME", line.name, "Its folder, which also names its node type")->required();
  plugin->add_option("--kind", line.kind, "cut, flatten, fit or unfold (default: flatten)")
      ->type_name("KIND");
}

/// What a command needs unless help is asked for.
void require_operands(CommandLine& line) {
  if (line.command == "run" && line.options.folder.empty()) line.options.folder = "out";
  if ((line.command == "run" || line.command == "batch") && line.name.empty())
    throw CLI::RequiredError("GRAPH");
  if (line.command == "batch" && line.paths.empty()) throw CLI::RequiredError("MESH_OR_FOLDER");
  if (line.command == "batch" && line.options.folder.empty()) throw CLI::RequiredError("-o DIR");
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
      if (command->get_name() != job_command) names.push_back(command->get_name());
    }
    throw CLI::ValidationError("unknown command " + in_quotes(words[i]) +
                               suggest(words[i], names, "there are"));
  }
  return nullptr;
}

}  // namespace

std::variant<CommandLine, Status> parse_command_line(std::vector<std::string> words) {
  CommandLine line;
  CLI::App app("Seamline turns a 3D mesh into flat pieces.", "seamline");
  app.set_version_flag("--version", fmt::format("seamline " SEAMLINE_VERSION " (plugin interface {}.{})",
                                                SL_ABI_MAJOR, SL_ABI_MINOR));
  app.require_subcommand(1);

  add_running(app, "run", "Run a graph on a mesh", line)
      .add_option("MESH", line.request.input, "The graph's ${input}");
  add_batch(app, line);
  add_others(app, line);
  std::vector<CLI::App*> commands = app.get_subcommands({});
  commands.push_back(&app);
  std::array<std::vector<std::string>, 2> paths;  // Before the command, and after it.
  std::array<bool, 2> quiet{};
  for (CLI::App* command : commands) {
    const bool after = command != &app;
    add_repeated(*command, "--plugin-path", "DIR", "Load plugins from this folder, or this library, too",
                 paths[after]);
    command->add_flag("-q,--quiet", quiet[after], "Print only warnings and errors");
  }

  try {
    const CLI::App* command = find_command(app, words);
    if (command != nullptr) line.command = command->get_name();
    const bool runs = line.command == "run" || line.command == "batch";
    if (runs || line.command == "check") take_parameters(app, *command, words, line);
    for (std::string& word : words) {  // CLI11 would take such a path for a list.
      if ((line.command == "batch" || line.command == "merge") && word.starts_with('[') &&
          word.ends_with(']'))
        word.insert(0, "./");
    }
    if (words.empty()) throw CLI::ValidationError("a command is needed\n\n" + app.help());
    std::reverse(words.begin(), words.end());
    app.parse(words);
    if (runs && command->count("--help") > 0) line.help = command->help("seamline");
    if (line.help.empty()) require_operands(line);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::done;
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "seamline: {}\n", error.what());
    return Status::bad_request;
  } catch (const BadRequest& error) {
    fmt::print(stderr, "{}\n", error.what());
    return Status::bad_request;
  }
  line.quiet = quiet[0] || quiet[1];
  for (const auto& some : paths) line.plugin_paths.insert(line.plugin_paths.end(), some.begin(), some.end());
  return line;
}

std::vector<std::string> job_words(const CommandLine& line) {
  std::vector<std::string> words{job_command, "--quiet"};
  const auto add = [&](const char* flag, const auto& value) {
    words.push_back(fmt::format("{}={}", flag, value));
  };
  add("--output", line.options.folder);
  add("--threads", line.options.threads);
  add("--seed", line.options.seed);
  add("--seconds", line.limits.seconds);
  add("--bytes", line.limits.bytes);
  if (line.options.time_limit > 0) add("--time-limit", line.options.time_limit);
  if (!line.options.cache.empty()) add("--cache", line.options.cache);
  for (const std::string& file : line.only) add("--only", file);
  for (const std::string& path : line.plugin_paths) add("--plugin-path", path);
  for (const auto& [name, text] : line.request.parameters) add("--parameter", name + "=" + text);
  for (const auto& [name, text] : line.request.overrides) add("--set", name + "=" + text);
  words.insert(words.end(), {"--", line.name, line.request.input});
  return words;
}

}  // namespace seamline::host
