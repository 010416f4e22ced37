/* Several runs in one folder, each in a subfolder of its name: what `compare` and `converge` share.
 */
#ifndef MOM_CORE_STUDY_H
#define MOM_CORE_STUDY_H

#include "study/reference.h"

/* What stays in memory of one run. */
typedef struct trial {
    mom_entry entry;
    const char *path;
    const mom_problem *read; /* its case, checked but not meshed */
    const mom_table *scored; /* its results, once they have been scored */
    size_t warnings;
} trial;

typedef struct study {
    mom_scope *keep; /* for what the caller gets */
    result_folder folder;
    const mom_case *input;
    const char *title;
    bool related; /* the trials are one method on finer and finer meshes */
    trial *trials;
    size_t count;
    const mom_table *truth; /* what the errors are against; may be NULL */
    const char *truth_name;
    double resident; /* the process's memory before the first run */
} study;

mom_status study_begin(mom_scope *keep, mom_scope *own, const mom_case *input,
                       const mom_destination *destination, study *all);

/* Runs a case as the next trial. Its failure is kept in its entry; only a lack of memory for that,
 * or the user's wish to stop, fails the call. */
mom_status study_run(study *all, const char *name, const mom_case *input);

/* Makes a trial's far field the reference. */
mom_status study_take_as_truth(study *all, const trial *item);

/* Sets a trial's errors; a failure is the trial's. */
mom_status study_score(study *all, trial *item);

/* Writes the table of trials under `name` and the report, publishes the folder, and lists the
 * entries. */
mom_status study_end(study *all, const char *name, const char *verdict, mom_comparison *result);

#endif
