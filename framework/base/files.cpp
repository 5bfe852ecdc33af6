#include "base/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <seamline/types.hpp>
#include <string_view>

namespace seamline {
namespace {

using namespace std::string_view_literals;

/// Far beyond a mesh at the limit of faces. It ends reading from an endless device.
constexpr std::size_t max_file_size = std::size_t{4} << 30;

/// Converts to UTF-8. Returns false at the first bad byte, with `text` holding all before it.
bool convert(std::string_view bytes, const std::string& encoding, const std::string& path,
             std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw Refused(fmt::format("{}:1: unknown encoding '{}'; save the file as UTF-8", path, encoding));
  }
  text.assign(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0;
}

/// By its byte-order mark or, without one, by the zero bytes of two leading ASCII characters.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return "";
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

void unify_line_ends(std::string& text) {
  std::size_t out = text.find('\r');
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text.size(); ++in) {
    if (text[in] != '\r') {
      text[out++] = text[in];
    } else if (text[in + 1] != '\n') {
      text[out++] = '\n';
    }
  }
  text.resize(out);
}

}  // namespace

std::string read_file(const std::string& path) {
  const auto refuse = [&](int code) {
    return Refused(fmt::format("{}: cannot read it: {}", path, std::strerror(code)));
  };
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw refuse(errno);
  struct Closer {
    int file;
    ~Closer() { close(file); }
  } const closer{file};

  struct stat status {};
  if (fstat(file, &status) != 0) throw refuse(errno);
  if (S_ISDIR(status.st_mode)) throw refuse(EISDIR);
  std::string bytes;
  std::size_t size = 0;
  while (true) {
    if (size == bytes.size()) {  // A pipe does not tell its size.
      const std::size_t room =
          std::max({2 * size, static_cast<std::size_t>(status.st_size) + 1, std::size_t{4096}});
      if (room > max_file_size) throw Refused(fmt::format("{}: larger than the limit of 4 GiB", path));
      bytes.resize(room);
    }
    const ssize_t got = read(file, bytes.data() + size, bytes.size() - size);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) throw refuse(errno);
    if (got > 0) size += static_cast<std::size_t>(got);
  }
  bytes.resize(size);
  return bytes;
}

bool is_ascii(std::string_view bytes) {
  unsigned char all = 0;
  for (const char c : bytes) all |= static_cast<unsigned char>(c);
  return all < 0x80;
}

bool is_wide_text(std::string_view bytes) { return !wide_encoding(bytes).empty(); }

std::string decode_text(std::string bytes, const std::string& path, const std::string& code_page) {
  std::string encoding = wide_encoding(bytes);
  if (!encoding.empty() || !is_ascii(bytes)) {
    const bool wide = !encoding.empty();
    if (!wide) encoding = "UTF-8";
    std::string text;
    bool good = convert(bytes, encoding, path, text);
    if (!good && !wide && !code_page.empty()) {
      if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
      good = convert(bytes, encoding = code_page, path, text);
    }
    if (!good) {
      unify_line_ends(text);
      throw Refused(fmt::format("{}:{}: this is not {} text; save the file as UTF-8", path,
                                1 + std::count(text.begin(), text.end(), '\n'), encoding));
    }
    bytes = std::move(text);
    while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  }
  while (bytes.ends_with('\x1A') || bytes.ends_with('\0')) bytes.pop_back();  // Old end-of-file marks.
  unify_line_ends(bytes);
  return bytes;
}

std::string read_text(const std::string& path) { return decode_text(read_file(path), path, "LATIN1"); }

}  // namespace seamline
