// The archives that hold 3MF and zipped COLLADA.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace seamline {

/// Finds entries whatever their case, separators and percent-encoding. Failures are thrown as Refused.
class Zip {
 public:
  Zip(std::string bytes, const std::string& path);
  ~Zip();

  const std::vector<std::string>& names() const { return names_; }
  bool has(std::string_view name) const;
  std::string read(std::string_view name) const;
  /// "archive(name)", for messages.
  std::string place(std::string_view name) const;

 private:
  struct Archive;
  std::unique_ptr<Archive> archive_;
  std::string path_;
  std::vector<std::string> names_;
};

}  // namespace seamline
