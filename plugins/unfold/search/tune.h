#pragma once
#include <cstdio>
#include <cstdlib>
#define P(n, d)                                                \
  ([] {                                                        \
    static const double v = getenv(#n) ? atof(getenv(#n)) : d; \
    return v;                                                  \
  }())
