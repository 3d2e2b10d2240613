// What to price, as ../encode-job.ts writes it: numbers in a fixed order, with each list after its length.
#pragma once
#include <istream>
#include <vector>

constexpr size_t MOST_ASSETS = 16;

using Numbers = std::vector<double>;

template <class Item> std::istream& operator>>(std::istream& in, std::vector<Item>& list) {
  size_t length = 0;
  in >> length;
  list.resize(length);
  for (Item& item : list) in >> item;
  return in;
}

/** Its vol is a table against time and performance, which is the spot over its initial level. */
struct Asset {
  double carry, weight;
  Numbers times, performances;
  std::vector<Numbers> vols;
};

inline std::istream& operator>>(std::istream& in, Asset& asset) {
  return in >> asset.carry >> asset.weight >> asset.times >> asset.performances >> asset.vols;
}

struct Observation {
  float discount, autocallLevel, couponLevel, coupon, autocallPremium;
};

inline std::istream& operator>>(std::istream& in, Observation& o) {
  return in >> o.discount >> o.autocallLevel >> o.couponLevel >> o.coupon >> o.autocallPremium;
}

enum Underlying { WORST, BEST, BASKET };

struct Note {
  int underlying;
  bool memory, continuous;
  float notional, knockInLevel, strike, gearing, participation, cap, finalPremium, couponsOwed;
  std::vector<Observation> observations;
};

inline std::istream& operator>>(std::istream& in, Note& n) {
  return in >> n.underlying >> n.memory >> n.continuous >> n.notional >> n.knockInLevel >> n.strike >> n.gearing >>
         n.participation >> n.cap >> n.finalPremium >> n.couponsOwed >> n.observations;
}

/** The end of a time step. ../timeline.ts describes the fields. */
struct Date {
  double time;
  int level;
  bool bridged, knockIn, observed;
};

inline std::istream& operator>>(std::istream& in, Date& date) {
  return in >> date.time >> date.level >> date.bridged >> date.knockIn >> date.observed;
}

/** One price to compute. All of a job's prices share their random numbers. */
struct Start {
  int level;
  bool knockedIn;
  Numbers performances;
};

inline std::istream& operator>>(std::istream& in, Start& start) {
  return in >> start.level >> start.knockedIn >> start.performances;
}

struct Job {
  std::vector<Asset> assets;
  std::vector<Numbers> correlation;
  Note note;
  std::vector<Date> dates;
  std::vector<Start> starts;
  int paths, scrambles, seed;
};

inline std::istream& operator>>(std::istream& in, Job& job) {
  return in >> job.assets >> job.correlation >> job.note >> job.dates >> job.starts >> job.paths >> job.scrambles >>
         job.seed;
}
