#include "io/mesh/ply_header.h"

#include <seamline/geometry/base/text.hpp>

namespace seamline::ply {
namespace {

std::string take_word(Words& words, const char* what) {
  if (!words.more_on_line()) words.refuse(fmt::format("the line ends before {}", what));
  const std::string_view word = word_at(words.at());
  words.skip(word.size());
  return lower_case(word);
}

NumberType type_named(const std::string& word, const Words& words) {
  if (word == "char" || word == "int8") return number_type<std::int8_t>();
  if (word == "uchar" || word == "uint8") return number_type<std::uint8_t>();
  if (word == "short" || word == "int16") return number_type<std::int16_t>();
  if (word == "ushort" || word == "uint16") return number_type<std::uint16_t>();
  if (word == "int" || word == "int32") return number_type<std::int32_t>();
  if (word == "uint" || word == "uint32") return number_type<std::uint32_t>();
  if (word == "long" || word == "int64") return number_type<std::int64_t>();
  if (word == "ulong" || word == "uint64") return number_type<std::uint64_t>();
  if (word == "float" || word == "float32") return number_type<float>();
  if (word == "double" || word == "float64") return number_type<double>();
  words.refuse(fmt::format("{} is no PLY type", in_quotes(word)));
}

Property parse_property(Words& words) {
  Property property;
  std::string type = take_word(words, "the property's type");
  if (type == "list") {
    property.count_type = type_named(take_word(words, "the type of the list's length"), words);
    type = take_word(words, "the type of the list's items");
  }
  property.type = type_named(type, words);
  property.name = take_word(words, "the property's name");
  return property;
}

std::optional<std::endian> parse_format(Words& words) {
  const std::string name = take_word(words, "the format's name");
  if (name == "binary_little_endian") return std::endian::little;
  if (name == "binary_big_endian") return std::endian::big;
  if (name != "ascii") words.refuse(fmt::format("{} is no PLY format", in_quotes(name)));
  return {};
}

}  // namespace

std::size_t binary_start(std::string_view bytes) {
  constexpr std::size_t longest_header = 1 << 20;
  std::string start = lower_case(bytes.substr(0, longest_header));
  const bool two_byte_ends = start.find("\r\n") == start.find_first_of("\r\n");
  bool binary = false;
  for (std::size_t at = 0, end = 0; (end = start.find_first_of("\r\n", at)) != std::string::npos;
       at = end + 1) {
    const std::vector<std::string> words = split(std::string_view(start).substr(at, end - at));
    if (words.size() > 1 && words[0] == "format") binary = words[1].starts_with("binary");
    // The data may itself start with a line feed.
    if (!words.empty() && words[0] == "end_header")
      return binary ? end + (two_byte_ends && start.compare(end, 2, "\r\n") == 0 ? 2 : 1) : 0;
  }
  return 0;
}

Header parse_header(const Text& text) {
  Words words(text, text.begin());
  if (!words.take("ply")) words.refuse_instead_of("'ply'");
  Header header;
  bool has_format = false;
  for (; !words.take("end_header"); words.skip_line()) {
    if (!words.more()) words.refuse_instead_of("'end_header'");
    if (words.take("format")) {
      header.order = parse_format(words);
      has_format = true;
    } else if (words.take("element")) {
      Element& element =
          header.elements.emplace_back(Element{take_word(words, "the element's name"), 0, words.at()});
      if (!words.more_on_line()) words.refuse("the line ends before the element's count");
      element.count = words.count("a count");
      if (element.count > max_faces)
        check_counts(element.name == "vertex" ? element.count : 0, element.name == "face" ? element.count : 0,
                     text.place(element.at));
    } else if (words.take("property")) {
      if (header.elements.empty()) words.refuse("a property stands before any element");
      header.elements.back().properties.push_back(parse_property(words));
    } else if (words.take("comment")) {
      if (words.more_on_line() && words.take("texturefile")) header.images.emplace_back(name_at(words.at()));
    } else if (Words(words)
                   .try_number()) {  // Other words pass: some programs write comments without a keyword.
      words.refuse_instead_of("'end_header'");
    }
  }
  if (!has_format) words.refuse("the header has no 'format' line");
  header.end = words.at();
  return header;
}

}  // namespace seamline::ply
