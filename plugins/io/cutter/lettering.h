// Text for a pen or a laser, in Hershey's simplex font.
//
// The Hershey Fonts were originally created by Dr. A. V. Hershey while working at the U. S. National Bureau
// of Standards. The format of the font data was originally created by James Hurt, Cognition, Inc.
#pragma once

#include "io/pages/pages.h"

namespace seamline {

/// Single strokes within the label's box. A letter that the font lacks becomes a question mark.
std::vector<Line> strokes_of(const Label& label);

/// Whether the font has all its letters. It has those of ASCII, and the degree sign.
bool has_strokes(const std::string& text);

}  // namespace seamline
