#include "batch/summary.h"

#include <fmt/format.h>

#include <cmath>

#include <seamline/geometry/base/text.hpp>
#include "base/files.h"
#include "runtime/json.h"
#include "runtime/pending_file.h"
#include "runtime/report.h"

namespace seamline::host {
namespace {

namespace fs = std::filesystem;
using runtime::Json;
using runtime::Status;

constexpr int summary_version = 1;

Json to_json(const Summary& summary) {
  Json json{{"version", summary_version},
            {"status", static_cast<int>(summary.status())},
            {"graph", summary.graph},
            {"batch", summary.batch}};
  if (summary.shard) json["shard"] = {summary.shard->number, summary.shard->count};
  Json& meshes = json["meshes"] = Json::array();
  for (const Row& row : summary.rows) {
    meshes.push_back({{"number", row.number},
                      {"mesh", row.input.mesh},
                      {"folder", row.input.folder},
                      {"status", static_cast<int>(row.status)},
                      {"outcome", runtime::outcome_of(row.status)},
                      {"seconds", std::round(row.seconds * 1e3) / 1e3},
                      {"warnings", row.warnings},
                      {"message", row.message},
                      {"measures", runtime::json_numbers(row.measures)}});
  }
  return json;
}

Summary read_summary(const fs::path& file) {
  try {
    const Json json = Json::parse(read_file(file));
    if (json.at("version") != summary_version)
      throw Refused(fmt::format("{}: its version {} is unknown", file.string(), json.at("version").dump()));
    Summary summary{json.at("graph"), json.at("batch")};
    summary.shard = json.contains("shard") ? Shard{json["shard"].at(0), json["shard"].at(1)} : Shard{};
    for (const Json& row : json.at("meshes")) {
      summary.rows.push_back({row.at("number"),
                              {row.at("mesh"), row.at("folder")},
                              static_cast<Status>(row.at("status").get<int>()),
                              row.at("seconds"),
                              row.at("warnings"),
                              row.at("message"),
                              row.at("measures")});
    }
    return summary;
  } catch (const Refused& error) {
    throw BadRequest(error.what());
  } catch (const Json::exception& error) {
    throw BadRequest(fmt::format("{}: it is no JSON summary of a batch ({})", file.string(), error.what()));
  }
}

/// Text is quoted. What a spreadsheet would take for a formula gets an apostrophe first.
std::string cell(const Json& value) {
  if (!value.is_string()) return value.is_null() ? "" : value.dump();
  const std::string text = value;
  const std::size_t start = text.find_first_not_of(' ');
  const bool formula =
      start != std::string::npos && std::string_view("=+-@\t\r\n").find(text[start]) != std::string::npos;
  std::string quoted = formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

std::string to_csv(const Json& meshes) {
  const std::vector<std::string> own{"mesh", "folder", "status", "outcome", "seconds", "warnings", "message"};
  std::set<std::string> measures;
  for (const Json& row : meshes) {
    for (const auto& measure : row.at("measures").items()) measures.insert(measure.key());
  }
  std::vector<std::string> cells;
  for (const std::string& name : own) cells.push_back(cell(name));
  for (const std::string& name : measures) cells.push_back(cell(name));
  std::string csv = join(cells, ",") + "\n";
  for (const Json& row : meshes) {
    cells.clear();
    for (const std::string& name : own) cells.push_back(cell(row.at(name)));
    for (const std::string& name : measures) cells.push_back(cell(row.at("measures").value(name, Json())));
    csv += join(cells, ",") + "\n";
  }
  return csv;
}

}  // namespace

Status Summary::status() const {
  Status worst = Status::done;
  for (const Row& row : rows) {
    if (row.status == Status::interrupted) return row.status;
    if (row.status != Status::done && worst != Status::failed)
      worst = row.status == Status::missed ? row.status : Status::failed;
  }
  return worst;
}

std::string Summary::tally() const {
  std::map<Status, std::size_t> counts;
  for (const Row& row : rows) ++counts[row.status];
  std::vector<std::string> parts;
  for (const auto& [status, count] : counts) {
    parts.push_back(fmt::format(
        "{} {}", count,
        status == Status::missed ? "with a limit or promise not met" : runtime::outcome_of(status)));
  }
  return parts.empty() ? "no meshes" : join(parts, ", ");
}

std::string summary_name(const std::optional<Shard>& shard) {
  return shard ? fmt::format("summary-{}-of-{}", shard->number, shard->count) : "summary";
}

bool is_shard_summary(const fs::path& file) {
  const std::vector<std::string> parts = split(file.stem().string(), "-");
  return file.extension() == ".json" && parts.size() == 4 && parts[0] == "summary" && parts[2] == "of";
}

void write_summary(const Summary& summary, const fs::path& folder) {
  // Bytes of a name that are no UTF-8 are replaced, alike in both files.
  const std::string json = runtime::json_text(to_json(summary));
  runtime::PendingFile csv_file(folder / (summary_name(summary.shard) + ".csv"));
  runtime::PendingFile json_file(folder / (summary_name(summary.shard) + ".json"));
  csv_file.append(to_csv(Json::parse(json).at("meshes")));
  json_file.append(json);
  runtime::PendingFile::publish(std::array{&csv_file, &json_file});
}

Summary merge_summaries(const std::vector<fs::path>& files) {
  Summary all;
  std::map<std::size_t, fs::path> shards;
  for (const fs::path& file : files) {
    const Summary part = read_summary(file);
    if (shards.empty()) all = {part.graph, part.batch, part.shard};
    if (part.batch != all.batch || part.shard->count != all.shard->count) {
      throw BadRequest(fmt::format(
          "{}: it is of another batch than {}: the graph, flags, meshes or number of shards differ",
          file.string(), files[0].string()));
    }
    if (const auto [first, fresh] = shards.emplace(part.shard->number, file); !fresh)
      throw BadRequest(fmt::format("{}: it is the same shard as {}", file.string(), first->second.string()));
    all.rows.insert(all.rows.end(), part.rows.begin(), part.rows.end());
  }
  constexpr std::size_t most_named = 20;
  std::vector<std::string> missing;
  for (std::size_t k = 1; k <= all.shard->count && missing.size() <= most_named; ++k) {
    if (!shards.contains(k)) missing.push_back(missing.size() < most_named ? std::to_string(k) : "and more");
  }
  if (!missing.empty())
    throw BadRequest(fmt::format("seamline: of {} shards, there is no summary of {}", all.shard->count,
                                 join(missing, ", ")));
  std::sort(all.rows.begin(), all.rows.end(), [](const Row& a, const Row& b) { return a.number < b.number; });
  all.shard.reset();
  return all;
}

}  // namespace seamline::host
