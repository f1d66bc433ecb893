"""Usage: temporaries.py MODULE_SOURCE COMPILER...

Passes if the compiler makes a column of an array that stays where it is, and of no other.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = """program host
  use simdvoigt
  double precision, target :: a(4), b(4, 4)
  double precision :: no_target(4)
  real, target :: single(4)
  integer :: picked(2)
  type(simdvoigt_column) :: column
  column = simdvoigt_{}
end program
"""
ACCEPTED = ["column_of(a(::2))", "column_of(b)", "each_layer(single)", "column_of(2*a(1))"]
REFUSED = [
    "column_of(2*a)",
    "column_of(real(a))",
    "column_of(transpose(b))",
    "column_of([1.0, 2.0])",
    "column_of(no_target)",
    "column_of(a(picked))",
    "column_of(single(picked))",
    "column_of(b(picked, :))",
    "each_layer(a + 1)",
    "each_layer(single(picked))",
]

module, *compiler = sys.argv[1:]
with tempfile.TemporaryDirectory() as folder:
    command = [*compiler, "-fsyntax-only"]
    subprocess.run([*command, Path(module).resolve()], cwd=folder, check=True)
    for call in ACCEPTED + REFUSED:
        Path(folder, "host.f90").write_text(PROGRAM.format(call))
        result = subprocess.run([*command, "host.f90"], cwd=folder, capture_output=True, text=True)
        if (result.returncode == 0) != (call in ACCEPTED):
            sys.exit(f"{call} gave status {result.returncode}:\n{result.stderr}")
