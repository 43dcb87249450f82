"""usage: faults.py [SEED [SCENARIO...]]. The seed sets the shops, and whom each fault hits and when."""
import json
import pathlib
import random
import shutil
import signal
import sys
import time

from lab import TOOL, Lab, until


def shop(lab, dice, size):
    text = lab.tool("generate", "jobshop", "--jobs", size, "--machines", size, "--seed", dice.randrange(10**6)).ends()
    return lab.file(f"shop-{len(lab.processes)}.txt", text)


def submit(lab, node, problem, *words):
    return lab.tool("solve", problem, "--cluster", node.address, "--detach", *words).ends()


def standing(report):
    return report["objectives"][0]["value"], report["objectives"][0]["bound"]


def fetch(lab, node, job, problem):
    """The job's result, which must pass the checker."""
    plan = lab.folder / f"{job}.json"
    lab.tool("job", "result", job, "--cluster", node.address, "--quiet", "--output", plan).ends()
    lab.tool("check", problem, plan).ends()
    return json.loads(plan.read_text())


def require_no_loss(reports):
    """No report may take back a schedule or a bound of an earlier one."""
    values, bounds = zip(*map(standing, reports))
    values = [float("inf") if value is None else value for value in values]
    bounds = [bound or 0 for bound in bounds]
    assert values == sorted(values, reverse=True) and bounds == sorted(bounds), (values, bounds)


def runs_on(*nodes):
    wanted = sorted(node.address for node in nodes)
    return lambda status: sorted(status["nodes"]) == wanted and status["status"] == "feasible"


def alone(lab, dice):
    """One node without Redis, under mutual TLS."""
    own, other = lab.certificate("own"), lab.certificate("other")
    node = lab.node(*own)
    solve = ["solve", "examples/factory.xlsx", "--cluster", node.address]
    strangers = [lab.tool(*solve), lab.tool(*solve, *other)]
    assert all(stranger.ends(5, "certificate") == "" for stranger in strangers)
    assert "Working on" not in node.log.read_text(), "a stranger's job was run"
    summary = lab.tool(*solve, *own).ends()
    assert "optimal" in summary and "\ncost 6000\n" in summary, summary
    node.popen.terminate()
    node.ends()


def nodes_die(lab, dice):
    """Each node is killed in turn, and so whichever holds the queue, the job, worker 0 or the client's connection."""
    lab.redis()
    hard, small = shop(lab, dice, 25), shop(lab, dice, 10)
    first, second = lab.node(), lab.node()
    optimum, _ = standing(json.loads(lab.tool("solve", small, "--workers", 1, "--json").ends()))

    # The client that submits is killed too, and the job goes on.
    client = lab.tool("solve", hard, "--cluster", first.address)
    job = until("it is submitted", lambda: client.log.read_text().partition("job ")[2][:16])
    client.kill()
    watcher = lab.watch(job, first)
    watcher.sees("both nodes work", runs_on(first, second))

    victim, survivor = dice.sample([first, second], 2)
    time.sleep(dice.random())
    victim.kill()
    third = lab.node()
    watcher.sees("a new node joins the solve", runs_on(survivor, third))

    # The last of the first nodes dies during a proof, or just before or after it.
    proof = submit(lab, third, small)
    time.sleep(dice.random() * 0.5)
    survivor.kill()
    result = fetch(lab, third, proof, small)
    assert (result["status"], standing(result)) == ("optimal", (optimum, optimum)), result["objectives"]
    watcher.sees("the last node works alone", runs_on(third))

    # Now every node dies, and the next has another address.
    waiting = submit(lab, third, small)
    watcher.kill()
    third.kill()
    last = lab.node()
    after = json.loads(lab.tool("job", "cancel", job, "--json", "--cluster", last.address).ends())
    result = fetch(lab, last, job, hard)
    assert (result["status"], result["stopReason"]) == ("feasible", "cancelled"), result["status"]
    require_no_loss([*watcher.seen, after, result])
    assert standing(fetch(lab, last, waiting, small)) == (optimum, optimum)


