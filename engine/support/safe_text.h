// Keeping users' and subjects' text as text in every format. Each function takes any bytes.
//
// What cannot be shown is spelled out: `\n`, `\t`, `\r`, `\u001b` for controls, line separators and
// marks that reorder or hide text, and `\xff` for a byte that is not UTF-8. So JSON stays JSON.
#ifndef JPCHECK_SAFE_TEXT_H
#define JPCHECK_SAFE_TEXT_H

#include "engine/src/base/buffer.h"

// Whether nothing in the text needs spelling out.
bool safe_as_it_is(jp_text text);

// For a terminal or a log: one line.
void safe_line(jp_buffer *out, jp_text text);
// The same, cut after `most` characters with a note of how many bytes follow.
void safe_excerpt(jp_buffer *out, jp_text text, size_t most);
// Keeps line ends and tabs, and puts `indent` before each line: for a subject's stderr.
void safe_lines(jp_buffer *out, jp_text text, const char *indent);
// The columns that well-formed text takes in a terminal.
size_t safe_width(jp_text text);

// For XML, HTML and SVG, as content or inside an attribute's quotes: one line.
void safe_xml(jp_buffer *out, jp_text text);

// Markdown prose, in a table's cell or outside one.
void safe_markdown(jp_buffer *out, jp_text text);
// A code span with its backticks.
void safe_markdown_code(jp_buffer *out, jp_text text, bool in_table);
// A fenced block with its fences and last line end. Line ends in `text` are kept.
void safe_markdown_block(jp_buffer *out, jp_text text, const char *language);

// A JSON string with its quotes. It reads back as it was, but that a byte that is not UTF-8
// becomes the four characters `\xff`.
void safe_json_string(jp_buffer *out, jp_text text);

// The message of a GitHub Actions workflow command, or the value of one of its properties. Line
// ends in `text` are kept, encoded.
void safe_workflow_text(jp_buffer *out, jp_text text, bool is_property);

// A name for a file: letters, digits, `-`, `_` and inner dots, and a digest if anything was lost.
void safe_file_name(jp_buffer *out, jp_text text);

#endif
