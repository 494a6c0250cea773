"""adapter.py FOLDER [--list | CHANGE...]: PyPI's jmespath from FOLDER, with changes applied."""

import json
import runpy
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

# The places where the library is wrong as released, named as patches.py names them.
KNOWN_FAULTS = {
    *("contains", "max_by", "merge", "min_by", "to_number"),
    *("eq", "ne", "lt", "lte", "gt", "gte"),
    *("_token_led_dot", "_token_led_lbracket", "_token_led_lparen", "_token_nud_expref"),
    *("_parse_multi_select_hash", "_parse_projection_rhs"),
}


def main(folder: Path, names: list[str]) -> None:
    sys.path[1:1] = map(str, [folder, *folder.glob("venv/lib/python*/site-packages")])
    # The tables import the library, which can be found only now.
    slips, held_out, regressions, fixes = (
        import_module(table).ROWS for table in ("slips", "held_out_slips", "regressions", "fixes")
    )
    rows: list[tuple[Any, ...]] = [("slip", False, *row) for row in slips]
    for place, row in enumerate(held_out):
        rows.insert(3 * place + 2, ("slip", True, *row))
    rows += [("regression", False, *row) for row in regressions]
    rows += [("fix", False, *row) for row in fixes]

    if names == ["--list"]:
        listed = [
            {
                "name": name,
                "kind": kind,
                "held_out": is_held_out,
                "in_known_fault": kind == "fix" or patch.place in KNOWN_FAULTS,
                "expression": expression,
                "given": given,
            }
            for kind, is_held_out, name, expression, given, patch in rows
        ]
        print(json.dumps(listed))
        return
    if unknown := set(names) - {row[2] for row in rows}:
        sys.exit(f"no such change: {', '.join(sorted(unknown))}")
    # Fixes go first: one that replaces a whole function would hide a fault planted beneath it.
    for _, _, name, _, _, patch in sorted(rows, key=lambda row: row[0] != "fix"):
        if name in names:
            patch.apply()
    runpy.run_path(str(folder / "adapter.py"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
