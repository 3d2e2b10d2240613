// Packs chosen paths at the front of a column, by one shuffle of each vector. That is several times as fast as a gather.
#pragma once
#include <array>
#include <cstring>
#include "simd.hpp"

/** By the bits of a vector's mask: the lanes that are chosen, in order. */
inline const std::array<Ints, 1 << LANES> CHOSEN_LANES = [] {
  std::array<Ints, 1 << LANES> table{};
  for (size_t bits = 0; bits < table.size(); bits++)
    for (int lane = 0, count = 0; lane < LANES; lane++)
      if (bits >> lane & 1) table[bits][count++] = lane;
  return table;
}();

class Selection {
  const int vectors;
  int bits[BLOCK_VECTORS], offsets[BLOCK_VECTORS];

public:
  int count = 0;

  Selection(const IntColumn& chosen, int vectors) : vectors(vectors) {
    for (int v = 0; v < vectors; v++) {
      bits[v] = bitsOf(chosen[v]), offsets[v] = count;
      count += __builtin_popcount(bits[v]);
    }
  }

  /** What follows the chosen paths is left over from other paths. */
  template <class Vector, class Scalar> void pack(ColumnOf<Vector, Scalar>& column) const {
    for (int v = 0; v < vectors; v++) {
      const Ints packed = shuffled((Ints)column[v], CHOSEN_LANES[bits[v]]);
      std::memcpy(column.paths + offsets[v], &packed, sizeof packed);
    }
  }
};
