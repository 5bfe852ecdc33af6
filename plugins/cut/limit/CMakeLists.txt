built_in_plugin(cut-limit TYPES cut.limit
  SOURCES anneal.cpp cells.cpp creases.cpp gores.cpp plan.cpp plate.cpp search.cpp settings.cpp tighten.cpp
  LIBRARIES seamline_cut_repair)
