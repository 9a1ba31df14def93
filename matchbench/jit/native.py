"""Compiling an entry, with all that it calls. Every setting of Numba is here.

Some options and hooks are private to Numba. Where a release lacks one, its public ones are used,
which costs only speed or a notice. `NUMBA_BOUNDSCHECK=1` turns bounds checks on.
"""

import contextlib
import copy
import functools
import importlib
import inspect
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numba.extending
from llvmlite import binding as llvm
from llvmlite import ir
from numba.core import compiler, registry, runtime

from matchbench.jit import cache, tiers

Function = Callable[..., Any]

LAST_KNOWN_NUMBA = (0, 68)
"""Up to this release the insides of code libraries and caches are known. Later ones are slower."""

_IS_KNOWN = numba.version_info.short <= LAST_KNOWN_NUMBA
_LOCK = threading.Lock()  # Numba's configuration is global


def _supported(**options: bool) -> dict[str, bool]:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


_INNER = _supported(no_cpython_wrapper=True, no_cfunc_wrapper=True)
_ENTRY = _supported(no_cfunc_wrapper=True)
# Without the runtime a function cannot allocate, and counts no references to the arrays that it
# is passed. Those counts more than double the time of a kernel with many arrays.
_NO_RUNTIME = _supported(_nrt=False)


def start(compiler: bool = False) -> None:
    """Set up what loading any compiled code needs, or compiling it too."""
    if compiler or not _IS_KNOWN:
        registry.cpu_target.target_context.refresh()
    else:
        runtime.rtsys.initialize(registry.cpu_target.target_context)
        for module in ("numpy.ma", "numba.cpython.charseq"):
            importlib.import_module(module)


def entry(function: Function, nogil: bool) -> Any:
    """The compiled form of an entry. It is loaded or compiled by its first call."""
    folder = cache.folder_for(function, _toolchain())
    twin = _twin(function)
    with _LOCK:
        compile_with = functools.partial(numba.njit, error_model="numpy", nogil=nogil, **_ENTRY)
        users_choice, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher = compile_with(cache=folder is not None)(twin)
        finally:
            numba.config.CACHE_DIR = users_choice
    files = getattr(dispatcher, "_cache", None)
    if all(hasattr(files, hook) for hook in ("load_overload", "save_overload", "flush")):
        _guard(files, function, folder, lambda: _link(twin))
    else:
        _link(twin)
    return dispatcher


def _twin(function: Function) -> Function:
    """A copy of a function, with its own copy of the module's names."""
    return types.FunctionType(function.__code__, dict(function.__globals__))


def _link(twin: Function) -> Function:
    """Make a twin's calls go to compiled code."""
    twin.__globals__.update({name: _callee(each) for name, each in cache.callees(twin).items()})
    return twin


@functools.cache
def _callee(declared: Any) -> Any:
    """A dispatcher that takes every integer as int64, so that it is compiled only once."""
    if declared.role == "prefetch":
        return _prefetch
    options = _INNER if declared.role == "shared" else _INNER | _NO_RUNTIME
    dispatcher = numba.njit(
        forceinline=declared.role == "kernel",
        error_model="numpy",
        pipeline_class=_CalleeCompiler,
        **options,
    )(_link(_twin(inspect.unwrap(declared))))
    if resolve := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(_widened, args)), kws)
    return dispatcher


def _widened(argument: Any) -> Any:
    plain = numba.types.unliteral(argument)
    return numba.int64 if isinstance(plain, numba.types.Integer) and plain.bitwidth < 64 else plain


class _CalleeCompiler(compiler.Compiler):
    """Leaves a callee's optimisation and machine code to the entry that it is linked into.

    Numba would do both for each function with all its callees, and so once more for each level
    of calls.
    """

    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        library = target.codegen().create_library("callee")
        if len(_INNER) == 2 and _IS_KNOWN:
            if numba.version_info.short >= (0, 64):  # earlier ones need the module itself
                library._optimize_functions = functools.partial(_optimize_defined, library.codegen)
            library._optimize_final_module = lambda: None
            library._finalize_final_module = lambda: setattr(library, "_finalized", True)
            library.get_pointer_to_function = lambda name: 0
            library._codegen = copy.copy(library.codegen)
            library.codegen.set_env = lambda name, environment: None
        super().__init__(typing, target, library, *others)


def _optimize_defined(codegen: Any, module: Any) -> None:
    """Numba would also set up its passes for each function that a module only declares."""
    defined = (function for function in module.functions if not function.is_declaration)
    view = types.SimpleNamespace(functions=defined)
    module.data_layout = codegen._data_layout
    codegen.create_library("passes")._optimize_functions(view)


@numba.extending.register_model(numba.types.NamedTuple)
def _tuple_model(manager: Any, kind: Any) -> Any:
    """Our named tuples are passed whole. Numba would spell out 7 arguments for each array."""
    model = numba.extending.models.TupleModel(manager, kind)
    if kind.instance_class.__module__.startswith("matchbench."):
        model.get_argument_type = model.get_value_type
        model.as_argument = model.from_argument = lambda builder, value: value
    return model


def _guard(files: Any, function: Function, folder: Path | None, link: Callable[[], object]) -> None:
    """Let damaged or unwritable cache files cost a compilation and nothing more, and report it."""
    load, save, turn = files.load_overload, files.save_overload, contextlib.ExitStack()
    # The public one first imports all that compiling could need, SciPy too.
    if _IS_KNOWN and folder:
        load = files._load_overload
    with contextlib.suppress(AttributeError):
        files._cache_file._source_stamp = 0  # the time of a file changes with each installation

    def loaded(*arguments: Any) -> Any:
        start()
        try:
            return load(*arguments)
        except Exception:  # unpickling damaged bytes can raise anything
            with contextlib.suppress(OSError):
                files.flush()
        return None

    def load_overload(*arguments: Any) -> Any:
        if (code := loaded(*arguments)) is None:
            for notify in tiers.on_compile:
                notify(function.__name__)
            link()
            turn.close()
            if folder:
                turn.enter_context(cache.turn_to_compile(folder, function))
            if (code := loaded(*arguments)) is not None:  # another process had the turn before
                turn.close()
        return code

    def save_overload(*arguments: Any) -> None:
        with turn, contextlib.suppress(Exception):
            save(*arguments)

    files.load_overload, files.save_overload = load_overload, save_overload


@functools.cache
def _toolchain() -> str:
    """All that decides which instructions Numba emits."""
    facts = [numba.__version__, llvm.get_process_triple(), llvm.get_host_cpu_name()]
    with contextlib.suppress(RuntimeError):  # not every platform lists them
        facts.append(llvm.get_host_cpu_features().flatten())
    # Numba also takes settings from a file and from Python, and keeps DEBUGINFO by another name.
    settings = (*cache.SETTINGS, "DEBUGINFO_DEFAULT")
    return repr(facts + [getattr(numba.config, name, "") for name in settings])


@numba.extending.intrinsic
def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        byte_pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte_pointer)
        kind = ir.FunctionType(ir.VoidType(), [byte_pointer, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte_pointer], kind)
        builder.call(function, [address, word(0), word(3), word(1)])  # to read; all levels; data
        return context.get_dummy_value()

    return numba.void(array, numba.int64), generate
