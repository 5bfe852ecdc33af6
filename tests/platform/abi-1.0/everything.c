/* A plugin that uses every function and struct of version 1.0. It and the header beside it never change. */
#include <seamline/plugin.h>
#include <stdlib.h>
#include <string.h>

static void figure(const sl_host* host, sl_run* run, const char* name, double number) {
  const sl_event event = {SL_EVENT_FIGURE, name, NULL, number};
  host->emit(run, &event);
}

static sl_status fail(const sl_host* host, sl_run* run, sl_status status, const char* why) {
  const sl_event event = {SL_EVENT_ERROR, NULL, why, 0};
  host->emit(run, &event);
  return status;
}

static void square(void* squares, uint64_t i) { ((uint64_t*)squares)[i] = i * i; }
static void* make_memo(void* user) { return user; }
static void destroy_memo(void* object) { (void)object; }

static void hear(void* faces, const sl_event* event) {
  if (event->kind == SL_EVENT_MEASURE && strcmp(event->name, "faces") == 0) *(double*)faces = event->number;
}

static void use_services(const sl_host* host, sl_run* run, const sl_surface* in) {
  static int answer = 42;
  const sl_memo* memo = host->extension(SL_EXTENSION_MEMO);
  const sl_value* pairs = host->parameter(run, "pairs");
  uint64_t squares[4] = {0};
  uint64_t arrays = 0;
  host->parallel_for(run, 4, square, squares);
  while (host->surface_array(in, arrays) != NULL) ++arrays;
  figure(host, run, "memo", *(int*)memo->get(in, "answer", make_memo, &answer, destroy_memo));
  figure(host, run, "unknown_extension", host->extension("frozen.none") != NULL);
  figure(host, run, "squares", (double)(squares[1] + squares[2] + squares[3]));
  figure(host, run, "has_arrays", arrays >= 3);
  figure(host, run, "key", (double)pairs->keys[pairs->count - 1]);
  figure(host, run, "length", pairs->numbers[pairs->count - 1]);
  figure(host, run, "seed", (double)host->seed(run));
  figure(host, run, "threads", host->threads(run));
  figure(host, run, "poll", host->poll(run));
}

static sl_status check(const void* self, const sl_host* host, sl_run* run) {
  return host->parameter(run, "pairs")->count > 1 ? SL_OK : fail(host, run, SL_REFUSED, self);
}

/* Keeps the first face, and lays it flat by dropping z. */
static sl_status flatten(const void* self, const sl_host* host, sl_run* run) {
  const sl_surface* in = host->input(run, "in", 0);
  const sl_array* positions = host->surface_find(in, "position");
  const uint32_t* corners = host->surface_find(in, "triangle")->data;
  const uint32_t parent = 0;
  const sl_remesh first = {positions->rows, 1, positions->data, corners, &parent, NULL};
  double* points = malloc(6 * sizeof(double));
  const sl_array uv = {"uv", SL_ON_CORNERS, SL_F64, 2, 0, 3, points, free, points};
  const sl_surface* face = NULL;
  const sl_surface* flat = NULL;
  const sl_surface* checked = NULL;
  double faces = 0;
  (void)self;
  for (int i = 0; points != NULL && i < 6; ++i)
    points[i] = ((const double*)positions->data)[3 * corners[i / 2] + i % 2];
  use_services(host, run, in);
  host->surface_remesh(in, &first, &face);
  const sl_error error = host->surface_make(face, &uv, 1, &flat);
  host->surface_release(face);
  if (error != NULL) return fail(host, run, SL_FAILED, error);

  const sl_argument arguments[2] = {{"in", flat, NULL}, {"overlap", NULL, "warn"}};
  const sl_call call = {"check.layout", arguments, 2, hear, &faces};
  const sl_status status = host->call(run, &call, &checked);
  figure(host, run, "faces", faces);
  host->surface_retain(flat);
  host->surface_release(flat);
  host->output(run, flat);
  host->surface_release(flat);
  host->surface_release(checked);
  return host->write(run, host->parameter(run, "path")->text, "frozen", 6) == NULL ? status : SL_FAILED;
}

SL_EXPORT const sl_plugin* seamline_plugin(void) {
  static const sl_port port = {"in", "The surface.", SL_STAGE_SEAMED, 0};
  static const sl_parameter parameters[2] = {
      {"pairs", "Lengths.", SL_TYPE_LENGTH, SL_LIST_PAIRS, "1:1mm 7:2cm", "0mm", "1m", NULL},
      {"path", "A file.", SL_TYPE_OUTPUT, SL_LIST_NO, "frozen.txt", NULL, NULL, NULL}};
  static const sl_node_type type = {"flatten.frozen.everything",
                                    "Uses all there is.",
                                    SL_KIND_FLATTEN,
                                    SL_STAGE_FLAT,
                                    &port,
                                    1,
                                    parameters,
                                    2,
                                    "give two pairs",
                                    check,
                                    flatten};
  static const sl_plugin plugin = {SL_ABI_MAJOR, SL_ABI_MINOR, &type, 1, NULL, NULL};
  return &plugin;
}
