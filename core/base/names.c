#include "base/names.h"

#include "base/print.h"

#include <string.h>

static int folded(char c) {
    return c == '_' ? '-' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool mom_same_name(const char *a, const char *b) {
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return *a == '\0' && *b == '\0';
}

const char *choice_next(const char *choices, char name[NAME_LENGTH]) {
    const size_t length = strcspn(choices, "|"), kept = mom_min(length, NAME_LENGTH - 1);
    memcpy(name, choices, kept);
    name[kept] = '\0';
    return choices[length] ? choices + length + 1 : NULL;
}

uint32_t choice_index(const char *choices, const char *name) {
    char choice[NAME_LENGTH];
    for (uint32_t index = 0; choices; index++) {
        choices = choice_next(choices, choice);
        if (mom_same_name(choice, name))
            return index;
    }
    return MOM_NONE;
}

bool mom_has_extension(const char *path, const char *extensions) {
    const char *dot = strrchr(path, '.');
    return dot && choice_index(extensions, dot + 1) != MOM_NONE;
}

/* Levenshtein's distance between the starts of two names. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, NAME_LENGTH), columns = strnlen(b, NAME_LENGTH);
    size_t row[NAME_LENGTH + 1];
    for (size_t j = 0; j <= NAME_LENGTH; j++)
        row[j] = j;
    for (size_t i = 0; i < rows; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < columns; j++) {
            const size_t replaced = diagonal + (folded(a[i]) != folded(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = mom_min(replaced, mom_min(row[j], row[j + 1]) + 1);
        }
    }
    return row[columns];
}

void suggestion_offer(suggestion *hint, const char *name) {
    const size_t used = strlen(hint->valid);
    print_to(hint->valid + used, sizeof hint->valid - used, "%s%s", used ? ", " : "", name);
    size_t distance = edit_distance(hint->wrong, name);
    if (strlen(hint->wrong) >= 3 && strstr(name, hint->wrong))
        distance = mom_min(distance, 2); /* a part of the name, as "size" is of "element-size" */
    if (!used || distance < hint->distance) {
        hint->distance = distance;
        print_to(hint->closest, sizeof hint->closest, "%s", name);
    }
}

void suggestion_offer_choices(suggestion *hint, const char *choices) {
    char choice[NAME_LENGTH];
    while (choices) {
        choices = choice_next(choices, choice);
        suggestion_offer(hint, choice);
    }
}

const char *suggestion_text(suggestion *hint) {
    if (!hint->valid[0])
        return "there are none to choose from";
    const bool close = hint->distance <= 1 + strlen(hint->wrong) / 3;
    print_to(hint->text, sizeof hint->text,
             close ? "did you mean '%s'? (valid: %s)" : "the closest is '%s' (valid: %s)",
             hint->closest, hint->valid);
    return hint->text;
}

mom_status mom_refuse_name(mom_scope *scope, mom_location where, const char *what, const char *name,
                           const char *choices) {
    suggestion hint = {.wrong = name};
    suggestion_offer_choices(&hint, choices);
    return MOM_REFUSE(scope, where, "unknown %s '%s'; %s", what, name, suggestion_text(&hint));
}
