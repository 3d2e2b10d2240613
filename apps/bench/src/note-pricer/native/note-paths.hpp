// A block of paths of the note from one start: their spots, their state and what they are paid.
#pragma once
#include "selection.hpp"
#include "steps.hpp"

class NotePaths {
  const Job& job;
  const Start& start;
  const Steps& steps;
  std::vector<Column> places;
  Column owed;
  IntColumn knockedIn;
  bool moved = false;

public:
  /** A mask of the paths that have not been called. */
  IntColumn alive;
  /** The discounted payments of all paths so far. */
  double paid = 0;

  NotePaths(const Job& job, const Start& start, const Steps& steps)
      : job(job), start(start), steps(steps), places(job.assets.size()) {}

  void startBlock() {
    std::fill_n(owed.paths, BLOCK, job.note.couponsOwed);
    std::fill_n(knockedIn.paths, BLOCK, -int(start.knockedIn));
    std::fill_n(alive.paths, BLOCK, -1);
    moved = false;
  }

  void advance(size_t date, const std::vector<Column>& increments, int vectors) {
    const Step& step = *steps.byDate[date];
    for (size_t i = 0; i < places.size(); i++) {
      if (moved) step.assets[i].advance(places[i], increments[i], vectors);
      else leaveStart(i, increments[i]);
    }
    moved = true;
    if (job.dates[date].knockIn) testKnockIn(step, vectors);
  }

  void observe(size_t date, const Observation& terms, int vectors) {
    const Note& note = job.note;
    const Step& step = *steps.byDate[date];
    const bool last = date + 1 == job.dates.size();
    Column couponMargin, callMargin;
    measureMargin(step, terms.couponLevel, vectors, couponMargin);
    measureMargin(step, terms.autocallLevel, vectors, callMargin);
    Floats total{};
    for (int v = 0; v < vectors; v++) {
      const Ints earns = couponMargin[v] >= 0, called = callMargin[v] >= 0;
      const Floats due = owed[v] + terms.coupon;
      const Floats uncalled = last ? redemption(underlyingAt(step, v), knockedIn[v]) : Floats{};
      const Floats amount = (earns ? due : 0) + (called ? note.notional + terms.autocallPremium : uncalled);
      total += alive[v] ? amount : 0;
      if (note.memory) owed[v] = earns ? 0 : due;
      alive[v] &= ~called;
    }
    paid += terms.discount * sumOf(total);
  }

  void keepPaths(const Selection& kept, int vectors) {
    for (Column& column : places) kept.pack(column);
    kept.pack(owed), kept.pack(knockedIn), kept.pack(alive);
    std::fill(alive.paths + kept.count, alive.paths + vectors * LANES, 0);
  }

private:
  void leaveStart(size_t asset, const Column& increments) {
    const Axis& axis = steps.firstAxes[asset];
    const double place = Locator(axis.performances)(start.performances[asset]);
    const float mean = place + valueAt(axis.means, place), slope = valueAt(axis.slopes, place);
    for (int v = 0; v < BLOCK_VECTORS; v++) places[asset][v] = mean + slope * increments[v];
  }

  Floats combine(Floats a, Floats b) const {
    return job.note.underlying == WORST ? lesser(a, b) : job.note.underlying == BEST ? greater(a, b) : a + b;
  }

  Floats underlyingAt(const Step& step, int v) const {
    const auto term = [&](size_t i) { return float(job.assets[i].weight) * step.assets[i].read(places[i][v]).performance; };
    Floats underlying = term(0);
    for (size_t i = 1; i < places.size(); i++) underlying = combine(underlying, term(i));
    return underlying;
  }

  /** Writes a number with the sign of W − `level`. A worst-of or best-of needs no lookup for that. */
  void measureMargin(const Step& step, float level, int vectors, Column& margin, float shift = 0) const {
    if (job.note.underlying == BASKET) {
      for (int v = 0; v < vectors; v++) margin[v] = underlyingAt(step, v) - level;
      for (int v = 0; shift > 0 && v < vectors; v++) margin[v] -= shift * basketVol(step, v);
      return;
    }
    for (size_t i = 0; i < places.size(); i++) {
      const float threshold = step.assets[i].placeOf(level) + shift * NODES_PER_UNIT;
      const Column& place = places[i];
      for (int v = 0; v < vectors; v++) margin[v] = i == 0 ? place[v] - threshold : combine(margin[v], place[v] - threshold);
    }
  }

  Floats basketVol(const Step& step, int v) const {
    Floats exposures[MOST_ASSETS], variance{};
    for (size_t i = 0; i < places.size(); i++) {
      exposures[i] = float(job.assets[i].weight) * step.assets[i].read(places[i][v]).vol;
      for (size_t j = 0; j <= i; j++) variance += float((j < i ? 2 : 1) * job.correlation[i][j]) * exposures[i] * exposures[j];
    }
    return squareRoot(variance);
  }

  void testKnockIn(const Step& step, int vectors) {
    Column margin;
    measureMargin(step, job.note.knockInLevel, vectors, margin, step.shift);
    for (int v = 0; v < vectors; v++) knockedIn[v] |= margin[v] < 0;
  }

  Floats redemption(Floats underlying, Ints knocked) const {
    const Note& note = job.note;
    const Floats gain = note.participation * lesser(greater(underlying - 1, Floats{}), broadcast(note.cap));
    const Floats loss = lesser(note.gearing * greater(note.strike - underlying, Floats{}), broadcast(1));
    return note.notional * (1 + gain) + (knocked ? -note.notional * loss : note.finalPremium);
  }
};
