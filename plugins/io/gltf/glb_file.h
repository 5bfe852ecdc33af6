// The container of binary glTF 2.0: lists of JSON objects, and one buffer.
#pragma once

#include <functional>
#include <map>
#include <seamline/types.hpp>
#include <span>
#include <string>
#include <vector>

namespace seamline {

class GlbFile {
 public:
  /// Each of these returns the index of what it adds. `members` are JSON, without the braces.
  std::size_t add(const std::string& list, const std::string& members);
  std::size_t add_view(std::string_view bytes, const std::string& more_members = "");
  std::size_t add_attribute(std::span<const float> numbers, std::size_t columns, bool with_bounds = false);
  std::size_t add_indices(std::span<const Index> indices);

  /// Throws Refused if it is beyond the format's 4 GiB.
  void finish(const std::function<void(std::string_view)>& put);

 private:
  std::map<std::string, std::vector<std::string>> lists_;
  std::string body_;
};

}  // namespace seamline
