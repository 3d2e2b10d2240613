// One asset over one time step, in the coordinate y = ∫ dS / (S σ(S)) of Lamperti, with σ taken at the step's middle.
// There dy = μ(y) dt + dW, so a normal step with the right mean and variance has weak order two. An Euler step in the
// log-spot has order one, and needs several times as many steps under skew.
#pragma once
#include <algorithm>
#include <cmath>
#include "job.hpp"

/** Nodes for each unit of y. Interpolating the spot between them errs by about 1e-5 under a steep skew. */
constexpr double NODES_PER_UNIT = 40;

/** How far an axis reaches past the starting spots, in deviations, and then in y for the drift and the smoothing. */
constexpr double AXIS_DEVIATIONS = 5.5, AXIS_MARGIN = 1;

/** The reach of the kernel that smooths the drift, in deviations. */
constexpr double KERNEL_DEVIATIONS = 3.5;

/** Linear between the nodes and flat beyond them. It searches from its last answer, so nearby calls are quick. */
class Locator {
  const Numbers& nodes;
  size_t cell = 0;

public:
  explicit Locator(const Numbers& nodes) : nodes(nodes) {}

  /** The node's number, with a fraction. */
  double operator()(double x) {
    if (x <= nodes.front()) return 0;
    if (x >= nodes.back()) return nodes.size() - 1;
    while (x > nodes[cell + 1]) cell++;
    while (x < nodes[cell]) cell--;
    return cell + (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
  }
};

inline double valueAt(const Numbers& values, double place) {
  if (place <= 0) return values.front();
  if (place >= values.size() - 1) return values.back();
  const size_t cell = place;
  return values[cell] + (place - cell) * (values[cell + 1] - values[cell]);
}

/** Positions and moves are counted in nodes. */
struct Axis {
  Numbers performances;
  /** From each node: the step's mean move, and its move for a unit of the Brownian increment. */
  Numbers means, slopes;

  /** The axis covers the paths that start between the performances `lowest` and `highest`. */
  Axis(const Asset& asset, double from, double to, double lowest, double highest) {
    const Numbers vols = placeNodes(asset, (from + to) / 2, AXIS_DEVIATIONS * std::sqrt(to) + AXIS_MARGIN, lowest, highest);
    const double duration = to - from;
    // The drift that a path meets on average: that of the step's middle, over where the path may then be.
    const Numbers drifts = smoothed(driftsOf(asset.carry, vols), std::sqrt(duration / 2) * NODES_PER_UNIT);
    const size_t size = drifts.size();
    means.resize(size), slopes.resize(size);
    for (size_t j = 0; j < size; j++) means[j] = duration * valueAt(drifts, j + drifts[j] * duration / 2);
    for (size_t j = 0; j < size; j++) {
      // Simpson's rule for the variance under a drift that is locally linear.
      const double stretch = 1 + (means[std::min(j + 1, size - 1)] - means[j - (j > 0)]) / 2;
      slopes[j] = NODES_PER_UNIT * std::sqrt(std::max(0., 1 + 4 * stretch + stretch * stretch) / 6);
    }
  }

private:
  /** Integrates dS = S σ dy both ways by the midpoint rule. Returns the vol between each two nodes. */
  Numbers placeNodes(const Asset& asset, double time, double reach, double lowest, double highest) {
    const double row = Locator(asset.times)(time);
    const Numbers &before = asset.vols[size_t(row)], &after = asset.vols[size_t(std::ceil(row))];
    Numbers smile, vols;
    for (size_t k = 0; k < before.size(); k++) smile.push_back(before[k] + (row - size_t(row)) * (after[k] - before[k]));
    Locator place(asset.performances);
    const auto extend = [&](double spacing) {
      double spot = lowest, vol = valueAt(smile, place(spot));
      for (int beyond = 0; beyond < reach * NODES_PER_UNIT; beyond += spacing < 0 || spot > highest) {
        vol = valueAt(smile, place(spot * (1 + spacing * vol / 2)));
        const double move = spacing * vol;
        spot *= 1 + move * (1 + move * (1. / 2 + move * (1. / 6)));
        performances.push_back(spot), vols.push_back(vol);
      }
    };
    extend(-1 / NODES_PER_UNIT);
    std::reverse(performances.begin(), performances.end());
    std::reverse(vols.begin(), vols.end());
    performances.push_back(lowest);
    extend(1 / NODES_PER_UNIT);
    return vols;
  }

  /** μ = carry / σ − σ / 2 − ½ d ln σ / dy, at the nodes. */
  static Numbers driftsOf(double carry, const Numbers& vols) {
    Numbers drifts(vols.size() + 1);
    for (size_t j = 0; j < drifts.size(); j++) {
      const double below = vols[j - (j > 0)], above = vols[std::min(j, vols.size() - 1)], vol = (below + above) / 2;
      drifts[j] = NODES_PER_UNIT * ((carry - (above - below) * NODES_PER_UNIT / 2) / vol - vol / 2);
    }
    return drifts;
  }

  static Numbers smoothed(const Numbers& values, double deviation) {
    const int reach = KERNEL_DEVIATIONS * deviation;
    Numbers padded(reach, values.front()), sums(values.size());
    padded.insert(padded.end(), values.begin(), values.end());
    padded.insert(padded.end(), reach, values.back());
    double total = 0;
    for (int k = -reach; k <= reach; k++) {
      const double weight = std::exp(-k * k / (2 * deviation * deviation));
      for (size_t j = 0; j < sums.size(); j++) sums[j] += weight * padded[j + k + reach];
      total += weight;
    }
    for (double& sum : sums) sum /= total;
    return sums;
  }
};
