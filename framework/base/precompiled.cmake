# Parsing the standard headers is a quarter of a build, so the product's targets share one precompiled copy.
# A compiler cache saves more than that, and would have to read the copy for each file.
if(CMAKE_CXX_COMPILER_LAUNCHER OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  return()
endif()
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(seamline_precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cpp)
target_link_libraries(seamline_precompiled PRIVATE fmt::fmt)
target_precompile_headers(seamline_precompiled PRIVATE
  <algorithm> <array> <atomic> <cmath> <deque> <filesystem> <functional> <map> <memory> <numbers> <numeric> <optional>
  <queue> <set> <span> <string> <vector> <fmt/core.h>)

function(use_precompiled_headers folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type MATCHES "^(STATIC|MODULE)_LIBRARY$")  # A program's code is not compiled alike.
      target_precompile_headers(${target} REUSE_FROM seamline_precompiled)
      target_link_libraries(${target} PRIVATE fmt::fmt)
      # GCC 12 then misjudges std::string. A build with a compiler cache keeps both warnings.
      target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-stringop-overflow)
    endif()
  endforeach()
  get_directory_property(folders DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(below IN LISTS folders)
    use_precompiled_headers(${below})
  endforeach()
endfunction()
use_precompiled_headers(${PROJECT_SOURCE_DIR})
