#include "job.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <momkit/text.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void remove_job(void *resource) {
    const gmsh_job *job = resource;
    if (job->script)
        (void)fclose(job->script);
    DIR *listing = opendir(job->folder);
    if (!listing)
        return;
    for (const struct dirent *file; (file = readdir(listing));)
        unlinkat(dirfd(listing), file->d_name, 0);
    closedir(listing);
    rmdir(job->folder);
}

static mom_status fail_on_folder(const gmsh_job *job) {
    return MOM_FAIL(job->scope, MOM_IO,
                    "cannot write Gmsh's input into '%s': %s; set TMPDIR to a folder with room",
                    job->folder, strerror(errno));
}

mom_status job_begin(mom_scope *scope, const mom_mesh_request *request, double unit,
                     gmsh_job **result) {
    const char *temporary = getenv("TMPDIR");
    char *folder =
        mom_format(scope, "%s/momkit-gmsh-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    gmsh_job *job;
    MOM_NEW(scope, job, 1);
    *job = (gmsh_job){scope, request, folder, .unit = unit};
    if (!folder || !mkdtemp(folder))
        return folder ? fail_on_folder(job) : MOM_NO_MEMORY;
    MOM_TRY(mom_scope_defer(scope, remove_job, job));
    const char *path = mom_format(scope, "%s/model.geo", folder);
    if (!path || !(job->script = fopen(path, "we")))
        return path ? fail_on_folder(job) : MOM_NO_MEMORY;
    *result = job;
    return MOM_OK;
}

mom_status job_write(const gmsh_job *job, char *line) {
    if (!line)
        return MOM_NO_MEMORY;
    const bool written = fputs(line, job->script) >= 0;
    mom_free(line);
    return written ? MOM_OK : fail_on_folder(job);
}

/* The environment, with Gmsh's home moved so that the user's own settings do not change the mesh.
 */
static mom_status environment_for(const gmsh_job *job, char ***variables) {
    size_t count = 0, kept = 1;
    while (environ[count])
        count++;
    MOM_NEW(job->scope, *variables, count + 2);
    for (size_t i = 0; i < count;
         i++) /* Gmsh is linked with MPI, and must not take itself for one of our ranks */
        if (strncmp(environ[i], "GMSH_HOME=", 10) != 0 && strncmp(environ[i], "OMPI_", 5) != 0 &&
            strncmp(environ[i], "PMI", 3) != 0)
            (*variables)[kept++] = environ[i];
    return (**variables = mom_format(job->scope, "GMSH_HOME=%s", job->folder)) ? MOM_OK
                                                                               : MOM_NO_MEMORY;
}

static mom_status start(const gmsh_job *job, const char *log, char *output, pid_t *child) {
    const char *chosen = getenv("MOMKIT_GMSH");
    char *program = mom_format(job->scope, "%s", chosen && *chosen ? chosen : "gmsh"), **variables;
    char *script = mom_format(job->scope, "%s/model.geo", job->folder);
    MOM_TRY(program && script ? environment_for(job, &variables) : MOM_NO_MEMORY);
    char *const words[] = {program, script, "-2", "-format", "msh22", "-bin", "-nt",
                           "1",     "-v",   "2",  "-o",      output,  NULL};
    posix_spawn_file_actions_t files;
    posix_spawnattr_t group;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&group);
    posix_spawnattr_setflags(
        &group, POSIX_SPAWN_SETPGROUP); /* so that whatever it starts can be stopped with it */
    const int error = posix_spawnp(child, program, &files, &group, words, variables);
    posix_spawnattr_destroy(&group);
    posix_spawn_file_actions_destroy(&files);
    if (error == 0)
        return MOM_OK;
    mom_set_error(job->scope, job->request->named_at,
                  "this part is meshed by Gmsh, but '%s' cannot be started (%s); install Gmsh "
                  "(apt install gmsh), or set MOMKIT_GMSH to its path",
                  program, strerror(error));
    return MOM_IO;
}

