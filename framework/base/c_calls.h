// For functions that are called through a C table.
#pragma once

#include <seamline/plugin.h>

#include <new>
#include <stdexcept>
#include <string>

namespace seamline {

/// Runs `body`, and returns the message of whatever it throws.
template <class Body>
sl_error caught(const Body& body) noexcept {
  thread_local std::string message;
  try {
    body();
    return nullptr;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    message = error.what();
    return message.c_str();
  } catch (...) {
    return "an exception escaped from a callback";
  }
}

/// Empty for NULL.
inline std::string c_text(const char* given) { return given != nullptr ? given : ""; }

}  // namespace seamline
