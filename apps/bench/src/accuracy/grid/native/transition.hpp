// The expectation over one time step, taken along one axis at a time.
#pragma once
#include <algorithm>
#include <cmath>
#include "job.hpp"

/** The trapezoid rule integrates a Gaussian whose deviation is this many spacings with an error of 2e-7. */
constexpr double RESOLVED_DEVIATION = 0.9;
/** Beyond this many deviations a Gaussian holds 2e-10 of its mass. A growing payoff moves that point out. */
constexpr double KERNEL_DEVIATIONS = 6.4;
/** The nodes on each side that interpolate for a narrower Gaussian. */
constexpr int STENCIL_RADIUS = 6;

/** The weights of consecutive nodes. */
struct Row {
  int first;
  Numbers weights;
};

/** The weights that are exact for polynomials: the mean of each Lagrange polynomial under the normal law. */
inline Row interpolatingRow(const Axis& axis, int first, int last, double mean, double deviation) {
  const int count = last - first + 1;
  Numbers product{1}, moments{1, 0};
  for (int n = 2; n < count; n++) moments.push_back((n - 1) * deviation * deviation * moments[n - 2]);
  for (int j = first; j <= last; j++) {
    product.insert(product.begin(), 0);
    for (size_t n = 0; n + 1 < product.size(); n++) product[n] -= (axis.nodes[j] - mean) * product[n + 1];
  }
  Row row{first, {}};
  for (int j = first; j <= last; j++) {
    double coefficient = 0, weight = 0;
    for (int n = count - 1; n >= 0; n--) {
      coefficient = product[n + 1] + (axis.nodes[j] - mean) * coefficient;
      weight += coefficient * moments[n];
    }
    for (int other = first; other <= last; other++)
      if (other != j) weight /= axis.nodes[j] - axis.nodes[other];
    row.weights.push_back(weight);
  }
  return row;
}

/** The weights that give the mean of a function of a normal variable from its values at the nodes. */
inline Row normalRow(const Axis& axis, double mean, double deviation) {
  const int end = axis.size() - 1;
  if (!axis.even) return interpolatingRow(axis, 0, end, mean, deviation);
  const double centre = (mean - axis.nodes[0]) / axis.spacing(), width = deviation / axis.spacing();
  if (width < RESOLVED_DEVIATION) {
    // A lopsided stencil would be unstable, so it shrinks near the ends.
    const int nearest = int(std::lround(centre)), radius = std::min({STENCIL_RADIUS, nearest, end - nearest});
    return interpolatingRow(axis, nearest - radius, nearest + radius, mean, deviation);
  }
  const double reach = (KERNEL_DEVIATIONS + axis.growth * deviation) * width;
  Row row{std::max(0, int(std::ceil(centre - reach))), {}};
  row.weights.resize(std::min(end, int(centre + reach)) - row.first + 1);
  // The ratios of a Gaussian's evenly spaced values are a geometric series.
  const double decay = std::exp(-1 / (width * width));
  double total = 0, density = 1, ratio = std::exp((centre - row.first - 0.5) / (width * width));
  for (double& weight : row.weights) {
    total += weight = density;
    density *= ratio;
    ratio *= decay;
  }
  for (double& weight : row.weights) weight *= 1 / total;
  return row;
}

/** `LANES` consecutive rows of a banded matrix, side by side. */
struct Band {
  int first;
  std::vector<Doubles> weights;
};

/** From the values at `later` to their expectations at `earlier`. */
inline std::vector<Band> transitionOf(const Axis& axis, double earlier, double later) {
  const double correlation = std::sqrt(earlier / later), deviation = std::sqrt(1 - earlier / later);
  std::vector<Band> bands;
  for (int top = 0; top < axis.size(); top += LANES) {
    std::vector<Row> rows;
    int first = axis.size(), end = 0;
    for (int i = top; i < std::min(top + LANES, axis.size()); i++) {
      const Row& row = rows.emplace_back(normalRow(axis, correlation * axis.nodes[i], deviation));
      first = std::min(first, row.first);
      end = std::max(end, row.first + int(row.weights.size()));
    }
    Band& band = bands.emplace_back(Band{first, std::vector<Doubles>(end - first)});
    for (size_t lane = 0; lane < rows.size(); lane++)
      for (size_t j = 0; j < rows[lane].weights.size(); j++)
        band.weights[rows[lane].first - first + j][lane] = rows[lane].weights[j];
  }
  return bands;
}