static mom_status await(const gmsh_job *job, pid_t child, double seconds, int *ending) {
    const double start_time = mom_seconds();
    double chosen;
    if (mom_parse_real(getenv("MOMKIT_GMSH_TIMEOUT"), &chosen) && chosen > 0)
        seconds = chosen;
    mom_status status = MOM_OK;
    while (status == MOM_OK && waitpid(child, ending, WNOHANG) == 0) {
        nanosleep(&(struct timespec){0, 2000000}, NULL);
        status = mom_progress(job->scope, "mesh", 0);
        if (mom_seconds() - start_time > seconds) {
            mom_set_error(job->scope, job->request->named_at,
                          "Gmsh did not finish within %.3g s, and was stopped; try another "
                          "element-size, or allow it more seconds in MOMKIT_GMSH_TIMEOUT",
                          seconds);
            status = MOM_IO;
        }
    }
    if (status != MOM_OK && kill(-child, SIGKILL) == 0)
        waitpid(child, ending, 0);
    return status;
}

/* Gmsh goes on after most errors, and writes what it has; a mesh with faces missing must not pass.
 */
static mom_status check_ending(const gmsh_job *job, const char *log, const char *output,
                               int ending) {
    mom_text text;
    const char *complaint = NULL;
    MOM_TRY(mom_text_load(job->scope, log, job->request->named_at, &text));
    for (const char *line; !complaint && (line = mom_text_line(&text));)
        complaint =
            strncmp(line, "Error", 5) == 0 || strstr(line, "No elements in surface") ? line : NULL;
    if (WIFSIGNALED(ending)) {
        mom_set_error(job->scope, job->request->named_at,
                      "Gmsh crashed (%s) while meshing this part; try a slightly different "
                      "element-size, or another version of Gmsh",
                      strsignal(WTERMSIG(ending)));
        return MOM_IO;
    }
    if (complaint)
        return MOM_REFUSE(job->scope, job->request->named_at,
                          "Gmsh could not mesh this part (\"%.300s\"); check the model, or try "
                          "another element-size",
                          complaint);
    if (WEXITSTATUS(ending) == 0 && access(output, R_OK) == 0)
        return MOM_OK;
    mom_set_error(
        job->scope, job->request->named_at,
        "Gmsh failed with exit status %d and gave no mesh; check that 'gmsh --version' works",
        WEXITSTATUS(ending));
    return MOM_IO;
}

/* On a plane, quadrilaterals come from Gmsh's simple full recombination, the one setting of
 * version 4.8 that neither leaves triangles nor crashes on holes. That fails on periodic faces, so
 * those are paired at twice the size and then all split. */
static mom_status finish_script(gmsh_job *job, double size, unsigned order) {
    const bool quadrilaterals = job->request->shape == MOM_QUADRILATERAL,
               split = quadrilaterals && !job->planar;
    MOM_TRY(job_write(
        job, mom_format(
                 job->scope,
                 "Mesh.CharacteristicLengthMax = %.17g;\nMesh.CharacteristicLengthFactor = %.17g;\n"
                 "Mesh.ElementOrder = %u;\nMesh.Algorithm = 6;\nMesh.Smoothing = "
                 "5;\nMesh.RecombineAll = %d;\n"
                 "Mesh.RecombinationAlgorithm = %d;\nMesh.SubdivisionAlgorithm = %d;\nPhysical "
                 "Surface(\"\", 1) = Surface{:};\n",
                 size * job->request->density / job->unit, (split ? 2 : 1) / job->request->density,
                 order, quadrilaterals, split ? 1 : 2, split)));
    const bool closed = fclose(job->script) == 0;
    job->script = NULL;
    return closed ? MOM_OK : fail_on_folder(job);
}

mom_status job_run(gmsh_job *job, double size, unsigned order, double seconds, mom_mesh *mesh,
                   mom_mesh_outcome *outcome) {
    char *log = mom_format(job->scope, "%s/log", job->folder),
         *output = mom_format(job->scope, "%s/model.msh", job->folder);
    pid_t child;
    int ending = 0;
    MOM_TRY(log && output ? finish_script(job, size, order) : MOM_NO_MEMORY);
    MOM_TRY(start(job, log, output, &child));
    MOM_TRY(await(job, child, seconds, &ending));
    MOM_TRY(check_ending(job, log, output, ending));
    mom_mesh_request for_reader = *job->request;
    for_reader.size = sizeof for_reader;
    for_reader.unit = job->unit;
    MOM_TRY(mom_mesh_read(job->scope, output, NULL, &for_reader, mesh, outcome));
    outcome->needs_sizing = false;
    return MOM_OK;
}

MOM_PLUGIN(&POLYGON, &CAD);
