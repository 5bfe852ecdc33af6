// A view of XML in which prefixes do not count, and every fault is thrown as Refused with its line.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <seamline/types.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace tinyxml2 {
class XMLDocument;
class XMLElement;
}  // namespace tinyxml2

namespace seamline {

class XmlFile;

/// An element that is absent has no children, attributes or text.
class Xml {
 public:
  Xml() = default;
  Xml(const tinyxml2::XMLElement* element, const XmlFile* file) : element_(element), file_(file) {}

  explicit operator bool() const { return element_ != nullptr; }
  /// For use as a key.
  bool operator<(const Xml& other) const { return std::less<>()(element_, other.element_); }

  std::string_view name() const;
  Xml parent() const;
  /// The first child of that name.
  Xml operator[](std::string_view name) const;
  /// Refuses if there is none.
  Xml required(std::string_view name) const;
  /// Those of that name, or all.
  std::vector<Xml> children(std::string_view name = "") const;
  /// At any depth, in the file's order.
  std::vector<Xml> descendants(std::string_view name = "") const;

  std::string_view attribute(std::string_view name) const;
  double number(std::string_view attribute) const;
  Index whole(std::string_view attribute) const;
  Index whole(std::string_view attribute, Index fallback) const;

  std::string text() const;
  std::vector<double> numbers() const { return numbers_in(text()); }
  /// Exactly so many.
  std::vector<double> numbers(std::size_t count) const;
  std::vector<double> numbers_in(std::string_view text) const;

  /// "path:line".
  std::string place() const;
  [[noreturn]] void refuse(const std::string& why) const;

 private:
  friend class XmlFile;

  std::optional<double> number_in(std::string_view word) const;

  const tinyxml2::XMLElement* element_ = nullptr;
  const XmlFile* file_ = nullptr;
};

class XmlFile {
 public:
  /// The text is as decode_text gives it.
  XmlFile(const std::string& text, std::string path);
  ~XmlFile();

  Xml root() const;
  const std::string& path() const { return path_; }
  /// Whether any element of that name has a number with one.
  bool has_decimal_points(std::string_view name) const;

 private:
  std::unique_ptr<tinyxml2::XMLDocument> document_;
  std::string path_;
  mutable std::map<std::string, bool> pointed_;
};

/// decode_text, in the code page that the XML declaration names.
std::string decode_xml(std::string bytes, const std::string& path);

}  // namespace seamline
