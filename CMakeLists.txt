cmake_minimum_required(VERSION 3.25)
project(Seamline VERSION 0.1.0 LANGUAGES C CXX)

option(SEAMLINE_TESTS "Build the tests" OFF)
option(SEAMLINE_BENCH "Build the benchmarks of single kernels" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
# Without contraction, processors with and without fused multiply-add round our own arithmetic alike.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -ffp-contract=off -fno-math-errno -ffunction-sections -fdata-sections)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)  # False alarms inside std::string (GCC bug 105651).
endif()
# A plugin then depends only on the libraries that it calls.
add_link_options(LINKER:--as-needed LINKER:--gc-sections)

find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(tinyxml2 REQUIRED)

# The build folder has the layout of an installation, and the host finds the rest relative to itself.
set(SEAMLINE_PLUGIN_DIR lib/seamline)
set(SEAMLINE_DATA_DIR share/seamline)

add_subdirectory(framework/sdk)
add_subdirectory(framework/base)
add_subdirectory(framework/graph)
add_subdirectory(framework/runtime)
add_subdirectory(framework/geometry)
add_subdirectory(host)
add_subdirectory(plugins)
add_subdirectory(configs)
install(FILES README.md LICENSE DESTINATION share/doc/seamline)

if(SEAMLINE_TESTS OR SEAMLINE_BENCH)
  add_subdirectory(tests/support)
endif()
if(SEAMLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SEAMLINE_BENCH)
  add_subdirectory(bench)
endif()
