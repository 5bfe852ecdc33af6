#include "io/import/companions.h"

#include <filesystem>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"

namespace seamline {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

/// Lower case, with '?' for a Latin letter with an accent, which macOS stores as two characters.
std::string folded(std::string_view name) {
  std::string key;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto lead = static_cast<unsigned char>(name[i]);
    const bool combining = lead == 0xCC && !key.empty();
    if (combining) key.pop_back();
    const bool accented = combining || (lead >= 0xC3 && lead <= 0xC8);
    key += accented ? '?' : name[i];
    if (accented) ++i;
  }
  return lower_case(key);
}

/// The entry of that name, or else the only one that differs from it just in case and accents.
std::optional<fs::path> entry_like(const fs::path& folder, const std::string& name, Listings& listings) {
  std::error_code error;
  if (fs::exists(folder / name, error)) return folder / name;
  const auto [listing, fresh] = listings.try_emplace(folder.string());
  auto& entries = listing->second;
  if (fresh) {
    for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
         entry.increment(error))
      entries.emplace(folded(entry->path().filename().string()), entry->path().filename().string());
  }
  return entries.count(folded(name)) == 1 ? std::optional(folder / entries.find(folded(name))->second)
                                          : std::nullopt;
}

std::optional<std::string> follow(Listings& listings, fs::path from, std::span<const std::string> steps) {
  for (const std::string& step : steps) {
    const std::optional<fs::path> next = entry_like(from, step, listings);
    if (!next) return {};
    from = *next;
  }
  std::error_code ignored;
  return fs::is_regular_file(from, ignored) ? std::optional(from.string()) : std::nullopt;
}

/// Text that was not UTF-8 has been read as Latin-1. These are its bytes, and their other readings.
std::vector<std::string> readings(std::string_view name) {
  std::vector<std::string> all{std::string(name)};
  std::string bytes;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto lead = static_cast<unsigned char>(name[i]);
    if (lead >= 0x80 && (lead > 0xC3 || i + 1 == name.size())) return all;
    bytes += lead < 0x80 ? name[i] : static_cast<char>(lead << 6 | (name[++i] & 0x3F));
  }
  if (bytes == name) return all;
  all.push_back(bytes);
  for (const char* code_page :
       {"CP1252", "CP1250", "CP1251", "CP932", "CP936", "CP949", "CP950", "MACINTOSH"}) {
    try {
      all.push_back(decode_text(bytes, "", code_page));
    } catch (const Refused&) {
      continue;  // It is not in that code page.
    }
  }
  return all;
}

/// TGA has no signature, but few of its header's values are allowed.
bool is_tga(std::string_view bytes) {
  return bytes.size() > 18 && (bytes[1] & ~1) == 0 && (bytes[2] & ~11) == 0 && (bytes[2] & 3) != 0 &&
         "\x08\x0F\x10\x18\x20"sv.find(bytes[16]) != std::string_view::npos;
}

}  // namespace

std::optional<std::string> find_companion(const std::string& owner, std::string_view name,
                                          Listings& listings) {
  constexpr std::size_t longest_path = 4096;
  constexpr std::size_t most_folders = 4;
  name = trimmed(name);
  if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
  if (name.size() > longest_path) return {};
  const fs::path folder = fs::path(owner).parent_path();
  for (const std::string& reading : readings(name)) {
    const std::vector<std::string> steps = split(reading, "/\\");
    if (steps.empty()) continue;
    if (auto found = follow(listings, reading.starts_with('/') ? "/" : folder, steps)) return found;
    for (std::size_t kept = std::min(steps.size() - 1, most_folders); kept > 0; --kept) {
      if (auto found = follow(listings, folder, std::span(steps).last(kept))) return found;
    }
    // Where download sites put them.
    if (auto found = follow(listings, folder, std::vector<std::string>{"textures", steps.back()}))
      return found;
    if (auto found = follow(listings, folder, std::vector<std::string>{"..", "textures", steps.back()}))
      return found;
  }
  return {};
}

std::string_view image_extension(std::string_view bytes) {
  constexpr std::array<std::array<std::string_view, 2>, 9> signatures{{{"\x89PNG\r\n", "png"},
                                                                       {"\xFF\xD8\xFF", "jpg"},
                                                                       {"GIF8", "gif"},
                                                                       {"BM", "bmp"},
                                                                       {"II*\0"sv, "tif"},
                                                                       {"MM\0*"sv, "tif"},
                                                                       {"DDS ", "dds"},
                                                                       {"8BPS", "psd"},
                                                                       {"\xABKTX 20", "ktx2"}}};
  for (const auto& [signature, extension] : signatures) {
    if (bytes.starts_with(signature)) return extension;
  }
  if (bytes.size() > 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "WEBP") return "webp";
  return is_tga(bytes) ? "tga" : "";
}

Index ImageLoader::load(const std::string& owner, std::string_view name, const std::string& place) {
  const std::optional<std::string> path = find_companion(owner, name, listings_);
  const auto [entry, fresh] = known_.try_emplace(path.value_or(std::string(name)), none);
  if (!fresh) return entry->second;
  std::string why = "is missing";
  try {
    if (path) {
      mesh_.companions.push_back(*path);
      std::string bytes = read_file(*path);
      if (!image_extension(bytes).empty()) {
        mesh_.images.push_back(std::move(bytes));
        return entry->second = static_cast<Index>(mesh_.images.size() - 1);
      }
      why = "is in no known format";
    }
  } catch (const Refused& error) {
    why = fmt::format("is left out ({})", error.what());
  }
  mesh_.warnings.push_back(
      fmt::format("{}: the image {} {}, so its faces have no texture", place, in_quotes(name), why));
  return none;
}

}  // namespace seamline
