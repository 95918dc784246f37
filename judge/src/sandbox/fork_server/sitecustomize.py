"""Makes a Python that is about to run a script fork for each test instead.

Python imports this file as it starts, and it hooks the last step before the script is opened. Each fork
returns from that hook, so the interpreter itself runs the script, with no frame of this file's on the stack.
`linux/fork_server.rs` is the other side. Where anything here fails, the judge starts Python plainly.
"""

import os
import sys

# Importing these does nothing that a fork must not share. `random` seeds itself again in each.
SHAREABLE = {
    "__future__", "array", "bisect", "collections", "copy", "dataclasses", "datetime", "decimal", "enum",
    "fractions", "functools", "heapq", "io", "itertools", "math", "operator", "os", "queue", "random", "re",
    "statistics", "string", "sys", "threading", "time", "typing",
}  # fmt: skip

# The newest whose way of ending a script has been compared with `end_quickly`.
NEWEST_FOR_QUICK_END = (3, 13)
# In seconds of CPU time. Freeing the objects of a longer run is a part of its cost.
LONGEST_FOR_QUICK_END = 0.02
SECCOMP_SET_MODE_FILTER = 1
SIGKILL = 9


def hide_this_file() -> None:
    folder = os.path.dirname(__file__)
    sys.path.remove(folder)
    sys.path_importer_cache.pop(folder, None)
    users_folders = os.environ.pop("PYTHONPATH").partition(":")[2]
    if users_folders:
        os.environ["PYTHONPATH"] = users_folders


def import_ahead(script: str, source: str) -> None:
    """Imports the standard modules that the script's first statements would."""
    neighbours = os.listdir(os.path.dirname(script))
    if any(name.partition(".")[0] in sys.stdlib_module_names for name in neighbours):
        return
    for line in source.split("\n"):
        keyword, _, rest = line.partition("#")[0].rstrip().partition(" ")
        if keyword == "import":
            names = [part.strip().partition(" ")[0] for part in rest.split(",")]
        elif keyword == "from":
            names = rest.split()[:1]
        elif keyword or rest:
            return
        else:
            continue
        if ";" in rest or not SHAREABLE.issuperset(names):
            return
        for name in names:
            __import__(name)


def exits_only_with_zero(source: str) -> bool:
    """Whether each mention of exiting is such as `exit()`, and no code is made as it runs."""
    mentions = sum(source.count(word) for word in ("exit", "Exit", "quit", "exec", "eval", "getattr", "__subclasses__"))
    return mentions == sum(source.count(call) for call in ("exit()", "exit(0)", "quit()", "quit(0)"))


def can_be_forked(script: str) -> bool:
    for hook in sys.path_hooks:
        try:
            hook(script)
            return False  # It is an archive.
        except ImportError:
            pass
    # The standard three, the judge's socket, and the listing itself.
    has_other_files = len(os.listdir("/proc/self/fd")) > 5
    has_other_threads = len(os.listdir("/proc/self/task")) > 1
    return not (has_other_files or has_other_threads or "numpy" in sys.modules)


def serve() -> None:
    """Returns in each fork, and never in the server."""
    had_resource = "resource" in sys.modules
    while pid := os.fork():
        # Until the fork is reaped, its group's number cannot pass to a stranger.
        os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
        os.killpg(pid, SIGKILL)
        _, status, usage = os.wait4(pid, 0)
        os.write(CONTROL, b"%d %d %d\n" % (status, (usage.ru_utime + usage.ru_stime) * 1e6, usage.ru_maxrss))
    if not had_resource:
        # `wait4` has imported it, unless this is the first fork.
        sys.modules.pop("resource", None)


