// Which meshes a batch has, and where their results go.
#pragma once

#include <string>
#include <vector>

namespace seamline::host {

struct BatchInput {
  std::string mesh;
  std::string folder;  ///< One name, which no other input has in any case of letters.
};

/// The files among `paths`, and the meshes at any depth in the folders, each once and sorted, so that every
/// shard finds the same list. Hidden entries and the folder `output` are not searched. Throws BadRequest.
std::vector<BatchInput> find_inputs(const std::vector<std::string>& paths, const std::string& output);

}  // namespace seamline::host
