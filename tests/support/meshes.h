/* Meshes that a test makes or changes, and writes out as OBJ. */
#ifndef TESTS_MESHES_H
#define TESTS_MESHES_H

#include "cases.h"

typedef struct polygon {
    unsigned count;
    uint32_t nodes[4];
} polygon;

typedef struct test_mesh {
    size_t node_count, face_count;
    mom_vec3 *nodes;
    polygon *faces;
} test_mesh;

/* A changeable copy of a case's mesh. */
test_mesh copy_mesh(const char *yaml);

/* Shuffles nodes and faces, and starts each face at another corner. */
void renumber(test_mesh *mesh);
void flip_some(test_mesh *mesh);

/* Gives each face nodes of its own, moved by up to `jitter`. */
void unweld(test_mesh *mesh, double jitter);

/* Writes the mesh, with its coordinates multiplied, and returns the part that reads it. */
const char *part_of(const test_mesh *mesh, double scale);

#endif
