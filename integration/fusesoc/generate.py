"""The FuseSoC generator that hwalloc.core describes."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from fusesoc.capi2.generator import Generator


def options(parameters: dict[str, object]) -> list[str]:
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in parameters.items()
        if value is not False
    ]


def main() -> None:
    generator = Generator()
    parameters = generator.config or {}
    if shutil.which("hwalloc") is None:
        sys.exit("error: hwalloc is not on PATH")
    command = ["hwalloc", "generate", "--json", *options(parameters)]
    if parameters.get("bus", "native") != "native":
        command += ["--driver=.", f"--rdl={parameters.get('name', 'hwalloc')}.rdl"]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        sys.exit(done.returncode)

    core = json.loads(done.stdout)
    verilog = Path(f"{core['module']}.v")
    verilog.write_text(core["verilog"])
    generator.add_files([verilog.name], file_type="verilogSource")
    if names := [Path(file).name for file in core["files"]]:
        copies = [{name: {"copyto": f"driver/{name}"}} for name in names]
        generator.add_files(copies, fileset="driver", file_type="user")
    generator.write()


if __name__ == "__main__":
    main()
