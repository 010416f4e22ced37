/* A tree as YAML: on one line where it is short, else as a block. */
#include "base/escape.h"
#include "config/node.h"

#include <string.h>

static void write_scalar(buffer *out, const char *text, bool quoted) {
    if (quoted || !*text || strpbrk(text, ",:#[]{}&*!|>'\"%@`\n"))
        write_json_string(out, text);
    else
        buffer_put(out, text);
}

static void write_flow(buffer *out, const node *tree) {
    if (tree->kind == NODE_SCALAR)
        write_scalar(out, tree->text, tree->quoted);
    if (tree->kind == NODE_SCALAR || tree->kind == NODE_NULL)
        return;
    buffer_put(out, tree->kind == NODE_MAP ? "{" : "[");
    for (size_t i = 0; i < tree->count; i++) {
        buffer_put(out, i ? ", " : "");
        if (tree->kind == NODE_MAP) {
            write_scalar(out, tree->entries[i].key, false);
            buffer_put(out, ": ");
        }
        write_flow(out, tree->entries[i].value);
    }
    buffer_put(out, tree->kind == NODE_MAP ? "}" : "]");
}

void node_write_yaml(buffer *out, const node *map, unsigned indent) {
    for (const entry *item = map->entries; item < map->entries + map->count; item++) {
        buffer_print(out, "%*s", (int)indent, "");
        if (item->key)
            write_scalar(out, item->key, false);
        const bool block = item->value->weight > 8 && item->value->height > 1;
        buffer_print(out, "%c%c", item->key ? ':' : '-', block ? '\n' : ' ');
        if (block) {
            node_write_yaml(out, item->value, indent + 2);
        } else {
            write_flow(out, item->value);
            buffer_put(out, "\n");
        }
    }
}
