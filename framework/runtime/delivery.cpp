#include "runtime/delivery.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include "runtime/details.h"
#include "runtime/report.h"
#include "runtime/stored_report.h"

namespace seamline::runtime {
namespace {

/// Such as sheet-*.svg. A star at the end stands for a model's companions instead.
bool is_series(const std::string& pattern) {
  return pattern.find('*') != std::string::npos && !pattern.ends_with('*');
}

bool is_output_of(const Record& record, const std::string& name) {
  for (const NodeRecord& entry : record.nodes) {
    for (const std::string& pattern : entry.node->files()) {
      if (graph::output_matches(pattern, name)) return true;
    }
  }
  return false;
}

/// A file that is to end with the report.
struct Page {
  std::string writer;
  ReportRequest request;
};

std::vector<Page> take_pages(Record& record) {
  std::vector<Page> pages;
  for (NodeRecord& entry : record.nodes) {
    if (const auto detail = entry.details.extract(report_request))
      pages.push_back({entry.node->id, *parse_report_request(detail.mapped())});
  }
  return pages;
}

void list_own_files(OutputFolder& folder, const std::vector<Page>& pages, Record& record) {
  const std::map<std::string, OutputFolder::Written> all = folder.written();
  for (const auto& [name, written] : all) {
    record.files.push_back(name);
    record.owned[name].checksum = written.checksum;
    for (const NodeRecord& entry : record.nodes) {
      if (entry.node->id != written.writer) continue;
      for (const std::string& pattern : entry.node->files()) record.owned[name].sheet |= is_series(pattern);
    }
  }
  for (const Page& page : pages) {
    if (!record.owned.contains(page.request.file)) {
      throw std::runtime_error(fmt::format("node '{}' wants the report in {}, which it has not written",
                                           page.writer, in_quotes(page.request.file)));
    }
    record.owned[page.request.file].report_at = all.at(page.request.file).size;
  }
}

/// Returns the earlier runs' files that are stale, and adds their other files to `record`. One that
/// someone has changed is no longer ours.
std::vector<std::string> sort_out(const OutputFolder& folder, const OwnedFiles& earlier, bool partial,
                                  Record& record) {
  const bool superseded = std::any_of(earlier.begin(), earlier.end(), [&](const auto& file) {
    const auto own = record.owned.find(file.first);
    return own != record.owned.end() && own->second.checksum != file.second.checksum;
  });
  std::vector<std::string> stale;
  std::size_t doubtful = 0;
  for (const auto& [name, file] : earlier) {
    if (record.owned.contains(name) || !folder.protection(name).empty() || !file.is_at(folder.root() / name))
      continue;
    if (is_output_of(record, name) || (file.sheet && superseded && !partial)) {
      stale.push_back(name);
    } else {
      record.owned[name] = file;
      doubtful += file.sheet && superseded ? 1 : 0;
    }
  }
  if (doubtful > 0) {
    record.warnings.push_back(
        fmt::format("--only has left {} of an earlier result in the output folder; do not cut from those",
                    counted(doubtful, "sheet file")));
  }
  return stale;
}

/// Files that look like part of a series of this run, such as a fifth sheet beside its four.
void warn_of_strangers(const OutputFolder& folder, const std::vector<std::string>& stale, Record& record) {
  std::vector<std::string> strangers;
  for (const NodeRecord& entry : record.nodes) {
    for (const std::string& pattern : entry.node->files()) {
      if (!is_series(pattern)) continue;
      for (const std::string& name : folder.names_beside(pattern)) {
        if (graph::output_matches(pattern, name) && !record.owned.contains(name) &&
            !std::binary_search(stale.begin(), stale.end(), name))
          strangers.push_back(name);
      }
    }
  }
  if (strangers.empty()) return;
  record.warnings.push_back(fmt::format(
      "the output folder also holds {} that this run did not write, first {}; do not cut from those",
      counted(strangers.size(), "file"), in_quotes(strangers[0])));
}

}  // namespace

void deliver(OutputFolder& folder, Record& record, bool partial) {
  using namespace std::chrono_literals;
  const FolderLock turn(folder.root(), is_finished(record.status) ? 5s : 200ms);
  const OwnedFiles earlier = read_report(folder.root()).value_or(StoredReport()).owned;
  const std::vector<Page> pages = take_pages(record);
  if (is_finished(record.status)) {
    try {
      list_own_files(folder, pages, record);
      std::vector<std::string> stale = sort_out(folder, earlier, partial, record);
      warn_of_strangers(folder, stale, record);
      const std::string report = report_json(record);
      for (const Page& page : pages)
        folder.append(page.writer, page.request.file, safe_in_markup(report) + page.request.then);
      if (turn.is_held()) stale.emplace_back(FolderLock::file_name);  // So it goes even after a kill.
      return folder.publish(report, stale);
    } catch (const std::exception& error) {
      record.errors.emplace_back(error.what());
      record.status = Status::failed;
    }
  }
  record.files.clear();
  record.owned = earlier;
  record.stamp.reset();
  try {
    folder.discard();
    folder.publish(report_json(record), {});
  } catch (const std::exception& error) {
    if (record.errors.empty() || record.errors.back() != error.what())
      record.errors.emplace_back(error.what());
  }
}

}  // namespace seamline::runtime
