// Stepping through the usual spelling of a protocol line. Nearly every line is written with "id"
// first and the large value last, which lets that value be read alone and only once.
#ifndef JPCHECK_ENVELOPE_H
#define JPCHECK_ENVELOPE_H

#include "engine/src/base/arena.h"
#include "engine/src/base/buffer.h"

// Without JSON's white space at either end.
jp_text envelope_trim(jp_text text);
// The same, and without a byte-order mark. Anywhere but at the very start U+FEFF is a stray
// character, so trim a line only once.
jp_text envelope_trim_line(jp_text line);

// Each steps `rest` over white space and what it names, and is false if something else is there.
bool envelope_take(jp_text *rest, jp_text token);
bool envelope_take_id(jp_text *rest, uint64_t *id);           // {"id": 12
bool envelope_take_key(jp_text *rest, jp_text key);           // , "key":   `key` has its quotes
bool envelope_take_string(jp_text *rest, jp_text *string);    // up to its closing quote, unchecked
bool envelope_take_last_value(jp_text *rest, jp_text *value); // all up to the last }, unchecked

// For any other spelling: a member of an object that jp_json_read has accepted, as it is written.
// The last, if the key is repeated; empty if there is none.
jp_text envelope_member(jp_text line, jp_text name, jp_arena *arena);

// Appends {"id":12
void envelope_add_id(jp_buffer *out, uint64_t id);
// Appends a whole request, with its line feed.
void envelope_add_request(jp_buffer *out, uint64_t id, jp_text expression, jp_text given);
// Adds the member to the request that `out` ends with.
void envelope_add_ability(jp_buffer *out, const char *name);

#endif
