// The encodings in which files hold data and the names of other files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/import/load.h"

namespace seamline {

/// Whether compressed data claims to grow further than that of any real model.
bool is_bomb(std::uint64_t packed, std::uint64_t unpacked);

/// Both pass over white space, and give null for any other stray character.
std::optional<std::string> from_base64(std::string_view text);
std::optional<std::string> from_hex(std::string_view text);

/// Without "file://" and percent-encoding.
std::string path_from_uri(std::string_view uri);
/// That path, unless only a file with the literal name lies beside `owner`.
std::string companion_named_by(const std::string& owner, std::string_view uri);

/// The content of a URI that starts with "data:".
std::optional<std::string> from_data_uri(std::string_view uri);

}  // namespace seamline
