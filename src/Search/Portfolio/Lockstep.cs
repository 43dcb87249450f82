using CpEngine.Kernel;
using CpEngine.Solving;

namespace CpEngine.Portfolio;

/// <summary>
/// Makes several workers repeatable: each has an exchange of its own, and these are merged in a fixed order after each round.
/// </summary>
internal sealed class Lockstep : IDisposable
{
    /// <summary>The work of each worker between two merges, about 20 ms.</summary>
    public const long RoundWork = 2_000_000;

    readonly SolveRun run;
    readonly Exchange[] exchanges;
    readonly long[] cursors;
    readonly Barrier barrier;

    public Lockstep(SolveRun run)
    {
        (this.run, cursors) = (run, new long[run.WorkerCount]);
        exchanges = [.. cursors.Select(_ => new Exchange(run.Ranking))];
        barrier = new(run.WorkerCount, _ => run.Guard(Merge));
        Array.ForEach(exchanges, exchange => exchange.Absorb(run.Exchange.Standing, "start"));
    }

    public Exchange ExchangeOf(int worker) => exchanges[worker];

    public void EndRound() => barrier.SignalAndWait();

    /// <summary>A worker that is done no longer holds up the others. The last to leave merges what is left.</summary>
    public void Leave()
    {
        bool isLast;
        lock (barrier)
        {
            isLast = barrier.ParticipantCount == 1;
            if (!isLast)
            {
                barrier.RemoveParticipant();
            }
        }

        if (isLast)
        {
            Merge();
        }
    }

    public void Dispose() => barrier.Dispose();

    void Merge()
    {
        using var notStopping = StopSignal.Enter(null);
        var clauses = new List<SharedClause>();
        for (var worker = 0; worker < exchanges.Length; worker++)
        {
            run.Exchange.Absorb(exchanges[worker].Standing, $"worker {worker}");
            exchanges[worker].Collect(ref cursors[worker], clauses);
        }

        for (var worker = 0; worker < exchanges.Length; worker++)
        {
            exchanges[worker].Absorb(run.Exchange.Standing, "");
            foreach (var clause in clauses.Where(clause => clause.Worker != worker))
            {
                exchanges[worker].Share(clause);
                cursors[worker]++;
            }
        }
    }
}
