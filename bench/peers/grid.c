// Threshold dynamics on a uniform grid, the method that the wetting paper replaces: the liquid is a set of cells, which is diffused
// by FFT and replaced by the same number of cells where the field is largest. δt is halved whenever no cell changes.
//
// It is given every plain advantage: single precision, real transforms with measured plans, a wall term in closed form
// in place of two more convolutions, selection in place of sorting, and a shape read between cells from the smooth field.
//
// Call: grid PATTERN HALF_X HALF_Y COS_BACKGROUND COS_PATCH RADIUS NX NY NZ FIRST_SIGMA LAST_SIGMA, with lengths in cells.
// The drop starts as a hemisphere in the middle of the wall. Layer k is at height k + ½, and the last is below the wall.
// For each δt, a line of JSON gives the cost so far, without the planning, and the shape at rest.

#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RAYS = 360, BINS = 4096, MOST_STEPS_PER_LEVEL = 5000 };

static const char *pattern;
static double half_x, half_y, cos_background, cos_patch;
static int nx, ny, nz;
/** Floats in a row of `field`, which is transformed in place. */
static int row;
static float *field, *wall_term, *undecided;
static unsigned char *liquid;
static fftwf_plan forward, backward;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void *checked(void *memory) {
  if (!memory) exit(1);
  return memory;
}

static float *line_of(int j, int k) { return field + ((size_t)k * ny + j) * row; }
static unsigned char *cells_of(int j, int k) { return liquid + ((size_t)k * ny + j) * nx; }
static double centred(int index, int count) { return index - (count - 1) / 2.0; }
static double normal_distribution(double s) { return erfc(-s / M_SQRT2) / 2; }

static double smoothed_band(double at, double half, double sigma) {
  return normal_distribution((half - at) / sigma) - normal_distribution((-half - at) / sigma);
}

/** (1 + cos θ)/2 over the wall, smoothed by the kernel. */
static void paint_wall(double sigma) {
  for (int j = 0; j < ny; j++) {
    for (int i = 0; i < nx; i++) {
      const double x = smoothed_band(centred(i, nx), half_x, sigma), y = smoothed_band(centred(j, ny), half_y, sigma);
      const double patch = !strcmp(pattern, "stripe") ? y : !strcmp(pattern, "cross") ? x + y - x * y : x * y;
      wall_term[j * nx + i] = (1 + cos_background + patch * (cos_patch - cos_background)) / 2;
    }
  }
}

static void gaussian_spectrum(float *factors, int count, double sigma) {
  for (int m = 0; m < count; m++) {
    const double exponent = pow(sigma * 2 * M_PI * fmin(m, count - m) / count, 2) / 2;
    // Products of tiny factors would be denormal, and slow.
    factors[m] = exponent < 16 ? exp(-exponent) / count : 0;
  }
}

/** Leaves in `field` the diffused liquid plus the wall's term. */
static void diffuse(double sigma) {
  for (int k = 0; k < nz; k++) {
    for (int j = 0; j < ny; j++) {
      float *restrict line = line_of(j, k);
      const unsigned char *restrict cells = cells_of(j, k);
      for (int i = 0; i < nx; i++) line[i] = cells[i];
    }
  }
  fftwf_execute(forward);
  float along_x[nx], along_y[ny], along_z[nz];
  gaussian_spectrum(along_x, nx, sigma);
  gaussian_spectrum(along_y, ny, sigma);
  gaussian_spectrum(along_z, nz, sigma);
  for (int k = 0; k < nz; k++) {
    for (int j = 0; j < ny; j++) {
      float *restrict line = line_of(j, k);
      const float across = along_y[j] * along_z[k];
      for (int i = 0; i < row / 2; i++) {
        line[2 * i] *= across * along_x[i];
        line[2 * i + 1] *= across * along_x[i];
      }
    }
  }
  fftwf_execute(backward);
  for (int k = -1; k < nz - 1 && k < 5 * sigma; k++) {
    const float solid = normal_distribution(-(k + 0.5) / sigma);
    for (int j = 0; j < ny; j++) {
      float *restrict line = line_of(j, (k + nz) % nz);
      for (int i = 0; i < nx; i++) line[i] += solid * wall_term[j * nx + i];
    }
  }
}

static int bin_of(float value) { return value <= 0 ? 0 : value >= 1 ? BINS - 1 : (int)(value * BINS); }
static int descending(const void *a, const void *b) { return (*(float *)a < *(float *)b) - (*(float *)a > *(float *)b); }

