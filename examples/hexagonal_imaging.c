// hexagonal_imaging [IN.png [OUT.png]]
// Takes a picture to a hexagonal grid, keeps a third of the samples, and brings it back, after Mersereau and
// Speake. On that grid n0 counts steps down and to the left, and n1 steps to the right.
#include "example.h"

#include <complex.h>
#include <math.h>
#include <png.h>
#include <string.h>

// One period of a pattern.
typedef struct {
    char periods[80]; // the shape, as a spec has it
    size_t points;
    fftsmith_plan *dft; // which also tells where each sample and frequency is stored
    double complex *values;
} Image;

// The periods are the columns (a, c) and (b, d).
static Image image_new(int a, int b, int c, int d) {
    Image image;
    snprintf(image.periods, sizeof image.periods, "[[%d,%d],[%d,%d]]", a, b, c, d);
    image.dft = plan("dft(%s, norm=forward)", image.periods);
    image.points = fftsmith_in_count(image.dft) / 2;
    image.values = zeros(image.points, sizeof *image.values);
    return image;
}

static void image_free(Image *image) {
    fftsmith_plan_free(image->dft);
    free(image->values);
}

static double complex *sample(const Image *image, int64_t n0, int64_t n1) {
    return &image->values[fftsmith_sample_position(image->dft, (int64_t[]){n0, n1})];
}

// ---- Changing the grid ----

// Both images repeat after the same rows × columns pixels, so a frequency k is the same wave in each.
// Those of less than half a cycle a pixel are carried over: a disc that both grids can hold.
static void resample(const Image *from, Image *to, int rows, int columns) {
    double complex *spectrum = zeros(from->points, sizeof *spectrum);
    run(from->dft, from->values, spectrum);
    memset(to->values, 0, to->points * sizeof *to->values);
    for (int64_t down = -rows / 2; down <= rows / 2; down++)
        for (int64_t across = -columns / 2; across <= columns / 2; across++) {
            int64_t k[] = {down, across};
            if (hypot((double)down / rows, (double)across / columns) < 0.5)
                to->values[fftsmith_frequency_position(to->dft, k)] =
                    spectrum[fftsmith_frequency_position(from->dft, k)];
        }
    fftsmith_plan *inverse = plan("dft(%s, norm=forward, inverse)", to->periods);
    run(inverse, to->values, to->values);
    fftsmith_plan_free(inverse);
    free(spectrum);
}

// Sample m of the coarse grid is sample Dm of the fine one, with D = [[2,1],[1,2]]. That makes a hexagonal
// grid again, √3 times as wide and turned by 30°.
static double complex *fine_sample(const Image *fine, const Image *coarse, size_t position) {
    int64_t m[2];
    fftsmith_sample_at(coarse->dft, (int64_t)position, m);
    return sample(fine, 2 * m[0] + m[1], m[0] + 2 * m[1]);
}

// ---- The low-pass filter ----

// In cycles a step; the coarse grid holds a disc of radius 1/3. The attenuation is in decibels.
static const double PASS = 1.0 / 4, STOP = 1.0 / 3, ATTENUATION = 55;

static double bessel_i0(double x) {
    double sum = 1, term = 1;
    for (int k = 1; k < 30; k++) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

// The ideal response of a disc under a circular Kaiser window, sized by Speake and Mersereau's formulas.
static void design_low_pass(Image *taps) {
    double cutoff = (PASS + STOP) / 2, cell_area = sqrt(3) / 2;
    double radius = (ATTENUATION - 7) / (13.68 * (STOP - PASS)) / 2;
    double alpha = 0.56 * pow(ATTENUATION - 20.2, 0.4) + 0.083 * (ATTENUATION - 20.2);
    int reach = (int)(radius / cell_area);
    for (int n0 = -reach; n0 <= reach; n0++)
        for (int n1 = -reach; n1 <= reach; n1++) {
            double r = sqrt(n0 * n0 - n0 * n1 + n1 * n1);
            if (r > radius)
                continue;
            double ideal = r > 0 ? cutoff * j1(2 * M_PI * cutoff * r) / r : M_PI * cutoff * cutoff;
            double window = bessel_i0(alpha * sqrt(1 - r * r / (radius * radius))) / bessel_i0(alpha);
            *sample(taps, n0, n1) += cell_area * ideal * window;
        }
}

static void filter(Image *image, const Image *taps) {
    fftsmith_plan *convolution = plan("conv(%s, complex)", image->periods);
    if (fftsmith_convolve(convolution, image->values, taps->values, image->values, NULL) != FFTSMITH_OK)
        fail("fftsmith_convolve", "out of memory");
    fftsmith_plan_free(convolution);
}

// ---- Pictures, in grey levels from 0 to 255 ----

static Image read_picture(const char *path, int *rows, int *columns) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, path))
        fail(path, png.message);
    png.format = PNG_FORMAT_GRAY;
    *rows = (int)png.height;
    *columns = (int)png.width;
    Image picture = image_new(*rows, 0, 0, *columns);
    png_byte *levels = zeros(picture.points, 1);
    if (!png_image_finish_read(&png, NULL, levels, 0, NULL))
        fail(path, png.message);
    for (size_t i = 0; i < picture.points; i++)
        picture.values[i] = levels[i];
    free(levels);
    return picture;
}

