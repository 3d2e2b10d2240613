// Sobol points under a random linear scramble and a digital shift (Matoušek 1998). They have the variance of Owen's
// scrambling, at the cost of one exclusive-or for each coordinate.
#pragma once
#include <array>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <vector>
#include "normal.hpp"

constexpr int SOBOL_BITS = 32;
using Directions = std::array<uint32_t, SOBOL_BITS>;

/** One set for each dimension, by the recurrence of Bratley and Fox (1988). */
inline std::vector<Directions> readDirections(const char* path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error(std::string("Cannot read the direction numbers in ") + path);
  std::vector<Directions> all(1);
  for (int bit = 0; bit < SOBOL_BITS; bit++) all[0][bit] = 0x80000000u >> bit;
  for (std::string line; std::getline(file, line);) {
    std::istringstream row(line);
    uint32_t primitive;
    if (!(row >> primitive)) continue;
    Directions& numbers = all.emplace_back();
    int degree = 0;
    for (uint32_t initial; row >> initial; degree++) numbers[degree] = initial << (SOBOL_BITS - 1 - degree);
    for (int bit = degree; bit < SOBOL_BITS; bit++) {
      numbers[bit] = numbers[bit - degree] >> degree;
      for (int k = 1; k <= degree; k++)
        if (primitive >> (degree - k) & 1) numbers[bit] ^= numbers[bit - k];
    }
  }
  return all;
}

/** One dimension of a scrambled sequence. */
class SobolCoordinate {
  Directions scrambled{};
  Bits firstPoints;

public:
  SobolCoordinate(const Directions& directions, std::mt19937& seeds) {
    for (int digit = 0; digit < SOBOL_BITS; digit++) {
      const uint32_t own = 1u << digit, column = own | (seeds() & (own - 1));
      for (int bit = 0; bit < SOBOL_BITS; bit++) scrambled[bit] ^= column * (directions[bit] >> digit & 1);
    }
    const uint32_t shift = seeds();
    for (int lane = 0; lane < LANES; lane++) firstPoints[lane] = shift ^ point(lane);
  }

  /** The normal variates of a block of points, in Gray-code order. */
  void fill(uint32_t block, Column& normals) const {
    Bits bits = firstPoints ^ point(block * BLOCK);
    for (int v = 0; v < BLOCK_VECTORS; v++) {
      normals[v] = normalOf(bits);
      bits ^= scrambled[__builtin_ctz((v + 1) * LANES)];
    }
  }

private:
  uint32_t point(uint32_t index) const {
    uint32_t bits = 0;
    for (; index; index &= index - 1) bits ^= scrambled[__builtin_ctz(index)];
    return bits;
  }
};
