#include "io/scene/fbx/records.h"

#include <zlib.h>

#include <charconv>

#include <seamline/geometry/base/text.hpp>
#include "io/import/encodings.h"
#include "io/import/polygon_mesh.h"
#include "io/scene/formats.h"

namespace seamline {
namespace {

constexpr std::size_t header_size = 27;
constexpr std::uint32_t first_wide_version = 7500;  // From here, offsets have 64 bits.
constexpr std::size_t array_header_size = 13;
constexpr std::size_t max_depth = 32;

/// By the code of a number, or of an array of them, which is in lower case. Its size is 0 for any other.
NumberType fbx_type(char code) {
  const char letter = static_cast<char>(code | ' ');
  if (letter == 'b' || letter == 'c') return number_type<std::int8_t>();
  if (letter == 'y') return number_type<std::int16_t>();
  if (letter == 'i') return number_type<std::int32_t>();
  if (letter == 'l') return number_type<std::int64_t>();
  if (letter == 'f') return number_type<float>();
  if (letter == 'd') return number_type<double>();
  return {};
}

class BinaryParser {
 public:
  BinaryParser(std::string_view bytes, const std::string& path) : bytes_(bytes), path_(path) {}

  void parse(FbxRecord& root) {
    const std::string_view header = take(header_size);
    if (header[header_size - 7] != 0)
      refuse(header_size - 7, "a zero byte has been changed, as if the file was saved as text");
    wide_ = load<std::uint32_t>(header, header_size - 4) >= first_wide_version;
    while (read_child(root, 0)) continue;
  }

 private:
  [[noreturn]] void refuse(std::size_t at, const char* why) const {
    throw Refused(fmt::format("{}: at offset {}: {}", path_, at, why));
  }

  std::string_view take(std::uint64_t size) {
    if (size > bytes_.size() - at_) refuse(at_, "the file ends within the data that starts here");
    at_ += size;
    return bytes_.substr(at_ - size, size);
  }

  std::uint64_t word() { return wide_ ? load<std::uint64_t>(take(8), 0) : load<std::uint32_t>(take(4), 0); }

  std::string_view value() {
    const std::size_t start = at_;
    const char type = take(1)[0];
    if (type == 'S' || type == 'R') {
      take(load<std::uint32_t>(take(4), 0));
    } else if (fbx_type(type).size == 0) {
      refuse(start, "a value has no known type");
    } else {
      take(type < 'a' ? fbx_type(type).size : load<std::uint32_t>(take(array_header_size - 1), 8));
    }
    return bytes_.substr(start, at_ - start);
  }

  /// False at the mark that ends a list.
  bool read_child(FbxRecord& parent, std::size_t depth) {
    FbxRecord record{.binary = true, .at = at_, .path = &path_};
    const std::uint64_t end = word();
    const std::uint64_t count = word();
    word();
    record.name = take(static_cast<unsigned char>(take(1)[0]));
    if (end == 0) return false;
    if (end > bytes_.size()) refuse(record.at, "the file ends within the record that starts here");
    if (depth > max_depth) refuse(record.at, "records nest too deeply");
    while (record.values.size() < count && at_ < end) record.values.push_back(value());
    record.block = at_ < end;
    while (at_ < end && read_child(record, depth + 1)) continue;
    if (at_ != end || record.values.size() != count)
      refuse(record.at, "a record's length does not match its content");
    parent.children.push_back(std::move(record));
    return true;
  }

  std::string_view bytes_;
  const std::string& path_;
  std::size_t at_ = 0;
  bool wide_ = false;
};

class TextParser {
 public:
  TextParser(std::string_view text, const std::string& path) : text_(text), path_(path) {}

