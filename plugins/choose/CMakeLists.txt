built_in_plugin(choose TYPES choose.best SOURCES ranking.cpp)
