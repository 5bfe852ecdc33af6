// What the host does for a running node.
#pragma once

#include <atomic>
#include <exception>
#include <map>
#include <string_view>

#include "surface.hpp"

namespace seamline {

/// A surface for a port of a called node, or a parameter as a user would write it. No surface, like a blank
/// text, counts as not given.
struct Argument {
  Argument(std::string port, Surface input)
      : name(std::move(port)), surface(std::move(input)), is_port(true) {}
  Argument(std::string parameter, std::string value) : name(std::move(parameter)), text(std::move(value)) {}

  std::string name;
  Surface surface;
  std::string text;
  bool is_port = false;
};

/// What a called node gave. None of it reaches the report unless the caller passes it on.
struct CallResult {
  Surface surface;
  std::map<std::string, double> figures;  ///< Its figures and measures.
  std::vector<std::string> warnings;
  std::vector<std::string> missed;
  std::vector<std::string> notes;
  std::map<std::string, std::string> details;
};

/// May be used from any thread, until the node returns.
class Context {
 public:
  Context(const sl_host* host, sl_run* run) : host_(host), run_(run) {}

  // ---- Inputs

  /// No surface if the port is optional and not connected.
  Surface input(const char* port = "in", std::size_t index = 0) const {
    const sl_surface* handle = host_->input(run_, port, index);
    if (handle != nullptr) host_->surface_retain(handle);
    return {host_, handle};
  }

  std::vector<Surface> inputs(const char* port = "in") const {
    std::vector<Surface> all;
    while (Surface next = input(port, all.size())) all.push_back(std::move(next));
    return all;
  }

  /// A new surface, for readers and generators.
  Surface surface(std::vector<Vec3> positions, std::vector<Triangle> triangles) const {
    const std::array<sl_array, 2> both{detail::give(arrays::position, std::move(positions)),
                                       detail::give(arrays::triangle, std::move(triangles))};
    const sl_surface* result = nullptr;
    detail::require(host_->surface_make(nullptr, both.data(), both.size(), &result));
    return {host_, result};
  }

  // ---- Parameters: lengths in millimetres, shares as fractions, angles in radians

  bool has(const char* name) const { return value(name).text[0] != '\0'; }
  std::string text(const char* name) const { return value(name).text; }
  bool boolean(const char* name) const { return number(name) != 0; }
  std::int64_t integer(const char* name) const { return static_cast<std::int64_t>(number(name)); }

  double number(const char* name) const {
    if (value(name).count != 1)
      throw std::runtime_error(std::string("'") + name + "' holds no single number");
    return value(name).numbers[0];
  }

  std::span<const double> numbers(const char* name) const {
    return {value(name).numbers, static_cast<std::size_t>(value(name).count)};
  }

  std::vector<std::pair<std::int64_t, double>> pairs(const char* name) const {
    const sl_value& list = value(name);
    std::vector<std::pair<std::int64_t, double>> all;
    for (std::size_t i = 0; list.keys != nullptr && i < list.count; ++i) {
      all.emplace_back(list.keys[i], list.numbers[i]);
    }
    return all;
  }

  // ---- Telling the user

  void note(const std::string& message) const { emit(SL_EVENT_NOTE, "", message, 0); }
  void warn(const std::string& message) const { emit(SL_EVENT_WARNING, "", message, 0); }
  /// A limit or promise is not met. The result is still written, and the run ends with status 4.
  void missed(const std::string& message) const { emit(SL_EVENT_MISSED, "", message, 0); }
  void figure(const std::string& name, double amount) const { emit(SL_EVENT_FIGURE, name, "", amount); }
  void detail(const std::string& name, const std::string& json) const {
    emit(SL_EVENT_DETAIL, name, json, 0);
  }
  void measure(const std::string& name, double amount) const { emit(SL_EVENT_MEASURE, name, "", amount); }

  /// Appends to a file that one of the node's output parameters names.
  void write(const std::string& name, std::string_view bytes) const {
    detail::require(host_->write(run_, name.c_str(), bytes.data(), bytes.size()));
  }

  // ---- Time and threads

  /// Shows the share that is done. Throws Cancelled when the run is interrupted.
  void progress(double share) const {
    emit(SL_EVENT_PROGRESS, "", "", share);
    static_cast<void>(out_of_time());
  }

  /// True when a search should return its best result so far. Throws Cancelled as progress() does.
  bool out_of_time() const {
    const std::uint32_t answer = host_->poll(run_);
    if (answer == SL_POLL_CANCEL) throw Cancelled();
    return answer == SL_POLL_OUT_OF_TIME;
  }

