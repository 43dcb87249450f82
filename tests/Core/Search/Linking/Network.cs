using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Linking;
using CpEngine.Tests.Soundness;
using CpEngine.Tree;

namespace CpEngine.Tests.Linking;

/// <summary>
/// Nodes that live one after another on one thread, so that a seed repeats a run. In the middle of its search each
/// sends batches, and receives any that were ever sent: late, twice, its own, or never. Then it dies with all that it
/// has not sent.
/// </summary>
sealed class Network(Model model, SolveOptions options, Audit audit, int seed) : ISearchObserver
{
    readonly Random random = new(seed);
    readonly List<byte[]> sent = [];
    SolveLink link = new(model, options);

    public IReadOnlyList<byte[]> Sent => sent;

    public long ClausesTaken { get; private set; }

    /// <summary>Lets ever longer lives follow each other, until one ends with a complete search.</summary>
    public SolveResult Run()
    {
        for (var work = 20_000L; ; work *= 2)
        {
            link = new(link, firstWorker: random.Next(4));
            Receive();
            var result = model.Solve(options with
            {
                Link = link,
                Workers = 1,
                IsDeterministic = true,
                UsesImprover = false,
                WorkLimit = work,
                Observer = this,
            });
            ClausesTaken += link.ClausesTaken;
            if (result.StopReason == StopReason.Completed)
            {
                sent.Add(link.Drain() ?? link.Snapshot());
                return result;
            }
        }
    }

    /// <summary>Loses the proof, and all but the last batches before it. Their clauses exclude the optimum.</summary>
    public void LoseProof()
    {
        sent.RemoveAt(sent.Count - 1);
        sent.RemoveRange(0, Math.Max(0, sent.Count - 3));
    }

    public void Propagated(EngineState state, bool holds)
    {
        audit?.Propagated(state, holds);
        if (random.Next(10) == 0 && link.Drain() is { } batch && random.Next(4) > 0)
        {
            sent.Add(batch);
        }

        if (random.Next(10) == 0)
        {
            Receive();
        }
    }

    public void Required(EngineState state, Literal literal) => audit?.Required(state, literal);

    public void Learnt(EngineState state, ReadOnlySpan<Literal> clause) => audit?.Learnt(state, clause);

    void Receive()
    {
        if (sent.Count > 0)
        {
            link.Feed(sent[random.Next(sent.Count)]);
        }
    }
}
