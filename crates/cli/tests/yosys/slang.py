"""Compiles Verilog files in slang with every warning on: slang.py FILE..."""

import shlex
import sys

from pyslang.driver import CommandLineOptions, Driver

driver = Driver()
driver.addStandardArgs()
command = shlex.join(["slang", "-Weverything", *sys.argv[1:]])
passed = (
    driver.parseCommandLine(command, CommandLineOptions())
    and driver.processOptions()
    and driver.parseAllSources()
    and driver.runFullCompilation(quiet=True)
)
sys.exit(0 if passed else 1)
