/* The scale for magnitudes: dark violet over teal to yellow. Its lightness only rises, so it reads
 * the same to colour-blind eyes and in grey. */
#ifndef MOM_CORE_COLOURS_H
#define MOM_CORE_COLOURS_H

#include <math.h>

/* 0xRRGGBB, for a share from 0 to 1. */
static inline unsigned colour_at(double share) {
    static const double stops[][3] = {
        {60, 10, 90}, {58, 80, 140}, {34, 142, 142}, {96, 200, 98}, {250, 230, 40}};
    const double place = 4 * fmin(0.999999, fmax(0, share)), weight = place - floor(place);
    const unsigned below = (unsigned)place;
    unsigned colour = 0;
    for (unsigned c = 0; c < 3; c++)
        colour = colour << 8 |
                 (unsigned)lround((1 - weight) * stops[below][c] + weight * stops[below + 1][c]);
    return colour;
}

#endif
