// Most kernels would spend longer on reading xsimd than on their own code.
#include "lanes/pack.hpp"
