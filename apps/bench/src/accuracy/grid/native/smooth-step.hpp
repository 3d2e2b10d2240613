// A step function that a grid can integrate to high order, wherever its edge lies between the nodes.
#pragma once
#include <array>
#include <cmath>
#include "job.hpp"

/**
 * Values of a smooth function, and its changes from node to node along the first `EVEN` axes, which are evenly spaced.
 * Steps are smoothed along those axes only, and with none they are sharp.
 */
template <int EVEN> struct Sloped {
  Doubles value;
  std::array<Doubles, EVEN> slopes;

  Sloped operator+(Sloped other) const {
    other.value += value;
    for (int k = 0; k < EVEN; k++) other.slopes[k] += slopes[k];
    return other;
  }
  template <class Factor> Sloped operator*(Factor factor) const {
    Sloped product;
    product.value = value * factor;
    for (int k = 0; k < EVEN; k++) product.slopes[k] = slopes[k] * factor;
    return product;
  }
  Sloped operator-(const Sloped& other) const { return *this + other * -1.0; }
  Sloped operator-(double amount) const {
    Sloped difference = *this;
    difference.value -= amount;
    return difference;
  }
};

inline bool any(decltype(Doubles{} < 0) mask) { return (mask[0] | mask[1] | mask[2] | mask[3]) != 0; }

/** The step rises within this many spacings of its edge. A narrower one aliases, and a wider one blurs. */
constexpr double REACH = 6.5;
/** Its derivative is (1 − v²)^TAPER times the polynomial that cancels its moments below the order 2 · MOMENTS. */
constexpr int TAPER = 15, MOMENTS = 5;

/** The step less a half, as the coefficients of v, v³, v⁵... */
constexpr std::array<double, TAPER + MOMENTS> stepCoefficients() {
  // The derivative is a sum of (d/dv)^2m (1 − v²)^(TAPER + 2m), whose weights follow from the moments one by one.
  std::array<double, TAPER + MOMENTS> kernel{};
  for (int m = 0; m < MOMENTS; m++) {
    std::array<double, TAPER + 2 * MOMENTS> term{1};
    for (int n = 1; n <= TAPER + 2 * m; n++) term[n] = -term[n - 1] * (TAPER + 2 * m - n + 1) / n;
    for (int pass = 0; pass < m; pass++)
      for (size_t n = 1; n <= term.size(); n++) term[n - 1] = n < term.size() ? term[n] * 2 * n * (2 * n - 1) : 0;
    double wanted = m == 0, moment = 0;
    for (int n = 0; n < TAPER + MOMENTS; n++) {
      wanted -= 2 * kernel[n] / (2 * n + 2 * m + 1);
      moment += 2 * term[n] / (2 * n + 2 * m + 1);
    }
    for (int n = 0; n < TAPER + MOMENTS; n++) kernel[n] += wanted / moment * term[n];
  }
  for (int n = 0; n < TAPER + MOMENTS; n++) kernel[n] /= 2 * n + 1;
  return kernel;
}

/**
 * Stands for 1 where `level` is positive, and 0 elsewhere. Against a smooth function it has the true step's integral,
 * up to a high power of the spacing. So has a product of steps whose edges cross.
 */
template <int EVEN> inline Doubles step(const Sloped<EVEN>& level) {
  constexpr auto COEFFICIENTS = stepCoefficients();
  const Doubles zero{}, sharp = level.value > 0 ? zero + 1 : zero;
  if (EVEN == 0) return sharp;
  Doubles width{};
  for (const Doubles& slope : level.slopes) width += slope * slope;
  width *= REACH * REACH;
  const auto near = level.value * level.value < width;
  if (!any(near)) return sharp;
  for (int lane = 0; lane < LANES; lane++) width[lane] = std::sqrt(width[lane]);
  const Doubles v = level.value / width, square = v * v;
  Doubles sum{};
  for (int n = TAPER + MOMENTS - 1; n >= 0; n--) sum = sum * square + COEFFICIENTS[n];
  return near ? 0.5 + v * sum : sharp;
}

/** Stands for max(`level`, 0). */
template <int EVEN> inline Doubles ramp(const Sloped<EVEN>& level) { return level.value * step(level); }
