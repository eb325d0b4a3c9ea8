/* The vectorised loops: each sweeps four rows of D from column `lo` up to `hi`.

   Four rows at a time keep four streams of memory in flight, and touch the sums a quarter as
   often. The loops are plain C that the compiler vectorises, once for any CPU and, on x86, once
   more for AVX2. Which one runs is decided when the module is loaded; both round alike. */
#ifndef MEDOIDS_KERNELS_H
#define MEDOIDS_KERNELS_H

#include <stddef.h>

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define INLINE static inline
#define PREFETCH(address)
#endif

#if defined(__GNUC__) && defined(__x86_64__)
#define AVX2 __attribute__((target("avx2")))
#define cpu_has_avx2() __builtin_cpu_supports("avx2")
#else
#define AVX2
#define cpu_has_avx2() 0
#endif

static int use_avx2;

/* A point's cached distances: to its nearest medoid and to its second nearest. */
typedef struct {
    double d_n, d_s;
} Cache;

/* One point's share of the sums goes from what `before` gave to what `after` gives.
   A cache of two zeros gives nothing. */
typedef struct {
    const void *row; /* Its row of D: floats if `single`, else doubles. */
    ptrdiff_t slot;
    Cache before, after;
} Share;

#define ENTRY(share) (single ? ((const float *)share.row)[j] : ((const double *)share.row)[j])

INLINE double lesser(double x, double y) { return x < y ? x : y; }

/* Checking the input: sums[j] += D[o,j] in the order of the rows, lows[j] = min(lows[j], D[o,j]). */
INLINE void scan(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi,
                 double *__restrict sums, double *__restrict lows) {
    const Share a = four[0], b = four[1], c = four[2], d = four[3];
    for (ptrdiff_t j = lo; j < hi; j++) {
        double p = ENTRY(a), q = ENTRY(b), r = ENTRY(c), s = ENTRY(d);
        sums[j] = sums[j] + p + q + r + s;
        lows[j] = lesser(lows[j], lesser(lesser(p, q), lesser(r, s)));
    }
}

/* Over the four rows: the change in min(D[o,j], d), and in d_n itself. */
#define OF_FOUR(f, field) ((f(a, field) + f(b, field)) + (f(c, field) + f(d, field)))
#define CAPPED(x, field) (lesser(ENTRY(x), x.after.field) - lesser(ENTRY(x), x.before.field))
#define PLAIN(x, field) (x.after.field - x.before.field)

/* BUILD: a point's share of G[j] is min(D[o,j], d_n) - d_n. */
INLINE void gains(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi,
                  double *__restrict G, double *__restrict unused) {
    const Share a = four[0], b = four[1], c = four[2], d = four[3];
    for (ptrdiff_t j = lo; j < hi; j++)
        G[j] += OF_FOUR(CAPPED, d_n) - OF_FOUR(PLAIN, d_n);
}

/* SWAP: the same, and its share of R[j] is min(D[o,j], d_s) - min(D[o,j], d_n).
   The four have one slot, whose row of the table is R. */
INLINE void shares(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi,
                   double *__restrict G, double *__restrict R) {
    const Share a = four[0], b = four[1], c = four[2], d = four[3];
    for (ptrdiff_t j = lo; j < hi; j++) {
        double first = OF_FOUR(CAPPED, d_n), second = OF_FOUR(CAPPED, d_s);
        G[j] += first - OF_FOUR(PLAIN, d_n);
        R[j] += second - first;
    }
}

enum Kernel { SCAN, GAINS, SHARES };

#define PARAMETERS \
    enum Kernel kernel, const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi, double *x, double *y
#define FOR_EITHER_TYPE(f) (single ? f(four, 1, lo, hi, x, y) : f(four, 0, lo, hi, x, y))
#define RUN_KERNEL                                      \
    if (kernel == SCAN) FOR_EITHER_TYPE(scan);          \
    else if (kernel == GAINS) FOR_EITHER_TYPE(gains);   \
    else FOR_EITHER_TYPE(shares);

static void sweep_portable(PARAMETERS) { RUN_KERNEL }
AVX2 static void sweep_avx2(PARAMETERS) { RUN_KERNEL }

static inline void sweep_four(PARAMETERS) {
    (use_avx2 ? sweep_avx2 : sweep_portable)(kernel, four, single, lo, hi, x, y);
}

/* The CPU fetches ahead along a row by itself, but cannot guess where the next rows begin. */
static inline void prefetch_four(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi) {
    ptrdiff_t size = single ? sizeof(float) : sizeof(double);
    ptrdiff_t end = hi * size < lo * size + 512 ? hi * size : lo * size + 512;
    for (int r = 0; r < 4; r++) {
        for (ptrdiff_t byte = lo * size; byte < end; byte += 64)
            PREFETCH((const char *)four[r].row + byte);
        PREFETCH((const char *)four[r].row + end - 1);
    }
}

#endif
