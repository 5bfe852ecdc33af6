#include "io/scene/zip.h"

#include <fmt/format.h>
#include <zip.h>

#include <seamline/types.hpp>

#include <seamline/geometry/base/text.hpp>
#include "io/import/encodings.h"

namespace seamline {

namespace {

std::string key_of(std::string_view name) {
  std::vector<std::string> steps;
  for (const std::string& step : split(lower_case(path_from_uri(name)), "/\\")) {
    if (step == ".." && !steps.empty()) steps.pop_back();
    if (step != ".." && step != ".") steps.push_back(step);
  }
  return join(steps, "/");
}

}  // namespace

struct Zip::Archive {
  std::string bytes;
  std::unique_ptr<zip_t, void (*)(zip_t*)> file{nullptr, zip_discard};
  std::map<std::string, zip_stat_t> entries;
};

Zip::Zip(std::string bytes, const std::string& path) : archive_(std::make_unique<Archive>()), path_(path) {
  archive_->bytes = std::move(bytes);
  zip_source_t* source = zip_source_buffer_create(archive_->bytes.data(), archive_->bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_->file.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  zip_t* file = archive_->file.get();
  if (file == nullptr) {
    zip_source_free(source);
    throw Refused(path + ": the zip archive is damaged or cut short: its list of files cannot be read");
  }
  for (zip_int64_t i = 0; i < zip_get_num_entries(file, 0); ++i) {
    zip_stat_t info{};
    if (zip_stat_index(file, i, 0, &info) != 0)
      throw Refused(path + ": the zip archive's list of files is damaged");
    archive_->entries[key_of(names_.emplace_back(info.name))] = info;
  }
}

Zip::~Zip() = default;

bool Zip::has(std::string_view name) const { return archive_->entries.contains(key_of(name)); }

std::string Zip::place(std::string_view name) const {
  const std::string quoted = in_quotes(name.substr(name.starts_with('/') ? 1 : 0));
  return fmt::format("{}({})", path_, quoted.substr(1, quoted.size() - 2));
}

std::string Zip::read(std::string_view name) const {
  const auto refusal = [&](const std::string& why) {
    return Refused(fmt::format("{}: {} {}", path_, in_quotes(name), why));
  };
  const auto found = archive_->entries.find(key_of(name));
  if (found == archive_->entries.end()) throw refusal("is missing from the archive");
  const zip_stat_t& info = found->second;
  if (info.encryption_method != ZIP_EM_NONE) throw refusal("is encrypted");
  if (is_bomb(std::min<std::uint64_t>(info.comp_size, archive_->bytes.size()), info.size))
    throw refusal(fmt::format("would unpack to {} bytes, out of all proportion", info.size));
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_->file.get(), info.index, 0), zip_fclose);
  if (!file) throw refusal("is damaged, or packed by an unknown method");
  std::string bytes;
  std::vector<char> block(1 << 16);
  zip_int64_t got = 0;
  while (bytes.size() <= info.size && (got = zip_fread(file.get(), block.data(), block.size())) > 0)
    bytes.append(block.data(), static_cast<std::size_t>(got));
  if (got < 0 || bytes.size() != info.size) throw refusal("is damaged: its size or checksum is wrong");
  return bytes;
}

}  // namespace seamline
