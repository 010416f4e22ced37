/* Finding plugins and loading them with dlopen. */
#include "base/context.h"
#include "base/machine.h"
#include "registry/registry.h"

#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>

/* The same file may be named twice, by a folder and by --plugin. */
static bool is_loaded(const mom_scope *scope, const mom_plugin *plugin) {
    if (!abi_is_known(plugin) || !plugin->components || !plugin->components[0])
        return false;
    const mom_component *known;
    for (size_t i = 0; (known = mom_component_at(scope, i)); i++)
        if (known->name == plugin->components[0]->name)
            return true;
    return false;
}

mom_status mom_load_plugin(mom_scope *scope, const char *path) {
    /* Without a slash, dlopen would search the system's folders instead. */
    const char *file =
        mom_format(context_of(scope)->root, "%s%s", strchr(path, '/') ? "" : "./", path);
    if (!file)
        return MOM_NO_MEMORY;
    /* Plugins stay loaded for good: the libraries under them keep threads and exit handlers. */
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library)
        return MOM_FAIL(scope, MOM_BAD_PLUGIN,
                        "%s: cannot load the plugin (%s); check the path, install the library "
                        "that it lacks, or rebuild it",
                        path, dlerror());
    const mom_plugin *plugin = dlsym(library, "momkit_plugin");
    dlclose(library);
    if (!plugin)
        return MOM_FAIL(scope, MOM_BAD_PLUGIN,
                        "%s: not a plugin, since it lacks the entry symbol 'momkit_plugin'; "
                        "define it with MOM_PLUGIN(...)",
                        path);
    return is_loaded(scope, plugin) ? MOM_OK : registry_add(scope, plugin, path);
}

static int is_shared_object(const struct dirent *file) {
    return mom_has_extension(file->d_name, "so");
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* A plugin that does not load stops nothing else. */
static mom_status load_or_warn(mom_scope *scope, const char *folder, const char *name) {
    const char *path = mom_format(scope, "%s/%s", folder, name);
    const mom_status status = path ? mom_load_plugin(scope, path) : MOM_NO_MEMORY;
    if (status != MOM_BAD_PLUGIN)
        return status;
    mom_warn(scope, mom_nowhere(), "%s", mom_error_message(scope));
    return MOM_OK;
}

static mom_status load_folder(mom_scope *scope, const char *folder) {
    struct dirent **files = NULL;
    const int count = scandir(folder, &files, is_shared_object, by_name);
    if (count < 0)
        mom_warn(scope, (mom_location){folder, 0},
                 "this folder of plugins cannot be read; check the path");
    mom_status status = MOM_OK;
    for (int i = 0; i < count; i++) {
        if (status == MOM_OK)
            status = load_or_warn(scope, folder, files[i]->d_name);
        free(files[i]);
    }
    free((void *)files);
    return status;
}

mom_status load_standard_plugins(mom_scope *scope) {
    static const char marker = 0; /* any address inside this library */
    Dl_info library;
    const char *slash = dladdr(&marker, &library) ? strrchr(library.dli_fname, '/') : NULL;
    const char *beside = slash ? mom_format(scope, "%.*s/" MOM_PLUGIN_FOLDER,
                                            (int)(slash - library.dli_fname), library.dli_fname)
                               : MOM_PLUGIN_FOLDER;
    const char *variable = getenv("MOMKIT_PLUGIN_PATH");
    char *folders = mom_format(scope, "%s", variable ? variable : ""), *rest = NULL;
    if (!beside || !folders)
        return MOM_NO_MEMORY;
    MOM_TRY(load_folder(scope, beside));
    for (const char *folder = strtok_r(folders, ":", &rest); folder;
         folder = strtok_r(NULL, ":", &rest))
        MOM_TRY(load_folder(scope, folder));
    return MOM_OK;
}

mom_status mom_open(const mom_settings *settings, mom_scope **root) {
    *root = scope_open_root(settings);
    if (!*root)
        return MOM_NO_MEMORY;
    MOM_TRY(machine_configure(*root));
    return load_standard_plugins(*root);
}

const char *mom_version(void) {
    return MOM_VERSION;
}
