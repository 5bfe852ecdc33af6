/* A plugin with the one fault that FAULT names. */
#include <seamline/plugin.h>
#include <signal.h>
#include <stddef.h>

#define NO_ENTRY 1
#define NEXT_MAJOR 2
#define REPEATS_OWN 3
#define REPEATS_BUILT_IN 4
#define BAD_DEFAULT 5
#define WRONG_KIND 6
#define NEEDS_SYMBOL 7
#define CRASHES 8

sl_status seamline_test_absent(const void* self, const sl_host* host, sl_run* run);

#if FAULT != NEEDS_SYMBOL
sl_status seamline_test_absent(const void* self, const sl_host* host, sl_run* run) {
  (void)self, (void)host, (void)run;
  return SL_OK;
}
#endif

#if FAULT == NO_ENTRY
#define ENTRY something_else
#else
#define ENTRY seamline_plugin
#endif

SL_EXPORT const sl_plugin* ENTRY(void) {
  static const sl_parameter parameter = {
      .name = "width", .type = SL_TYPE_LENGTH, .fallback = FAULT == BAD_DEFAULT ? "wide" : "1mm"};
  static sl_node_type types[2] = {{.name = FAULT == REPEATS_BUILT_IN ? "read.mesh" : "test.broken",
                                   .kind = FAULT == WRONG_KIND ? SL_KIND_FLATTEN : SL_KIND_GENERAL,
                                   .parameters = &parameter,
                                   .parameter_count = 1,
                                   .run = seamline_test_absent}};
  static const sl_plugin plugin = {FAULT == NEXT_MAJOR ? SL_ABI_MAJOR + 1 : SL_ABI_MAJOR,
                                   0,
                                   types,
                                   FAULT == REPEATS_OWN ? 2 : 1,
                                   NULL,
                                   NULL};
  if (FAULT == CRASHES) raise(SIGSEGV);
  types[1] = types[0];
  return &plugin;
}
