#include "runtime/stored_report.h"

#include <nlohmann/json.hpp>

#include "base/files.h"
#include "runtime/digest.h"

namespace seamline::runtime {

namespace fs = std::filesystem;

bool OwnedFile::is_at(const fs::path& path) const {
  std::error_code ignored;
  return fs::is_regular_file(fs::symlink_status(path, ignored)) &&
         (report_at == 0
              ? file_digest(path) == checksum
              : fs::file_size(path, ignored) > report_at && file_digest(path, report_at) == checksum);
}

std::optional<StoredReport> read_report(const fs::path& folder) {
  const fs::path path = folder / graph::report_file;
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return {};
  try {
    const auto json = nlohmann::json::parse(read_file(path));
    StoredReport report;
    report.status = static_cast<Status>(json.at("status").get<int>());
    json.at("seconds").get_to(report.seconds);
    json.at("errors").get_to(report.errors);
    json.at("missed").get_to(report.missed);
    json.at("warnings").get_to(report.warnings);
    json.at("files").get_to(report.files);
    json.at("measures").get_to(report.measures);
    for (const auto& file : json.value("owned", nlohmann::json::array())) {
      report.owned[graph::checked_output_path(file.at("name").get<std::string>())] = {
          file.at("checksum"), file.at("sheet"), file.at("report_at")};
    }
    if (const auto stamp = json.find("stamp"); stamp != json.end())
      report.stamp = {stamp->at("settings"), stamp->at("readings"), stamp->at("builds")};
    return report;
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace seamline::runtime
