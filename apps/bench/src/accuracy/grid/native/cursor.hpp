// Walks over the nodes of a grid on one date, and knows the spots there.
#pragma once
#include "smooth-step.hpp"

template <int EVEN> class Cursor {
public:
  using Smooth = Sloped<EVEN>;
  const int assets;
  /** Where the present nodes are in a field. */
  size_t place = 0;

  Cursor(const Job& job, double time)
      : assets(int(job.assets.size())), job(job), time(time), length(job.axes[0].size() / LANES),
        index(job.axes.size()), moves(assets * length), growths(assets * length) {
    for (int i = 0; i < assets; i++) {
      const Numbers& loadings = job.assets[i].loadings;
      for (int k = 0; k < EVEN; k++) slopes[i][k] = loadings[k] * std::sqrt(time) * job.axes[k].spacing();
      for (int j = 0; j < job.axes[0].size(); j++) {
        const double move = loadings[0] * std::sqrt(time) * job.axes[0].nodes[j];
        moves[i * length + j / LANES][j % LANES] = move;
        growths[i * length + j / LANES][j % LANES] = std::exp(move);
      }
    }
    for (int k = 1; k < EVEN; k++) strides[k] = k == 1 ? length : strides[k - 1] * job.axes[k - 1].size();
    startLine();
  }

  void advance() {
    place++;
    if (++index[0] < length) return;
    index[0] = 0;
    for (size_t k = 1; k < index.size() && ++index[k] == job.axes[k].size(); k++) index[k] = 0;
    startLine();
  }

  Smooth logSpot(int asset) const {
    Smooth log;
    log.value = lineLogs[asset] + moves[asset * length + index[0]];
    for (int k = 0; k < EVEN; k++) log.slopes[k] = Doubles{} + slopes[asset][k];
    return log;
  }

  Smooth spot(int asset) const {
    Smooth spot;
    spot.value = lineSpots[asset] * growths[asset * length + index[0]];
    for (int k = 0; k < EVEN; k++) spot.slopes[k] = spot.value * slopes[asset][k];
    return spot;
  }

  /** A field here, with central differences for its slopes. At the ends of an axis they are half as large. */
  Smooth read(const Field& field) const {
    const Doubles here = field[place];
    Smooth smooth;
    smooth.value = here;
    if constexpr (EVEN > 0) {
      const double before = index[0] > 0 ? field[place - 1][LANES - 1] : here[0];
      const double after = index[0] + 1 < length ? field[place + 1][0] : here[LANES - 1];
      smooth.slopes[0] = 0.5 * (Doubles{here[1], here[2], here[3], after} - Doubles{before, here[0], here[1], here[2]});
    }
    for (int k = 1; k < EVEN; k++) {
      const size_t down = index[k] > 0 ? strides[k] : 0, up = index[k] + 1 < job.axes[k].size() ? strides[k] : 0;
      smooth.slopes[k] = 0.5 * (field[place + up] - field[place - down]);
    }
    return smooth;
  }

private:
  const Job& job;
  const double time;
  const int length;
  std::vector<int> index;
  /** What the first axis adds to each log-spot, and its exponential. */
  Field moves, growths;
  std::array<size_t, EVEN> strides;
  std::array<double, EVEN> slopes[MOST_ASSETS];
  double lineLogs[MOST_ASSETS], lineSpots[MOST_ASSETS];

  void startLine() {
    for (int i = 0; i < assets; i++) {
      const Asset& asset = job.assets[i];
      double move = 0;
      for (size_t k = 1; k < index.size(); k++) move += asset.loadings[k] * job.axes[k].nodes[index[k]];
      lineLogs[i] = asset.logSpot + asset.drift * time + move * std::sqrt(time);
      lineSpots[i] = std::exp(lineLogs[i]);
    }
  }
};
