built_in_plugin(layout-tabs TYPES layout.tabs SOURCES cut_net.cpp labels.cpp paper_model.cpp runs.cpp tabs.cpp
  LIBRARIES seamline_sheets)
