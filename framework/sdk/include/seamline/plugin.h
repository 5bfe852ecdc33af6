/* The contract between the Seamline host and its plugins, in C99. C++ authors use <seamline/sdk.hpp>.
 *
 * Every struct here is frozen for major version 1. The contract grows only by new constants and by
 * extensions: further tables of functions, asked for by name.
 *
 * Unless a comment says otherwise:
 *  - strings are UTF-8 and end in NUL;
 *  - a pointer that is passed to a function is borrowed until that function returns;
 *  - host functions may be called from any thread, until the node's function returns;
 *  - no exception or longjmp leaves a function, in either direction.
 */
#ifndef SEAMLINE_PLUGIN_H
#define SEAMLINE_PLUGIN_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SL_ABI_MAJOR 1      /* A host refuses a major version that it does not know. */
#define SL_ABI_MINOR 2      /* Rises with new constants and extensions. */
#define SL_NONE 0xFFFFFFFFu /* "No such index". */

#ifdef _WIN32
#define SL_EXPORT __declspec(dllexport)
#else
#define SL_EXPORT __attribute__((visibility("default")))
#endif

/* NULL for success. Otherwise a message, valid until the same thread next calls the host. */
typedef const char* sl_error;

/* ---- Surfaces ------------------------------------------------------------------------------- */

/* An immutable, reference-counted set of named arrays. "position" and "triangle" are always there.
 * The manual's page on surfaces lists the standard arrays. Name your own "yourplugin.something". */
typedef struct sl_surface sl_surface;

/* What a surface has gained so far. Each stage serves wherever an earlier one is needed. */
enum {
  SL_STAGE_NONE = 0,   /* As an output: the node passes nothing on. */
  SL_STAGE_MESH = 1,   /* "position", "triangle" */
  SL_STAGE_SEAMED = 2, /* "seam" */
  SL_STAGE_FLAT = 3,   /* "uv" */
  SL_STAGE_SHEETS = 4, /* "sheet", "sheet.box" */
  SL_STAGE_SAME = 255  /* As an output: the stage at the first port; the earliest, if it has several. */
};

/* What an array has one row for. */
enum {
  SL_ON_VERTICES = 1,
  SL_ON_FACES = 2,
  SL_ON_CORNERS = 3, /* Row 3f + k is corner k of face f. */
  SL_ON_EDGES = 4,   /* Row 3f + k is the edge from that corner to the next: an edge has a row per side. */
  SL_ON_PIECES = 5,
  SL_ON_NOTHING = 6 /* Any number of rows: an image, a table of marks, a text. */
};

enum { SL_U8 = 1, SL_U32 = 2, SL_F64 = 3 };

enum {
  /* Each value belongs to its very vertex or corner, as a cone does: new points get 0, not a blend. */
  SL_ARRAY_POINTWISE = 1
};

typedef struct sl_array {
  const char* name;
  uint32_t domain; /* SL_ON_* */
  uint32_t scalar; /* SL_U8, SL_U32 or SL_F64. Doubles must be finite. */
  uint32_t width;  /* Scalars per row. In surface_make, 0 removes the array of this name. */
  uint32_t flags;  /* SL_ARRAY_* */
  uint64_t rows;
  const void* data;
  /* If `release` is NULL the host copies `data`. Otherwise it takes `data` over, even when the call
   * fails, and calls release(owner) once, on any thread. Both are NULL in arrays from the host. */
  void (*release)(void* owner);
  void* owner;
} sl_array;

/* New triangles for an old surface: split, merged, dropped, reordered or turned over. */
typedef struct sl_remesh {
  uint64_t vertex_count;
  uint64_t face_count;
  const double* positions;   /* 3 per vertex */
  const uint32_t* triangles; /* 3 per face */
  const uint32_t* parents;   /* Per face: the old face that it comes from. */
  /* 9 per face: the barycentric coordinates of each corner in the parent, which may lie outside it.
   * NULL if every face has its parent's corners, in order. */
  const double* weights;
} sl_remesh;

/* ---- Declarations --------------------------------------------------------------------------- */

/* The four special kinds have a port "in" and need no other, so any node of a kind can stand in for
 * another: cut and fit go from mesh to seamed, flatten from seamed to flat, unfold from mesh to flat. */
enum { SL_KIND_GENERAL = 0, SL_KIND_CUT = 1, SL_KIND_FLATTEN = 2, SL_KIND_FIT = 3, SL_KIND_UNFOLD = 4 };

