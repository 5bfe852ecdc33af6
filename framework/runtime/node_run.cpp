#include "runtime/node_run.h"

#include <fmt/format.h>

#include <cmath>

#include <seamline/geometry/base/text.hpp>
#include "runtime/details.h"
#include "runtime/output_folder.h"

using namespace seamline;
using namespace seamline::runtime;

namespace {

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

void sl_run::work_for(const graph::Node& node) {
  suspect_.node = &node;
  if (shared_.folder != nullptr) outputs_ = node.files();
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
  if (normal == graph::report_file || std::none_of(outputs_.begin(), outputs_.end(), matches)) {
    throw Violation(fmt::format("it writes {}, which none of its output parameters names", in_quotes(name)));
  }
  if (normal.find('*') != std::string::npos)
    throw Violation(fmt::format("it writes one file, so {} cannot have a *", in_quotes(name)));
  wrote_ = true;
  shared_.folder->append(suspect_.node->id, normal, bytes);
}
