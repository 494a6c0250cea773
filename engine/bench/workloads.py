"""The documents and expressions that the engine's benchmarks time."""

import json
import random
from dataclasses import dataclass
from pathlib import Path

RECORDS = 400_000


@dataclass(frozen=True)
class Workload:
    name: str
    expression: str
    # The same query for peers that lack the ternary.
    fallback: str | None = None
    is_evaluated: bool = True


REALISTIC = [
    Workload("filter and count", "length(items[?age>`50`].addr.city)"),
    Workload("filter and project", "items[?active && addr.city == 'Lyon'].name"),
    Workload("flatten", "items[].tags[]"),
    Workload("multi-select", "items[*].{who: name, where: addr.city, score: score}"),
    Workload("group_by", "group_by(items, &addr.city).Lyon[*].id"),
    Workload(
        "ternary chain",
        "items[*].[age < `20` ? 'young' : age < `40` ? 'grown' : age < `65` ? 'mature' : 'old']",
        "items[*].[age < `20` && 'young' || age < `40` && 'grown'"
        " || age < `65` && 'mature' || 'old']",
    ),
    # Last, since the Go libraries sort the document itself.
    Workload("sort_by number", "sort_by(items, &score)[*].id"),
    Workload("sort_by string", "sort_by(items, &name)[*].id"),
]


def write_records(path: Path, count: int) -> None:
    """About 125 bytes a record. Sort keys are distinct, since some peers sort in place."""
    chance = random.Random(1)
    cities = ["Lyon", "Oslo", "Quito", "Osaka", "Accra", "Perth", "Zürich", "Lima"]
    numbers = chance.sample(range(count * 2), count)
    with path.open("w", encoding="utf-8") as file:
        for index, number in enumerate(numbers):
            record = {
                "id": index,
                "name": f"user{number * 7919 % (count * 2)}",
                "age": chance.randrange(1, 90),
                "score": number / 100,
                "active": chance.random() < 0.5,
                "tags": chance.sample(["a", "b", "c", "d"], 2),
                "addr": {"city": chance.choice(cities), "zip": chance.randrange(1000)},
            }
            file.write("," if index else '{"items":[')
            file.write(json.dumps(record, ensure_ascii=False, separators=(",", ":")))
        file.write("]}")


def official(path: Path, folder: Path) -> list[tuple[Path, list[Workload]]]:
    """Each group of a suite file's `bench` cases, with its document written into the folder."""
    groups = []
    for index, group in enumerate(json.loads(path.read_text(encoding="utf-8"))):
        document = folder / f"official-{index}.json"
        document.write_text(json.dumps(group["given"]), encoding="utf-8")
        workloads = [
            Workload(case["comment"], case["expression"], is_evaluated=case["bench"] != "parse")
            for case in group["cases"]
            if "bench" in case
        ]
        groups.append((document, workloads))
    return groups
