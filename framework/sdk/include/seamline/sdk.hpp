// All that a C++ plugin includes. Derive from a class of node.hpp, then register it:
//
//     SEAMLINE_NODE(MyFlattener, "flatten.myname.mine");
//
// A library may register any number of types, in any of its files.
#pragma once

#include <new>

#include "node.hpp"

namespace seamline::detail {

/// Runs `body`, and turns whatever it throws into a status.
template <class Body>
sl_status guarded(const sl_host* host, sl_run* run, const Body& body) noexcept {
  const auto fail = [&](sl_status status, const char* why) {
    const sl_event event{SL_EVENT_ERROR, "", why, 0};
    host->emit(run, &event);
    return status;
  };
  running_host = host;
  try {
    body();
    return SL_OK;
  } catch (const Cancelled&) {
    return SL_CANCELLED;
  } catch (const Refused& error) {
    return fail(SL_REFUSED, error.what());
  } catch (const std::bad_alloc&) {
    return fail(SL_FAILED, "out of memory");
  } catch (const std::exception& error) {
    return fail(SL_FAILED, error.what());
  } catch (...) {
    return fail(SL_FAILED, "it threw something that is no std::exception");
  }
}

inline sl_status check_node(const void* self, const sl_host* host, sl_run* run) {
  return guarded(host, run, [&] { static_cast<const Node*>(self)->check(Context(host, run)); });
}

inline sl_status run_node(const void* self, const sl_host* host, sl_run* run) {
  return guarded(host, run, [&] {
    if (const Surface result = static_cast<const Node*>(self)->run(Context(host, run))) {
      host->output(run, result.handle());
    }
  });
}

class Library {
 public:
  template <class Type>
  bool add(const char* name) noexcept {
    try {
      Declaration& declaration = declarations_.emplace_back();
      if (Type::kind != SL_KIND_GENERAL) {
        const bool flattens = Type::kind == SL_KIND_FLATTEN;
        declaration.input("in", flattens ? Stage::seamed : Stage::mesh, "The surface.");
        declaration.output(flattens || Type::kind == SL_KIND_UNFOLD ? Stage::flat : Stage::seamed);
      }
      const Node& node = *nodes_.emplace_back(std::make_unique<Type>());
      node.declare(declaration);
      sl_node_type& type = types_.emplace_back(describe(declaration));
      type.name = name;
      type.kind = Type::kind;
      type.self = &node;
      type.check = check_node;
      type.run = run_node;
    } catch (const std::exception& error) {
      failure_ = std::string(name) + ": " + error.what();
    } catch (...) {
      failure_ = std::string(name) + " threw while declaring itself";
    }
    plugin_ = {SL_ABI_MAJOR, SL_ABI_MINOR, types_.data(), types_.size(), nullptr, nullptr};
    if (!failure_.empty()) plugin_.failure = failure_.c_str();
    return true;
  }

  const sl_plugin* plugin() const { return &plugin_; }

 private:
  std::deque<Declaration> declarations_;
  std::vector<std::unique_ptr<Node>> nodes_;
  std::vector<sl_node_type> types_;
  std::string failure_;
  sl_plugin plugin_{SL_ABI_MAJOR, SL_ABI_MINOR, nullptr, 0, nullptr, nullptr};
};

/// Hidden, or the dynamic linker would merge the lists of all plugins built with default visibility.
__attribute__((visibility("hidden"))) inline Library& library() {
  static Library instance;
  return instance;
}

}  // namespace seamline::detail

extern "C" SL_EXPORT __attribute__((used)) inline const sl_plugin* seamline_plugin() {
  return seamline::detail::library().plugin();
}

#define SEAMLINE_DETAIL_JOIN(a, b) a##b
#define SEAMLINE_DETAIL_NAME(line) SEAMLINE_DETAIL_JOIN(seamline_registered_, line)
#define SEAMLINE_NODE(Type, name)                                     \
  [[maybe_unused]] static const bool SEAMLINE_DETAIL_NAME(__LINE__) = \
      ::seamline::detail::library().add<Type>(name)
