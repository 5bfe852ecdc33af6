/* A flattener in plain C, which drops z. */
#include <seamline/plugin.h>
#include <stdlib.h>

static sl_status run_drop(const void* self, const sl_host* host, sl_run* run) {
  const sl_surface* in = host->input(run, "in", 0);
  const double* positions = host->surface_find(in, "position")->data;
  const sl_array* triangles = host->surface_find(in, "triangle");
  const uint32_t* corners = triangles->data;
  const double zoom = host->parameter(run, "zoom")->numbers[0];
  double* points = malloc(6 * triangles->rows * sizeof(double));
  const sl_array uv = {"uv", SL_ON_CORNERS, SL_F64, 2, 0, 3 * triangles->rows, points, free, points};
  const sl_surface* flat = NULL;
  (void)self;
  for (uint64_t i = 0; points != NULL && i < 2 * uv.rows; ++i) {
    points[i] = zoom * positions[3 * (uint64_t)corners[i / 2] + i % 2];
  }
  const sl_error error = host->surface_make(in, &uv, 1, &flat);
  if (error != NULL) {
    const sl_event event = {SL_EVENT_ERROR, NULL, error, 0};
    host->emit(run, &event);
    return SL_FAILED;
  }
  host->output(run, flat);
  host->surface_release(flat);
  return SL_OK;
}

SL_EXPORT const sl_plugin* seamline_plugin(void) {
  static const sl_port port = {"in", "The surface.", SL_STAGE_SEAMED, 0};
  static const sl_parameter zoom = {"zoom", "A factor.", SL_TYPE_NUMBER, SL_LIST_NO, "1", "0", NULL, NULL};
  static const sl_node_type type = {
      "flatten.drop", "Drops z.", SL_KIND_FLATTEN, SL_STAGE_FLAT, &port, 1, &zoom, 1, NULL, NULL, run_drop};
  static const sl_plugin plugin = {SL_ABI_MAJOR, SL_ABI_MINOR, &type, 1, NULL, NULL};
  return &plugin;
}
