/* The components that are loaded, and how case files name them. */
#ifndef MOM_CORE_REGISTRY_H
#define MOM_CORE_REGISTRY_H

#include "config/options.h"

#include <momkit/plugin.h>

/* Checks a plugin's components and adds them. One whose name is taken is left out, with a warning.
 */
mom_status registry_add(mom_scope *scope, const mom_plugin *plugin, const char *path);

/* The file that a component came from. */
const char *registry_origin(const mom_component *component);

/* Loads the plugins that stand beside the library, then those in MOMKIT_PLUGIN_PATH. */
mom_status load_standard_plugins(mom_scope *scope);

/* The node that names a component: `value` itself or its `type`. NULL if it names none. */
const node *component_name_node(const node *value);

mom_status find_component(mom_scope *scope, mom_kind kind, const node *name,
                          const mom_component **component);

/* Reads "name" or {type: name, ...}. `shared` is a further table whose keys the map may have. */
mom_status read_instance(const reading *in, mom_kind kind, const node *value, const char *fallback,
                         const mom_option_table *shared, mom_instance *instance);

/* {type: name, ...} with the defaults filled in. */
mom_status resolved_instance(mom_scope *scope, mom_instance instance, const node **resolved);

static inline bool abi_is_known(const mom_plugin *plugin) {
    return plugin->abi_version >= 1 && plugin->abi_version <= MOM_ABI_VERSION;
}

#endif
