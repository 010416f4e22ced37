#include "config/options.h"

#include "base/names.h"

#include <string.h>

const mom_option *table_find(const mom_option_table *table, const char *name) {
    for (const mom_option *option = table->options; option && option->name; option++)
        if (mom_same_name(option->name, name))
            return option;
    return NULL;
}

const void *mom_options_values(const mom_options *options) {
    return options->values;
}

bool mom_option_given(const mom_options *options, const char *name) {
    return node_get(options->given, name) != NULL;
}

mom_location mom_option_location(const mom_options *options, const char *name) {
    const entry *found = name ? node_entry(options->given, name) : NULL;
    return found ? found->where : options->given->where;
}

const void *mom_option_value(const mom_options *options, const char *name, mom_option_type type) {
    const mom_option *option = table_find(options->table, name);
    return option && option->type == type ? (const char *)options->values + option->offset : NULL;
}

static mom_status refuse_key(mom_scope *scope, const entry *item,
                             const mom_option_table *const *tables, size_t table_count,
                             const char *owner) {
    if (strchr(item->key, ':'))
        return MOM_REFUSE(scope, item->where, "'%s' reads as one key; put a blank after the colon",
                          item->key);
    suggestion hint = {.wrong = item->key};
    for (size_t t = 0; t < table_count; t++)
        for (const mom_option *option = tables[t]->options; option && option->name; option++)
            suggestion_offer(&hint, option->name);
    return MOM_REFUSE(scope, item->where, "unknown key '%s' in %s; %s", item->key, owner,
                      hint.valid[0] ? suggestion_text(&hint)
                                    : "it takes no options, so remove the key");
}

mom_status check_keys(mom_scope *scope, const node *map, const mom_option_table *const *tables,
                      size_t table_count, const char *owner) {
    if (map->kind != NODE_MAP && map->kind != NODE_NULL)
        return MOM_REFUSE(scope, map->where,
                          "%s must be a map; write 'key: value' lines, or {key: value}", owner);
    for (size_t i = 0; i < map->count; i++) {
        bool known = false;
        for (size_t t = 0; t < table_count; t++)
            known = known || table_find(tables[t], map->entries[i].key);
        if (!known)
            return refuse_key(scope, &map->entries[i], tables, table_count, owner);
    }
    return MOM_OK;
}

static mom_status read_option(const reading *in, const mom_option *option, const char *owner,
                              mom_options *options) {
    const node *value = node_get(options->given, option->name);
    if (!value && option->fallback) {
        MOM_TRY(node_parse(in->scope, option->fallback, strlen(option->fallback),
                           options->given->where, &value));
    } else if (!value) {
        if (!(option->flags & MOM_REQUIRED))
            return MOM_OK;
        return MOM_REFUSE(in->scope, options->given->where, "%s needs '%s'; add it. %s", owner,
                          option->name, option->help);
    }
    void *field = (char *)options->values + option->offset;
    MOM_TRY(read_value(in, option, value, field));
    const mom_options *group =
        option->type == MOM_OPTION_GROUP ? *(const mom_options **)field : NULL;
    return node_with(in->scope, options->resolved, option->name, group ? group->resolved : value,
                     &options->resolved);
}

mom_status read_known_options(const reading *in, const node *map, const mom_option_table *table,
                              const char *owner, const mom_options **result) {
    mom_options *options;
    node *resolved;
    MOM_NEW(in->scope, options, 1);
    MOM_TRY(node_create(in->scope, NODE_MAP, map->where, &resolved));
    *options = (mom_options){table, map, resolved, mom_alloc(in->scope, 1, table->values_size)};
    if (!options->values)
        return MOM_NO_MEMORY;
    reading in_unit = *in; /* the unit comes first, since points depend on it */
    for (const mom_option *option = table->options; option && option->name; option++)
        if (option->type == MOM_OPTION_LENGTH_UNIT) {
            MOM_TRY(read_option(in, option, owner, options));
            memcpy(&in_unit.bare_length, (char *)options->values + option->offset, sizeof(double));
        }
    for (const mom_option *option = table->options; option && option->name; option++) {
        const bool points =
            option->type == MOM_OPTION_POINTS || option->type == MOM_OPTION_POINT_LISTS;
        if (option->type != MOM_OPTION_LENGTH_UNIT)
            MOM_TRY(read_option(points ? &in_unit : in, option, owner, options));
    }
    *result = options;
    return MOM_OK;
}

mom_status read_options(const reading *in, const node *map, const mom_option_table *table,
                        const char *owner, const mom_options **options) {
    MOM_TRY(check_keys(in->scope, map, &table, 1, owner));
    return read_known_options(in, map, table, owner, options);
}
