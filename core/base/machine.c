#include "base/machine.h"

#include "base/context.h"
#include "base/print.h"

#include <cblas.h>
#include <limits.h>
#include <momkit/text.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

const char *mom_isa_name(mom_isa isa) {
    return isa == MOM_ISA_AVX512 ? "avx512" : isa == MOM_ISA_AVX2 ? "avx2" : "baseline";
}

mom_isa mom_instruction_set(const mom_scope *scope) {
    return context_of(scope)->isa;
}

static mom_isa best_isa(void) {
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return MOM_ISA_BASELINE;
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl");
    return wide ? MOM_ISA_AVX512 : MOM_ISA_AVX2;
#else
    return MOM_ISA_BASELINE;
#endif
}

mom_status machine_configure(mom_scope *root) {
    context *shared = context_of(root);
    shared->threads_given = shared->settings.threads > 0;
    if (!shared->threads_given)
        shared->settings.threads = (unsigned)omp_get_max_threads();
    const mom_isa best = shared->isa = best_isa();
    const char *forced =
        shared->settings.kernel ? shared->settings.kernel : getenv("MOMKIT_KERNEL");
    if (!forced || !*forced)
        return MOM_OK;
    for (mom_isa isa = MOM_ISA_BASELINE; isa <= best; isa++)
        if (mom_same_name(forced, mom_isa_name(isa))) {
            shared->isa = isa;
            return MOM_OK;
        }
    return MOM_FAIL(root, MOM_BAD_INPUT,
                    "MOMKIT_KERNEL is '%s', but this processor runs only baseline%s%s; "
                    "set it to one of those, or unset it",
                    forced, best >= MOM_ISA_AVX2 ? ", avx2" : "",
                    best >= MOM_ISA_AVX512 ? ", avx512" : "");
}

const char *machine_blas_core(void) {
    return openblas_get_corename();
}

double mom_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The number after `key` at the start of a line of a system file; `absent` if there is none. */
static double system_figure(const char *path, const char *key, double absent) {
    FILE *file = fopen(path, "re");
    if (!file)
        return absent;
    char line[256];
    double value = absent;
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0) {
            if (!mom_scan_real(mom_trim(line + strlen(key)), &value))
                value = absent;
            break;
        }
    (void)fclose(file);
    return value;
}

static double group_figure(const char *folder, const char *name, const char *key, double absent) {
    char path[PATH_MAX + 64];
    print_to(path, sizeof path, "%s/%s", folder, name);
    return system_figure(path, key, absent);
}

/* The least room in a control group and its ancestors. Cached files count as room. */
static double room_in_group(const char *mount, const char *group, bool version_2) {
    char folder[PATH_MAX];
    print_to(folder, sizeof folder, "%s%s", mount, group);
    double room = INFINITY;
    for (char *cut = folder + strlen(folder); cut && cut >= folder + strlen(mount);
         cut = strrchr(folder, '/')) {
        *cut = '\0';
        const double limit =
            group_figure(folder, version_2 ? "memory.max" : "memory.limit_in_bytes", "", INFINITY);
        const double used =
            group_figure(folder, "memory.stat", version_2 ? "anon " : "total_rss ", 0);
        room = fmin(room, limit - used);
    }
    return room;
}

static double room_in_groups(void) {
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return INFINITY;
    char line[PATH_MAX];
    double room = INFINITY;
    while (fgets(line, sizeof line, file)) {
        const char *entry = mom_trim(line), *memory = strstr(entry, ":memory:");
        if (strncmp(entry, "0::", 3) == 0)
            room = fmin(room, room_in_group("/sys/fs/cgroup", entry + 3, true));
        else if (memory)
            room = fmin(room, room_in_group("/sys/fs/cgroup/memory", memory + 8, false));
    }
    (void)fclose(file);
    return room;
}

static double room_under_ulimit(bool data, const char *usage_key) {
    struct rlimit limit;
    if (getrlimit(data ? RLIMIT_DATA : RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    /* OpenBLAS maps a work area for each thread on its first call, and spins if it cannot. */
    const double blas_areas = 140e6 * (omp_get_max_threads() + 1);
    return (double)limit.rlim_cur - 1024 * system_figure("/proc/self/status", usage_key, 0) -
           blas_areas;
}

memory_limit machine_available_memory(void) {
    const memory_limit limits[] = {
        {1024 * system_figure("/proc/meminfo", "MemAvailable:", INFINITY), "free on this machine"},
        {room_in_groups(), "left in this control group"},
        {room_under_ulimit(false, "VmSize:"), "left under ulimit -v"},
        {room_under_ulimit(true, "VmData:"), "left under ulimit -d"}};
    memory_limit least = limits[0];
    for (size_t i = 1; i < MOM_COUNT(limits); i++)
        if (limits[i].bytes < least.bytes)
            least = limits[i];
    least.bytes = fmax(least.bytes, 0);
    return least;
}

mom_status mom_check_memory(mom_scope *scope, double bytes, const char *purpose) {
    const memory_limit limit =
        bytes > 1e7 ? machine_available_memory() : (memory_limit){INFINITY, ""};
    if (bytes <= limit.bytes)
        return MOM_OK;
    return MOM_FAIL(scope, MOM_NO_MEMORY,
                    "%s needs %s of memory, but only %s is %s; use a coarser mesh, a basis of "
                    "higher order on larger elements, a compressing solver, or more machines; and "
                    "check the units of sizes and frequency",
                    purpose, bytes_text(bytes).text, bytes_text(limit.bytes).text, limit.cause);
}

double machine_resident_memory(void) {
    return 1024 * system_figure("/proc/self/status", "VmRSS:", 0);
}

double machine_peak_memory(const mom_scope *scope) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * system_figure("/proc/self/status", "VmHWM:", (double)usage.ru_maxrss) -
           context_of(scope)->inherited_bytes;
}

void machine_restart_peak_memory(mom_scope *scope, double resident) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    FILE *file = fopen("/proc/self/clear_refs", "we");
    const bool asked =
        file && fputs("5", file) >= 0; /* Linux: set the high-water mark to the present use */
    if (!file || fclose(file) != 0 || !asked)
        mom_warn(scope, mom_nowhere(),
                 "this system cannot restart the count of peak memory, so each run's includes the "
                 "earlier ones'");
    context_of(scope)->inherited_bytes = fmax(0, machine_resident_memory() - resident);
}