/** Along the first axis, for `LINES` lines at once so that their sums overlap in the processor. */
template <int LINES> void applyToLines(const std::vector<Band>& bands, Doubles* lines, Field& copy) {
  const size_t length = bands.size();
  copy.assign(lines, lines + LINES * length);
  const double* values = reinterpret_cast<const double*>(copy.data());
  for (size_t b = 0; b < length; b++) {
    Doubles sums[LINES] = {};
    const double* source = values + bands[b].first;
    for (const Doubles& weights : bands[b].weights) {
      for (int line = 0; line < LINES; line++) sums[line] += weights * source[line * length * LANES];
      source++;
    }
    for (int line = 0; line < LINES; line++) lines[line * length + b] = sums[line];
  }
}

/** Along a later axis, for `WIDTH` neighbouring vectors at once. */
template <int WIDTH>
void applyAcross(const std::vector<Band>& bands, int size, size_t stride, Doubles* at, Field& copy) {
  copy.resize(size * WIDTH);
  for (int j = 0; j < size; j++)
    for (int w = 0; w < WIDTH; w++) copy[j * WIDTH + w] = at[j * stride + w];
  for (size_t b = 0; b < bands.size(); b++) {
    Doubles sums[LANES][WIDTH] = {};
    const Doubles* source = &copy[bands[b].first * WIDTH];
    for (const Doubles& weights : bands[b].weights) {
      for (int lane = 0; lane < LANES; lane++)
        for (int w = 0; w < WIDTH; w++) sums[lane][w] += weights[lane] * source[w];
      source += WIDTH;
    }
    for (int lane = 0; lane < LANES; lane++)
      if (int(b) * LANES + lane < size)
        for (int w = 0; w < WIDTH; w++) at[(b * LANES + lane) * stride + w] = sums[lane][w];
  }
}

/** Replaces a field at `later` by its expectation at `earlier`. */
inline void stepBack(const std::vector<Axis>& axes, double earlier, double later, Field& field) {
  constexpr size_t LINES = 8, WIDTH = 3;
  Field copy;
  size_t stride = axes[0].size() / LANES, at = 0;
  std::vector<Band> bands = transitionOf(axes[0], earlier, later);
  for (; at + LINES * stride <= field.size(); at += LINES * stride) applyToLines<LINES>(bands, &field[at], copy);
  for (; at < field.size(); at += stride) applyToLines<1>(bands, &field[at], copy);
  for (size_t k = 1; k < axes.size(); stride *= axes[k++].size()) {
    const int size = axes[k].size();
    bands = transitionOf(axes[k], earlier, later);
    for (size_t block = 0; block < field.size(); block += stride * size) {
      for (at = block; at + WIDTH <= block + stride; at += WIDTH)
        applyAcross<WIDTH>(bands, size, stride, &field[at], copy);
      for (; at < block + stride; at++) applyAcross<1>(bands, size, stride, &field[at], copy);
    }
  }
}

/** The expectation of a field, seen from today. */
inline double meanOf(const std::vector<Axis>& axes, const Field& field) {
  const double* values = reinterpret_cast<const double*>(field.data());
  size_t count = field.size() * LANES;
  Numbers means;
  for (const Axis& axis : axes) {
    const Row row = normalRow(axis, 0, 1);
    Numbers next(count /= axis.size());
    for (size_t line = 0; line < count; line++)
      for (size_t j = 0; j < row.weights.size(); j++)
        next[line] += row.weights[j] * values[line * axis.size() + row.first + j];
    means = std::move(next);
    values = means.data();
  }
  return means[0];
}
