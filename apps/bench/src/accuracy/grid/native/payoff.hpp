// Payoffs as smooth pieces, each with a smoothed indicator of where it applies.
#pragma once
#include "cursor.hpp"

/** Calls `visit(share, asset)`. The share indicates that the asset is the greatest (side 1) or the least (−1). */
template <int EVEN, class Visit> inline void forEachExtreme(const Cursor<EVEN>& at, double side, Visit visit) {
  // Each asset in turn challenges the winner so far, so that the shares add up to exactly one.
  Doubles shares[MOST_ASSETS];
  shares[0] = Doubles{} + 1;
  for (int i = 1; i < at.assets; i++) {
    shares[i] = Doubles{};
    for (int j = 0; j < i; j++) {
      if (!any(shares[j] != 0)) continue;
      const Doubles lost = shares[j] * step((at.logSpot(i) - at.logSpot(j)) * side);
      shares[i] += lost;
      shares[j] -= lost;
    }
  }
  for (int i = 0; i < at.assets; i++)
    if (any(shares[i] != 0)) visit(shares[i], i);
}

template <int EVEN> inline Doubles allAbove(const Cursor<EVEN>& at, double logLevel) {
  Doubles share = Doubles{} + 1;
  for (int i = 0; i < at.assets && any(share != 0); i++) share *= step(at.logSpot(i) - logLevel);
  return share;
}

template <int EVEN> inline Sloped<EVEN> basketOf(const Job& job, const Cursor<EVEN>& at) {
  Sloped<EVEN> basket{};
  for (int i = 0; i < at.assets; i++) basket = basket + at.spot(i) * job.assets[i].weight;
  return basket;
}

/** What exercise adds to `held`, which is never negative. So pieces that pay nothing are left out. */
template <int EVEN>
inline Doubles exerciseGain(const Job& job, const Cursor<EVEN>& at, double discount, const Sloped<EVEN>& held) {
  using Smooth = Sloped<EVEN>;
  const auto& [shape, sign, strike, cap, notional] = job.payoff;
  const double scale = discount * notional;
  const auto gain = [&](const Smooth& amount) { return ramp(amount * scale - held); };
  const Smooth one{Doubles{} + 1, {}};
  if ((shape == MIN || shape == MAX) && EVEN == 0) {
    Smooth extreme = at.spot(0);
    for (int i = 1; i < at.assets; i++) {
      const Doubles spot = at.spot(i).value;
      extreme.value = (shape == MAX ? spot > extreme.value : spot < extreme.value) ? spot : extreme.value;
    }
    return gain((extreme - strike) * sign);
  }
  if (shape == MIN || shape == MAX) {
    Doubles total{};
    forEachExtreme(at, shape == MAX ? 1 : -1, [&](Doubles share, int asset) {
      total += share * gain((at.spot(asset) - job.payoff.strike) * job.payoff.sign);
    });
    return total;
  }
  if (shape == ALL_ABOVE) return allAbove(at, std::log(strike)) * gain(one);
  if (shape == MEAN_OF_PUTS) {
    Smooth mean{};
    for (int i = 0; i < at.assets; i++) {
      const Smooth put = (at.spot(i) - strike) * -job.assets[i].weight;
      mean = mean + put * step(put);
    }
    return gain(mean);
  }
  Smooth basket = basketOf(job, at);
  const Smooth excess = (basket - strike) * sign;
  if (shape == BASKET) return gain(excess);
  if (shape == DIGITAL) return step(excess) * gain(one);
  if (shape == ROOT) {
    Doubles root;
    for (int lane = 0; lane < LANES; lane++) root[lane] = std::sqrt(basket.value[lane] / strike);
    basket = basket * (0.5 * root / basket.value);
    basket.value = root;
    return gain(basket);
  }
  const Doubles above = step(shape == STRADDLE ? excess : excess - cap);
  return shape == STRADDLE ? above * gain(excess) + (1 - above) * gain(excess * -1.0)
                           : above * gain(one * cap) + (1 - above) * gain(excess);
}
