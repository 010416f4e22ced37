/* Checking a map against option tables, and converting its values. */
#ifndef MOM_CORE_OPTIONS_H
#define MOM_CORE_OPTIONS_H

#include "config/quantity.h"

struct mom_options {
    const mom_option_table *table;
    const node *given;    /* the map as written; may be a null */
    const node *resolved; /* the same, with the defaults filled in */
    void *values;
};

const mom_option *table_find(const mom_option_table *table, const char *name);

/* Refuses a key that is in none of the tables. `owner` completes "unknown key 'x' in ...". */
mom_status check_keys(mom_scope *scope, const node *map, const mom_option_table *const *tables,
                      size_t table_count, const char *owner);

/* Reads the keys of one table, and passes over any others. */
mom_status read_known_options(const reading *in, const node *map, const mom_option_table *table,
                              const char *owner, const mom_options **result);

/* Both of the above, for a map that follows one table. */
mom_status read_options(const reading *in, const node *map, const mom_option_table *table,
                        const char *owner, const mom_options **options);

/* Converts one value into its field. */
mom_status read_value(const reading *in, const mom_option *option, const node *value, void *field);

mom_status read_material(const reading *in, const node *value, const mom_material **result);
extern const mom_option_table MATERIAL_TABLE;

#endif
