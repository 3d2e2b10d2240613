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

/** One bit for each lane of a mask. */
inline int bitsOf(Ints mask) {
#ifdef __AVX2__
  return _mm256_movemask_ps((__m256)mask);
#else
  int bits = 0;
  for (int lane = 0; lane < LANES; lane++) bits |= mask[lane] & 1 << lane;
  return bits;
#endif
}

inline bool any(Ints mask) { return bitsOf(mask) != 0; }

inline Ints shuffled(Ints values, Ints lanes) {
#ifdef __AVX2__
  return (Ints)_mm256_permutevar8x32_epi32((__m256i)values, (__m256i)lanes);
#else
  Ints result;
  for (int lane = 0; lane < LANES; lane++) result[lane] = values[lanes[lane]];
  return result;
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
