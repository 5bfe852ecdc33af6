# The host as plugin authors, graph authors and scripts meet it.
add_executable(platform_tests
  abi_test.cpp batch_test.cpp cache_test.cpp crash_test.cpp folder_test.cpp install_test.cpp machine_test.cpp
  new_plugin_test.cpp outside_test.cpp schema_test.cpp shard_test.cpp shipped_test.cpp solver_test.cpp
  stand_in_test.cpp ../support/sandbox.cpp)
target_compile_options(platform_tests PRIVATE -O0)
target_compile_definitions(platform_tests PRIVATE
  SEAMLINE_BUILD="${PROJECT_BINARY_DIR}" SEAMLINE_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(platform_tests PRIVATE
  seamline_runtime seamline_shapes nlohmann_json::nlohmann_json TBB::tbb GTest::gmock_main)
# Debian installs it beside the default OpenBLAS, which stays the default.
set(OPENMP_BLAS_DIR /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp CACHE PATH "An OpenBLAS built with OpenMP")
target_compile_definitions(platform_tests PRIVATE OPENMP_BLAS_DIR="${OPENMP_BLAS_DIR}")
gtest_discover_tests(platform_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT ${test_seconds})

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
