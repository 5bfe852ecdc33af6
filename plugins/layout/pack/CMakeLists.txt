built_in_plugin(layout-pack TYPES layout.pack SOURCES pack.cpp)
