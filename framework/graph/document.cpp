#include "graph/document.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <filesystem>

#include "base/files.h"
#include "base/spelling.h"
#include "base/words.h"
#include "graph/value.h"

namespace seamline::graph {
namespace {

using tinyxml2::XMLElement;
using tinyxml2::XMLNode;

/// A graph's parameters become flags and attributes of <use>, so they cannot take these names.
const std::set<std::string> reserved_names{
    "cache",  "dot",   "graph", "help", "id",    "input",       "jobs",    "json",       "only",
    "output", "quiet", "seed",  "set",  "shard", "plugin-path", "threads", "time-limit", "version"};

std::string explain(const tinyxml2::XMLDocument& xml) {
  switch (xml.ErrorID()) {
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT:
      return "the file is empty";
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE:
      return "an attribute is given twice, or is not of the form name=\"value\" with straight quotes";
    case tinyxml2::XML_ERROR_MISMATCHED_ELEMENT:
      return "this element is not closed, or is closed by another name";
    case tinyxml2::XML_ERROR_PARSING_COMMENT:
      return "this comment is not closed";
    case tinyxml2::XML_ERROR_PARSING_DECLARATION:
      return "<?xml ...?> must come first, and be closed";
    case tinyxml2::XML_ERROR_PARSING_TEXT:
      return "text stands outside the elements; is this a graph file?";
    case tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED:
      return "elements are nested too deeply";
    default:
      return "this element is malformed or not closed";
  }
}

class Reader {
 public:
  /// `guessed` says that the file's encoding is not known.
  Reader(const std::string& file, bool guessed, Problems& problems) : guessed_(guessed), problems_(problems) {
    document_.file = file;
    document_.schema.name = std::filesystem::path(file).stem().string();
  }

  std::optional<Document> read(const tinyxml2::XMLDocument& xml) {
    const XMLElement* root = xml.RootElement();
    if (root == nullptr || lower_case(root->Name()) != "graph") {
      problems_.add(root != nullptr ? place(*root) : Place{document_.file, 1},
                    "the outermost element must be <graph version=\"1\">");
      return {};
    }
    if (const XMLElement* more = root->NextSiblingElement())
      problems_.add(place(*more), "an element follows </graph>");
    if (!read_root(element(*root))) return {};
    for (const XMLNode* child = root->FirstChild(); child != nullptr; child = child->NextSibling()) {
      if (const XMLElement* found = child->ToElement()) {
        read_child(*found);
      } else if (child->ToText() != nullptr) {
        problems_.add(place(*child), fmt::format("stray text {}", in_quotes(trimmed(child->Value()))));
      }
    }
    return std::move(document_);
  }

 private:
  Place place(const XMLNode& node) const { return {document_.file, node.GetLineNum()}; }

  /// The format's own words come back in lower case.
  Element element(const XMLElement& xml) {
    const std::vector<std::string> own_tags{"graph", "description", "param", "input", "output", "use"};
    Element result{respelt(xml.Name(), own_tags), place(xml), {}};
    const bool takes_any =
        result.tag == "use" || std::count(own_tags.begin(), own_tags.end(), result.tag) == 0;
    std::set<std::string> names;
    for (const auto* a = xml.FirstAttribute(); a != nullptr; a = a->Next()) {
      const Attribute& added = result.attributes.emplace_back(
          Attribute{takes_any ? respelt(a->Name(), {"id", "graph"}) : lower_case(a->Name()),
                    a->Value(),
                    {document_.file, a->GetLineNum()}});
      if (!names.insert(added.name).second)
        problems_.add(added.place, fmt::format("'{}' is given twice", added.name));
      if (guessed_ && !is_ascii(added.text)) {
        problems_.add(added.place, fmt::format("{}={} is not UTF-8 text, so its letters are ambiguous; save "
                                               "the file as UTF-8, or declare its encoding",
                                               added.name, in_quotes(added.text)));
      }
    }
    return result;
  }

  static std::string text_of(const Element& e, std::string_view name) {
    const Attribute* found = e.find(name);
    return found != nullptr ? std::string(trimmed(found->text)) : "";
  }

  void allow(const Element& e, const std::vector<std::string>& names) {
    for (const Attribute& a : e.attributes) {
      const bool for_editors = a.name.starts_with("xmlns") || a.name.starts_with("xsi:");
      if (for_editors || std::find(names.begin(), names.end(), a.name) != names.end()) continue;
      problems_.add(a.place, fmt::format("<{}>: unknown attribute '{}'{}", e.tag, a.name,
                                         suggest(a.name, names, "it takes")));
    }
  }

  /// The position of the attribute's word among `words`.
  std::size_t one_of(const Element& e, const char* name, const std::vector<std::string>& words,
                     const char* fallback) {
    const std::string word = e.find(name) != nullptr ? lower_case(text_of(e, name)) : fallback;
    const auto found = std::find(words.begin(), words.end(), word);
    if (found != words.end()) return found - words.begin();
    problems_.add(e.place, fmt::format("<{}> {}: unknown {} {}{}", e.tag, in_quotes(text_of(e, "name")), name,
                                       in_quotes(word), suggest(word, words, "choose from")));
    return 0;
  }

