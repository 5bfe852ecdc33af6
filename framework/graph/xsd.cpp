#include "graph/xsd.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <functional>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "graph/graph.h"

namespace seamline::graph {
namespace {

const std::string number_pattern = R"([+\-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+\-]?[0-9]+)?)";
const std::string name_pattern = R"([A-Za-z][A-Za-z0-9_\-]*)";

std::string with_units(std::span<const Unit> units) {
  std::vector<std::string> names;
  for (const Unit& unit : units) names.emplace_back(unit.name);
  return fmt::format("{} ?({})?", number_pattern, join(names, "|"));
}

/// A plugin's words may hold what XML cannot.
std::string legal(const std::string& text) {
  std::string spaced = text;
  for (char& c : spaced) c = static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
  return decode_text(spaced, "", "LATIN1");
}

std::string help_of(const Parameter& p) {
  std::string help = p.help;
  if (!p.minimum.empty()) help += " At least " + p.minimum + ".";
  if (!p.maximum.empty()) help += " At most " + p.maximum + ".";
  if (p.fallback && !p.fallback->empty()) help += " Default: " + *p.fallback + ".";
  return help;
}

class Writer {
 public:
  explicit Writer(const std::vector<Schema>& types) : types_(types) {}

  std::string write() {
    xml_.PushDeclaration(R"(xml version="1.0" encoding="UTF-8")");
    tag("xs:schema", {{"xmlns:xs", "http://www.w3.org/2001/XMLSchema"}}, [&] {
      matching("name", name_pattern);
      matching("blank", "");
      matching("deferred", R"((.*$\{.*\}.*)?)");
      tag("xs:element", {{"name", "graph"}}, [&] { graph(); });
    });
    return xml_.CStr();
  }

 private:
  using Attributes = std::vector<std::pair<const char*, std::string>>;
  using Content = std::function<void()>;

  // ---- The words of XML Schema

  void tag(const char* name, const Attributes& attributes, const Content& content = {}) {
    xml_.OpenElement(name);
    for (const auto& [key, value] : attributes) xml_.PushAttribute(key, legal(value).c_str());
    if (content) content();
    xml_.CloseElement();
  }

  void document(const std::string& help) {
    if (help.empty()) return;
    tag("xs:annotation", {},
        [&] { tag("xs:documentation", {}, [&] { xml_.PushText(legal(help).c_str()); }); });
  }

  /// A simple type, which has no name if `name` is empty.
  void restricted(const std::string& name, const char* base, const Attributes& facets) {
    tag("xs:simpleType", name.empty() ? Attributes() : Attributes{{"name", name}}, [&] {
      tag("xs:restriction", {{"base", base}}, [&] {
        for (const auto& [facet, value] : facets) tag(facet, {{"value", value}});
      });
    });
  }

  void matching(const std::string& name, const std::string& pattern) {
    restricted(name, "xs:token", {{"xs:pattern", pattern}});
  }

  void one_of(const std::vector<std::string>& words) {
    Attributes facets;
    for (const std::string& word : words) facets.emplace_back("xs:enumeration", word);
    restricted("", "xs:token", facets);
  }

  /// The attribute takes any text, unless `type` gives another.
  void attribute(const std::string& name, bool required, const std::string& help, const Content& type = {}) {
    tag("xs:attribute", {{"name", name}, {"use", required ? "required" : "optional"}}, [&] {
      document(help);
      if (type) type();
    });
  }

  void name_attribute(const std::string& name, bool required, const std::string& help) {
    attribute(name, required, help, [&] { restricted("", "name", {}); });
  }

  void element(const std::string& name, const std::string& help, bool has_text, const Content& attributes) {
    tag("xs:element", {{"name", name}}, [&] {
      document(help);
      tag("xs:complexType", {}, [&] {
        tag("xs:simpleContent", {}, [&] {
          tag("xs:extension", {{"base", has_text ? "xs:string" : "blank"}}, attributes);
        });
      });
    });
  }

  // ---- Values

  void callee(const Parameter& p) {
    std::vector<std::string> names;
    std::vector<std::string> patterns;
    for (const Schema& type : types_) {
      if (!p.choices.empty() && std::count(p.choices.begin(), p.choices.end(), name_of(type.kind)) == 0)
        continue;
      names.push_back(type.name);
      patterns.push_back(join(split(type.name, "."), R"(\.)"));
    }
    if (names.empty()) return;
    one_of(names);
    matching("", fmt::format("({}) {}=.*", join(patterns, "|"), name_pattern));
  }

