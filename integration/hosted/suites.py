"""Other people's programs and tests. Each suite builds what it needs, and gives its cases."""

import shutil
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from litex_example import simulation

HERE = Path(__file__).resolve().parent
FETCH = HERE.parents[1] / "mk/fetch-debian-source"


@dataclass(frozen=True)
class Case:
    name: str
    command: tuple[str | Path, ...]
    folder: Path
    compares_output: bool = False
    """It must print what it prints on glibc's malloc. A test judges itself instead."""
    environment: dict[str, str] = field(default_factory=dict)


def source_of(package: str, folder: Path) -> Path:
    simulation.run(FETCH, folder.parent / "sources", package)
    return folder.parent / "sources" / package


def compiled(program: Path, *arguments: str | Path) -> Path:
    if not program.exists():
        simulation.run("cc", "-w", "-O1", *arguments, "-pthread", "-lm", "-o", program)
    return program


# The others test glibc's own hooks, tunables, caches and checks, or parts of it that are no malloc.
GLIBC_TESTS = """
    calloc free-errno malloc malloc-fork-deadlock malloc-stats-cancellation malloc-thread-exit
    malloc-thread-fail malloc-too-large mallocalign1 mallocfork mallocfork2 mallocfork3 memalign
    obstack posix_memalign pvalloc pvalloc-fortify realloc reallocarray trim1 valloc
"""


def glibc(folder: Path) -> Iterator[Case]:
    source = source_of("glibc", folder)
    flags = ["-D_GNU_SOURCE", "-DTIMEOUTFACTOR=30", "-includelimits.h", "-fno-builtin"]
    flags += (
        f"-idirafter{source / part}" for part in ("", "support", "include", "sysdeps/generic")
    )
    library = folder / "support.a"
    if not library.exists():
        # Some files compile only within glibc's own build. The linker names any that is needed.
        files = sorted(source.glob("support/*.c"))
        (folder / "paths.c").write_text('const char support_objdir_root[] = ".";\n')
        files.append(folder / "paths.c")
        subprocess.run(["cc", *flags, "-c", *files], cwd=folder, capture_output=True, check=False)
        simulation.run("ar", "rc", library, *folder.glob("*.o"))
    for name in GLIBC_TESTS.split():
        program = compiled(folder / name, *flags, source / f"malloc/tst-{name}.c", library)
        yield Case(name, (program,), folder)


def cjson(folder: Path) -> Iterator[Case]:
    source = source_of("cjson", folder)
    tests = source / "tests"
    for test in sorted(set(tests.glob("*.c")) - {tests / "unity_setup.c"}):
        parts = (test, source / "cJSON_Utils.c", tests / "unity/src/unity.c")
        program = compiled(folder / test.stem, "-DUNITY_INCLUDE_DOUBLE", *parts)
        yield Case(test.stem, (program,), tests)


def jansson(folder: Path) -> Iterator[Case]:
    source = source_of("jansson", folder)
    (folder / "jansson_private_config.h").write_text("#define INITIAL_HASHTABLE_ORDER 3\n")
    flags = (
        "-DHAVE_STDINT_H",
        "-DHAVE_UNISTD_H",
        *(f"-I{at}" for at in (source / "src", source / "android", folder)),
    )
    library = compiled(folder / "library.o", "-r", *flags, *sorted(source.glob("src/*.c")))
    for test in sorted(source.glob("test/suites/api/test_*.c")):
        yield Case(test.stem, (compiled(folder / test.stem, *flags, test, library),), folder)
    reader = compiled(folder / "reader", *flags, source / "test/bin/json_process.c", library)
    for text in sorted(source.glob("test/suites/*valid*/*/input")):
        yield Case(f"{text.parts[-3]}/{text.parts[-2]}", (reader, text.parent), folder)


def sqlite(folder: Path) -> Iterator[Case]:
    benchmark = source_of("sqlite3", folder) / "test/speedtest1.c"
    program = compiled(folder / "speedtest1", benchmark, "-lsqlite3")
    for part in ("main", "cte", "orm", "fp"):
        # Of what it prints, only the hash of all its results does not depend on time.
        script = '"$0" --verify --size 10 --testset "$1" :memory: | grep "^Verification Hash"'
        yield Case(part, ("bash", "-o", "pipefail", "-c", script, program, part), folder, True)


def jq(folder: Path) -> Iterator[Case]:
    tests = source_of("jq", folder) / "tests"
    for name in ("jq", "onig", "base64", "optional"):
        yield Case(name, ("jq", "-L", "modules", "--run-tests", f"{name}.test"), tests)


# Those that need no terminal, no other user and no long sleep.
BASH_TESTS = """
    alias appendop arith arith-for attr braces case casemod comsub-posix cond cprint extglob
    func getopts heredoc herestr ifs iquote mapfile more-exp nquote posixexp posixpat
    quote quotearray rhs-exp strip
"""


def bash(folder: Path) -> Iterator[Case]:
    source = source_of("bash", folder)
    for helper in ("recho", "zecho", "printenv"):
        headers = ("-DHAVE_STRING_H", "-DHAVE_STDLIB_H", f"-I{source}", f"-I{source}/include")
        compiled(folder / helper, *headers, source / f"support/{helper}.c")
    environment = {"THIS_SH": str(shutil.which("bash")), "PATH": f"{folder}:/usr/bin:/bin"}
    for name in BASH_TESTS.split():
        yield Case(name, ("bash", f"./{name}.tests"), source / "tests", True, environment)


def tools(folder: Path) -> Iterator[Case]:
    """The machine's own programs, on the text of this repository. They need no source."""
    root = HERE.parents[1]
    text = sorted(root.glob("docs/reference/*.md"))
    words = r'[inputs | scan("[a-z]+")] | group_by(.) | map({(.[0]): length}) | add'
    commands: dict[str, tuple[str | Path, ...]] = {
        "grep": ("grep", "-noEi", r"\b([a-z]+)\b.{1,20}\b\1\b", *text[:2]),
        "sed": ("sed", "-E", r"s/([a-z]+) ([a-z]+)/\2 \U\1/g; H; $!d; x", *text),
        "jq": ("jq", "-nR", words, text[0]),
        "bash": ("bash", HERE / "count_words.sh", text[0]),
        "sqlite3": ("sqlite3", "-bail", ":memory:", f".read '{HERE / 'queries.sql'}'"),
    }
    for name, command in commands.items():
        yield Case(name, command, folder, True)


SUITES: dict[str, Callable[[Path], Iterator[Case]]] = {
    suite.__name__: suite for suite in (tools, glibc, cjson, jansson, sqlite, jq, bash)
}
