"""Ends in the way that its input names. Forks of an interpreter are used only if each ends as a fresh one does.

The endings are at the top level, as in a solution. `mod.rs` lists them.
"""

import sys


class Finalised:
    def __del__(self) -> None:
        print("finalised")


def leave_with(code: object) -> None:
    raise SystemExit(code)


ending = sys.stdin.read()
print("started", end=" ")
if ending == "return":
    pass
elif ending == "exit":
    sys.exit()
elif ending == "exit-code":
    sys.exit(5)
elif ending == "exit-in-function":
    leave_with(4)
elif ending == "exit-message":
    leave_with("why")
elif ending == "exception":
    raise ValueError(ending)
elif ending == "interrupt":
    raise KeyboardInterrupt
elif ending == "unflushed-file":
    output = open(1, "w", closefd=False)  # noqa: SIM115
    output.write("unflushed")
elif ending == "closed-stdout":
    import os

    os.close(1)
elif ending == "finaliser":
    kept = Finalised()
elif ending == "atexit":
    import atexit

    atexit.register(print, "at exit")
elif ending == "thread":
    import threading

    def outlive_main() -> None:
        threading.main_thread().join()
        print("in a thread")

    threading.Thread(target=outlive_main).start()
else:
    sys.exit("no such ending")
