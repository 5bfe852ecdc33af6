built_in_plugin(layout-tabs TYPES layout.tabs SOURCES labels.cpp paper_model.cpp runs.cpp tabs.cpp
  LIBRARIES seamline_sheets)
