"""The ways to reach a rival.

Each has a `version`, which is None where the rival is absent, a `mend` for that, and a `clock`
that says what a program's own time covers. Our drivers are built into the cache on first use.
"""

import contextlib
import functools
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from matchbench.support import InputError
from matchbench.version import __version__

DRIVERS = Path(__file__).with_name("drivers")

# LEMON's macro lets it do without its compiled library.
_CPP_FLAGS = ("-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DLEMON_ONLY_TEMPLATES")
# One thread, a heap that need not grow, no file left by a kill, and little idle address space.
_JAVA_FLAGS = (
    "-XX:+UseSerialGC -Xms2g -XX:MaxRAMPercentage=75 -XX:-UsePerfData "
    "-XX:CompressedClassSpaceSize=64m"
)
_SYSTEM_JARS = ("/usr/share/java/jgrapht-core.jar", "/usr/share/java/jheaps.jar")


@dataclass(frozen=True)
class Package:
    """A Python package, and the module of `packages` that calls it."""

    module: str
    name: str
    clock = ""
    mend = property(lambda self: f"run `pip install {self.name}`")

    def version(self) -> str | None:
        with contextlib.suppress(metadata.PackageNotFoundError):
            return __version__ if self.name == "matchbench" else metadata.version(self.name)
        return None


@dataclass(frozen=True)
class Program:
    """The user's own build, on the PATH, run as `--external` and `--reported-time` would run it."""

    command: tuple[str, ...]
    time_pattern: str
    clock: str
    link: str
    least_seconds: float | None = None  # what a time of 0 counts as, on a coarse clock
    mend = property(lambda self: f"put `{self.command[0]}` on the PATH; see {self.link}")

    def version(self) -> str | None:
        """These programs state none, so their bytes stand for it."""
        if path := shutil.which(self.command[0]):
            with contextlib.suppress(OSError):  # a program need not be readable
                return f"SHA-256 {hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12]}"
        return path and "unknown"


@dataclass(frozen=True)
class CppDriver:
    """Our resident program for a C++ library, whose `header` has its version in a `macro`."""

    source: str
    header: str
    macro: str
    package: str  # Debian's
    clock = "from the library's own graph type to the matching, in a warm process"
    mend = property(lambda self: f"run `apt-get install g++ {self.package}`, or set CXX, CXXFLAGS")

    def version(self) -> str | None:
        macros = dict(re.findall(r'#define (\w+) "(.*)"', _macros(compiler(), self.header)))
        found = macros.get(self.macro)
        return found and f"{found.replace('_', '.')} (compiler {macros.get('__VERSION__')})"

    def build(self) -> tuple[str, ...]:
        """The command that starts the driver."""
        return (str(_built(self.source, [*compiler(), "-o"], _macros(compiler(), self.header))),)


@dataclass(frozen=True)
class JavaDriver:
    """Our resident program for JGraphT."""

    clock = CppDriver.clock
    mend = "run `apt-get install default-jdk libjgrapht-java`, or put its jars on the CLASSPATH"

    def version(self) -> str | None:
        for jar in _jars() if shutil.which("javac") and shutil.which("java") else ():
            with contextlib.suppress(OSError, KeyError, zipfile.error), zipfile.ZipFile(jar) as zip:
                facts = zip.read("META-INF/maven/org.jgrapht/jgrapht-core/pom.properties")
                return "".join(re.findall(r"(?m)^version=(\S+)", facts.decode("latin-1")))
        return None

    def build(self) -> tuple[str, ...]:
        """The command that starts the driver."""
        jars, javac = os.pathsep.join(_jars()), os.path.realpath(shutil.which("javac") or "javac")
        classes = _built("JGraphT.java", [javac, "-cp", jars, "-d"], str(self.version()))
        return ("java", *_JAVA_FLAGS.split(), "-cp", f"{classes}{os.pathsep}{jars}", "JGraphT")


def compiler() -> tuple[str, ...]:
    """The C++ compiler with our options, and then the user's."""
    try:
        named, flags = (shlex.split(os.environ.get(name, "")) for name in ("CXX", "CXXFLAGS"))
    except ValueError as error:
        raise InputError(f"CXX or CXXFLAGS cannot be split into words: {error}") from None
    return (*(named or ["c++"]), *_CPP_FLAGS, *flags)


@functools.cache
def _macros(compiler: tuple[str, ...], header: str) -> str:
    """They tell the library's version, the compiler's and the processor. Empty if one is absent."""
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        command, text = [*compiler, "-E", "-dM", "-x", "c++", "-"], f"#include <{header}>\n"
        done = subprocess.run(command, input=text.encode(), capture_output=True, check=True)
        return "\n".join(sorted(done.stdout.decode(errors="replace").splitlines()))
    return ""


def _jars() -> list[str]:
    """The user's CLASSPATH, with any `*` spelled out as Java would, and then the system's jars."""
    jars: list[Path] = []
    for entry in map(Path, filter(None, os.environ.get("CLASSPATH", "").split(os.pathsep))):
        jars += sorted(entry.parent.glob("*.jar")) if entry.name == "*" else [entry]
    return [*map(str, jars), *_SYSTEM_JARS]


def _built(source: str, command: Sequence[str], facts: str) -> Path:
    """What `COMMAND OUT SOURCE` makes. It appears whole, under a name for all that decides it."""
    from matchbench.jit.cache import cache_root

    texts = [(DRIVERS / name).read_bytes() for name in (source, "driver.h")]
    digest = hashlib.sha256(ascii((command, facts, texts)).encode()).hexdigest()[:16]
    try:
        path = cache_root().absolute() / "drivers" / f"{Path(source).stem}-{digest}"
        if path.exists():
            return path
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            out = Path(scratch, "driver")
            done = subprocess.run([*command, out, DRIVERS / source], capture_output=True)
            if done.returncode:
                said = done.stderr.decode(errors="replace").strip()[-1000:]
                raise InputError(f"the driver {source} does not build with this library:\n{said}")
            with contextlib.suppress(OSError):  # another process has just built it
                out.rename(path)
    except (OSError, RuntimeError) as error:  # RuntimeError: the user has no home directory
        mend = "set MATCHBENCH_CACHE to a folder that can be written"
        raise InputError(f"the driver {source} cannot be built: {error}; {mend}") from None
    return path
