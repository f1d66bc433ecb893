"""Usage: expect_stop.py MESSAGE COMMAND...

Passes if the command ends with status 1 and has the message as a line of its standard error.
"""

import subprocess
import sys

message, *command = sys.argv[1:]
result = subprocess.run(command, capture_output=True, text=True, check=False)
if result.returncode != 1 or message not in result.stderr.splitlines():
    sys.exit(f"expected {message!r}, but got status {result.returncode} and:\n{result.stderr}")
