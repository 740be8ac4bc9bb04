"""The child process that holds z3. Each line in is a JSON string of SMT-LIB commands, and each line out is z3's output.

The line `"(check-sat)"` is answered with `"sat\\n"`. The line `null` starts a new context, and gets none.
"""

import json
import os
import queue
import signal
import sys
import threading


def serve() -> None:
    import z3

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line)
        os._exit(0)  # The parent is gone, so stop even in the middle of a query.

    threading.Thread(target=listen, daemon=True).start()
    z3.set_param("ctrl_c", False)
    context = z3.Context()
    while True:
        commands = json.loads(requests.get())
        if commands is None:
            context = z3.Context()
            continue
        try:
            output = z3.Z3_eval_smtlib2_string(context.ref(), commands)
        except z3.Z3Exception as error:
            output = f"(error {error})"
        print(json.dumps(output), flush=True)


if __name__ == "__main__":
    serve()
