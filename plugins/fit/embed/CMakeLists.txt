built_in_plugin(fit-embed TYPES fit.embed
  SOURCES block_matrix.cpp descent.cpp embed.cpp misfit.cpp shell.cpp)
