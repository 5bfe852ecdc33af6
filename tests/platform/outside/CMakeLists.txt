# Builds a built-in plugin of each kind as an outsider would: from the installed package, and a copy of PLUGINS.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)
find_package(Seamline REQUIRED)
find_package(fmt REQUIRED)

set(SEAMLINE_PLUGIN_DIR plugins)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
add_compile_options(-ffp-contract=off)
add_subdirectory(${PLUGINS} built)
