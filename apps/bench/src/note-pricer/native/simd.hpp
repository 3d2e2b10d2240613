// Eight paths at a time in single precision, through the vector extensions of GCC and Clang.
#pragma once
#include <cmath>
#include <cstdint>
#ifdef __AVX2__
#include <immintrin.h>
#endif

constexpr int LANES = 8;
using Floats = float __attribute__((vector_size(4 * LANES)));
using Ints = int32_t __attribute__((vector_size(4 * LANES)));
using Bits = uint32_t __attribute__((vector_size(4 * LANES)));

/** Paths that are simulated together: enough to reuse each step's table, and few enough to stay in the cache. */
constexpr int BLOCK_BITS = 10;
constexpr int BLOCK = 1 << BLOCK_BITS;
constexpr int BLOCK_VECTORS = BLOCK / LANES;

/** One value for each path of a block. */
template <class Vector, class Scalar> union ColumnOf {
  Vector vectors[BLOCK_VECTORS];
  Scalar paths[BLOCK];
  Vector& operator[](int v) { return vectors[v]; }
  const Vector& operator[](int v) const { return vectors[v]; }
};
using Column = ColumnOf<Floats, float>;
using IntColumn = ColumnOf<Ints, int32_t>;

inline Floats broadcast(float value) { return value - Floats{}; }
inline Floats lesser(Floats a, Floats b) { return a < b ? a : b; }
inline Floats greater(Floats a, Floats b) { return a > b ? a : b; }
inline Floats toFloats(Ints values) { return __builtin_convertvector(values, Floats); }
inline Ints truncated(Floats values) { return __builtin_convertvector(values, Ints); }

inline Floats squareRoot(Floats values) {
  for (int lane = 0; lane < LANES; lane++) values[lane] = std::sqrt(std::fabs(values[lane]));
  return values;
}

inline double sumOf(Floats values) {
  double sum = 0;
  for (int lane = 0; lane < LANES; lane++) sum += values[lane];
  return sum;
}

inline bool any(Ints mask) {
#ifdef __AVX2__
  return _mm256_movemask_ps((__m256)mask) != 0;
#else
  int32_t found = 0;
  for (int lane = 0; lane < LANES; lane++) found |= mask[lane];
  return found != 0;
#endif
}

/** Reads entries of four bytes. */
template <class Vector, class Scalar> Vector gather(const Scalar* table, Ints places) {
#ifdef __AVX2__
  return (Vector)_mm256_i32gather_epi32(reinterpret_cast<const int*>(table), (__m256i)places, 4);
#else
  Vector values;
  for (int lane = 0; lane < LANES; lane++) values[lane] = table[places[lane]];
  return values;
#endif
}

/** Moves the paths at `places`, which ascend, to the front of the column. */
template <class Vector, class Scalar> void keep(ColumnOf<Vector, Scalar>& column, const IntColumn& places, int vectors) {
  for (int v = 0; v < vectors; v++) column[v] = gather<Vector>(column.paths, places[v]);
}
