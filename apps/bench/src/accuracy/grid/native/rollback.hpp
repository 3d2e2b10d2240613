// Backward induction from date to date. Every value is discounted to today.
#pragma once
#include "payoff.hpp"
#include "transition.hpp"

inline size_t vectorsOf(const Job& job) {
  size_t nodes = 1;
  for (const Axis& axis : job.axes) nodes *= axis.size();
  return nodes / LANES;
}

/** At maturity nothing is `held`. `out` may be the same field only if `EVEN` is zero. */
template <int EVEN> void exercise(const Job& job, const Date& date, const Field* held, Field& out) {
  for (Cursor<EVEN> at(job, date.time); at.place < out.size(); at.advance()) {
    const Sloped<EVEN> value = held ? at.read(*held) : Sloped<EVEN>{};
    out[at.place] = value.value + exerciseGain(job, at, date.discount, value);
  }
}

template <int EVEN> void testBarriers(const Job& job, const Date& date, Field& live, Field& beforeKnockIn) {
  const Sloped<EVEN> rebate{Doubles{} + job.rebate * date.discount, {}};
  for (Cursor<EVEN> at(job, date.time); at.place < live.size(); at.advance()) {
    Doubles safe = Doubles{} + 1;
    for (const auto& [asset, side, logLevel] : date.barriers) safe *= step((at.logSpot(asset) - logLevel) * side);
    if (!any(safe != 1)) continue;
    if (job.knocksIn) beforeKnockIn[at.place] += (1 - safe) * (live[at.place] - beforeKnockIn[at.place]);
    else {
      // An American holder can still exercise an instant before the test.
      const Doubles gain = job.american ? exerciseGain(job, at, date.discount, rebate) : Doubles{};
      live[at.place] += (1 - safe) * (rebate.value + gain - live[at.place]);
    }
  }
}

/** The value of an option that is not exercised today. */
template <int EVEN> double optionPrice(const Job& job) {
  const size_t size = vectorsOf(job);
  Field live(size), held;
  Field beforeKnockIn(job.knocksIn ? size : 0, Doubles{} + job.rebate * job.dates.back().discount);
  for (size_t n = job.dates.size(); n-- > 0;) {
    const Date& date = job.dates[n];
    const bool matures = n + 1 == job.dates.size();
    // Along a ridge, or between close dates, a smoothed step would be wider than the features of the value. A sharp one
    // has no bias, and its errors average out over the nodes and the dates.
    const bool sharp = job.ridged || (job.american && !matures);
    if (date.exercisable && sharp) exercise<0>(job, date, &live, live);
    else if (date.exercisable) exercise<EVEN>(job, date, matures ? nullptr : &(held = live), live);
    if (!date.barriers.empty()) testBarriers<EVEN>(job, date, live, beforeKnockIn);
    if (n == 0) break;
    stepBack(job.axes, job.dates[n - 1].time, date.time, live);
    if (job.knocksIn) stepBack(job.axes, job.dates[n - 1].time, date.time, beforeKnockIn);
  }
  return meanOf(job.axes, job.knocksIn ? beforeKnockIn : live);
}

/** A note's value is `base` plus `perOwed` times the amount in its memory. A call always pays the coupon too. */
template <int EVEN> double notePrice(const Job& job) {
  const size_t size = vectorsOf(job);
  const Note& note = job.note;
  const double logCall = std::log(note.autocallLevel), logCoupon = std::log(note.couponLevel);
  const double logKnockIn = std::log(job.payoff.strike);
  Field base(size), perOwed(note.memory ? size : 0);
  for (size_t n = job.dates.size(); n-- > 0;) {
    const Date& date = job.dates[n];
    const double redemption = date.discount * job.payoff.notional;
    for (Cursor<EVEN> at(job, date.time); at.place < size; at.advance()) {
      Doubles& value = base[at.place];
      if (n + 1 == job.dates.size()) {
        value += redemption;
        forEachExtreme(at, -1, [&](Doubles share, int asset) {
          value -= redemption * share * (1 - step(at.logSpot(asset) - logKnockIn)) * (1 - at.spot(asset).value);
        });
      }
      const Doubles paid = allAbove(at, logCoupon);
      value += allAbove(at, logCall) * (redemption - value) + paid * date.discount * note.coupon;
      if (!note.memory) continue;
      value += (1 - paid) * note.coupon * perOwed[at.place];
      perOwed[at.place] += paid * (date.discount - perOwed[at.place]);
    }
    if (n == 0) break;
    stepBack(job.axes, job.dates[n - 1].time, date.time, base);
    if (note.memory) stepBack(job.axes, job.dates[n - 1].time, date.time, perOwed);
  }
  return meanOf(job.axes, base);
}
