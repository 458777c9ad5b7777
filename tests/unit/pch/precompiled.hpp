// What takes most of each test file's time to compile.
#include <gtest/gtest.h>

#include <complex>
#include <random>