  std::uint64_t seed() const { return host_->seed(run_); }
  unsigned threads() const { return host_->threads(run_); }

  /// Calls body(i) for each i below `count`, within the thread budget. Of the exceptions that it throws,
  /// the one with the lowest i is rethrown.
  template <class Body>
  void parallel_for(std::size_t count, const Body& body) const {
    struct ParallelLoop {
      const Body& body;
      std::atomic<std::uint64_t> failed;
      std::atomic_flag busy{};
      std::exception_ptr error{};
    } loop{body, count};
    const auto step = [](void* user, std::uint64_t i) {
      auto& state = *static_cast<ParallelLoop*>(user);
      try {
        if (i < state.failed) state.body(static_cast<std::size_t>(i));
      } catch (...) {
        while (state.busy.test_and_set()) continue;
        if (i < state.failed) {
          state.failed = i;
          state.error = std::current_exception();
        }
        state.busy.clear();
      }
    };
    host_->parallel_for(run_, count, step, &loop);
    if (loop.error) std::rethrow_exception(loop.error);
  }

  // ---- Other nodes

  /// Runs a node of another type, which may be the text of a parameter of type node. Throws, naming that
  /// type, if it fails.
  CallResult call(const std::string& type, const std::vector<Argument>& arguments) const {
    std::vector<sl_argument> wire;
    wire.reserve(arguments.size());
    for (const Argument& a : arguments) {
      if (a.surface || !a.is_port) wire.push_back({a.name.c_str(), a.surface.handle(), a.text.c_str()});
    }
    Heard heard;
    const sl_call request{type.c_str(), wire.data(), wire.size(), &Heard::listen, &heard};
    const sl_surface* result = nullptr;
    const sl_status status = host_->call(run_, &request, &result);
    heard.result.surface = Surface(host_, result);
    if (status == SL_CANCELLED) throw Cancelled();
    if (status == SL_REFUSED) throw Refused(heard.error);
    if (status != SL_OK) throw std::runtime_error(heard.error);
    return std::move(heard.result);
  }

  /// The result of make(), a std::unique_ptr, shared with this library's nodes that ask for that type and
  /// `key` on this very surface. They use it at the same time. It ends with the surface, so it must not hold
  /// a copy of it.
  template <class Make>
  const auto& memo(const Surface& on, const std::string& key, const Make& make) const {
    using Object = typename std::invoke_result_t<Make>::element_type;
    struct Maker {
      const Make& make;
      std::exception_ptr error{};
    } maker{make};
    const auto build = [](void* user) -> void* {
      auto& state = *static_cast<Maker*>(user);
      try {
        return state.make().release();
      } catch (...) {
        state.error = std::current_exception();
        return nullptr;
      }
    };
    const auto* table = static_cast<const sl_memo*>(host_->extension(SL_EXTENSION_MEMO));
    const void* object = table->get(on.handle(), key.c_str(), build, &maker, &destroy<Object>);
    if (maker.error) std::rethrow_exception(maker.error);
    if (object == nullptr) throw std::runtime_error("nothing was made for '" + key + "'");
    return *static_cast<const Object*>(object);
  }

 private:
  template <class Object>
  static void destroy(void* object) {
    delete static_cast<Object*>(object);
  }

  struct Heard {
    CallResult result;
    std::string error;

    static void listen(void* self, const sl_event* event) noexcept {
      auto& heard = *static_cast<Heard*>(self);
      if (event->kind == SL_EVENT_WARNING) heard.result.warnings.emplace_back(event->text);
      if (event->kind == SL_EVENT_MISSED) heard.result.missed.emplace_back(event->text);
      if (event->kind == SL_EVENT_NOTE) heard.result.notes.emplace_back(event->text);
      if (event->kind == SL_EVENT_DETAIL) heard.result.details[event->name] = event->text;
      if (event->kind == SL_EVENT_ERROR) heard.error = event->text;
      if (event->kind == SL_EVENT_FIGURE || event->kind == SL_EVENT_MEASURE) {
        heard.result.figures[event->name] = event->number;
      }
    }
  };

  const sl_value& value(const char* name) const {
    const sl_value* found = host_->parameter(run_, name);
    if (found == nullptr) throw std::runtime_error(std::string("parameter '") + name + "' is not declared");
    return *found;
  }

  void emit(std::uint32_t kind, const std::string& name, const std::string& message, double amount) const {
    const sl_event event{kind, name.c_str(), message.c_str(), amount};
    host_->emit(run_, &event);
  }

  const sl_host* host_;
  sl_run* run_;
};

}  // namespace seamline
