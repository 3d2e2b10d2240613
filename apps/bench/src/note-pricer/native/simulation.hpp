// Runs a job's starts side by side on the same Brownian paths.
#pragma once
#include <map>
#include <numeric>
#include "brownian.hpp"
#include "note-paths.hpp"

/** Dropping the called paths costs a part of a step, so it waits until no more than this share is alive. */
constexpr double COMPACTION_SHARE = 0.9;

class Simulation {
  struct Level {
    Steps steps;
    /** By asset: the Brownian increment since this level's last date. */
    std::vector<Column> pending;
    std::vector<NotePaths*> members;
    bool waiting = false;
  };

  const Job& job;
  std::mt19937 seeds;
  Brownian brownian;
  std::map<int, Level> levels;
  std::vector<NotePaths> notes;
  std::vector<Column> increments;
  IntColumn living;
  int vectors = 0;

public:
  Simulation(const Job& job, const std::vector<Directions>& directions)
      : job(job), seeds(job.seed), brownian(job, directions, seeds), increments(job.assets.size()) {
    notes.reserve(job.starts.size());
    for (const Start& start : job.starts) {
      if (!levels.count(start.level)) levels.emplace(start.level, Level{Steps(job, start.level), increments, {}});
      Level& level = levels.at(start.level);
      level.members.push_back(&notes.emplace_back(job, start, level.steps));
    }
  }

  /** The price from each start, under a new scramble. */
  Numbers price() {
    const int blocks = (job.paths + BLOCK - 1) / BLOCK;
    brownian.scramble(seeds);
    for (NotePaths& note : notes) note.paid = 0;
    for (int block = 0; block < blocks; block++) runBlock(block);
    Numbers prices;
    for (const NotePaths& note : notes) prices.push_back(note.paid / (double(blocks) * BLOCK));
    return prices;
  }

private:
  void runBlock(int block) {
    brownian.startBlock(block);
    for (NotePaths& note : notes) note.startBlock();
    std::iota(living.paths, living.paths + BLOCK, 0);
    vectors = BLOCK_VECTORS;
    auto observation = job.note.observations.begin();
    for (size_t date = 0; date < job.dates.size() && vectors > 0; date++) {
      brownian.advance(job.dates[date].time, living, vectors, increments);
      for (auto& [_, level] : levels) advance(level, date);
      if (!job.dates[date].observed) continue;
      for (NotePaths& note : notes) note.observe(date, *observation, vectors);
      if (++observation != job.note.observations.end()) dropCalledPaths();
    }
  }

  void advance(Level& level, size_t date) {
    const bool due = level.steps.byDate[date].has_value(), summed = level.waiting || !due;
    for (size_t i = 0; summed && i < increments.size(); i++) {
      Column& pending = level.pending[i];
      for (int v = 0; v < vectors; v++) pending[v] = level.waiting ? pending[v] + increments[i][v] : increments[i][v];
    }
    level.waiting = !due;
    if (!due) return;
    for (NotePaths* note : level.members) note->advance(date, summed ? level.pending : increments, vectors);
  }

  /** Keeps the paths that are alive from any start. */
  void dropCalledPaths() {
    IntColumn alive = notes[0].alive;
    for (const NotePaths& note : notes)
      for (int v = 0; v < vectors; v++) alive[v] |= note.alive[v];
    const Selection kept(alive, vectors);
    if (kept.count > COMPACTION_SHARE * vectors * LANES) return;
    vectors = (kept.count + LANES - 1) / LANES;
    kept.pack(living);
    for (NotePaths& note : notes) note.keepPaths(kept, vectors);
  }
};
