/* MPI itself: starting it, and the team that the core shares a run among. */
#ifndef SCALAPACK_PROCESSES_H
#define SCALAPACK_PROCESSES_H

#include <momkit/team.h>
#include <mpi.h>

/* Unless the host program has; then it is also ended at exit. */
mom_status start_mpi(mom_scope *scope);

extern const mom_team_ability TEAM;

#endif
