#include "io/scene/zip.h"

#include <fmt/core.h>
#include <minizip/unzip.h>

#include <array>
#include <seamline/types.hpp>

#include "base/words.h"
#include "io/scene/bytes.h"

namespace seamline {

struct ZipStream {
  std::string bytes;
  std::size_t at = 0;
};

namespace {

zlib_filefunc64_def functions_for(ZipStream& memory) {
  zlib_filefunc64_def functions{};
  functions.opaque = &memory;
  functions.zopen64_file = [](void* opaque, const void*, int) { return opaque; };
  functions.zclose_file = functions.zerror_file = [](void*, void*) { return 0; };
  functions.ztell64_file = [](void*, void* stream) -> ZPOS64_T {
    return static_cast<ZipStream*>(stream)->at;
  };
  functions.zread_file = [](void*, void* stream, void* to, uLong size) -> uLong {
    ZipStream& from = *static_cast<ZipStream*>(stream);
    const std::size_t got = from.bytes.copy(static_cast<char*>(to), size, from.at);
    from.at += got;
    return got;
  };
  functions.zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
    ZipStream& in = *static_cast<ZipStream*>(stream);
    if (origin != ZLIB_FILEFUNC_SEEK_SET)
      offset += origin == ZLIB_FILEFUNC_SEEK_END ? in.bytes.size() : in.at;
    if (offset > in.bytes.size()) return -1;
    in.at = offset;
    return 0;
  };
  return functions;
}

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
  ZipStream memory;
  std::unique_ptr<void, int (*)(unzFile)> file{nullptr, unzClose};
  std::map<std::string, std::pair<unz64_file_pos, unz_file_info64>> entries;
};

Zip::Zip(std::string bytes, const std::string& path) : archive_(std::make_unique<Archive>()), path_(path) {
  archive_->memory.bytes = std::move(bytes);
  zlib_filefunc64_def functions = functions_for(archive_->memory);
  archive_->file.reset(unzOpen2_64("", &functions));
  unzFile file = archive_->file.get();
  if (file == nullptr)
    throw Refused(path + ": the zip archive is empty or cut short: it has no list of files");
  for (int code = unzGoToFirstFile(file); code != UNZ_END_OF_LIST_OF_FILE; code = unzGoToNextFile(file)) {
    std::array<char, 4096> name{};
    unz_file_info64 info{};
    unz64_file_pos position{};
    if (code != UNZ_OK || unzGetFilePos64(file, &position) != UNZ_OK ||
        unzGetCurrentFileInfo64(file, &info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK)
      throw Refused(path + ": the zip archive's list of files is damaged");
    names_.emplace_back(name.data());
    archive_->entries[key_of(name.data())] = {position, info};
  }
}

Zip::~Zip() = default;

bool Zip::has(std::string_view name) const { return archive_->entries.contains(key_of(name)); }

std::string Zip::place(std::string_view name) const {
  const std::string quoted = in_quotes(name.substr(name.starts_with('/') ? 1 : 0));
  return fmt::format("{}({})", path_, quoted.substr(1, quoted.size() - 2));
}

std::string Zip::read(std::string_view name) const {
  constexpr unsigned encrypted = 1;
  const auto refusal = [&](const std::string& why) {
    return Refused(fmt::format("{}: {} {}", path_, in_quotes(name), why));
  };
  const auto found = archive_->entries.find(key_of(name));
  if (found == archive_->entries.end()) throw refusal("is missing from the archive");
  const auto& [position, info] = found->second;
  if ((info.flag & encrypted) != 0) throw refusal("is encrypted");
  if (is_bomb(std::min<std::uint64_t>(info.compressed_size, archive_->memory.bytes.size()),
              info.uncompressed_size))
    throw refusal(fmt::format("would unpack to {} bytes, out of all proportion", info.uncompressed_size));
  unzFile file = archive_->file.get();
  if (unzGoToFilePos64(file, &position) != UNZ_OK || unzOpenCurrentFile(file) != UNZ_OK)
    throw refusal("is damaged, or packed by a method other than deflate");
  std::string bytes;
  std::vector<char> block(1 << 16);
  int got = 0;
  while (bytes.size() <= info.uncompressed_size &&
         (got = unzReadCurrentFile(file, block.data(), block.size())) > 0)
    bytes.append(block.data(), static_cast<std::size_t>(got));
  if (unzCloseCurrentFile(file) != UNZ_OK || got < 0 || bytes.size() != info.uncompressed_size)
    throw refusal("is damaged: its size or checksum is wrong");
  return bytes;
}

}  // namespace seamline
