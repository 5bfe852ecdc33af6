# CGAL is headers alone. Its CMake package would change the flags of all that uses it.
find_path(CGAL_INCLUDE_DIR CGAL/version.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
add_library(seamline_arrangement STATIC arrangement.cpp)
target_include_directories(seamline_arrangement SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_compile_definitions(seamline_arrangement PRIVATE CGAL_NO_GMPXX CGAL_DO_NOT_USE_BOOST_MP CGAL_NDEBUG)
target_compile_options(seamline_arrangement PRIVATE -frounding-math $<$<CONFIG:Release>:-O2>)
target_link_libraries(seamline_arrangement PRIVATE seamline_plugin_common ${MPFR_LIBRARY} ${GMP_LIBRARY})

built_in_plugin(prepare-union TYPES prepare.union
  SOURCES buried.cpp contacts.cpp joints.cpp offset.cpp outside.cpp rays.cpp regions.cpp skin.cpp slivers.cpp unite.cpp
  LIBRARIES seamline_arrangement)
