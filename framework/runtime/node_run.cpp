#include "runtime/node_run.h"

#include <fmt/core.h>

#include <cmath>

#include "base/words.h"
#include "runtime/output_folder.h"
#include "runtime/registry.h"
#include "runtime/report.h"

using namespace seamline;
using namespace seamline::runtime;

namespace {

constexpr int max_call_depth = 32;

/// Binds a call's parameters, with the checks that a graph gets. Throws graph::BadValue.
graph::Values bind_parameters(const graph::Schema& schema, std::span<const sl_argument> arguments,
                              Registry& registry) {
  std::map<std::string, std::string> texts;
  for (const sl_argument& argument : arguments) {
    const std::string name = argument.name != nullptr ? argument.name : "";
    if (argument.surface != nullptr ? schema.port(name) == nullptr : schema.parameter(name) == nullptr) {
      throw graph::BadValue(fmt::format("it has no {} '{}'{}",
                                        argument.surface != nullptr ? "port" : "parameter", name,
                                        did_you_mean(name, schema.attribute_names())));
    }
    if (argument.text != nullptr && !trimmed(argument.text).empty()) texts[name] = argument.text;
  }
  graph::Values values;
  for (const graph::Parameter& parameter : schema.parameters) {
    const auto given = texts.find(parameter.name);
    try {
      if (given == texts.end() && !parameter.fallback) throw graph::BadValue("it is missing");
      values[parameter.name] =
          bind_value(parameter, given != texts.end() ? given->second : *parameter.fallback, "", registry);
    } catch (const graph::BadValue& error) {
      throw graph::BadValue(fmt::format("parameter '{}': {}", parameter.name, error.what()));
    }
  }
  return values;
}

/// Likewise its ports. Returns the stage of its output.
Stage bind_inputs(const graph::Schema& schema, std::span<const sl_argument> arguments, sl_run& callee) {
  Stage earliest = Stage::same;
  for (const graph::Port& port : schema.ports) {
    std::size_t count = 0;
    for (const sl_argument& argument : arguments) {
      if (argument.surface == nullptr || port.name != argument.name) continue;
      const Stage stage = argument.surface->stage();
      if (stage < port.stage) {
        throw graph::BadValue(fmt::format("wrong stage: port '{}' needs {}, but gets {}", port.name,
                                          graph::name_of(port.stage), graph::name_of(stage)));
      }
      if (&port == schema.ports.data()) earliest = std::min(earliest, stage);
      callee.add_input(port.name, share(argument.surface));
      ++count;
    }
    if (count == 0 && !port.optional) throw graph::BadValue(fmt::format("missing input '{}'", port.name));
    if (count > 1 && !port.many) throw graph::BadValue(fmt::format("port '{}' takes one surface", port.name));
  }
  return schema.output == Stage::same ? earliest : schema.output;
}

const char* arrays_of(Stage stage) {
  return stage == Stage::seamed ? "'seam'" : stage == Stage::flat ? "'uv'" : "'uv', 'sheet' and 'sheet.box'";
}

}  // namespace

sl_run::sl_run(Shared& shared, const NodeType& type, const graph::Values& values, Listener listener)
    : shared_(shared), type_(type), listener_(std::move(listener)) {
  suspect_ = {nullptr, type.schema.name.c_str(), type.library.c_str(),
              reinterpret_cast<const void*>(type.functions->run)};
  for (const auto& [name, value] : values) {
    values_[name] = {value.text.c_str(), value.numbers.size(), value.numbers.data(),
                     value.keys.empty() ? nullptr : value.keys.data()};
  }
}

void sl_run::add_input(const std::string& port, SurfacePtr surface) {
  // What an earlier flattener said about its layout must not end up beside a new one.
  const bool flattens = type_.schema.kind == graph::Kind::flatten || type_.schema.kind == graph::Kind::unfold;
  inputs_[port].push_back(flattens && port == "in" ? trimmed_to(*surface, Stage::seamed)
                                                   : std::move(surface));
}

