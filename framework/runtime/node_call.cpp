// How one node runs another.
#include <fmt/format.h>

#include "base/c_calls.h"
#include "base/words.h"
#include "runtime/node_run.h"
#include "runtime/registry.h"

using namespace seamline;
using namespace seamline::runtime;

namespace {

constexpr int max_call_depth = 32;

/// Binds a call's parameters, with the checks that a graph gets. Throws graph::BadValue.
graph::Values bind_parameters(const graph::Schema& schema, std::span<const sl_argument> arguments,
                              Registry& registry) {
  std::map<std::string, std::string> texts;
  for (const sl_argument& argument : arguments) {
    const std::string name = c_text(argument.name);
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

}  // namespace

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
  const graph::Callee named = graph::parse_callee(c_text(request.type));
  const NodeType& type = shared_.registry.type(named.type);
  for (const auto& [name, text] : named.parameters)
    arguments.push_back({name.c_str(), nullptr, text.c_str()});  // Last, so they win.
  const graph::Values values = bind_parameters(type.schema, arguments, shared_.registry);
  const std::string objection = shared_.registry.objection(type.schema, values);
  if (!objection.empty()) throw graph::BadValue(objection);
  sl_run callee(shared_, type, values, listener);
  callee.depth_ = depth_ + 1;
  callee.suspect_.node = suspect_.node;
  callee.outputs_ = outputs_;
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
    const std::string lead = fmt::format("{}: ", c_text(request.type));
    if (!error.starts_with(lead)) error.insert(0, lead);
    listener({SL_EVENT_ERROR, "", error.c_str(), 0});
    if (left_a_stump) fail(error);
  }
  return status;
}
