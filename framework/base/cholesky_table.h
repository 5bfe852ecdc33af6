/* The extension through which the geometry library's Cholesky reaches the sparse solver, in C99.
 *
 * That library is linked into other people's plugins, so all here is frozen like <seamline/plugin.h>, whose
 * rules apply. <seamline/geometry/solve/cholesky.hpp> says what the functions do, and checks their sizes.
 */
#ifndef SEAMLINE_CHOLESKY_TABLE_H
#define SEAMLINE_CHOLESKY_TABLE_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <seamline/plugin.h>

#define SL_EXTENSION_CHOLESKY "seamline.cholesky/1"

/* The library in lib/seamline/support, and the sl_cholesky that it exports. */
#define SL_CHOLESKY_MODULE "libseamline_cholmod.so"
#define SL_CHOLESKY_SYMBOL "seamline_cholesky_1"

/* The errors that a caller may tell from the others. */
#define SL_CHOLESKY_NO_MEMORY "out of memory"
#define SL_CHOLESKY_NOT_DEFINITE "not positive definite"

/* The matrix to solve with: A, L, or the transpose of L. */
enum { SL_SOLVE_WHOLE = 0, SL_SOLVE_FORWARD = 1, SL_SOLVE_BACKWARD = 2 };

/* The upper triangle in compressed columns, with ascending rows. `start` has size + 1 entries. */
typedef struct sl_symmetric {
  uint64_t size;
  const int32_t* start;
  const int32_t* row;
  const double* value;
} sl_symmetric;

typedef struct sl_factor sl_factor;

typedef struct sl_cholesky {
  /* Sets `result` only on success. The caller then owns it. */
  sl_error (*factorize)(const sl_symmetric* matrix, const uint32_t* last, uint64_t last_count,
                        sl_factor** result);
  sl_error (*refactorize)(sl_factor* factor, const sl_symmetric* matrix);
  /* In place. `system` is one of SL_SOLVE_*. */
  sl_error (*solve)(const sl_factor* factor, uint32_t system, double* columns, uint64_t column_count);
  /* Borrowed from `factor`. */
  const int32_t* (*order)(const sl_factor* factor);
  /* `block` comes with size * (size + 1) / 2 zeros. */
  void (*last_block)(const sl_factor* factor, uint64_t size, double* block);
  void (*release)(sl_factor* factor);
} sl_cholesky;
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