sl_status sl_run::invoke(sl_status (*function)(const void*, const sl_host*, sl_run*)) {
  sl_status status = SL_FAILED;
  try {
    const Activity activity(suspect_);
    status = function(type_.functions->self, &host_table(), this);
  } catch (const std::exception& error) {  // Against the contract, but no reason to end the process.
    fail(error.what());
  } catch (...) {
    fail("it let an exception escape");
  }
  if (status == SL_CANCELLED && shared_.cancelled) return status;
  if (status == SL_OK && error_.empty()) return status;
  fail(fmt::format("it returned status {} and gave no reason", status));
  return status == SL_REFUSED ? status : sl_status{SL_FAILED};
}

sl_status sl_run::check() {
  return type_.functions->check != nullptr ? invoke(type_.functions->check) : sl_status{SL_OK};
}

sl_status sl_run::execute(Stage output) {
  const sl_status status = invoke(type_.functions->run);
  inputs_.clear();
  if (status != SL_OK) return status;
  if (output == Stage::nothing) {
    result_ = nullptr;
  } else if (!result_) {
    fail("it returned no surface");
  } else if (result_->stage() < output) {
    fail(fmt::format("it must return a surface of stage {}, which has {}", graph::name_of(output),
                     arrays_of(output)));
  } else {
    result_ = trimmed_to(*result_, output);
  }
  return error_.empty() ? SL_OK : SL_FAILED;
}

const sl_surface* sl_run::input(const std::string& port, std::size_t index) const {
  const auto found = inputs_.find(port);
  return found != inputs_.end() && index < found->second.size() ? found->second[index].get() : nullptr;
}

const sl_value* sl_run::parameter(const std::string& name) const {
  const auto found = values_.find(name);
  return found != values_.end() ? &found->second : nullptr;
}

void sl_run::output(const sl_surface* surface) {
  const std::lock_guard lock(mutex_);
  result_ = surface != nullptr ? share(surface) : nullptr;
}

void sl_run::fail(const std::string& why) {
  const std::lock_guard lock(mutex_);
  if (error_.empty()) error_ = why.empty() ? "it gave no reason" : why;
}

void sl_run::emit(const sl_event& event) {
  const sl_event whole{event.kind, event.name != nullptr ? event.name : "",
                       event.text != nullptr ? event.text : "", event.number};
  if (whole.kind == SL_EVENT_ERROR) return fail(whole.text);
  if ((whole.kind == SL_EVENT_FIGURE || whole.kind == SL_EVENT_MEASURE) && !std::isfinite(whole.number)) {
    return fail(
        fmt::format("its figure '{}' is {}", whole.name, std::isnan(whole.number) ? "NaN" : "infinite"));
  }
  if (whole.kind == SL_EVENT_DETAIL && !is_json(whole.text))
    return fail(fmt::format("its detail '{}' is not JSON", whole.name));
  if (whole.kind == SL_EVENT_DETAIL && std::string_view(whole.name) == report_request &&
      !parse_report_request(whole.text))
    return fail(fmt::format("its detail '{}' names no file", whole.name));
  if (whole.kind == SL_EVENT_DETAIL && std::string_view(whole.name) == further_inputs) {
    const auto files = parse_further_inputs(whole.text);
    if (!files) return fail(fmt::format("its detail '{}' is no list of files", whole.name));
    if (shared_.folder != nullptr) shared_.folder->protect(*files);
    read_more_ = true;
  }
  const std::lock_guard lock(mutex_);
  listener_(whole);
}

std::uint32_t sl_run::poll() {
  if (shared_.cancelled) return SL_POLL_CANCEL;
  if (!shared_.deadline || std::chrono::steady_clock::now() < *shared_.deadline) return SL_POLL_GO_ON;
  shared_.hurried = true;
  return SL_POLL_OUT_OF_TIME;
}

