// The lenses and sources behind the "lens path" workload.
#pragma once
#include "bench/workloads.hpp"

namespace bench {

struct Track {
  double s, q;
  std::vector<std::complex<double>> sources;
};

constexpr size_t track_length = 2000;

// Makes the same draws as yardstick::lens_path. A test holds the two together.
inline std::vector<Track> lens_tracks(size_t count, unsigned seed) {
  yardstick::Random random{std::mt19937_64(seed)};
  std::vector<Track> tracks(count);
  for (Track& track : tracks) {
    track.s = random.log_between(0.5, 2);
    track.q = random.log_between(1e-5, 1);
    const double impact = random.between(-0.3, 0.3);
    const std::complex<double> direction = std::polar(1.0, random.between(0, 2 * M_PI));
    for (int i = -1000; i < 1000; ++i)
      track.sources.push_back(direction * std::complex<double>(i * 1e-3, impact));
  }
  return tracks;
}

}  // namespace bench
