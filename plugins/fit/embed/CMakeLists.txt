built_in_plugin(fit-embed TYPES fit.embed
  SOURCES descent.cpp embed.cpp misfit.cpp shell.cpp)
