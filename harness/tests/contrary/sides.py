"""The ways to take each open point. The first of each is meant to be the reference's.

A switch is named after its rule in engine/src/catalogue/rules.def, less "open."; a rule that leaves
several things open has a switch for each, with a suffix after a colon.
"""

import random

SIDES = {
    "key-order": ["document", "sorted", "reversed", "integers-first", "shuffled"],
    "spelling:numbers": ["shortest", "python", "point", "exponent", "17-digits", "plain"],
    "spelling:escapes": ["fewest", "ascii", "upper-case", "html", "numeric"],
    "big-numbers": ["64-bit", "doubles", "unbounded", "decimal"],
    "last-bits:sum": ["left", "right", "ascending", "exact"],
    "last-bits:avg": ["sum-first", "divide-first"],
    "last-bits:digits": ["34", "28", "20"],
    "number-range:decimals": ["double", "true-value"],
    "number-range:sum": ["true-value", "invalid-value", "unknown"],
    "big-index": ["value", "syntax", "invalid-value"],
    "duplicate-keys": ["last", "first"],
    "which-error:operands": ["left-first", "right-first"],
    "which-error:elements": ["forward", "backward"],
    "which-error:calls": ["name-first", "arguments-first", "one-by-one"],
    "which-error:filters": ["one-pass", "two-passes"],
    "early-error:calls": ["never", "after-parsing", "while-parsing"],
    "early-error:literals": ["never", "after-parsing"],
    "not-operand": ["brackets", "chain", "arithmetic", "comparison"],
    "comparison-chain": ["left", "right", "ordering-first"],
    "filter-after-filter": ["adjacent", "covers", "ends"],
    "past-multiselect": ["unless-adjacent", "covers", "ends"],
    "bare-projection": ["drop", "keep"],
    "null-element:multiselect": ["by-edition", "evaluate", "null"],
    "null-element:call": ["evaluate", "null"],
    "call-after-null": ["evaluate", "null"],
    "multiselect-on-null": ["null", "evaluate"],
    "negative-division:quotient": ["floor", "truncate", "euclid"],
    "negative-division:remainder": ["floor", "truncate", "euclid"],
    "fractional-division": ["keep", "truncate-operands", "invalid-value"],
    "sign-operand": ["tight", "loose"],
    "arithmetic-type": ["invalid-type", "not-a-number", "null"],
    "near-number": ["null", "python", "javascript"],
    "ties": ["first", "last"],
    "not-null-lazy": ["eager", "lazy"],
    "null-conversion": ["convert", "null"],
    "merge-nothing": ["invalid-arity", "empty"],
    "zero-step": ["null", "error", "while-parsing"],
    "replace-empty": ["everywhere", "nowhere", "between", "invalid-value"],
    "split-nothing": ["one", "none"],
    "malformed-pair": ["invalid-value", "invalid-type", "skip", "lenient"],
    "lone-surrogate": ["replace", "keep", "refuse"],
    "legacy-literal": ["refuse", "string"],
    "raw-control-character": ["accept", "refuse"],
    "en-dash": ["refuse", "minus"],
    "identifier.empty-refused": ["accept", "refuse"],
}


def choose(words):
    """Reads words such as "ties=last", and "mix=7" for a seeded choice of every switch."""
    sides = {switch: ways[0] for switch, ways in SIDES.items()}
    for word in words:
        switch, way = word.split("=")
        if switch == "mix":
            chance = random.Random(int(way))
            sides = {name: ways[int(chance.random() * len(ways))] for name, ways in SIDES.items()}
        elif way in SIDES[switch]:
            sides[switch] = way
        else:
            raise ValueError(f"{switch} cannot be {way}")
    return sides