static void write_picture(const char *path, const Image *picture, int rows, int columns) {
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = columns, .height = rows, .format = PNG_FORMAT_GRAY};
    png_byte *levels = zeros(picture->points, 1);
    for (size_t i = 0; i < picture->points; i++)
        levels[i] = (png_byte)fmin(fmax(round(creal(picture->values[i])), 0), 255);
    if (!png_image_write_to_file(&png, path, 0, levels, 0, NULL))
        fail(path, png.message);
    free(levels);
}

// Rings that run in every direction, and are all coarse enough to pass the filter.
static Image draw_rings(int rows, int columns) {
    Image picture = image_new(rows, 0, 0, columns);
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++)
            *sample(&picture, r, c) =
                128 + 100 * cos(30 * (cos(2 * M_PI * r / rows) + cos(2 * M_PI * c / columns)));
    return picture;
}

// Takes a hexagonal image back to the picture's pixels, and prints how far from the picture it is.
static void report(const char *step, const Image *image, const Image *picture, Image *back, int rows,
                   int columns) {
    resample(image, back, rows, columns);
    double sum = 0;
    for (size_t i = 0; i < picture->points; i++)
        sum += pow(cabs(back->values[i] - picture->values[i]), 2);
    printf("%-28s %9.2e\n", step, sqrt(sum / (double)picture->points));
}

int main(int argc, char **argv) {
    if (argc > 3)
        fail("usage", "hexagonal_imaging [IN.png [OUT.png]]");
    int rows = 256, columns = 256;
    Image picture = argc > 1 ? read_picture(argv[1], &rows, &columns) : draw_rings(rows, columns);
    Image back = image_new(rows, 0, 0, columns);

    // Rows a pixel apart, of samples 2/√3 pixels apart, rounded so that the coarse grid has the same periods.
    int height = rows + rows % 2, width = 3 * (int)ceil(columns * sqrt(3) / 6);
    Image fine = image_new(height, 0, height / 2, width), taps = image_new(height, 0, height / 2, width);
    Image coarse = image_new(height / 2, -width / 3, 0, 2 * width / 3); // D⁻¹ times the fine periods
    design_low_pass(&taps);
    printf("%zu pixels, %zu samples on %s, %zu samples on %s\n", picture.points, fine.points, fine.periods,
           coarse.points, coarse.periods);
    printf("RMS error in grey levels, once the picture is\n");

    resample(&picture, &fine, rows, columns);
    report("resampled", &fine, &picture, &back, rows, columns);

    filter(&fine, &taps);
    report("low-passed", &fine, &picture, &back, rows, columns);

    for (size_t i = 0; i < coarse.points; i++)
        coarse.values[i] = *fine_sample(&fine, &coarse, i);
    memset(fine.values, 0, fine.points * sizeof *fine.values);
    for (size_t i = 0; i < coarse.points; i++)
        *fine_sample(&fine, &coarse, i) = 3 * coarse.values[i];
    filter(&fine, &taps);
    report("decimated and interpolated", &fine, &picture, &back, rows, columns);

    if (argc > 2)
        write_picture(argv[2], &back, rows, columns);
    Image *images[] = {&picture, &back, &fine, &taps, &coarse};
    for (size_t i = 0; i < sizeof images / sizeof *images; i++)
        image_free(images[i]);
    return EXIT_SUCCESS;
}
