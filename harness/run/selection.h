// Which cases a run is about: -d, -t and -x, with the meaning that jp-compliance gives them.
#ifndef HARNESS_RUN_SELECTION_H
#define HARNESS_RUN_SELECTION_H

#include "harness/io/lasting.h"
#include "harness/io/messages.h"
#include "harness/suite/suite.h"

typedef struct {
    word_list paths;
    word_list tests;
    word_list excluded;
} selection_settings;

// Loads the suites and keeps only the selected cases, of which there is then at least one. On
// failure it says why. Either way the suite is to be freed.
bool selection_load(const selection_settings *settings, suite *selected);

// Appends the options that select this case and no other, each after a space.
void selection_add_options(jp_buffer *command, const suite_case *test);

#endif
