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

/* One point's share of the sums. */
typedef struct {
    const void *row;  /* Its row of D: floats if `single`, else doubles. */
    double low, high; /* The two distances that the row is clamped between. */
    double sign;      /* 1 to add the share, -1 to take it out, 0 to fill up a group of four. */
    ptrdiff_t slot;
} Share;

#define ENTRY(share) (single ? ((const float *)share.row)[j] : ((const double *)share.row)[j])

INLINE double lesser(double x, double y) { return x < y ? x : y; }
INLINE double greater(double x, double y) { return x > y ? x : y; }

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

/* BUILD: G[j] += sign * (clamp(D[o,j], low, high) - high). The four have one sign. */
INLINE void gains(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi,
                  double *__restrict G, double *__restrict unused) {
    const Share a = four[0], b = four[1], c = four[2], d = four[3];
    const double base = (a.high + b.high) + (c.high + d.high);
    for (ptrdiff_t j = lo; j < hi; j++) {
#define CLAMP(x) lesser(greater(ENTRY(x), x.low), x.high)
        G[j] += a.sign * ((CLAMP(a) + CLAMP(b)) + (CLAMP(c) + CLAMP(d)) - base);
    }
}

/* SWAP: G[j] += sign * (min(D[o,j], low) - low) and R[j] += sign * (clamp(D[o,j], low, high) - low).
   The four have one slot, whose row of the table is R. */
INLINE void shares(const Share *four, int single, ptrdiff_t lo, ptrdiff_t hi,
                   double *__restrict G, double *__restrict R) {
    const Share a = four[0], b = four[1], c = four[2], d = four[3];
#define SIGNED_SUM(f) ((a.sign * f(a) + b.sign * f(b)) + (c.sign * f(c) + d.sign * f(d)))
#define LOW(x) x.low
#define MIN(x) lesser(ENTRY(x), x.low)
    const double base = SIGNED_SUM(LOW);
    for (ptrdiff_t j = lo; j < hi; j++) {
        double g = SIGNED_SUM(MIN) - base, r = SIGNED_SUM(CLAMP) - base;
        G[j] += g;
        R[j] += r;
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
