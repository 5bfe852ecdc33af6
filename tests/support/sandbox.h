// A scratch folder in which to run the program as a user does.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace seamline {

struct Outcome {
  int status = -1;
  std::string out;
  std::string err;
};

class Sandbox : public testing::Test {
 protected:
  Sandbox();
  ~Sandbox() override;

  std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  void write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;
  /// Writes graph.xml around `body`, whose first line is line 2.
  void write_graph(const std::string& body) const {
    write("graph.xml", "<graph version=\"1\">\n" + body + "\n</graph>\n");
  }
  /// All files below a folder, hidden ones too, sorted.
  std::vector<std::string> files_in(const std::string& folder) const;

  /// Runs a shell command in the folder. $SEAMLINE is the program, and $PROBE the test plugins.
  Outcome shell(const std::string& command) const;
  Outcome seamline(const std::string& arguments) const { return shell("\"$SEAMLINE\" " + arguments); }
  /// Runs graph.xml with the test plugins.
  Outcome run_graph(const std::string& body, const std::string& arguments = "") const;
  nlohmann::json report(const std::string& folder = "out") const {
    return nlohmann::json::parse(read(folder + "/report.json"));
  }
  /// The entry of one node in out/report.json.
  nlohmann::json node(const std::string& id) const;

 private:
  std::filesystem::path folder_;
};

/// Matches an Outcome with this status whose standard error has all these texts.
testing::Matcher<const Outcome&> ends_with_status(int status, const std::vector<std::string>& texts = {});
std::ostream& operator<<(std::ostream& stream, const Outcome& outcome);

}  // namespace seamline
