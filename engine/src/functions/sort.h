// A stable sort by keys.
#ifndef JP_SORT_H
#define JP_SORT_H

#include "engine/src/evaluation/evaluator.h"

// A new array of the elements, in the order of their keys, which are all numbers or all strings.
jp_value jp_sort(jp_evaluator *ev, const jp_node *node, jp_value elements, jp_value keys);

#endif
