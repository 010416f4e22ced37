#include "base/print.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Switches this thread to the "C" locale, and returns the one to go back to. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    const locale_t ours = uselocale(previous);
    if (ours != previous)
        freelocale(ours);
}

size_t vprint_to(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t previous = enter_c_locale();
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): every caller has started the list
    const int length = vsnprintf(text, size, format, arguments);
    leave_c_locale(previous);
    return length < 0 ? 0 : (size_t)length;
}

size_t print_to(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = vprint_to(text, size, format, arguments);
    va_end(arguments);
    return length;
}

double read_double(const char *text, char **end) {
    const locale_t previous = enter_c_locale();
    const double value = strtod(text, end);
    leave_c_locale(previous);
    return value;
}

static bool make_room(buffer *out, size_t count) {
    if (out->status == MOM_OK)
        out->status = mom_reserve(out->scope, &out->text, out->length + count + 1, 1);
    return out->status == MOM_OK;
}

void buffer_append(buffer *out, const void *bytes, size_t count) {
    if (count == 0 || !make_room(out, count))
        return;
    memcpy(out->text + out->length, bytes, count);
    out->length += count;
    out->text[out->length] = '\0';
}

void buffer_put(buffer *out, const char *text) {
    buffer_append(out, text, strlen(text));
}

void buffer_print(buffer *out, const char *format, ...) {
    char usual[512];
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t length = vprint_to(usual, sizeof usual, format, arguments);
    if (length < sizeof usual)
        buffer_append(out, usual, length);
    else if (make_room(out, length))
        out->length += vprint_to(out->text + out->length, length + 1, format, again);
    va_end(again);
    va_end(arguments);
}

const char *buffer_text(const buffer *out) {
    return out->text ? out->text : "";
}

short_text bytes_text(double bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    for (bytes /= 1e3; bytes >= 999.5 && unit + 1 < MOM_COUNT(units); unit++)
        bytes /= 1e3;
    short_text result;
    print_to(result.text, sizeof result.text, "%.3g %s", bytes, units[unit]);
    return result;
}
