include("${CMAKE_CURRENT_LIST_DIR}/SeamlineTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/SeamlinePlugin.cmake")
