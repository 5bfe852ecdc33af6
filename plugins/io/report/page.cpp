#include "io/report/page.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "common/base64.h"

namespace seamline {
namespace {

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverlength-strings"
constexpr char page_text[] =
#include "page.inc"
    ;
#pragma GCC diagnostic pop

/// A multiple of 3, so that the parts of a column join in base 64.
constexpr std::size_t part_bytes = 3 << 18;

/// Without a '<', no name can end the element that the JSON stands in.
std::string without_tags(std::string_view json) {
  std::string safe;
  for (const char letter : json) letter == '<' ? safe += "\\u003c" : safe += letter;
  return safe;
}

}  // namespace

void write_page_start(const PackedShape& shape, const std::function<void(std::string_view)>& write) {
  write({page_text, sizeof page_text - 1});
  write(R"(<script type="application/json" id="shape-facts">)" + without_tags(shape.facts) + "</script>\n");
  for (const auto& [name, column] : shape.columns) {
    write(fmt::format(R"(<script type="text/plain" id="column-{}">)", name));
    for (std::size_t at = 0; at < column.bytes().size(); at += part_bytes)
      write(base64_of(column.bytes().substr(at, part_bytes)));
    write("</script>\n");
  }
  write(R"(<script type="application/json" id="run-report">)");
}

std::string request_for_report(const std::string& file) {
  return nlohmann::json{{"file", file}, {"then", "</script>\n</body>\n</html>\n"}}.dump();
}

}  // namespace seamline
