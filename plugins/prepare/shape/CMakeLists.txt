find_package(Boost REQUIRED CONFIG)
built_in_plugin(prepare-shape TYPES prepare.symmetry prepare.segment
  SOURCES mirror.cpp plane_fit.cpp votes.cpp
    cells.cpp curves.cpp loops.cpp necks.cpp numbering.cpp relief.cpp segment.cpp sweep.cpp tighten.cpp
  LIBRARIES Boost::headers Eigen3::Eigen)
