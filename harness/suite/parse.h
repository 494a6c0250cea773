// From the text of one suite file to its cases.
#ifndef HARNESS_SUITE_PARSE_H
#define HARNESS_SUITE_PARSE_H

#include "harness/io/input.h"
#include "harness/suite/suite.h"

// `file` must live as long as the suite; `text` is not needed afterwards.
bool suite_parse(suite *loaded, const suite_file *file, const input *text, jp_buffer *problem);

#endif
