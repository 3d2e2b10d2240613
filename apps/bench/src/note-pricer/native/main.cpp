// `pricer DIRECTIONS < job`: prints the prices under each scramble, and the CPU time, as JSON.
#include <cstdio>
#include <ctime>
#include <iostream>
#include "simulation.hpp"

static double cpuSeconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

int main(int count, char** arguments) try {
  Job job;
  if (count != 2 || !(std::cin >> job)) throw std::runtime_error("Usage: pricer DIRECTIONS < job");
  if (job.assets.size() > MOST_ASSETS) throw std::runtime_error("The note has too many assets for this pricer.");
  const std::vector<Directions> directions = readDirections(arguments[1]);

  const double started = cpuSeconds();
  Simulation simulation(job, directions);
  const double ready = cpuSeconds();
  std::vector<Numbers> prices;
  for (int scramble = 0; scramble < job.scrambles; scramble++) prices.push_back(simulation.price());

  std::printf("{\"setupSeconds\":%g,\"pathSeconds\":%g,\"prices\":[", ready - started, cpuSeconds() - ready);
  for (size_t scramble = 0; scramble < prices.size(); scramble++) {
    std::printf(scramble ? ",[" : "[");
    for (size_t k = 0; k < prices[scramble].size(); k++) std::printf(k ? ",%.12g" : "%.12g", prices[scramble][k]);
    std::printf("]");
  }
  std::printf("]}\n");
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
