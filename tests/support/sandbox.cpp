#include "support/sandbox.h"

#include <sys/wait.h>

#include <fstream>
#include <sstream>

namespace seamline {

namespace fs = std::filesystem;

Sandbox::Sandbox() {
  std::string name = (fs::temp_directory_path() / "seamline-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  folder_ = name;
  setenv("SEAMLINE", SEAMLINE_BUILD "/bin/seamline", 1);
  setenv("PROBE", SEAMLINE_BUILD "/tests/plugins/good", 1);
  setenv("BROKEN", SEAMLINE_BUILD "/tests/plugins/broken", 1);
  setenv("BUILD", SEAMLINE_BUILD, 1);
  setenv("SOURCE", SEAMLINE_SOURCE, 1);
  unsetenv("SEAMLINE_PLUGIN_PATH");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& content) const {
  fs::create_directories(path(name).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
}

std::string Sandbox::read(const std::string& name) const {
  const std::ifstream file(path(name), std::ios::binary);
  if (!file) throw std::runtime_error("there is no " + name);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

std::vector<std::string> Sandbox::files_in(const std::string& folder) const {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(path(folder))) {
    if (!entry.is_directory()) names.push_back(entry.path().lexically_relative(path(folder)).string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Outcome Sandbox::shell(const std::string& command) const {
  const int status =
      std::system(("cd '" + folder_.string() + "' && { " + command + "\n} >.stdout 2>.stderr").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".stdout"), read(".stderr")};
}

Outcome Sandbox::run_graph(const std::string& body, const std::string& arguments) const {
  write_graph(body);
  return seamline("run graph.xml --plugin-path \"$PROBE\" " + arguments);
}

nlohmann::json Sandbox::node(const std::string& id) const {
  const nlohmann::json all = report();
  for (const nlohmann::json& entry : all.at("nodes")) {
    if (entry.at("id") == id) return entry;
  }
  throw std::runtime_error("the report has no node " + id);
}

testing::Matcher<const Outcome&> ends_with_status(int status, const std::vector<std::string>& texts) {
  std::vector<testing::Matcher<const Outcome&>> all{testing::Field("status", &Outcome::status, status)};
  for (const std::string& text : texts)
    all.emplace_back(testing::Field("err", &Outcome::err, testing::HasSubstr(text)));
  return testing::AllOfArray(all);
}

std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
  return stream << "status " << outcome.status << "\n" << outcome.out << outcome.err;
}

}  // namespace seamline
