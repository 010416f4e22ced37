/* From a name in a case file to a configured component. */
#include "base/names.h"
#include "registry/registry.h"

#include <momkit/formulation.h>
#include <string.h>

const node *component_name_node(const node *value) {
    return value && value->kind == NODE_SCALAR ? value : node_get(value, "type");
}

/* A mesh component that only reads files is not a part. */
static bool can_be_named(const mom_component *component, mom_kind kind) {
    return component->kind == kind &&
           (kind != MOM_KIND_MESH || ((const mom_mesh_interface *)component->interface)->generate);
}

static const char *role_name(mom_kind kind) {
    return kind == MOM_KIND_MESH    ? "part"
           : kind == MOM_KIND_GREEN ? "Green's function"
                                    : mom_kind_name(kind);
}

static void offer_components(const mom_scope *scope, mom_kind kind, suggestion *hint) {
    const mom_component *component;
    if (kind == MOM_KIND_SOLVER)
        suggestion_offer(hint, "auto");
    for (size_t i = 0; (component = mom_component_at(scope, i)); i++)
        if (can_be_named(component, kind))
            suggestion_offer(hint, component->name);
}

mom_status find_component(mom_scope *scope, mom_kind kind, const node *name,
                          const mom_component **component) {
    *component = mom_component_named(scope, name->text);
    if (*component && can_be_named(*component, kind)) {
        const mom_formulation_interface *formulation = (*component)->interface;
        if (kind == MOM_KIND_FORMULATION && !formulation->build)
            return MOM_FAIL(scope, MOM_BAD_PLUGIN,
                            "the formulation '%s' extends '%s', which is not loaded; install its "
                            "plugin",
                            name->text, formulation->extends);
        return MOM_OK;
    }
    if (kind == MOM_KIND_MESH && strchr(name->text, '.'))
        return MOM_REFUSE(scope, name->where,
                          "'%s' is no type of part; for a file, write {type: file, path: %s}",
                          name->text, name->text);
    suggestion hint = {.wrong = name->text};
    offer_components(scope, kind, &hint);
    return MOM_REFUSE(scope, name->where,
                      "unknown %s '%s'; %s. A plugin of your own is loaded by --plugin FILE or "
                      "MOMKIT_PLUGIN_PATH",
                      role_name(kind), name->text, suggestion_text(&hint));
}

static mom_status refuse_unnamed(mom_scope *scope, mom_kind kind, const node *value) {
    suggestion hint = {.wrong = ""};
    offer_components(scope, kind, &hint);
    return MOM_REFUSE(scope, value->where,
                      "this %s has no type; write 'type: NAME', with the blank after the colon "
                      "(valid: %s). An entry of 'compare' gives the whole of each key",
                      role_name(kind), hint.valid);
}

mom_status read_instance(const reading *in, mom_kind kind, const node *value, const char *fallback,
                         const mom_option_table *shared, mom_instance *instance) {
    const node *name = component_name_node(value), *map;
    if (value->kind == NODE_LIST || (!name && !fallback))
        return refuse_unnamed(in->scope, kind, value);
    if (!name)
        MOM_TRY(node_create_scalar(in->scope, fallback, value->where, &name));
    MOM_TRY(find_component(in->scope, kind, name, &instance->component));
    MOM_TRY(node_with(in->scope, value, "type", NULL, &map));

    const mom_option_table *const tables[] = {&instance->component->options, shared};
    char owner[2 * NAME_LENGTH];
    print_to(owner, sizeof owner, "the %s '%s'", role_name(kind), instance->component->name);
    MOM_TRY(check_keys(in->scope, map, tables, shared ? 2 : 1, owner));
    return read_known_options(in, map, tables[0], owner, &instance->options);
}

mom_status mom_instance_parse(mom_scope *scope, mom_kind kind, const char *yaml, mom_location where,
                              mom_instance *instance) {
    const node *value;
    MOM_TRY(node_parse(scope, yaml, strlen(yaml), where, &value));
    return read_instance(&(reading){.scope = scope}, kind, value, NULL, NULL, instance);
}

mom_status resolved_instance(mom_scope *scope, mom_instance instance, const node **resolved) {
    const node *name, *values = instance.options->resolved;
    MOM_TRY(node_create_scalar(scope, instance.component->name, values->where, &name));
    MOM_TRY(node_with(scope, NULL, "type", name, resolved));
    for (size_t i = 0; i < values->count; i++)
        MOM_TRY(node_with(scope, *resolved, values->entries[i].key, values->entries[i].value,
                          resolved));
    return MOM_OK;
}
