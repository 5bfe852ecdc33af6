// Under the sanitizers, every program links this.
// NOLINTBEGIN(readability-identifier-naming): the sanitizer's names.

/// Fontconfig's settings, and what OpenMP keeps for a thread, are never freed.
extern "C" __attribute__((visibility("default"))) const char* __lsan_default_suppressions() {
  return "leak:libfontconfig.so\nleak:libgomp.so\n";
}

extern "C" __attribute__((visibility("default"))) const char* __lsan_default_options() {
  return "print_suppressions=0";
}

// NOLINTEND(readability-identifier-naming)
