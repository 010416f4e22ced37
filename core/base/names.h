/* Comparing names, and suggesting the one that was meant. */
#ifndef MOM_CORE_NAMES_H
#define MOM_CORE_NAMES_H

#include <momkit/text.h>

/* The index of `name` in "first|second|third", or MOM_NONE. */
uint32_t choice_index(const char *choices, const char *name);

/* Copies the first of `choices` into `name`, and returns the rest, or NULL after the last. */
enum {
    NAME_LENGTH = 64
};
const char *choice_next(const char *choices, char name[NAME_LENGTH]);

/* Collects the valid names, to answer a wrong one. Start it as {.wrong = name}. */
typedef struct suggestion {
    const char *wrong;
    char closest[NAME_LENGTH];
    size_t distance;
    char valid[700];
    char text[900];
} suggestion;

void suggestion_offer(suggestion *hint, const char *name);
void suggestion_offer_choices(suggestion *hint, const char *choices);

/* "did you mean 'x'? (valid: x, y, z)" */
const char *suggestion_text(suggestion *hint);

#endif
