built_in_plugin(prepare-shape TYPES prepare.symmetry SOURCES mirror.cpp plane_fit.cpp votes.cpp)
