// `pricer < job`: prints the price on one grid.
#include <cstdio>
#include <iostream>
#include <stdexcept>
#include "rollback.hpp"

/** More evenly spaced axes would not fit in memory. */
constexpr int MOST_EVEN_AXES = 5;

template <int EVEN = MOST_EVEN_AXES> double priceOf(const Job& job, int evenAxes) {
  if (evenAxes == EVEN) return job.payoff.shape == AUTOCALLABLE ? notePrice<EVEN>(job) : optionPrice<EVEN>(job);
  if constexpr (EVEN > 1) return priceOf<EVEN - 1>(job, evenAxes);
  throw std::runtime_error("A grid needs from one to five evenly spaced axes.");
}

int main() try {
  Job job;
  if (!(std::cin >> job)) throw std::runtime_error("Usage: pricer < job");
  if (job.assets.size() > MOST_ASSETS) throw std::runtime_error("The contract has too many assets for this pricer.");
  const auto evenAxes = std::count_if(job.axes.begin(), job.axes.end(), [](const Axis& axis) { return axis.even; });
  std::printf("%.15g\n", priceOf(job, int(evenAxes)));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
