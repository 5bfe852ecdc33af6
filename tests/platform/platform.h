// What the tests of the platform share.
#pragma once

#include <map>
#include <regex>

#include "support/sandbox.h"
#include "support/sanitizers.h"
#include "support/shapes.h"

namespace seamline {

class Platform : public Sandbox {
 protected:
  using Files = std::map<std::string, std::string>;

  /// All files below a folder, without the timings in reports and summaries.
  Files untimed(const std::string& folder) const {
    Files files;
    for (const std::string& name : files_in(folder)) {
      std::string& text = files[name] = read(folder + "/" + name);
      if (name.ends_with(".json") || name.ends_with(".html")) {
        const std::string key = "\"seconds\": ";
        for (std::size_t at = 0; (at = text.find(key, at)) != std::string::npos; at += key.size())
          text.erase(at + key.size(), text.find(',', at) - at - key.size());
      }
      if (name.ends_with(".csv"))
        text = std::regex_replace(text, std::regex(R"((,\d+,"\w+"),[\d.]+,)"), "$1,,");
    }
    return files;
  }

  /// The names of the files that are not the same in both.
  static std::vector<std::string> differences(Files first, const Files& second) {
    for (const auto& [name, text] : second) {
      if (const auto [same, fresh] = first.emplace(name, ""); !fresh && same->second == text)
        first.erase(same);
    }
    std::vector<std::string> names;
    for (const auto& entry : first) names.push_back(entry.first);
    return names;
  }

  nlohmann::json json(const std::string& name) const { return nlohmann::json::parse(read(name)); }

  /// A shell command that waits until `condition` holds, and fails after a few minutes.
  static std::string until(const std::string& condition) {
    return "n=0; until " + condition + "; do sleep 0.01; [ $((n += 1)) -lt 20000 ] || exit 99; done\n";
  }
};

}  // namespace seamline