def redis_dies(lab, dice):
    """Under mutual TLS: Redis dies and comes back, another version is refused, and a stopped node hands over."""
    lab.tls = lab.certificate("cluster")
    redis, hard = lab.redis(), shop(lab, dice, 25)
    node = lab.node()
    job = submit(lab, node, hard)
    watcher = lab.watch(job, node)
    watcher.sees("the job runs", runs_on(node))
    time.sleep(dice.random())
    redis.kill()
    late = lab.node()
    assert lab.tool("solve", hard, "--cluster", node.address, "--detach").ends(5, "Redis") == ""
    late.ends(5, "does not answer")

    lab.redis()
    lab.node(tool=other_version(lab)).ends(5, "need the same version")
    heir = lab.node()
    watcher.sees("a new node joins the solve", runs_on(node, heir))
    node.popen.send_signal(signal.SIGTERM)
    node.ends()
    watcher.sees("the new node works alone", runs_on(heir))
    lab.tool("job", "cancel", job, "--cluster", heir.address).ends()
    watcher.ends()
    require_no_loss(watcher.seen)


def node_freezes(lab, dice):
    """A node stops answering without closing its connections. It is struck out, and ends when it wakes."""
    lab.redis()
    hard, first = shop(lab, dice, 25), lab.node()
    job = submit(lab, first, hard)
    second = lab.node()
    watcher = lab.watch(job, second)
    watcher.sees("both nodes work", runs_on(first, second))
    time.sleep(dice.random())
    first.popen.send_signal(signal.SIGSTOP)
    watcher.sees("the other works alone", runs_on(second))
    first.popen.send_signal(signal.SIGCONT)
    first.ends(5, "struck it out")
    lab.tool("job", "cancel", job, "--cluster", second.address).ends()
    watcher.ends()
    require_no_loss([*watcher.seen, fetch(lab, second, job, hard)])


def stranger_joins(lab, dice):
    """A node that knows Redis but lacks the certificate does not get in, and the cluster goes on."""
    lab.redis()
    own = lab.certificate("cluster")
    node = lab.node(*own)
    solve = ["solve", shop(lab, dice, 6), "--cluster", node.address, *own]
    assert lab.node().ends(5) == ""
    assert "optimal" in lab.tool(*solve).ends()


def nodes_restart(lab, dice):
    """A node is killed and comes back under its address. Then it is killed again, and a new version takes over."""
    lab.redis()
    hard, first = shop(lab, dice, 25), lab.node()
    job = submit(lab, first, hard)
    watcher = lab.watch(job, first)
    watcher.sees("the job runs", runs_on(first))
    time.sleep(dice.random())
    first.kill()
    before = watcher.seen[-1]
    again = lab.node(listen=first.address)
    watcher.sees("the job goes on", lambda status: status["seconds"] > before["seconds"] + 1)
    watcher.kill()
    again.kill()
    tool = other_version(lab)
    newer = lab.node(tool=tool)
    lab.tool("job", "list", "--cluster", newer.address).ends(5, "need the same version")
    after = json.loads(lab.start(tool, "job", "cancel", job, "--json", "--cluster", newer.address).ends())
    require_no_loss([*watcher.seen, after])


def other_version(lab):
    """A copy of the tool in which the cluster's package has another version."""
    version = lab.tool("--version").ends().strip().encode()
    folder = shutil.copytree(pathlib.Path(TOOL).parent, lab.folder / "other")
    package = folder / "CpEngine.Cluster.dll"
    release = version.split(b"+")[0] + b"+"
    assert release in package.read_bytes()
    package.write_bytes(package.read_bytes().replace(release, b"9" + release[1:]))
    return folder / pathlib.Path(TOOL).name


def main(seed="1", *names):
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    for name in names or ["alone", "nodes_die", "redis_dies"]:
        began = time.monotonic()
        with Lab() as lab:
            globals()[name](lab, random.Random(f"{name} {seed}"))
        print(f"{name} passed with seed {seed} in {time.monotonic() - began:.0f} s", flush=True)


main(*sys.argv[1:])
