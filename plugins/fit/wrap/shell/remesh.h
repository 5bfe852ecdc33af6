// Keeps the faces of a shell well shaped while its seams move.
#pragma once

#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// One round of splits, collapses and flips towards the shell's sizes. Lines and topology stay, though two
/// forks that meet become one, and a slit of no length goes. Afterwards no edge inside a patch has both ends
/// on lines, so every face has a vertex at which the surface is held flat. Returns, for each old face, a new
/// one at its place.
std::vector<Index> remesh_once(Shell& shell);

}  // namespace seamline::wrapping