def become_test() -> None:
    _, [(_, _, packed)], _, _ = judge.recvmsg(1, 64)
    *stdio, rules = memoryview(packed).cast("i")
    for place, descriptor in enumerate(stdio):
        os.dup2(descriptor, place)
        os.close(descriptor)

    # The supervisor holds this call back until it has set the limits and finished the rules.
    os.setpgid(0, 0)
    if FILTERS_SIGNALS:
        steps = os.read(CONTROL, 4096)
        address = id(steps) + bytes.__basicsize__ - 1
        program = (len(steps) // 8).to_bytes(8, "little") + address.to_bytes(8, "little")
        system_call(SECCOMP, SECCOMP_SET_MODE_FILTER, 0, program)
    system_call(RESTRICT_SELF, rules, 0)
    os.close(rules)
    judge.close()


def system_call(*args: object) -> None:
    if _ctypes.call_function(C_SYSCALL, args) != 0:
        raise OSError


def end_quickly() -> None:
    """Skips taking the interpreter apart, which is most of a short test's cost, if nothing could tell."""
    try:
        if ends_unremarkably():
            sys.stdout.flush()
            sys.stderr.flush()
            _ctypes.call_function(C_EXIT, (0,))
    except Exception:  # noqa: S110, BLE001 - The interpreter meets the same trouble next, and reports it.
        pass
    gc.unfreeze()


def ends_unremarkably() -> bool:
    """Whether the exit code is 0, and no object of the script's has anything left to do."""
    # Python removes `__file__` after a script, unless that raised SystemExit, whose code cannot be seen.
    main = vars(sys.modules["__main__"])
    reached_its_end = "__file__" not in main and "__loader__" in main
    exited_with_zero = len(sys.modules) == MODULES_THAT_EXIT_WELL
    ended_well = (reached_its_end or exited_with_zero) and not hasattr(sys, "last_value")
    is_as_it_began = (id(sys.stdout), id(sys.stderr)) == STREAM_IDS and _thread._count() == 0
    if not (MAY_END_QUICKLY and ended_well and is_as_it_began and time.process_time() < LONGEST_FOR_QUICK_END):
        return False

    # The server's objects are frozen, so these are the script's, unless it froze them too.
    objects = gc.get_objects()
    kinds = set(map(type, objects))
    if Witness not in kinds:
        return False
    for kind in kinds - {list, dict, tuple, set, Witness, _weakref.ref}:
        if hasattr(kind, "__del__") or issubclass(kind, (_weakref.ref, _weakref.ProxyType, _weakref.CallableProxyType)):
            return False
    return _weakref.ref not in kinds or not any(type(one) is _weakref.ref and one.__callback__ for one in objects)


class Witness:
    """One is made in each fork, before the script starts."""


def before_script(path: str) -> None:
    """Python asks the path hooks whether the script is a package. None is the usual answer."""
    global MAY_END_QUICKLY, MODULES_THAT_EXIT_WELL, witness
    if path != sys.argv[0]:
        raise ImportError
    try:
        sys.path_hooks.remove(before_script)  # type: ignore[arg-type]
        if not can_be_forked(path):
            os._exit(1)
        with open(path, "rb") as file:
            source = file.read().decode("latin-1")
        import_ahead(path, source)
        if exits_only_with_zero(source):
            # Any module that it imports later might raise SystemExit too.
            MODULES_THAT_EXIT_WELL = len(sys.modules)
        del source
        # What was registered earlier would run later.
        MAY_END_QUICKLY = atexit._ncallbacks() == 0 and sys.version_info[:2] <= NEWEST_FOR_QUICK_END
        atexit.register(end_quickly)
        gc.freeze()
        serve()
        become_test()
        witness = Witness()
    except BaseException:  # noqa: BLE001 - Whatever it was, the script must not run here.
        os.write(CONTROL, b"failed\n")
        os._exit(1)


try:
    CONTROL, RESTRICT_SELF, SECCOMP, FILTERS_SIGNALS = map(int, os.environ.pop("JUDGE_FORKS").split())
    if sys.version_info < (3, 10):  # noqa: UP036 - It is the user's Python.
        raise ImportError
    hide_this_file()

    loaded_before = set(sys.modules)
    import _ctypes
    import _socket
    import _thread
    import _weakref
    import atexit
    import gc
    import time

    for module in set(sys.modules) - loaded_before:
        del sys.modules[module]

    C_SYSCALL, C_EXIT = (_ctypes.dlsym(_ctypes.dlopen(""), name) for name in ("syscall", "exit"))
    # A reference to anything that the script uses would change the order in which its objects die.
    STREAM_IDS = (id(sys.stdout), id(sys.stderr))
    MAY_END_QUICKLY = False
    MODULES_THAT_EXIT_WELL = -1
    witness: Witness | None = None
    judge = _socket.socket(fileno=CONTROL)
    sys.path_hooks.insert(0, before_script)  # type: ignore[arg-type]
except BaseException:  # noqa: BLE001 - As above.
    os._exit(1)

# The installation may have a file of this name too. If not, Python expects this to fail.
del sys.modules[__name__]
__import__(__name__)
