// The principal components of a correlation matrix, by Jacobi rotations.
#pragma once
#include <cmath>
#include "job.hpp"

struct Factor {
  double variance;
  /** For each asset: the eigenvector, times the factor's deviation. */
  std::vector<float> loadings;
};

/** The rotations converge quadratically, so this many sweeps reach rounding error. */
constexpr int JACOBI_SWEEPS = 12;

/** A smaller eigenvalue is the rounding error of a singular matrix. */
constexpr double LEAST_VARIANCE = 1e-9;

inline std::vector<Factor> principalComponents(std::vector<Numbers> matrix) {
  const size_t size = matrix.size();
  std::vector<Numbers> vectors(size, Numbers(size));
  for (size_t i = 0; i < size; i++) vectors[i][i] = 1;
  for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++)
    for (size_t p = 0; p < size; p++)
      for (size_t q = 0; q < p; q++) {
        if (matrix[p][q] == 0) continue;
        const double angle = std::atan(2 * matrix[p][q] / (matrix[p][p] - matrix[q][q])) / 2;
        const auto rotate = [c = std::cos(angle), s = std::sin(angle)](double& a, double& b) {
          const double first = c * a + s * b;
          b = c * b - s * a, a = first;
        };
        for (size_t k = 0; k < size; k++) rotate(matrix[k][p], matrix[k][q]);
        for (size_t k = 0; k < size; k++) rotate(matrix[p][k], matrix[q][k]), rotate(vectors[p][k], vectors[q][k]);
      }
  std::vector<Factor> factors;
  for (size_t f = 0; f < size; f++) {
    if (matrix[f][f] < LEAST_VARIANCE) continue;
    Factor& factor = factors.emplace_back(Factor{matrix[f][f], {}});
    for (double entry : vectors[f]) factor.loadings.push_back(entry * std::sqrt(factor.variance));
  }
  return factors;
}