enum { SL_PORT_OPTIONAL = 1, SL_PORT_MANY = 2 /* Takes several nodes: in="a b c". */ };

typedef struct sl_port {
  const char* name;
  const char* help;
  uint32_t stage; /* The least that it needs. */
  uint32_t flags; /* SL_PORT_* */
} sl_port;

enum {
  SL_TYPE_BOOLEAN = 1, /* Arrives as 0 or 1. */
  SL_TYPE_INTEGER = 2,
  SL_TYPE_NUMBER = 3,
  SL_TYPE_LENGTH = 4, /* Arrives in millimetres. */
  SL_TYPE_SHARE = 5,  /* Arrives as a fraction: 15% is 0.15. */
  SL_TYPE_ANGLE = 6,  /* Arrives in radians. */
  SL_TYPE_TEXT = 7,
  SL_TYPE_CHOICE = 8,
  SL_TYPE_FILE = 9,    /* A file to read. Arrives as a path that can be opened. */
  SL_TYPE_OUTPUT = 10, /* A file to write, below the output folder. One `*` stands for a varying part. */
  SL_TYPE_NODE = 11    /* A node to call. Arrives as a text for sl_call.type. */
};

/* Numeric parameters can be lists: of values, "1 2 3", or of pairs with whole keys, "4:90 17:45".
 * So can a text: it may then be "@FILE", and arrives as that file's lines without their comments. */
enum { SL_LIST_NO = 0, SL_LIST_VALUES = 1, SL_LIST_PAIRS = 2 };

typedef struct sl_parameter {
  const char* name;
  const char* help;
  uint32_t type;        /* SL_TYPE_* */
  uint32_t list;        /* SL_LIST_* */
  const char* fallback; /* The default, as a user would write it. NULL: required. "": may stay unset. */
  const char* minimum;  /* As a user would write it, or NULL. */
  const char* maximum;
  const char* choices; /* Words between spaces. For SL_TYPE_NODE the kinds allowed, or NULL for any. */
} sl_parameter;

typedef struct sl_value {
  const char* text; /* "" if the parameter is unset. */
  uint64_t count;   /* Numbers: 1 for a single one, 0 for words, paths and unset parameters. */
  const double* numbers;
  const int64_t* keys; /* One per number in a list of pairs, else NULL. */
} sl_value;

/* ---- Running -------------------------------------------------------------------------------- */

/* One run of one node. */
typedef struct sl_run sl_run;

typedef uint32_t sl_status;
enum {
  SL_OK = 0,
  SL_FAILED = 1,   /* Emit an SL_EVENT_ERROR first. */
  SL_REFUSED = 2,  /* The user's input is at fault. Emit an SL_EVENT_ERROR first. */
  SL_CANCELLED = 3 /* The answer to SL_POLL_CANCEL. */
};

enum {
  SL_POLL_GO_ON = 0,
  SL_POLL_OUT_OF_TIME = 1, /* Stop searching and return the best result so far. */
  SL_POLL_CANCEL = 2       /* Return at once: the result is not wanted. */
};

enum {
  SL_EVENT_PROGRESS = 1, /* number, from 0 to 1 */
  SL_EVENT_NOTE = 2,     /* text */
  SL_EVENT_WARNING = 3,  /* text */
  SL_EVENT_MISSED = 4,   /* text: a limit or promise is not met. The run goes on, and ends with status 4. */
  SL_EVENT_ERROR = 5,    /* text: why the node fails. It fails, whatever it returns. */
  SL_EVENT_FIGURE = 6,   /* name, number: for the node's entry in the report */
  SL_EVENT_DETAIL = 7,   /* name, text: likewise, as any JSON value */
  SL_EVENT_MEASURE = 8   /* name, number: for the report's measures of the result */
};

typedef struct sl_event {
  uint32_t kind; /* SL_EVENT_*. Pass over kinds that you do not know. */
  const char* name;
  const char* text;
  double number;
} sl_event;

/* A surface for a port of the called node, or, where `surface` is NULL, a text for a parameter. */
typedef struct sl_argument {
  const char* name;
  const sl_surface* surface;
  const char* text;
} sl_argument;

typedef struct sl_call {
  const char* type; /* "family.name", then any " parameter=value", which overrule the arguments. */
  const sl_argument* arguments;
  uint64_t argument_count;
  /* Gets the called node's events, one at a time, so that a trial leaves no trace in the report.
   * If NULL, its notes, warnings, misses and errors count as the caller's. */
  void (*listen)(void* listener, const sl_event* event);
  void* listener;
} sl_call;

