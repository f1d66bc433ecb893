"""Run clang-tidy on the C and C++ files of a Meson build folder."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

Entry = dict[str, str]


def distinct(entries: list[Entry]) -> list[Entry]:
    """The project's files. Of the vector back ends, which share their code, the widest is kept."""
    chosen = {}
    for entry in entries:
        file = entry["file"]
        if file.endswith((".c", ".cpp")) and "subprojects/" not in file:
            chosen[file, "-DSIMDVOIGT_TARGET=scalar" in entry["command"]] = entry
    return list(chosen.values())


def analysable(entry: Entry, folder: str) -> Entry:
    """The entry with a full path. The analyser enters a unity file's parts under one name only."""
    file = Path(entry["directory"], entry["file"]).resolve()
    command = entry["command"]
    # It would spend minutes on the test cases' assertion macros.
    if "-unity" in file.name and not file.name.startswith("suite"):
        unified = Path(folder, f"UnifiedSource-{file.name}")
        unified.write_bytes(file.read_bytes())
        file, command = unified, command.replace(f"-c {entry['file']}", f"-c {unified}")
    return entry | {"file": str(file), "command": command}


def main() -> int:
    """Return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder that Meson configured for clang")
    database = parser.parse_args().build / "compile_commands.json"
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        entries = [analysable(e, folder) for e in distinct(json.loads(database.read_bytes()))]
        Path(folder, database.name).write_text(json.dumps(entries), encoding="utf-8")

        def passes(entry: Entry) -> bool:
            options = ["--quiet", "--config-file=.clang-tidy", "-p", folder]
            command = ["clang-tidy", *options, entry["file"]]
            result = subprocess.run(command, capture_output=True, text=True)
            if result.returncode != 0:
                print(result.stdout + result.stderr, flush=True)
            return result.returncode == 0

        results = list(pool.map(passes, entries))
    print(f"clang-tidy: {sum(results)} of {len(results)} translation units are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
