// Times FFTW's forward transform of a complex array in single precision, on one thread, with a measured plan.
//
// Call: fft NX NY NZ REPEATS. The array comes on stdin as (real, imaginary) floats, with x fastest.
// Out go the transform in the same layout, and then the milliseconds of each repeat, also as floats.

#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  const int nx = atoi(argv[1]), ny = atoi(argv[2]), nz = atoi(argv[3]), repeats = atoi(argv[4]);
  const size_t count = (size_t)nx * ny * nz;
  fftwf_complex *from = fftwf_alloc_complex(count), *to = fftwf_alloc_complex(count);
  if (!from || !to) return 1;
  // Planning overwrites the arrays, so it comes before the input.
  fftwf_plan plan = fftwf_plan_dft_3d(nz, ny, nx, from, to, FFTW_FORWARD, FFTW_MEASURE);
  if (fread(from, sizeof *from, count, stdin) != count) return 2;

  fftwf_execute(plan);
  fwrite(to, sizeof *to, count, stdout);
  for (int repeat = 0; repeat < repeats; repeat++) {
    const double start = milliseconds();
    fftwf_execute(plan);
    const float taken = milliseconds() - start;
    fwrite(&taken, sizeof taken, 1, stdout);
  }
  return 0;
}
