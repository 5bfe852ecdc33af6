built_in_plugin(cut-variational TYPES cut.filling cut.patch cut.variational prepare.prices
  SOURCES distortion.cpp domain.cpp filling.cpp flow.cpp islands.cpp loops.cpp marching.cpp outline.cpp partition.cpp patch.cpp
          split.cpp starts.cpp symmetric.cpp tidy.cpp visibility.cpp
  LIBRARIES seamline_cut_repair)
target_sources(cut-variational PRIVATE adapter.cpp disks.cpp filling_node.cpp guides.cpp patch_node.cpp prices_node.cpp
  schedule.cpp)
