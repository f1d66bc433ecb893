import sys
from pathlib import Path

# The generator's files are scripts, which import each other from their own folder.
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "kernels/tables"))
