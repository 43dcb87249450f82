"""Starts and ends the processes of a cluster. Each listens on a free loopback port, and none outlives the lab."""
import ctypes
import json
import os
import pathlib
import random
import signal
import socket
import subprocess
import tempfile
import threading
import time

TOOL = os.environ["CPENGINE"]

# No assertion depends on speed. This only keeps a hang from lasting.
PATIENCE = 240


def until(what, holds):
    deadline = time.monotonic() + PATIENCE
    while not (result := holds()):
        assert time.monotonic() < deadline, f"waited in vain until {what}"
        time.sleep(0.05)
    return result


def die_with_parent():
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


class Process:
    """A process whose lines of output are collected as they come."""

    def __init__(self, command, log):
        self.lines, self.log = [], log
        with open(log, "w") as errors:
            self.popen = subprocess.Popen(
                [str(word) for word in command], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors,
                text=True, preexec_fn=die_with_parent)
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self):
        for line in self.popen.stdout:
            self.lines.append(line.rstrip("\n"))

    def kill(self):
        self.popen.kill()
        self.popen.wait()

    def ends(self, code=0, saying=""):
        """Waits for the end, requires an exit code and words among the messages, and returns the output."""
        self.popen.wait(PATIENCE)
        self.reader.join()
        messages = self.log.read_text()
        assert self.popen.returncode == code and saying in messages, (self.popen.args, self.popen.returncode, messages)
        return "\n".join(self.lines)

    def says(self, what, holds):
        """Waits for a line of output."""
        def found():
            is_over = not self.reader.is_alive()
            line = next(filter(holds, list(self.lines)), None)
            assert line or not is_over, (f"it ended before {what}", self.popen.args, self.log.read_text())
            return line
        return until(what, found)


class Node(Process):
    @property
    def address(self):
        return self.says("a node listens", lambda line: line.startswith("Listening on ")).split()[-1]


class Watcher(Process):
    """A client that prints each change in a job."""

    @property
    def seen(self):
        return [json.loads(line) for line in list(self.lines)]

    def sees(self, what, holds):
        """Waits until the latest status is such."""
        return json.loads(self.says(what, lambda line: line is self.lines[-1] and holds(json.loads(line))))


class Lab:
    def __enter__(self):
        self.temporary = tempfile.TemporaryDirectory(prefix="cpengine-cluster-")
        self.folder, self.processes, self.redis_port = pathlib.Path(self.temporary.name), [], None
        self.tls = []
        return self

    def __exit__(self, failure, *_):
        for process in self.processes:
            process.kill()
            if failure and isinstance(process, Node):
                print(f"--- {process.lines}", *process.log.read_text().splitlines()[-8:], sep="\n")
        self.temporary.cleanup()

    def start(self, *command, kind=Process):
        self.processes.append(kind(command, self.folder / f"{len(self.processes)}.log"))
        return self.processes[-1]

    def tool(self, *words):
        return self.start(TOOL, *words, *(self.tls if "--cluster" in words else []))

    def node(self, *words, listen="127.0.0.1:0", tool=TOOL):
        redis = ["--redis", f"127.0.0.1:{self.redis_port}"] if self.redis_port else []
        return self.start(tool, "node", "--listen", listen, "--cores", 1, *redis, *self.tls, *words, kind=Node)

    def watch(self, job, node):
        return self.start(TOOL, "job", "watch", job, "--json", "--cluster", node.address, *self.tls, kind=Watcher)

    def certificate(self, name):
        """Makes one, and returns the options that use it. As `tls`, they go to every node and client."""
        pem, key = self.folder / f"{name}.pem", self.folder / f"{name}.key"
        self.start("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                   "-subj", "/CN=cpengine", "-keyout", key, "-out", pem).ends()
        return ["--certificate", pem, "--key", key]

    def redis(self):
        """Starts the server, or starts it again with its port and its data."""
        while self.redis_port is None:
            # Below the ports that outgoing connections get, so that none takes it while the server is down.
            with socket.socket() as probe:
                try:
                    probe.bind(("127.0.0.1", random.SystemRandom().randrange(10000, 20000)))
                    self.redis_port = probe.getsockname()[1]
                except OSError:
                    pass
        server = self.start(
            "redis-server", "--bind", "127.0.0.1", "--port", self.redis_port, "--dir", self.folder, "--save", "",
            "--appendonly", "yes", "--appendfsync", "always")
        server.says("Redis is ready", lambda line: "Ready to accept" in line)
        return server

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name
