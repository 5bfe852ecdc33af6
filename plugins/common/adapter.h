// What the built-in plugins' adapters share: from the SDK's values to those of the geometry library.
#pragma once

#include <fmt/format.h>

#include <seamline/sdk.hpp>

#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/surface.hpp>
#include "common/findings.h"

namespace seamline {

/// What a vertex of the user's file is called on this surface.
inline std::int64_t current_number(const Surface& surface, std::int64_t number) {
  const auto welded = surface.get(arrays::source_welded);
  const auto found =
      std::partition_point(welded.begin(), welded.end(), [&](const auto& row) { return row[0] < number; });
  return found != welded.end() && (*found)[0] == number ? (*found)[1] : number;
}

/// The names in arrays::group_names or arrays::material_names.
inline std::vector<std::string> names_in(std::span<const std::uint8_t> bytes) {
  std::vector<std::string> names(1);
  for (const std::uint8_t byte : bytes)
    byte != 0 ? names.back() += static_cast<char>(byte) : names.emplace_back();
  names.pop_back();
  return names;
}

/// A choice whose words stand in the order of an enumeration.
template <class Enum>
Enum chosen(const Context& context, const char* name, const char* words) {
  const std::vector<std::string> all = split(words);
  return static_cast<Enum>(std::find(all.begin(), all.end(), context.text(name)) - all.begin());
}

/// Passes on all that a called node has said, and returns its surface.
inline Surface relayed(const CallResult& result, const Context& context) {
  for (const std::string& warning : result.warnings) context.warn(warning);
  for (const std::string& message : result.missed) context.missed(message);
  for (const std::string& note : result.notes) context.note(note);
  for (const auto& [name, value] : result.figures) context.figure(name, value);
  for (const auto& [name, json] : result.details) context.detail(name, json);
  return result.surface;
}

/// A mesh of many parts can give the same kind of warning thousands of times.
inline void warn_of(const Context& context, const std::vector<std::string>& warnings) {
  constexpr std::size_t most = 10;
  for (std::size_t i = 0; i < std::min(warnings.size(), most); ++i) context.warn(warnings[i]);
  if (warnings.size() > most) context.warn(fmt::format("and {} more of this kind", warnings.size() - most));
}

/// Gives the report the count under `key`, and the spots under `key`_at. Returns ", first at face 7", or
/// nothing if there are none.
inline std::string report_findings(const Context& context, const std::string& key, const Findings& findings) {
  context.figure(key, static_cast<double>(findings.count));
  if (findings.count == 0) return "";
  std::vector<std::string> listed;
  for (const Spot& spot : findings.spots) {
    const auto [first, second] = spot.vertices;
    const std::string name = second != 0  ? fmt::format(R"("edge": [{}, {}])", first, second)
                             : first != 0 ? fmt::format(R"("vertex": {})", first)
                                          : fmt::format(R"("face": {})", spot.face);
    listed.push_back(fmt::format(R"({{{}, "mm": [{}, {}, {}]}})", name, spot.at[0], spot.at[1], spot.at[2]));
  }
  context.detail(key + "_at", "[" + join(listed, ",") + "]");
  return fmt::format("{} at {}", findings.count == 1 ? "," : ", first", findings.spots[0].words());
}

}  // namespace seamline
