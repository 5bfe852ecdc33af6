#pragma once
#include <cstdio>
#include <cstdlib>
#define KNOB(name, value)                                                                   \
  ([] {                                                                                     \
    static const double knob_ = std::getenv(name) ? std::atof(std::getenv(name)) : (value); \
    return knob_;                                                                           \
  }())
#define LOG(level, ...) (KNOB("LOG", 0) >= (level) ? std::fprintf(stderr, __VA_ARGS__) : 0)
