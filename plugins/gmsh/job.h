/* One run of the Gmsh program, without a shell, in a temporary folder. Its script holds only
 * numbers and names of our own, so nothing that a user writes can become a command. */
#ifndef GMSH_JOB_H
#define GMSH_JOB_H

#include <momkit/mesh.h>
#include <stdio.h>

typedef struct gmsh_job {
    mom_scope *scope;
    const mom_mesh_request *request;
    const char *folder; /* removed when the scope closes */
    FILE *script;
    bool planar;
    double unit; /* metres a unit of the script's coordinates */
} gmsh_job;

mom_status job_begin(mom_scope *scope, const mom_mesh_request *request, double unit,
                     gmsh_job **result);

/* Appends a line from mom_format, which may be NULL. */
mom_status job_write(const gmsh_job *job, char *line);

/* Meshes what the script describes. `size` is in metres, and `seconds` is how long that may take.
 */
mom_status job_run(gmsh_job *job, double size, unsigned order, double seconds, mom_mesh *mesh,
                   mom_mesh_outcome *outcome);

extern const mom_component POLYGON, CAD;

#endif
