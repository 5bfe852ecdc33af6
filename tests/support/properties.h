// Properties on random inputs. The seed is fixed unless RC_PARAMS is set.
#pragma once

#include <gmock/gmock.h>
#include <rapidcheck.h>

namespace seamline {

/// `property` gets a seed, and draws what else it needs with pick().
inline void holds(const std::function<void(unsigned)>& property) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([&] { property(*rc::gen::resize(100, rc::gen::inRange(0U, 1000000U))); }));
}

inline int pick(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

}  // namespace seamline
