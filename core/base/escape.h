/* Writing users' text into other formats so that it stays text. */
#ifndef MOM_CORE_ESCAPE_H
#define MOM_CORE_ESCAPE_H

#include "base/print.h"

/* With its quotes; also safe inside an HTML script element. */
void write_json_string(buffer *out, const char *text);

/* A number, or null if it is not finite. */
void write_json_number(buffer *out, double value);

/* For the content and the attributes of XML, SVG and HTML. */
void write_xml_text(buffer *out, const char *text);

/* Quoted where need be, and with an apostrophe in front of what a spreadsheet would compute. */
void write_csv_text(buffer *out, const char *text);

void write_base64(buffer *out, const void *bytes, size_t count);

/* A name for a file or folder that cannot leave its parent. NULL when memory runs out. */
const char *safe_file_name(mom_scope *scope, const char *text);

/* How many bytes the UTF-8 character at `text` has; 0 if it is not one. */
size_t utf8_length(const char *text);

#endif
