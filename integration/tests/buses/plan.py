"""The plan that run.py was given."""

import json
import os
from pathlib import Path
from typing import Any

PLAN: dict[str, Any] = json.loads(Path(os.environ["PLAN"]).read_text())
BASE: int = PLAN["base"]
HEAP: int = PLAN["heap"]
HAS_MASTER: bool = PLAN["has_master"]
# Where the tests put the books of a core that keeps them in memory: just after the heap.
BOOKS: int | None = PLAN["books"]
