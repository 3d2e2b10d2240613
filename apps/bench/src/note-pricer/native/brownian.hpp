// The assets' Brownian motions. Sobol points fix their principal components on the bridged dates, by a Brownian bridge.
// The steps in between are pseudo-random, and are drawn only for the paths that are still alive.
#pragma once
#include <algorithm>
#include "factors.hpp"
#include "sobol.hpp"

class Brownian {
  /** One factor at one bridged date, given its values at two others. */
  struct Draw {
    size_t factor, left, middle, right;
    float rightWeight, deviation;
    double importance;
    size_t dimension;
  };

  const std::vector<Directions>& directions;
  const std::vector<Factor> factors;
  Numbers times{0};
  std::vector<Draw> draws;
  std::vector<SobolCoordinate> coordinates;
  RandomBits random;
  /** [date × factors + factor], for every path of the block. */
  std::vector<Column> values;
  /** By factor, for the living paths: what is left of the move to the next bridged date, and the last step's part. */
  std::vector<Column> remaining, moves;
  size_t nextDate = 0;
  double now = 0;

public:
  Brownian(const Job& job, const std::vector<Directions>& directions, std::mt19937& seeds)
      : directions(directions), factors(principalComponents(job.correlation)), random(seeds) {
    for (const Date& date : job.dates)
      if (date.bridged) times.push_back(date.time);
    const size_t last = times.size() - 1;
    addDraws(0, last, 0, 0, times[last]);
    bisect(0, last);
    assignDimensions();
    values.resize(times.size() * factors.size());
    remaining.resize(factors.size());
    moves.resize(factors.size());
  }

  void scramble(std::mt19937& seeds) {
    coordinates.clear();
    for (size_t k = 0; k < std::min(draws.size(), directions.size()); k++) coordinates.emplace_back(directions[k], seeds);
  }

  void startBlock(uint32_t block) {
    for (const Draw& draw : draws) {
      Column& middle = at(draw.middle, draw.factor);
      if (draw.dimension < coordinates.size()) coordinates[draw.dimension].fill(block, middle);
      else fillRandomly(middle, BLOCK_VECTORS);
      const Column &left = at(draw.left, draw.factor), &right = at(draw.right, draw.factor);
      const float weight = draw.rightWeight, deviation = draw.deviation;
      for (int v = 0; v < BLOCK_VECTORS; v++) middle[v] = left[v] + weight * (right[v] - left[v]) + deviation * middle[v];
    }
    nextDate = 0, now = 0;
  }

  /** Writes each asset's increment up to `time`. `living` holds the paths' places in the block. */
  void advance(double time, const IntColumn& living, int vectors, std::vector<Column>& increments) {
    if (now == times[nextDate]) startInterval(living, vectors);
    const bool arrives = time == times[nextDate];
    if (!arrives) splitRemaining(time, vectors);
    correlate(arrives ? remaining : moves, vectors, increments);
    now = time;
  }

private:
  Column& at(size_t date, size_t factor) { return values[date * factors.size() + factor]; }

  void addDraws(size_t left, size_t middle, size_t right, double rightWeight, double variance) {
    for (size_t f = 0; f < factors.size(); f++)
      draws.push_back({f, left, middle, right, float(rightWeight), float(std::sqrt(variance)),
                       variance * factors[f].variance, 0});
  }

  void bisect(size_t left, size_t right) {
    if (right - left < 2) return;
    const size_t middle = (left + right) / 2;
    const double weight = (times[middle] - times[left]) / (times[right] - times[left]);
    addDraws(left, middle, right, weight, weight * (times[right] - times[middle]));
    bisect(left, middle);
    bisect(middle, right);
  }

  /** The first Sobol dimensions are the most even, so they go to the draws with the most variance. */
  void assignDimensions() {
    std::vector<Draw*> ranked;
    for (Draw& draw : draws) ranked.push_back(&draw);
    std::stable_sort(ranked.begin(), ranked.end(), [](Draw* a, Draw* b) { return a->importance > b->importance; });
    for (size_t k = 0; k < ranked.size(); k++) ranked[k]->dimension = k;
  }

  void fillRandomly(Column& normals, int vectors) {
    // A local copy stays in registers.
    RandomBits bits = random;
    for (int v = 0; v < vectors; v++) normals[v] = (Floats)bits.next();
    random = bits;
    for (int v = 0; v < vectors; v++) normals[v] = normalOf((Bits)normals[v]);
  }

  void startInterval(const IntColumn& living, int vectors) {
    nextDate++;
    for (size_t f = 0; f < factors.size(); f++) {
      const Column &from = at(nextDate - 1, f), &to = at(nextDate, f);
      Column& move = remaining[f];
      for (int v = 0; v < BLOCK_VECTORS; v++) move[v] = to[v] - from[v];
      // The places ascend, so no entry is overwritten before it is read.
      if (vectors < BLOCK_VECTORS)
        for (int v = 0; v < vectors; v++) move[v] = gather<Floats>(move.paths, living[v]);
    }
  }

  void splitRemaining(double time, int vectors) {
    const float share = (time - now) / (times[nextDate] - now), deviation = std::sqrt(share * (times[nextDate] - time));
    for (size_t f = 0; f < factors.size(); f++) {
      Column &move = moves[f], &rest = remaining[f];
      fillRandomly(move, vectors);
      for (int v = 0; v < vectors; v++) {
        const Floats part = share * rest[v] + deviation * move[v];
        move[v] = part, rest[v] -= part;
      }
    }
  }

  void correlate(const std::vector<Column>& byFactor, int vectors, std::vector<Column>& byAsset) const {
    for (size_t i = 0; i < byAsset.size(); i++)
      for (size_t f = 0; f < factors.size(); f++) {
        const float loading = factors[f].loadings[i];
        const Column& move = byFactor[f];
        Column& sum = byAsset[i];
        for (int v = 0; v < vectors; v++) sum[v] = f == 0 ? loading * move[v] : sum[v] + loading * move[v];
      }
  }
};
