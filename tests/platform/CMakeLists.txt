# The host as plugin authors, graph authors and scripts meet it.
test_program(platform_tests . seamline_runtime seamline_sandbox TBB::tbb)
target_compile_options(platform_tests PRIVATE -O0)
# Debian installs it beside the default OpenBLAS, which stays the default.
set(OPENMP_BLAS_DIR /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp CACHE PATH "An OpenBLAS built with OpenMP")
target_compile_definitions(platform_tests PRIVATE OPENMP_BLAS_DIR="${OPENMP_BLAS_DIR}")

add_test(NAME Layers COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/layers_test.py)
add_test(NAME Releases COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/release_test.py)
set_tests_properties(Releases PROPERTIES TIMEOUT ${test_seconds} ENVIRONMENT SEAMLINE=${PROJECT_BINARY_DIR}/bin/seamline)

# It sees the frozen header alone.
add_library(frozen MODULE abi-1.0/everything.c)
target_include_directories(frozen PRIVATE abi-1.0)
set_target_properties(frozen PROPERTIES PREFIX "" C_STANDARD 99 C_EXTENSIONS OFF C_VISIBILITY_PRESET hidden)

# For the compiler's warnings and the linters.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/host/templates/*.cpp)
add_library(templates OBJECT ${templates})
target_link_libraries(templates PRIVATE Seamline::eigen Seamline::openmesh)
set_target_properties(templates PROPERTIES UNITY_BUILD OFF)  # Each is a project of its own.
