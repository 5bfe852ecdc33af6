// Digests of content, by XXH3 with 128 bits. They tell change from sameness, and are no defence against
// forgery.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "graph/graph.h"
#include "runtime/surface.h"

struct XXH3_state_s;

namespace seamline::runtime {

class Digest {
 public:
  Digest();

  /// Bytes that go on from the last ones.
  Digest& append(std::string_view bytes);
  /// A field of its own: "ab" and "c" differ from "a" and "bc".
  Digest& add(std::string_view field);
  Digest& add(std::uint64_t number);
  Digest& add(const sl_surface& surface);
  /// Its type, its stage and its parameters, with the content of the files that they name.
  Digest& add(const graph::Node& node);

  /// 32 hexadecimal digits.
  std::string text() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

/// Digest().append(its content).text(). Empty unless it is a regular file that can be read.
std::string file_digest(const std::string& path, std::uint64_t most_bytes = UINT64_MAX);

}  // namespace seamline::runtime
