// The references and the arrays of a COLLADA file. Faults are thrown as Refused.
#pragma once

#include <map>

#include "io/scene/scene.h"
#include "io/scene/xml.h"

namespace seamline {

class ColladaFile {
 public:
  ColladaFile(const std::string& text, const std::string& path);

  Xml root() const { return file_.root(); }
  /// The element of that name and id, which may start with '#'. Absent if there is none.
  Xml find(std::string_view name, std::string_view id) const;
  /// The element of that name to which an attribute of `user` refers.
  Xml follow(const Xml& user, const char* attribute, std::string_view name) const;
  /// The <source> of the input with this semantic.
  Xml source(const Xml& owner, std::string_view semantic) const;

  /// The rows of a <source>, without the columns that its accessor skips.
  Table table(const Xml& source, std::size_t least_columns) const;
  static std::vector<std::string> names(const Xml& source);

 private:
  XmlFile file_;
  std::multimap<std::string_view, Xml> ids_;
};

/// Its name, or else its id.
std::string name_of(const Xml& element);

/// The <input> with this semantic, if any.
Xml input_of(const Xml& owner, std::string_view semantic);

/// The element's numbers, which must be whole and at least `least`.
std::vector<std::int64_t> integers_in(const Xml& element, std::int64_t least = 0);

}  // namespace seamline
