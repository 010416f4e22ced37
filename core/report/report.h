/* The reports. Each adds report.html and its pictures to the folder. */
#ifndef MOM_CORE_REPORT_H
#define MOM_CORE_REPORT_H

#include "report/page.h"
#include "run/record.h"
#include "study/study.h"

mom_status report_run(result_folder *folder, const run_record *record);

/* `verdict` is a sentence to stand on top, or NULL. */
mom_status report_study(study *all, const char *verdict);

/* The near field of the first source at the first frequency, from its table. */
mom_status report_near_field(page *report, const output_plan *plan, const mom_table *table);

#endif
