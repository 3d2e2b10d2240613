// What to price, as ../encode-job.ts writes it: numbers in a fixed order, with each list after its length.
#pragma once
#include <istream>
#include <vector>

using Numbers = std::vector<double>;

/** Four neighbouring nodes of the first axis, through the vector extensions of GCC and Clang. */
constexpr int LANES = 4;
using Doubles = double __attribute__((vector_size(8 * LANES)));

/** A value at every node. The first axis is contiguous, and its length is a multiple of `LANES`. */
using Field = std::vector<Doubles>;

constexpr int MOST_ASSETS = 12;

template <class Item> std::istream& operator>>(std::istream& in, std::vector<Item>& list) {
  size_t length = 0;
  in >> length;
  list.resize(length);
  for (Item& item : list) in >> item;
  return in;
}

/** The nodes of one Brownian motion W, as values of W(t) / √t. Evenly spaced axes come first. */
struct Axis {
  bool even;
  /** The most that the logarithm of the payoff grows per deviation. */
  double growth;
  Numbers nodes;
  int size() const { return int(nodes.size()); }
  double spacing() const { return nodes[1] - nodes[0]; }
};

inline std::istream& operator>>(std::istream& in, Axis& axis) { return in >> axis.even >> axis.growth >> axis.nodes; }

/** ln S(t) = logSpot + drift · t + loadings · W(t). */
struct Asset {
  double logSpot, drift, weight;
  Numbers loadings;
};

inline std::istream& operator>>(std::istream& in, Asset& asset) {
  return in >> asset.logSpot >> asset.drift >> asset.weight >> asset.loadings;
}

/** In the order of `SHAPES` in ../problem.ts. */
enum Shape { BASKET, MIN, MAX, ALL_ABOVE, DIGITAL, CAPPED_CALL, STRADDLE, MEAN_OF_PUTS, ROOT, AUTOCALLABLE };

struct Payoff {
  int shape;
  double sign, strike, cap, notional;
};

inline std::istream& operator>>(std::istream& in, Payoff& payoff) {
  return in >> payoff.shape >> payoff.sign >> payoff.strike >> payoff.cap >> payoff.notional;
}

/** A path is safe while side · (ln S − logLevel) is positive. */
struct Barrier {
  int asset;
  double side, logLevel;
};

inline std::istream& operator>>(std::istream& in, Barrier& barrier) {
  return in >> barrier.asset >> barrier.side >> barrier.logLevel;
}

struct Date {
  double time, discount;
  bool exercisable;
  std::vector<Barrier> barriers;
};

inline std::istream& operator>>(std::istream& in, Date& date) {
  return in >> date.time >> date.discount >> date.exercisable >> date.barriers;
}

/** A worst-of note that knocks in at maturity only, below the payoff's strike. */
struct Note {
  double autocallLevel, couponLevel, coupon;
  bool memory;
};

inline std::istream& operator>>(std::istream& in, Note& note) {
  return in >> note.autocallLevel >> note.couponLevel >> note.coupon >> note.memory;
}

struct Job {
  std::vector<Axis> axes;
  std::vector<Asset> assets;
  Payoff payoff;
  bool american, ridged, knocksIn;
  double rebate;
  Note note;
  std::vector<Date> dates;
};

inline std::istream& operator>>(std::istream& in, Job& job) {
  return in >> job.axes >> job.assets >> job.payoff >> job.american >> job.ridged >> job.knocksIn >> job.rebate >>
         job.note >> job.dates;
}
