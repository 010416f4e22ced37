/* STL, text and binary. Its normals are ignored, and each named solid is a group. */
#include "raw.h"

#include <string.h>

enum {
    HEADER_BYTES = 84,
    FACET_BYTES = 50
};

static uint32_t little_endian(const char *bytes) {
    const unsigned char *b = (const unsigned char *)bytes;
    return (uint32_t)b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static double float_at(const char *bytes) {
    const uint32_t bits = little_endian(bytes);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static mom_status close_facet(raw_mesh *raw, uint32_t region) {
    const int64_t last = (int64_t)raw->node_count - 1;
    return add_raw_element(raw, RAW_TRIANGLE, (int64_t)raw->element_count + 1, region, 3,
                           (const int64_t[]){last - 2, last - 1, last});
}

static mom_status read_binary(raw_mesh *raw, size_t count) {
    MOM_TRY(mom_mesh_expect(raw->mesh, (double)count));
    for (size_t i = 0; i < count; i++) {
        for (size_t corner = 1; corner <= 3; corner++) {
            const char *xyz = raw->text.cursor + HEADER_BYTES + i * FACET_BYTES + 12 * corner;
            MOM_TRY(add_raw_node(raw, (int64_t)raw->node_count,
                                 mom_vec(float_at(xyz), float_at(xyz + 4), float_at(xyz + 8))));
        }
        MOM_TRY(close_facet(raw, 0));
    }
    return MOM_OK;
}

typedef struct stl_state {
    uint32_t region;
    size_t corners;
    bool in_solid;
} stl_state;

static mom_status read_statement(raw_mesh *raw, const char *word, char *rest, stl_state *state) {
    if (mom_same_name(word, "solid")) {
        state->in_solid = true;
        return mom_mesh_add_group(raw->mesh, mom_trim(rest), NULL, &state->region);
    }
    if (!state->in_solid)
        return refuse_word(raw, "'solid', as a text STL file starts", word);
    if (mom_same_name(word, "vertex")) {
        mom_vec3 position;
        MOM_TRY(take_position(raw, &rest, &position));
        state->corners++;
        return add_raw_node(raw, (int64_t)raw->node_count, position);
    }
    const bool ends_loop = mom_same_name(word, "endloop");
    if (state->corners != (ends_loop ? 3 : 0))
        return refuse_word(raw, "three vertices and then 'endloop'", word);
    state->corners = 0;
    state->in_solid = !mom_same_name(word, "endsolid");
    if (ends_loop)
        return close_facet(raw, state->region);
    const bool known = !state->in_solid || mom_same_name(word, "facet") ||
                       mom_same_name(word, "outer") || mom_same_name(word, "endfacet") ||
                       mom_same_name(word, "color");
    return known ? MOM_OK : refuse_word(raw, "a keyword of STL", word);
}

/* A binary file may start with "solid" too, so its size decides. */
mom_status read_stl(raw_mesh *raw) {
    const size_t bytes = (size_t)(raw->text.end - raw->text.cursor);
    const size_t count =
        bytes >= HEADER_BYTES ? little_endian(raw->text.cursor + HEADER_BYTES - 4) : 0;
    if (count > 0 && bytes >= HEADER_BYTES + count * FACET_BYTES &&
        bytes < HEADER_BYTES + (count + 1) * FACET_BYTES)
        return read_binary(raw, count);
    MOM_TRY(mom_text_decode(&raw->text));
    if (memchr(raw->text.cursor, '\0', (size_t)(raw->text.end - raw->text.cursor)))
        return MOM_REFUSE(
            raw->text.scope, raw->text.where,
            "this binary STL file announces %zu triangles, which its %zu bytes do not "
            "match; it is cut short or damaged, so export it again",
            count, bytes);
    stl_state state = {0};
    for (char *line; (line = mom_text_line(&raw->text));) {
        const char *word = mom_next_word(&line);
        if (word)
            MOM_TRY(read_statement(raw, word, line, &state));
    }
    return state.in_solid ? refuse_word(raw, "'endsolid'", NULL) : MOM_OK;
}
