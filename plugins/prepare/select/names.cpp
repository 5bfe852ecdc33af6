#include "prepare/select/names.h"

#include <set>

#include "base/words.h"

namespace seamline {
namespace {

constexpr std::size_t most_names_listed = 20;
/// A name is not sought across more commas and blanks than this.
constexpr std::size_t most_words_in_name = 12;

/// By its own name, or by that with those above it.
bool is_called(std::span<const NamedPart> parts, Index part, std::string_view pattern) {
  std::string path = parts[part].name;
  for (auto steps = std::count(pattern.begin(), pattern.end(), '/'); !matches_pattern(pattern, path);
       --steps) {
    part = parts[part].parent;
    if (steps == 0 || part == none) return false;
    path.insert(0, parts[part].name + "/");
  }
  return true;
}

/// Meshes count only if nothing else does, since one object's mesh often has the name of another object. So
/// do the words of a group's name, each of which OBJ takes for a group, but only if the pattern `is_whole`
/// item of the list.
std::vector<Index> parts_called(std::span<const NamedPart> parts, std::string_view pattern, bool is_whole) {
  std::array<std::vector<Index>, 2> found;
  for (Index part = 0; part < parts.size(); ++part) {
    const auto fits = [&](const std::string& word) { return matches_pattern(pattern, word); };
    if (is_called(parts, part, pattern)) {
      found[parts[part].kind == PartKind::mesh ? 1 : 0].push_back(part);
    } else if (is_whole && parts[part].kind == PartKind::group &&
               std::ranges::any_of(split(parts[part].name), fits)) {
      found[1].push_back(part);
    }
  }
  return found[found[0].empty() ? 1 : 0];
}

[[noreturn]] void refuse_name(std::span<const NamedPart> parts, std::string_view name,
                              std::string_view flag) {
  std::vector<std::string> known;
  std::set<std::string> seen;
  for (const NamedPart& part : parts) {
    if (part.kind != PartKind::mesh && seen.insert(part.name).second) known.push_back(part.name);
  }
  const std::string lead =
      fmt::format("{}: no object, group or material is called {}", flag, in_quotes(name));
  if (known.empty()) throw Refused(lead + ": the file has no names; --trim chooses by place");
  const std::string close = did_you_mean(name, known);
  const bool is_long = known.size() > most_names_listed;
  known.resize(std::min(known.size(), most_names_listed));
  for (std::string& each : known) each = in_quotes(each);
  throw Refused(fmt::format("{}{} The names are {}{}", lead, close.empty() ? "." : close, join(known, ", "),
                            is_long ? " and more, which 'seamline inspect' lists" : ""));
}

/// The parts that the longest name at the start of `line` means. Takes that name off the line.
std::vector<Index> take_name(std::span<const NamedPart> parts, std::string_view& line, bool starts_item,
                             std::string_view flag) {
  std::vector<std::size_t> ends;
  for (std::size_t at = 0; at < line.size() && ends.size() < most_words_in_name;) {
    ends.push_back(std::min(line.find_first_of(", \t", at), line.size()));
    at = line.find_first_not_of(", \t", ends.back());
  }
  const std::string_view item = trimmed(line.substr(0, line.find(',')));
  ends.push_back(item.size());
  std::sort(ends.begin(), ends.end(), std::greater());
  for (const std::size_t end : ends) {
    std::vector<Index> found = parts_called(parts, line.substr(0, end), starts_item && end == item.size());
    if (found.empty()) continue;
    line.remove_prefix(end);
    return found;
  }
  refuse_name(parts, item, flag);
}

}  // namespace

bool matches_pattern(std::string_view pattern, std::string_view name) {
  const std::size_t first = pattern.find('*');
  if (first == std::string_view::npos) return pattern == name;
  const std::size_t last = pattern.rfind('*');
  if (!name.starts_with(pattern.substr(0, first))) return false;
  name.remove_prefix(first);
  for (const std::string& piece : split(pattern.substr(first, last - first), "*")) {
    const std::size_t at = name.find(piece);
    if (at == std::string_view::npos) return false;
    name.remove_prefix(at + piece.size());
  }
  return name.ends_with(pattern.substr(last + 1));
}

std::vector<bool> parts_named(std::span<const NamedPart> parts, std::string_view list,
                              std::string_view flag) {
  std::vector<bool> named(parts.size());
  bool is_empty = true;
  for (const std::string& text : split(list, "\n")) {
    std::string_view line = text;
    for (std::size_t at = 0; (at = line.find_first_not_of(", \t")) != std::string_view::npos;
         is_empty = false) {
      const bool starts_item = line.size() == text.size() || line.find(',') < at;
      line.remove_prefix(at);
      for (const Index part : take_name(parts, line, starts_item, flag)) named[part] = true;
    }
  }
  if (is_empty) refuse_name(parts, list, flag);
  for (Index part = 0; part < parts.size(); ++part) {
    if (parts[part].parent != none && named[parts[part].parent]) named[part] = true;
  }
  return named;
}

}  // namespace seamline
