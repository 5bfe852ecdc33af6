#include "io/gltf/json.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <seamline/types.hpp>

#include <seamline/geometry/base/text.hpp>

namespace seamline {

Json::Json(std::string_view text, const std::string& path) : path_(&path) {
  try {
    value_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(text));
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte - 1);
    throw Refused(fmt::format(
        "{}:{}: the JSON is {} at column {}", path, 1 + std::count(before.begin(), before.end(), '\n'),
        before.size() == text.size() ? "cut short" : "malformed", before.size() - before.rfind('\n')));
  } catch (const nlohmann::json::out_of_range&) {
    throw Refused(path + ": the JSON has a number that is not finite");
  }
}

Json Json::below(const nlohmann::json* value, std::string where) const {
  Json view;
  if (value != nullptr && !value->is_null()) view.value_ = {value_, value};
  view.path_ = path_;
  view.where_ = std::move(where);
  return view;
}

bool Json::is_text() const { return value_ && value_->is_string(); }
bool Json::is_object() const { return value_ && value_->is_object(); }
bool Json::is_true() const { return value_ && value_->is_boolean() && value_->get<bool>(); }

Json Json::operator[](const std::string& key) const {
  if (value_ && !is_object()) expected("an object");
  const bool has = value_ && value_->contains(key);
  return below(has ? &value_->at(key) : nullptr, where_.empty() ? key : where_ + "." + key);
}

Json Json::at(const Json& id) const {
  Json item;
  if (is_object()) {
    if (!id.is_text()) id.expected("a name");
    item = (*this)[std::string(id.text())];
  } else {
    const std::uint64_t index = id.whole();
    const bool has = value_ && value_->is_array() && index < value_->size();
    item = below(has ? &(*value_)[index] : nullptr, fmt::format("{}[{}]", where_, index));
  }
  if (!item) id.refuse(fmt::format("refers to {}, which is not there", in_quotes(item.where_)));
  return item;
}

std::vector<Json> Json::items() const {
  std::vector<Json> all;
  if (!value_) return all;
  if (!value_->is_structured()) expected("a list");
  for (auto item = value_->begin(); item != value_->end(); ++item) {
    all.push_back(
        below(&*item, is_object() ? where_ + "." + item.key() : fmt::format("{}[{}]", where_, all.size())));
  }
  return all;
}

std::string_view Json::text() const {
  if (!value_) return "";
  if (!is_text()) expected("a string");
  return value_->get_ref<const std::string&>();
}

double Json::number() const {
  if (!value_ || !value_->is_number()) expected("a number");
  return value_->get<double>();
}

std::uint64_t Json::whole(std::optional<std::uint64_t> fallback) const {
  if (!value_ && fallback) return *fallback;
  const double value = value_ && value_->is_number() ? number() : -1;
  if (value < 0 || value > none || value != std::floor(value)) expected("a whole number below 2^32");
  return static_cast<std::uint64_t>(value);
}

std::vector<double> Json::numbers(std::vector<double> fallback) const {
  if (!value_) return fallback;
  if (!value_->is_array() || value_->size() != fallback.size())
    refuse("must be a list of " + counted(fallback.size(), "number"));
  fallback.clear();
  for (const Json& item : items()) fallback.push_back(item.number());
  return fallback;
}

std::string Json::place() const {
  std::string shown = where_;
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, '?');
  return *path_ + ": " + (shown.empty() ? "the JSON" : shown);
}

void Json::refuse(const std::string& why) const { throw Refused(place() + " " + why); }

void Json::expected(const char* kind) const {
  refuse(value_ ? std::string("must be ") + kind : "is missing");
}

std::string json_text(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace seamline
