"""The FuseSoC generator that hwalloc.core describes.

FuseSoC runs it with the system's Python, which may have neither FuseSoC nor PyYAML.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any


def scalar(text: str) -> str:
    """YAML quotes a string that would read as something else."""
    if text.startswith("'"):
        return text[1:-1].replace("''", "'")
    return text


def read_input(text: str) -> tuple[str, dict[str, str]]:
    """The core's name and its parameters, from the YAML that FuseSoC dumps. Lists get commas."""
    vlnv = re.findall(r"^vlnv: (.*)", text, re.MULTILINE)
    section = re.search(r"^parameters:\n((?: .*\n)*)", text, re.MULTILINE)
    parameters: dict[str, str] = {}
    name = ""
    for line in section[1].splitlines() if section else []:
        if entry := re.fullmatch(r"  ([\w-]+):(?: (.*))?", line):
            name = entry[1]
            parameters[name] = scalar(entry[2] or "")
        elif name and (item := re.fullmatch(r" +- (.*)", line)):
            parameters[name] = f"{parameters[name]},{scalar(item[1])}".lstrip(",")
        else:
            sys.exit(f"error: a parameter must be a word, a number or a list: {line.strip()}")
    return scalar(vlnv[0]), parameters


def options(parameters: dict[str, str]) -> list[str]:
    return [
        f"--{name.replace('_', '-')}" + ("" if value == "true" else f"={value}")
        for name, value in parameters.items()
        if value != "false"
    ]


def generate(arguments: list[str]) -> dict[str, Any]:
    command = ["hwalloc", "generate", "--json", *arguments]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        sys.exit(done.returncode)
    return dict(json.loads(done.stdout))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("error: FuseSoC runs this, with a file of parameters")
    vlnv, parameters = read_input(Path(sys.argv[1]).read_text())
    if shutil.which("hwalloc") is None:
        sys.exit("error: hwalloc is not on PATH")
    core = generate(options(parameters))
    if core["registers"] is not None:
        rdl = f"--rdl={parameters.get('name', 'hwalloc')}.rdl"
        core = generate([*options(parameters), "--driver=.", rdl])

    verilog = Path(f"{core['module']}.v")
    verilog.write_text(core["verilog"])
    filesets: dict[str, object] = {"rtl": {"files": [verilog.name], "file_type": "verilogSource"}}
    if names := [Path(file).name for file in core["files"]]:
        copies = [{name: {"copyto": f"driver/{name}"}} for name in names]
        filesets["driver"] = {"files": copies, "file_type": "user"}
    targets = {"default": {"filesets": list(filesets)}}
    # JSON is YAML too.
    description = json.dumps({"name": vlnv, "filesets": filesets, "targets": targets}, indent=2)
    Path(f"{vlnv.split(':')[2]}.core").write_text(f"CAPI=2:\n{description}\n")


if __name__ == "__main__":
    main()