  void parse(FbxRecord& parent, std::size_t depth = 0) {
    if (depth > max_depth) parent.refuse("nests too deeply");
    for (std::string_view token = next(); token != (depth == 0 ? "" : "}"); token = next()) {
      if (token.empty()) parent.refuse("is not closed: the file is cut short");
      if (token.size() > 1 && token.back() == ':') {
        parent.children.push_back({.name = token.substr(0, token.size() - 1), .at = line_, .path = &path_});
      } else if (parent.children.empty() || parent.children.back().block || token == "}") {
        refuse("a name and a colon are expected, not " + in_quotes(token));
      } else if (token == "{") {
        parent.children.back().block = true;
        parse(parent.children.back(), depth + 1);
      } else {
        parent.children.back().values.push_back(token);
      }
    }
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const {
    throw Refused(fmt::format("{}:{}: {}", path_, line_, why));
  }

  /// Empty at the end. A name includes its colon, and an array its braces.
  std::string_view next() {
    for (; at_ < text_.size() && std::string_view(" \t\n,;").find(text_[at_]) != std::string_view::npos;
         ++at_) {
      if (text_[at_] == ';') at_ = std::min(text_.find('\n', at_), text_.size() - 1);
      if (text_[at_] == '\n') ++line_;
    }
    if (at_ == text_.size()) return "";
    const char first = text_[at_];
    std::size_t end = at_ + 1;
    if (first == '"' || first == '*') {
      end = text_.find(first == '"' ? '"' : '}', end);
      if (end++ == std::string_view::npos)
        refuse("a string or an array is not closed: the file is cut short");
    } else if (first != '{' && first != '}') {
      end = std::min(text_.find_first_of(" \t\n,;:{}\"", end), text_.size());
      if (end < text_.size() && text_[end] == ':') ++end;
    }
    const std::string_view token = text_.substr(at_, end - at_);
    line_ += static_cast<std::size_t>(std::count(token.begin(), token.end(), '\n'));
    at_ = end;
    return token;
  }

  std::string_view text_;
  const std::string& path_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

std::vector<double> binary_array(const FbxRecord& record, std::string_view value) {
  constexpr std::size_t best_deflate_ratio = 1040;
  if (value[0] < 'a') record.refuse("has no array");
  const std::size_t count = load<std::uint32_t>(value, 1);
  const NumberType type = fbx_type(value[0]);
  const std::size_t size = count * type.size;
  std::string_view bytes = value.substr(array_header_size);
  std::string unpacked;
  if (load<std::uint32_t>(value, 5) != 0 && count > 0) {
    if (size > best_deflate_ratio * bytes.size() || is_bomb(bytes.size(), count * sizeof(double)))
      record.refuse(fmt::format("claims {} numbers in only {} bytes", count, bytes.size()));
    unpacked.resize(size);
    uLongf got = size;
    if (uncompress(reinterpret_cast<Bytef*>(unpacked.data()), &got,
                   reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != Z_OK)
      record.refuse("has damaged compressed data");
    bytes = std::string_view(unpacked).substr(0, got);
  }
  if (count > 0 && bytes.size() != size)
    record.refuse(fmt::format("claims {} numbers in {} bytes", count, bytes.size()));
  std::vector<double> all(count);
  for (std::size_t i = 0; i < count; ++i) all[i] = type.load(bytes, i * type.size, std::endian::little);
  return all;
}

std::vector<double> text_array(const FbxRecord& record, std::string_view value, bool lenient) {
  const std::size_t brace = value.find('{');
  if (value[0] != '*' || brace == std::string_view::npos) record.refuse("has no array");
  const std::size_t colon = value.find(':');
  std::vector<double> all;
  const auto separates = [](char c) { return c == ',' || c == ' ' || c == '\n' || c == '\t' || c == '}'; };
  for (std::size_t at = (colon == std::string_view::npos ? brace : colon) + 1, end = at; at < value.size();
       at = ++end) {
    while (!separates(value[end])) ++end;
    if (end == at) continue;
    const auto number = parse_number(value.substr(at, end - at));
    if (!number && !lenient)
      record.refuse(
          fmt::format("has {}, which is not a finite number", in_quotes(value.substr(at, end - at))));
    all.push_back(number.value_or(std::nan("")));
  }
  const std::string_view claimed = trimmed(value.substr(1, brace - 1));
  if (!lenient && parse_number(claimed) != static_cast<double>(all.size()))
    record.refuse(fmt::format("has {} instead of {}", counted(all.size(), "number"), in_quotes(claimed)));
  return all;
}

}  // namespace

const FbxRecord& FbxRecord::operator[](std::string_view child) const {
  static const FbxRecord absent;
  const auto found =
      std::find_if(children.begin(), children.end(), [&](const FbxRecord& own) { return own.name == child; });
  return found != children.end() ? *found : absent;
}

std::string_view FbxRecord::text(std::size_t value) const {
  if (value >= values.size() || values[value][0] != (binary ? 'S' : '"')) return "";
  return binary ? values[value].substr(5) : values[value].substr(1, values[value].size() - 2);
}

std::string FbxRecord::object_name() const {
  std::string_view own = text(1).substr(0, text(1).find('\0'));
  if (const std::size_t colons = own.find("::"); !binary && colons != std::string_view::npos)
    own.remove_prefix(colons + 2);
  return std::string(own);
}

std::int64_t FbxRecord::id(std::size_t value) const {
  const std::string_view word = value < values.size() ? values[value] : "?";
  if (binary && word[0] == 'L') return load<std::int64_t>(word, 1);
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) refuse("has no id where one is needed");
  return number;
}

double FbxRecord::number(std::size_t value) const {
  if (value >= values.size()) refuse("has too few values");
  const std::string_view word = values[value];
  std::optional<double> number;
  if (!binary) number = parse_number(word);
  if (binary && word[0] < 'a' && fbx_type(word[0]).size > 0)
    number = fbx_type(word[0]).load(word, 1, std::endian::little);
  if (!number || !std::isfinite(*number)) refuse("has a value that is not a finite number");
  return *number;
}

std::vector<double> FbxRecord::numbers(bool lenient) const {
  if (values.empty()) return {};
  return binary ? binary_array(*this, values[0]) : text_array(*this, values[0], lenient);
}

std::optional<std::string> FbxRecord::content() const {
  std::string bytes;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (binary && values[i][0] != 'R' && values[i][0] != 'S') return {};
    const auto piece = binary ? std::string(values[i].substr(5)) : from_base64(text(i));
    if (!piece) return {};
    bytes += *piece;
  }
  return bytes;
}

std::string FbxRecord::place() const {
  if (path == nullptr) return "a record that the file lacks";
  return binary ? fmt::format("{}: at offset {}", *path, at) : fmt::format("{}:{}", *path, at);
}

void FbxRecord::refuse(const std::string& why) const {
  throw Refused(fmt::format("{}: {} {}", place(), in_quotes(name), why));
}

FbxRecord parse_fbx(std::string_view content, const std::string& path) {
  FbxRecord root{.binary = content.starts_with(fbx_signature), .path = &path};
  root.binary ? BinaryParser(content, path).parse(root) : TextParser(content, path).parse(root);
  return root;
}

}  // namespace seamline