void sl_run::write(const std::string& name, std::string_view bytes) {
  const std::string normal = graph::checked_output_path(name);
  const auto matches = [&](const std::string& pattern) { return graph::output_matches(pattern, normal); };
  const std::vector<std::string> patterns =
      shared_.folder != nullptr ? suspect_.node->files() : std::vector<std::string>();
  if (normal == graph::report_file || std::none_of(patterns.begin(), patterns.end(), matches)) {
    throw Violation(fmt::format("it writes {}, which none of its output parameters names", in_quotes(name)));
  }
  if (normal.find('*') != std::string::npos)
    throw Violation(fmt::format("it writes one file, so {} cannot have a *", in_quotes(name)));
  wrote_ = true;
  shared_.folder->append(suspect_.node->id, normal, bytes);
}

void sl_run::inherit(const sl_run& callee, sl_status status) {
  if (callee.wrote_) wrote_ = true;
  if (callee.read_more_) read_more_ = true;
  // A failure, unlike a refusal, may be one of the moment, such as a lack of memory.
  if (callee.call_failed_ || status == SL_FAILED) call_failed_ = true;
  for (const graph::Parameter& parameter : callee.type_.schema.parameters) {
    if (parameter.type == graph::Type::file && *callee.values_.at(parameter.name).text != '\0')
      read_more_ = true;
  }
  const std::lock_guard lock(mutex_);
  called_.insert(callee.type_.schema.name);
  called_.insert(callee.called_.begin(), callee.called_.end());
}

sl_status sl_run::run_callee(const sl_call& request, const Listener& listener, SurfacePtr& result,
                             std::string& error, bool& left_a_stump) {
  if (depth_ >= max_call_depth)
    throw graph::BadValue(fmt::format("calls are nested more than {} deep", max_call_depth));
  if (request.arguments == nullptr && request.argument_count > 0)
    throw graph::BadValue("its arguments are NULL");
  std::vector<sl_argument> arguments(request.arguments, request.arguments + request.argument_count);
  const graph::Callee named = graph::parse_callee(request.type != nullptr ? request.type : "");
  const NodeType& type = shared_.registry.type(named.type);
  for (const auto& [name, text] : named.parameters)
    arguments.push_back({name.c_str(), nullptr, text.c_str()});  // Last, so they win.
  const graph::Values values = bind_parameters(type.schema, arguments, shared_.registry);
  const std::string objection = shared_.registry.objection(type.schema, values);
  if (!objection.empty()) throw graph::BadValue(objection);
  sl_run callee(shared_, type, values, listener);
  callee.depth_ = depth_ + 1;
  callee.suspect_.node = suspect_.node;
  const sl_status status = callee.execute(bind_inputs(type.schema, arguments, callee));
  if (status == SL_OK) result = callee.result_;
  error = callee.error_;
  inherit(callee, status);
  left_a_stump = callee.wrote_;
  return status;
}

sl_status sl_run::call(const sl_call& request, SurfacePtr& result) {
  if (shared_.cancelled) return SL_CANCELLED;
  const Listener listener = [&](const sl_event& event) {
    if (request.listen != nullptr) return request.listen(request.listener, &event);
    if (event.kind >= SL_EVENT_NOTE && event.kind <= SL_EVENT_ERROR) emit(event);
  };
  sl_status status = SL_FAILED;
  std::string error;
  bool left_a_stump = false;  // If it fails: a file that is not whole.
  try {
    status = run_callee(request, listener, result, error, left_a_stump);
  } catch (const graph::BadValue& bad) {
    error = bad.what();
    call_failed_ = true;
  }
  if (status == SL_FAILED || status == SL_REFUSED) {
    const std::string lead = fmt::format("{}: ", request.type != nullptr ? request.type : "");
    if (!error.starts_with(lead)) error.insert(0, lead);
    listener({SL_EVENT_ERROR, "", error.c_str(), 0});
    if (left_a_stump) fail(error);
  }
  return status;
}