/* Lives as long as the process. */
typedef struct sl_host {
  /* A further table, or NULL if this host has none of that name. */
  const void* (*extension)(const char* name);

  /* Borrowed for the run. NULL past the port's last input. */
  const sl_surface* (*input)(sl_run* run, const char* port, uint64_t index);
  /* Borrowed for the run. NULL if no such parameter is declared. */
  const sl_value* (*parameter)(sl_run* run, const char* name);
  /* Sets the result. The host takes a reference of its own, and drops the layers of later stages. */
  void (*output)(sl_run* run, const sl_surface* surface);
  void (*emit)(sl_run* run, const sl_event* event);
  /* SL_POLL_*. Cheap: call it at least ten times a second. */
  uint32_t (*poll)(sl_run* run);
  uint64_t (*seed)(sl_run* run);
  /* The run's budget. Results must not depend on it. */
  uint32_t (*threads)(sl_run* run);
  /* Calls body(user, i) for each i below `count`, within that budget, and waits. May be nested. */
  void (*parallel_for)(sl_run* run, uint64_t count, void (*body)(void* user, uint64_t index), void* user);
  /* Appends to a file that one of the node's SL_TYPE_OUTPUT parameters names. The file appears when the
   * whole graph has finished. An error here fails the node. */
  sl_error (*write)(sl_run* run, const char* name, const void* bytes, uint64_t size);
  /* Runs another node, checked as in a graph. Release *result, which is NULL if there is none. If it
   * fails after writing to a file, so does the caller. */
  sl_status (*call)(sl_run* run, const sl_call* call, const sl_surface** result);

  /* Valid while the surface lives. NULL if there is no such array. */
  const sl_array* (*surface_find)(const sl_surface* surface, const char* name);
  /* The arrays in the order of their names, without "twin", and then NULL. */
  const sl_array* (*surface_array)(const sl_surface* surface, uint64_t index);
  /* `base` with these arrays added, replaced or removed. Without a base, give "position" and
   * "triangle"; with one, only surface_remesh changes the triangles. Release *result. */
  sl_error (*surface_make)(const sl_surface* base, const sl_array* arrays, uint64_t count,
                           const sl_surface** result);
  /* Carries the arrays of `base` over to new triangles. Release *result. */
  sl_error (*surface_remesh)(const sl_surface* base, const sl_remesh* mesh, const sl_surface** result);
  void (*surface_retain)(const sl_surface* surface);
  void (*surface_release)(const sl_surface* surface);
} sl_host;

/* Extension: work that nodes with the same input share, such as a factorization. */
#define SL_EXTENSION_MEMO "seamline.memo/1"
typedef struct sl_memo {
  /* The object kept with `surface` under `key` and `destroy`, so libraries never see each other's. The
   * first caller makes it with make(user) while the others wait. NULL is not kept. destroy(object) is called
   * when the surface ends, so the object must not hold a reference to it. Nodes use the object at the same
   * time. */
  void* (*get)(const sl_surface* surface, const char* key, void* (*make)(void* user), void* user,
               void (*destroy)(void* object));
} sl_memo;

/* ---- The plugin ----------------------------------------------------------------------------- */

typedef struct sl_node_type {
  const char* name; /* "family.vendor.name" in lower case. Names with one dot are Seamline's own. */
  const char* help; /* The first line is the summary. */
  uint32_t kind;    /* SL_KIND_* */
  uint32_t output;  /* SL_STAGE_* */
  const sl_port* ports;
  uint64_t port_count;
  const sl_parameter* parameters;
  uint64_t parameter_count;
  const void* self; /* Passed back below. */
  /* May be NULL. Checks the parameters against each other before anything runs; there are no inputs. */
  sl_status (*check)(const void* self, const sl_host* host, sl_run* run);
  /* May be running several times at once. */
  sl_status (*run)(const void* self, const sl_host* host, sl_run* run);
} sl_node_type;

/* It and all that it points to live as long as the process: a library is never unloaded. */
typedef struct sl_plugin {
  uint32_t abi_major; /* First in every version. */
  uint32_t abi_minor;
  const sl_node_type* types;
  uint64_t type_count;
  const char* failure; /* NULL, or why the library cannot work. */
  /* May be NULL. A further table that the host asks for by name, or NULL. */
  const void* (*extension)(const char* name);
} sl_plugin;

/* The one symbol that a plugin exports: SL_EXPORT const sl_plugin* seamline_plugin(void) { ... } */
typedef const sl_plugin* (*sl_entry)(void);
#define SL_ENTRY_NAME "seamline_plugin"

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