  bool read_root(const Element& root) {
    allow(root, {"version"});
    if (root.find("version") == nullptr) {
      problems_.add(root.place, "<graph> needs version=\"1\"");
    } else if (text_of(root, "version") != "1") {
      problems_.add(root.place, fmt::format("graph version {} is unknown; this Seamline reads version 1",
                                            in_quotes(text_of(root, "version"))));
      return false;
    }
    return true;
  }

  void read_child(const XMLElement& xml) {
    Element e = element(xml);
    std::vector<std::string> words;
    for (const XMLNode* child = xml.FirstChild(); child != nullptr; child = child->NextSibling()) {
      if (child->ToElement() != nullptr) {
        problems_.add(place(*child), fmt::format("<{}> cannot stand inside <{}>", child->Value(), e.tag));
      } else if (child->ToText() != nullptr) {
        words.push_back(join(split(child->Value()), " "));
      }
    }
    const std::string help = join(words, " ");
    if (e.tag == "description") {
      allow(e, {});
      document_.schema.help += (document_.schema.help.empty() ? "" : "\n") + help;
    } else if (e.tag == "param") {
      read_parameter(e, help);
    } else if (e.tag == "input") {
      read_input(e, help);
    } else if (e.tag == "output") {
      read_output(e);
    } else {
      if (!help.empty()) problems_.add(e.place, fmt::format("<{}> takes attributes, not text", e.tag));
      document_.elements.push_back(std::move(e));
    }
  }

  bool claim(const Element& e, const std::string& name) {
    if (!is_name(name)) {
      problems_.add(e.place, fmt::format("<{}> needs a name of letters, digits and hyphens, not {}", e.tag,
                                         in_quotes(name)));
    } else if (reserved_names.contains(name) || respelt(name, {"id", "graph"}) != name) {
      problems_.add(e.place, fmt::format("<{}>: the name '{}' is reserved", e.tag, name));
    } else if (const auto [first, fresh] = document_.places.emplace(name, e.place); !fresh) {
      problems_.add(e.place,
                    fmt::format("'{}' is declared twice, first on line {}", name, first->second.line));
    } else {
      return true;
    }
    return false;
  }

  void read_parameter(const Element& e, const std::string& help) {
    const std::size_t before = problems_.size();
    allow(e, {"name", "type", "default", "min", "max", "choices", "list"});
    Parameter p;
    p.name = text_of(e, "name");
    p.help = help;
    p.type = static_cast<Type>(1 + one_of(e, "type", type_names(), "text"));
    p.list = static_cast<List>(one_of(e, "list", list_names(), "no"));
    if (const Attribute* fallback = e.find("default")) p.fallback = fallback->text;
    p.minimum = text_of(e, "min");
    p.maximum = text_of(e, "max");
    p.choices = split(text_of(e, "choices"), " \t\n,|");
    if (!claim(e, p.name)) return;
    try {
      if (problems_.size() == before) check_declaration(p);
    } catch (const BadValue& error) {
      problems_.add(e.place, fmt::format("<param> '{}': {}", p.name, error.what()));
    }
    if (problems_.size() != before) document_.faulty.insert(p.name);
    document_.schema.parameters.push_back(std::move(p));
  }

  void read_input(const Element& e, const std::string& help) {
    allow(e, {"name", "stage"});
    const Port port{text_of(e, "name"), help,
                    static_cast<Stage>(1 + one_of(e, "stage", stage_names(), "mesh"))};
    if (claim(e, port.name)) document_.schema.ports.push_back(port);
  }

  void read_output(const Element& e) {
    allow(e, {"from"});
    if (document_.output) {
      problems_.add(e.place, fmt::format("a graph has one <output>; the first is on line {}",
                                         document_.output->place.line));
    } else if (text_of(e, "from").empty()) {
      problems_.add(e.place, "<output> needs from=\"ID\"");
    } else {
      document_.output = *e.find("from");
      document_.schema.output = Stage::same;
    }
  }

  Document document_;
  bool guessed_;
  Problems& problems_;
};

}  // namespace

const Attribute* Element::find(std::string_view name) const {
  const auto found =
      std::find_if(attributes.begin(), attributes.end(), [&](const Attribute& a) { return a.name == name; });
  return found == attributes.end() ? nullptr : &*found;
}

std::optional<Document> read_document(const std::string& file, Problems& problems) {
  std::string text;
  bool guessed = false;
  try {
    const std::string bytes = read_file(file);
    try {
      text = decode_text(bytes, file, declared_encoding(bytes));
    } catch (const Refused&) {  // That does no harm in comments and help.
      text = decode_text(bytes, file, "LATIN1");
      guessed = true;
    }
  } catch (const Refused& error) {
    const std::string message = error.what();  // "file: why" or "file:line: why"
    const std::size_t colon = message.find(": ", file.size());
    problems.add({message.substr(0, colon)}, message.substr(colon + 2));
    return {};
  }
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    problems.add({file, static_cast<int>(1 + std::count(text.data(), text.data() + zero, '\n'))},
                 "this is binary data, not XML");
    return {};
  }
  tinyxml2::XMLDocument xml;
  if (xml.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    problems.add({file, std::max(1, xml.ErrorLineNum())}, "bad XML: " + explain(xml));
    return {};
  }
  return Reader(file, guessed, problems).read(xml);
}

}  // namespace seamline::graph
