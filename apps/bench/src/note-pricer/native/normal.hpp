// Random bits, and normal variates from them.
#pragma once
#include <random>
#include "simd.hpp"

/** xoshiro128+ (Blackman and Vigna 2021), with one stream in each lane. */
class RandomBits {
  Bits a, b, c, d;

public:
  explicit RandomBits(std::mt19937& seeds) {
    for (Bits* word : {&a, &b, &c, &d})
      for (int lane = 0; lane < LANES; lane++) (*word)[lane] = seeds();
  }

  Bits next() {
    const Bits result = a + d, shifted = b << 9;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
    d = d << 11 | d >> 21;
    return result;
  }
};

/** Highest power first. */
template <class Value, class... Rest> Value polynomial(Value x, float leading, Rest... rest) {
  Value sum = leading - Value{};
  ((sum = sum * x + rest), ...);
  return sum;
}

/** The exponent, plus the series of artanh for a mantissa between √½ and √2. */
inline Floats logarithm(Floats x) {
  constexpr int32_t ROOT_HALF = 0x3f3504f3;
  const Ints exponent = ((Ints)x - ROOT_HALF) >> 23;
  const Floats mantissa = (Floats)((Bits)x - ((Bits)exponent << 23));
  const Floats s = (mantissa - 1) / (mantissa + 1);
  return toFloats(exponent) * 0.69314718f + s * polynomial(s * s, 2.f / 7, 2.f / 5, 2.f / 3, 2.f);
}

/** The normal quantile of the top 24 bits, by the inverse error function of Giles (2011). */
inline Floats normalOf(Bits bits) {
  const Floats x = toFloats((Ints)(bits ^ 0x80000000u) >> 7 | 1) * 0x1p-24f;
  const Floats w = -logarithm((1 - x) * (1 + x));
  Floats ratio = polynomial(w - 2.5f, 2.81022636e-08f, 3.43273939e-07f, -3.5233877e-06f, -4.39150654e-06f,
                            0.00021858087f, -0.00125372503f, -0.00417768164f, 0.246640727f, 1.50140941f);
  if (__builtin_expect(any(w >= 5), 0)) {
    const Floats tail = polynomial(squareRoot(w) - 3, -0.000200214257f, 0.000100950558f, 0.00134934322f, -0.00367342844f,
                                   0.00573950773f, -0.0076224613f, 0.00943887047f, 1.00167406f, 2.83297682f);
    ratio = w >= 5 ? tail : ratio;
  }
  return 1.41421356f * x * ratio;
}
