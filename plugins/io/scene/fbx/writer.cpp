#include "io/scene/fbx/writer.h"

#include <fmt/core.h>

#include "io/import/encodings.h"
#include "io/scene/formats.h"

namespace seamline {
namespace {

constexpr std::uint32_t written_version = 7500;
constexpr std::size_t end_mark_size = 25;

}  // namespace

FbxWriter::FbxWriter(bool binary) : binary_(binary) {
  if (!binary) return;
  bytes_.append(fbx_signature).append("  \0\x1A\0", 5);
  store(bytes_, written_version);
}

std::string FbxWriter::id(std::int64_t number) const {
  if (!binary_) return std::to_string(number);
  std::string value = "L";
  store(value, number);
  return value;
}

std::string FbxWriter::text(std::string_view words) const {
  if (!binary_) return fmt::format("\"{}\"", words);
  std::string value = "S";
  store(value, static_cast<std::uint32_t>(words.size()));
  return value.append(words);
}

std::string FbxWriter::object_name(std::string_view kind, std::string_view name) const {
  return text(binary_ ? std::string(name).append("\0\1", 2).append(kind) : fmt::format("{}::{}", kind, name));
}

std::string FbxWriter::array(std::span<const std::uint32_t> numbers) const {
  std::string value = binary_ ? "f" : fmt::format("*{} {{\na: ", numbers.size());
  if (binary_) {
    for (const std::size_t word : {numbers.size(), std::size_t{0}, sizeof(float) * numbers.size()})
      store(value, static_cast<std::uint32_t>(word));
    for (const std::uint32_t number : numbers) store(value, static_cast<float>(number));
    return value;
  }
  for (const std::uint32_t& number : numbers)
    value.append(&number == numbers.data() ? "" : ",").append(std::to_string(number));
  return value + "\n}";
}

std::size_t FbxWriter::start(std::string_view name, const std::vector<std::string_view>& values) {
  const std::size_t at = bytes_.size();
  if (binary_) {
    std::size_t size = 0;
    for (const std::string_view value : values) size += value.size();
    for (const std::uint64_t word : {std::size_t{0}, values.size(), size}) store(bytes_, word);
    store(bytes_, static_cast<std::uint8_t>(name.size()));
  }
  bytes_.append(name).append(binary_ ? "" : ": ");
  for (const std::string_view& value : values)
    bytes_.append(binary_ || &value == values.data() ? "" : ", ").append(value);
  return at;
}

void FbxWriter::mark_end(std::size_t start) {
  const std::uint64_t end = bytes_.size();
  if (binary_) std::memcpy(&bytes_[start], &end, sizeof end);
  if (!binary_) bytes_ += '\n';
}

void FbxWriter::add(std::string_view name, const std::vector<std::string_view>& values) {
  mark_end(start(name, values));
}

void FbxWriter::open(std::string_view name, const std::vector<std::string_view>& values) {
  open_.push_back(start(name, values));
  if (!binary_) bytes_ += " {\n";
}

void FbxWriter::close() {
  bytes_ += binary_ ? std::string(end_mark_size, '\0') : "}";
  mark_end(open_.back());
  open_.pop_back();
}

void FbxWriter::copy(const FbxRecord& record) {
  if (!record) return;
  if (!record.block) return add(record.name, record.values);
  open(record.name, record.values);
  for (const FbxRecord& child : record.children) copy(child);
  close();
}

std::string FbxWriter::finish() { return std::move(bytes_.append(binary_ ? end_mark_size : 0, '\0')); }

}  // namespace seamline
