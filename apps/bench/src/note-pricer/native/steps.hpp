// The tables that take the paths from one date to the next.
#pragma once
#include <optional>
#include "axis.hpp"
#include "simd.hpp"

/** −ζ(½) / √(2π). A barrier that is moved in by this many deviations of a step acts as a continuous one. */
constexpr double CONTINUITY_SHIFT = 0.5826;

/** One asset's step. Paths come in at their places on the last step's axis, and leave at their places on this one's. */
class AssetStep {
  /** By node: the mean move and the slope in 16 bits each, so that one lookup finds both. */
  std::vector<int32_t> packed;
  float meanUnit = 0, slopeUnit = 0;
  std::vector<float> performances;

public:
  AssetStep(const std::optional<Axis>& last, const Axis& axis)
      : performances(axis.performances.begin(), axis.performances.end()) {
    if (!last) return;
    Locator locate(axis.performances);
    Numbers means, slopes;
    for (double performance : last->performances) {
      const double place = locate(performance);
      means.push_back(place + valueAt(axis.means, place) - means.size());
      slopes.push_back(valueAt(axis.slopes, place));
    }
    meanUnit = unitFor(means), slopeUnit = unitFor(slopes);
    for (size_t j = 0; j < means.size(); j++)
      packed.push_back(std::lrint(means[j] / meanUnit) * 0x10000 + std::lrint(slopes[j] / slopeUnit));
  }

  void advance(Column& places, const Column& increments, int vectors) const {
    const int32_t* table = packed.data();
    const Floats lastNode = broadcast(packed.size() - 1), mean = broadcast(meanUnit), slope = broadcast(slopeUnit);
    for (int v = 0; v < vectors; v++) {
      const Ints entry = gather<Ints>(table, truncated(lesser(greater(places[v] + 0.5f, Floats{}), lastNode)));
      places[v] += mean * toFloats(entry >> 16) + slope * toFloats(entry & 0xffff) * increments[v];
    }
  }

  /** The place of a performance. One that is off the axis is out of every path's reach. */
  float placeOf(float performance) const {
    const auto above = std::upper_bound(performances.begin(), performances.end(), performance);
    if (above == performances.begin()) return -INFINITY;
    if (above == performances.end()) return INFINITY;
    return above - performances.begin() - (*above - performance) / (*above - above[-1]);
  }

  struct Reading {
    Floats performance;
    /** The performance's derivative in y, which is its absolute vol. */
    Floats vol;
  };

  Reading read(Floats places) const {
    const Floats inside = lesser(greater(places, Floats{}), broadcast(performances.size() - 2));
    const Ints cell = truncated(inside);
    const Floats below = gather<Floats>(performances.data(), cell);
    const Floats rise = gather<Floats>(performances.data() + 1, cell) - below;
    return {below + (inside - toFloats(cell)) * rise, rise * float(NODES_PER_UNIT)};
  }

private:
  static double unitFor(const Numbers& values) {
    double largest = 1e-9;
    for (double value : values) largest = std::max(largest, std::fabs(value));
    return largest / 0x7fff;
  }
};

struct Step {
  std::vector<AssetStep> assets;
  /** How far the knock-in level is moved in, in y (Broadie, Glasserman and Kou 1997). */
  float shift;
};

/** The steps of one level of refinement. */
struct Steps {
  /** By the job's date at which each ends. Empty at the dates of finer levels. */
  std::vector<std::optional<Step>> byDate;
  /** By asset. The first step is interpolated for each start, since the nearest node would spoil a small bump. */
  std::vector<Axis> firstAxes;

  Steps(const Job& job, int level) {
    std::vector<std::optional<Axis>> lastAxes(job.assets.size());
    double from = 0;
    for (const Date& date : job.dates) {
      std::optional<Step>& step = byDate.emplace_back();
      if (date.level > level) continue;
      step = Step{{}, float(job.note.continuous ? CONTINUITY_SHIFT * std::sqrt(date.time - from) : 0)};
      for (size_t i = 0; i < job.assets.size(); i++) {
        const auto [lowest, highest] = std::minmax_element(
            job.starts.begin(), job.starts.end(), [i](auto& a, auto& b) { return a.performances[i] < b.performances[i]; });
        Axis axis(job.assets[i], from, date.time, lowest->performances[i], highest->performances[i]);
        step->assets.emplace_back(lastAxes[i], axis);
        if (from == 0) firstAxes.push_back(axis);
        lastAxes[i] = std::move(axis);
      }
      from = date.time;
    }
  }
};