/** The level with `volume` cells at or above it, in the lowest `layers`. A histogram leaves only one bin to sort. */
static float level_for(size_t volume, int layers) {
  size_t histogram[BINS] = {0};
  for (int line = 0; line < ny * layers; line++) {
    for (int i = 0; i < nx; i++) histogram[bin_of(line_of(line, 0)[i])]++;
  }
  int bin = BINS - 1;
  for (; histogram[bin] < volume; bin--) volume -= histogram[bin];
  undecided = checked(realloc(undecided, histogram[bin] * sizeof(float)));
  const float low = (float)bin / BINS, high = (float)(bin + 1) / BINS;
  size_t count = 0;
  for (int line = 0; line < ny * layers; line++) {
    const float *values = line_of(line, 0);
    for (int i = 0; i < nx; i++) {
      if (values[i] >= low && values[i] < high) undecided[count++] = values[i];
    }
  }
  // The end bins also hold what lies outside 0 to 1. A level there means that the drop has dissolved.
  if (count != histogram[bin]) exit(1);
  qsort(undecided, count, sizeof(float), descending);
  return undecided[volume - 1];
}

/** Gives the number of cells that changed. */
static size_t threshold(float level, int layers) {
  size_t changed = 0;
  for (int line = 0; line < ny * layers; line++) {
    const float *restrict values = line_of(line, 0);
    unsigned char *restrict cells = cells_of(line, 0);
    for (int i = 0, count = nx; i < count; i++) {
      const unsigned char wet = values[i] >= level;
      changed += wet != cells[i];
      cells[i] = wet;
    }
  }
  return changed;
}

/** The field in layer k, between cells. */
static double field_at(double x, double y, int k) {
  const double u = x + (nx - 1) / 2.0, v = y + (ny - 1) / 2.0;
  const int i = u, j = v;
  const float *near = line_of(j, k) + i, *far = line_of(j + 1, k) + i;
  return (j + 1 - v) * (near[0] + (u - i) * (near[1] - near[0])) + (v - j) * (far[0] + (u - i) * (far[1] - far[0]));
}

static double field_on_wall(double x, double y) { return (field_at(x, y, 0) + field_at(x, y, nz - 1)) / 2; }

/** Where between two samples the field falls through the level. */
static double crossing(double inside, double outside, double level) {
  return fmin(1, fmax(0, (inside - level) / (inside - outside)));
}

static void print_shape(float level, int layers) {
  int k = layers - 1;
  while (k > 0 && field_at(0, 0, k) < level) k--;
  const double apex = k + 0.5 + crossing(field_at(0, 0, k), field_at(0, 0, k + 1), level);
  printf("\"apexHeight\": %g, \"contactLine\": [", apex);
  for (int ray = 0; ray < RAYS; ray++) {
    const double c = cos(2 * M_PI * ray / RAYS), s = sin(2 * M_PI * ray / RAYS);
    double r = fmin((nx / 2.0 - 2) / fabs(c), (ny / 2.0 - 2) / fabs(s));
    while (r > 1 && field_on_wall(r * c, r * s) < level) r--;
    r += crossing(field_on_wall(r * c, r * s), field_on_wall((r + 1) * c, (r + 1) * s), level);
    printf("%s[%g, %g]", ray ? ", " : "", r * c, r * s);
  }
  printf("]}\n");
}

static void place_hemisphere(double radius) {
  for (int k = 0; k < nz; k++) {
    for (int j = 0; j < ny; j++) {
      for (int i = 0; i < nx; i++) cells_of(j, k)[i] = hypot(hypot(centred(i, nx), centred(j, ny)), k + 0.5) < radius;
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 12) return 2;
  pattern = argv[1];
  half_x = atof(argv[2]), half_y = atof(argv[3]), cos_background = atof(argv[4]), cos_patch = atof(argv[5]);
  nx = atoi(argv[7]), ny = atoi(argv[8]), nz = atoi(argv[9]);
  const double radius = atof(argv[6]), first_sigma = atof(argv[10]), last_sigma = atof(argv[11]);
  row = 2 * (nx / 2 + 1);
  const size_t floats = (size_t)row * ny * nz, cells = (size_t)nx * ny * nz;
  field = checked(fftwf_alloc_real(floats));
  liquid = checked(malloc(cells));
  wall_term = checked(malloc(sizeof(float) * nx * ny));
  forward = fftwf_plan_dft_r2c_3d(nz, ny, nx, field, (fftwf_complex *)field, FFTW_MEASURE);
  backward = fftwf_plan_dft_c2r_3d(nz, ny, nx, (fftwf_complex *)field, field, FFTW_MEASURE);

  const double start = now();
  place_hemisphere(radius);
  const size_t volume = lround(2 * M_PI / 3 * pow(radius, 3));
  // The top of the periodic box lies just under the wall, where the field is large but there is no liquid.
  const int layers = nz - 2 * first_sigma;
  int steps = 0;
  for (double sigma = first_sigma; sigma >= last_sigma; sigma /= M_SQRT2) {
    paint_wall(sigma);
    float level;
    const int limit = steps + MOST_STEPS_PER_LEVEL;
    do {
      diffuse(sigma);
      level = level_for(volume, layers);
      steps++;
    } while (threshold(level, layers) > 0 && steps < limit);
    printf("{\"sigma\": %g, \"steps\": %d, \"seconds\": %g, ", sigma, steps, now() - start);
    printf("\"bytes\": %zu, ", floats * sizeof(float) + cells);
    print_shape(level, layers);
  }
  return 0;
}
