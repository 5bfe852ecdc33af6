#pragma once

#include "io/print/picture.h"

namespace seamline {

/// At true size, with the images embedded.
std::string print_svg(const Picture& picture);

}  // namespace seamline
