// How a node type states its ports and parameters. Checks, help and reference pages all come from this.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "types.hpp"

namespace seamline {

class Declaration;
namespace detail {
sl_node_type describe(const Declaration& declaration);
}

class Declaration {
 public:
  /// Refines the parameter that was just declared. Values are written as a user would write them.
  class Parameter {
   public:
    Parameter& min(const std::string& value) { return set(&sl_parameter::minimum, owner_.keep(value)); }
    Parameter& max(const std::string& value) { return set(&sl_parameter::maximum, owner_.keep(value)); }
    /// Takes several values: "1 2 3".
    Parameter& list() { return set(&sl_parameter::list, std::uint32_t{SL_LIST_VALUES}); }
    /// Takes several values, each with a whole number as its key: "4:90 17:45".
    Parameter& pairs() { return set(&sl_parameter::list, std::uint32_t{SL_LIST_PAIRS}); }

   private:
    friend class Declaration;
    explicit Parameter(Declaration& owner) : owner_(owner), index_(owner.parameters_.size() - 1) {}

    template <class T>
    Parameter& set(T sl_parameter::*field, T value) {
      owner_.parameters_[index_].*field = value;
      return *this;
    }

    Declaration& owner_;
    std::size_t index_;
  };

  /// In place of a default: the graph must give a value, or the parameter may stay unset.
  static constexpr const char* required = nullptr;
  static constexpr const char* optional = "";

  Declaration() = default;
  Declaration(const Declaration&) = delete;
  Declaration& operator=(const Declaration&) = delete;

  /// What the node does. The first line is its summary.
  void help(const std::string& text) { help_ = text; }

  /// `flags` are SL_PORT_OPTIONAL and SL_PORT_MANY.
  void input(const char* name, Stage stage, const char* help, std::uint32_t flags = 0) {
    ports_.push_back({keep(name), keep(help), static_cast<std::uint32_t>(stage), flags});
  }

  void output(Stage stage) { output_ = stage; }

  Parameter boolean(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_BOOLEAN, name, fallback, help);
  }
  Parameter integer(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_INTEGER, name, fallback, help);
  }
  Parameter number(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_NUMBER, name, fallback, help);
  }
  Parameter length(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_LENGTH, name, fallback, help);
  }
  Parameter share(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_SHARE, name, fallback, help);
  }
  Parameter angle(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_ANGLE, name, fallback, help);
  }
  Parameter text(const char* name, const char* fallback, const char* help) {
    return add(SL_TYPE_TEXT, name, fallback, help);
  }
  /// A file to read.
  void file(const char* name, const char* fallback, const char* help) {
    add(SL_TYPE_FILE, name, fallback, help);
  }
  /// A file to write. One `*` in it stands for a varying part, such as a sheet's number.
  void output_file(const char* name, const char* fallback, const char* help) {
    add(SL_TYPE_OUTPUT, name, fallback, help);
  }
  /// One of `words`, which are separated by spaces.
  void choice(const char* name, const char* words, const char* fallback, const char* help) {
    add(SL_TYPE_CHOICE, name, fallback, help).set(&sl_parameter::choices, keep(words));
  }
  /// A node type to call, of one of `kinds`: any of "cut flatten fit unfold general".
  void node(const char* name, const char* kinds, const char* fallback, const char* help) {
    add(SL_TYPE_NODE, name, fallback, help).set(&sl_parameter::choices, keep(kinds));
  }

 private:
  friend sl_node_type detail::describe(const Declaration& declaration);

  const char* keep(const std::string& text) { return strings_.emplace_back(text).c_str(); }
  const char* keep(const char* text) { return text != nullptr ? keep(std::string(text)) : nullptr; }

  Parameter add(std::uint32_t type, const char* name, const char* fallback, const char* help) {
    parameters_.push_back(
        {keep(name), keep(help), type, SL_LIST_NO, keep(fallback), nullptr, nullptr, nullptr});
    return Parameter(*this);
  }

  std::string help_;
  Stage output_ = Stage::nothing;
  std::vector<sl_port> ports_;
  std::vector<sl_parameter> parameters_;
  std::deque<std::string> strings_;  // A deque never moves its elements.
};

inline sl_node_type detail::describe(const Declaration& declaration) {
  sl_node_type type{};
  type.help = declaration.help_.c_str();
  type.output = static_cast<std::uint32_t>(declaration.output_);
  type.ports = declaration.ports_.data();
  type.port_count = declaration.ports_.size();
  type.parameters = declaration.parameters_.data();
  type.parameter_count = declaration.parameters_.size();
  return type;
}

}  // namespace seamline
