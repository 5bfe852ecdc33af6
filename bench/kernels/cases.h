// Each function registers the cases of one subject. A model must outlive them.
#pragma once

#include <benchmark/benchmark.h>

#include <string>

#include "support/shapes.h"

namespace seamline {

void add_parsing(const shapes::Model& model);
/// Assembly and factorization, overlap tests and closest points.
void add_geometry(const shapes::Model& disk);
void add_systems(const shapes::Model& disk);
/// A closed model gets none.
void add_edits(const shapes::Model& disk);
void add_darts(const shapes::Model& model);
void add_variational(const shapes::Model& model);
void add_nesting(int pieces);

/// The case is called NAME/FACES.
inline benchmark::internal::Benchmark* add_case(const std::string& name, const shapes::Model& model,
                                                void (*work)(benchmark::State&, const shapes::Model&)) {
  return benchmark::RegisterBenchmark(name.c_str(), work, std::cref(model))
      ->Arg(static_cast<std::int64_t>(model.triangles.size()));
}

}  // namespace seamline
