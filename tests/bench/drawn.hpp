// The yardstick's workloads, for the tests. Its files are kept as they came, and one of them
// narrows a random number where size_t has 32 bits.
#pragma once
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"
#include "bench/more.hpp"
#include "bench/warm.hpp"
#pragma GCC diagnostic pop
