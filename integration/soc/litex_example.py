"""The LiteX example, which users copy, as modules for the scripts here."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "litex"))

import example
import hwalloc_litex
import sdram
import simulation

__all__ = ["example", "hwalloc_litex", "sdram", "simulation"]