  void literal(const Parameter& p) {
    Attributes range;
    if (!p.minimum.empty()) range.emplace_back("xs:minInclusive", p.minimum);
    if (!p.maximum.empty()) range.emplace_back("xs:maxInclusive", p.maximum);
    if (p.type == Type::boolean) one_of({"true", "false"});
    if (p.type == Type::boolean) matching("", "yes|no|on|off|1|0");
    if (p.type == Type::integer) restricted("", "xs:integer", range);
    range.emplace_back("xs:pattern", number_pattern);
    if (p.type == Type::number) restricted("", "xs:double", range);
    if (p.type == Type::length) matching("", with_units(length_units()));
    if (p.type == Type::angle) matching("", with_units(angle_units()));
    if (p.type == Type::share) matching("", number_pattern + " ?%?");
    if (p.type == Type::choice) one_of(p.choices);
    if (p.type == Type::node) callee(p);
  }

  void parameter(const Parameter& p) {
    if (p.list != List::no || p.type == Type::text || p.type == Type::file || p.type == Type::output)
      return attribute(p.name, !p.fallback, help_of(p));
    attribute(p.name, !p.fallback, help_of(p), [&] {
      tag("xs:simpleType", {}, [&] { tag("xs:union", {{"memberTypes", "deferred"}}, [&] { literal(p); }); });
    });
  }

  // ---- Elements

  void node(const Schema& type) {
    element(type.name, type.help, false, [&] {
      name_attribute("id", false, "What other nodes call it.");
      for (const Port& port : type.ports) {
        attribute(port.name, !port.optional,
                  fmt::format("{} The id of {} of stage {}.", port.help,
                              port.many ? "one or more nodes" : "a node", name_of(port.stage)));
      }
      for (const Parameter& p : type.parameters) parameter(p);
      if (const auto instead = stand_in_parameter(type)) parameter(*instead);
    });
  }

  void own_elements() {
    element("description", "What the graph does.", true, {});
    element("param", "A parameter, with its help as text. It becomes a flag, and ${name}.", true, [&] {
      name_attribute("name", true, "");
      attribute("type", false, "Default: text.", [&] { one_of(type_names()); });
      attribute("default", false, "Without it the parameter is required. Blank: it may stay unset.");
      attribute("min", false, "The least value.");
      attribute("max", false, "The largest value.");
      attribute("choices", false, "The words of a choice, or the kinds of a node.");
      attribute("list", false, "Whether it takes several values.", [&] { one_of(list_names()); });
    });
    element("input", "An input of a graph that another uses, with its help as text.", true, [&] {
      name_attribute("name", true, "It serves as an id.");
      attribute("stage", false, "The least that it needs.", [&] { one_of(stage_names()); });
    });
    element("output", "The result that the graph passes on.", false,
            [&] { attribute("from", true, "A node's id."); });
    element("use", "Another graph as a node. Further attributes are its inputs and parameters.", false, [&] {
      name_attribute("id", false, "What other nodes call it.");
      attribute("graph", true, "A file, or the name of a shipped graph.");
      tag("xs:anyAttribute", {{"namespace", "##local"}, {"processContents", "skip"}});
    });
  }

  void unique(const char* name, const char* elements, const char* field) {
    tag("xs:unique", {{"name", name}}, [&] {
      tag("xs:selector", {{"xpath", elements}});
      tag("xs:field", {{"xpath", field}});
    });
  }

  void graph() {
    tag("xs:complexType", {}, [&] {
      tag("xs:choice", {{"minOccurs", "0"}, {"maxOccurs", "unbounded"}}, [&] {
        own_elements();
        for (const Schema& type : types_) node(type);
      });
      attribute("version", true, "Of the format.", [&] { one_of({"1"}); });
    });
    unique("ids", "*", "@id");
    unique("names", "param|input", "@name");
  }

  const std::vector<Schema>& types_;
  tinyxml2::XMLPrinter xml_;
};

}  // namespace

std::string to_xsd(const std::vector<Schema>& types) { return Writer(types).write(); }

}  // namespace seamline::graph
