// One graph file as it is written. Knows XML, but no node types.
#pragma once

#include <map>
#include <set>

#include "graph/problems.h"
#include "graph/schema.h"

namespace seamline::graph {

struct Attribute {
  std::string name;
  std::string text;
  Place place;
};

/// A node, or a <use>.
struct Element {
  std::string tag;
  Place place;
  std::vector<Attribute> attributes;

  const Attribute* find(std::string_view name) const;
};

struct Document {
  std::string file;
  Schema schema;                        ///< From <description>, <input> and <param>.
  std::map<std::string, Place> places;  ///< Where each input and parameter is declared.
  std::set<std::string> faulty;         ///< Parameters whose declaration was reported as wrong.
  std::vector<Element> elements;
  std::optional<Attribute> output;  ///< The `from` of <output>.
};

/// Null if the file cannot be read as a graph at all.
std::optional<Document> read_document(const std::string& file, Problems& problems);

}  // namespace seamline::graph
