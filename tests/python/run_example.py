"""Executes the example notebook in a real kernel, in the current folder, and then interrupts a tournament there."""
import pathlib
import sys

import nbclient
import nbformat
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

EXAMPLE = pathlib.Path(__file__).parents[2] / "examples" / "learner.ipynb"

OPEN_ENVIRONMENT = """
class Hall:
    observation_space, action_space = arena.Space(1), arena.Space(1)
    def reset(self, seed=None):
        return 0, {}
    def step(self, action):
        return 0, -1, True, False, {}
hall = arena.environment(Hall)
hall.reset()
long = {"episodes": 2000, "environments": ["gridworld"], "agents": [Learner]}
"""
AFTERWARDS = """
assert hall.step(0)[1] == -1
kept = len(arena.Results("long").runs())
assert 0 < kept < 100_000, kept
assert len(arena.run(long, runs=2, out="long").runs()) == 2
"""


def printed(cell, kind):
    return "".join(output.get("data", {}).get(kind, "") or output.get(kind, "") for output in cell.outputs)


def execute(client, code, **options):
    """By default a kernel aborts a cell that arrives just after an error, as if it had been queued behind it."""
    return client.execute_interactive(code, stop_on_error=False, **options)["content"]


def interrupt_a_tournament(manager):
    client = manager.blocking_client()
    client.start_channels()

    # Output that is sent before the client has subscribed is lost, and a cell would be waited for forever.
    client.wait_for_ready()

    def interrupt_at_progress(message):
        text = message["content"].get("text", "")
        if " of 100000 runs" in text and not text.lstrip().startswith("0 of") and not sent:
            sent.append(text)
            manager.interrupt_kernel()

    sent = []
    reply = execute(client, OPEN_ENVIRONMENT)
    assert reply["status"] == "ok", reply
    reply = execute(client, 'arena.run(long, runs=100_000, out="long")', output_hook=interrupt_at_progress)
    assert reply.get("ename") == "KeyboardInterrupt", reply
    reply = execute(client, AFTERWARDS)
    assert reply["status"] == "ok", reply
    client.stop_channels()


def main():
    notebook = nbformat.read(EXAMPLE, as_version=4)
    manager = KernelManager(transport="ipc")
    manager._kernel_spec = KernelSpec(argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"])
    try:
        nbclient.NotebookClient(notebook, km=manager, timeout=300).execute()
        nbformat.write(notebook, "executed.ipynb")
        pages = [printed(cell, "text/html") for cell in notebook.cells if cell.cell_type == "code"]
        assert any("<table" in page and "Learner" in page and "image/svg+xml" in page for page in pages)
        interrupt_a_tournament(manager)
    finally:
        manager.shutdown_kernel(now=True)


if __name__ == "__main__":
    main()
