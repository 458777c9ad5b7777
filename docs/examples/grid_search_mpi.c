/* Finds s and q for a noise-free light curve, by a grid search that MPI ranks share.
 *   mpicc grid_search_mpi.c $(pkg-config --cflags --libs cmplx_roots_sg) -lm && mpirun -n 2 a.out
 */
#include <mpi.h>
#include <stdio.h>

#include "ogle_235.h"

enum { epochs = 500, side = 41, cells = side * side };

static double s_of(int cell) { return 0.92 + 0.01 * (cell % side); }
static double q_of(int cell) {
  const int row = cell / side;
  return 0.0039 * pow(1.1, row - 20);
}

static double misfit(const double* data, const cmplx_t* sources, int cell) {
  double model[epochs], sum = 0;
  if (cmplx_lens_magnification(model, NULL, sources, epochs, s_of(cell), q_of(cell), 1) < 0)
    return INFINITY;
  for (int i = 0; i < epochs; ++i) sum += pow(model[i] / data[i] - 1, 2);
  return sum;
}

int main(int argc, char** argv) {
  int rank = 0, ranks = 1;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  cmplx_t sources[epochs];
  double data[epochs];
  for (int i = 0; i < epochs; ++i) sources[i] = ogle_source(2452820 + 0.1 * i);
  cmplx_lens_magnification(data, NULL, sources, epochs, ogle_s, ogle_q, 1);

  /* Each rank fills its own cells and leaves the others zero, so a sum joins them exactly. */
  static double own[cells], all[cells];
  for (int cell = rank; cell < cells; cell += ranks) own[cell] = misfit(data, sources, cell);
  MPI_Reduce(own, all, cells, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);

  if (rank == 0) {
    int best = 0;
    double total = 0;
    for (int cell = 0; cell < cells; ++cell) {
      total += all[cell];
      if (all[cell] < all[best]) best = cell;
    }
    printf("best s = %.3f, q = %.4f; mean misfit %.17g\n", s_of(best), q_of(best), total / cells);
  }
  return MPI_Finalize();
}
