using System.Reflection;
using System.Security.Cryptography;
using CpEngine.Extending;
using CpEngine.Kernel;
using CpEngine.Saving;
using CpEngine.Solving;

namespace CpEngine.Linking;

/// <summary>
/// Joins a solve to solves of the same model elsewhere. The caller carries batches of bytes between links.
/// </summary>
/// <remarks>
/// Each batch holds the sender's whole standing, and so the solutions that its bounds and clauses rest on. Batches may
/// therefore be lost, repeated or reordered, and no proof outlives its schedule. Solutions are checked on arrival;
/// bounds and clauses cannot be, so senders must be trusted.
/// Any thread may use a link, before, during and after a solve. One without a solve just merges what it is fed.
/// </remarks>
internal sealed class SolveLink
{
    /// <summary>What progress calls the source of news that was fed in.</summary>
    public const string Source = "another node";

    /// <summary>A batch holds at most this many literals, under a megabyte. The latest clauses come first.</summary>
    const int MaxLiterals = 1 << 17;

    static readonly Assembly[] Engine =
        [typeof(Model).Assembly, typeof(Propagators.BuiltInCodecs).Assembly, typeof(SolveLink).Assembly];

    static readonly long Build = BitConverter.ToInt64(
        SHA256.HashData([.. Engine.SelectMany(assembly => assembly.ManifestModule.ModuleVersionId.ToByteArray())]));

    readonly ModelSnapshot model;
    readonly Ranking ranking;
    readonly byte[] fingerprint;
    readonly long id = Random.Shared.NextInt64();

    /// <summary>Held while news is fed in, so that a solve neither begins nor ends meanwhile.</summary>
    readonly Lock feeding = new();

    SolveRun? run;

    /// <summary>That of the solve, while there is one.</summary>
    volatile Exchange exchange;
    volatile int engineVariables;
    volatile Mark drained;
    long clausesSent;

    /// <param name="model">The model, which must not change from now on.</param>
    /// <param name="options">Its assumptions and tolerances are part of the problem. The rest plays no part.</param>
    /// <param name="firstWorker">The number of this node's first worker among those of all nodes.</param>
    /// <param name="codecs">Those that the model needs to be saved.</param>
    /// <exception cref="NotSupportedException">A constraint has no codec.</exception>
    public SolveLink(Model model, SolveOptions options, int firstWorker = 0, IEnumerable<Codec>? codecs = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstWorker);
        (this.model, FirstWorker) = (options.Prepare(model), firstWorker);
        ranking = new(this.model.Objectives, options.Objectives);
        exchange = new(ranking);
        drained = new(exchange, 0, exchange.Standing);

        var identity = new ByteWriter();
        identity.Text(EngineVersion);
        foreach (var (absolute, relative) in Tolerances(ranking))
        {
            identity.Signed(absolute);
            identity.Signed(BitConverter.DoubleToInt64Bits(relative));
        }

        identity.Bytes(SHA256.HashData(new ModelEncoder(this.model, Propagators.BuiltInCodecs.With(codecs)).Body));
        fingerprint = SHA256.HashData(identity.Written)[..16];
    }

    /// <summary>
    /// A further link for the same problem, which knows nothing yet. It saves making the fingerprint again.
    /// </summary>
    public SolveLink(SolveLink other, int firstWorker)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstWorker);
        (model, ranking, fingerprint, FirstWorker) = (other.model, other.ranking, other.fingerprint, firstWorker);
        exchange = new(ranking);
        drained = new(exchange, 0, exchange.Standing);
    }

    /// <summary>The release, with its commit.</summary>
    public static string EngineVersion { get; } =
        typeof(SolveLink).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// Of the model, the assumptions, the tolerances and the engine's version. Linked solves agree in it.
    /// </summary>
    public string Fingerprint => Convert.ToHexStringLower(fingerprint);

    public int FirstWorker { get; }

    /// <summary>Whether the search is complete: there is no better solution, or none at all.</summary>
    public bool IsFinished => exchange.Standing.IsFinished;

    public long ClausesSent => Interlocked.Read(ref clausesSent);

    /// <summary>The clauses that were fed in and passed on to the workers.</summary>
    public long ClausesTaken { get; private set; }

    Numbering Numbering => new(Build, engineVariables);

    /// <summary>The standing and this node's new clauses; null if neither has changed since the last call.</summary>
    /// <remarks>Calls at the same time may give the same clauses, which does no harm.</remarks>
    public byte[]? Drain()
    {
        var (clauses, literals) = (new List<SharedClause>(), 0);
        var (before, from) = (drained, exchange);
        var cursor = before.Exchange == from ? before.Cursor : 0;

        // The standing is read after the clauses, which may rest on its solution.
        from.Collect(ref cursor, clauses);
        var standing = from.Standing;
        drained = new(from, cursor, standing);
        clauses.Reverse();
        clauses.RemoveAll(
            clause => clause.Worker == Batch.Elsewhere || (literals += clause.Literals.Length) > MaxLiterals);
        Interlocked.Add(ref clausesSent, clauses.Count);
        return clauses.Count == 0 && ReferenceEquals(standing, before.Standing) ? null : Write(standing, clauses);
    }

    /// <summary>The standing alone, to store, or for a node that joins late.</summary>
    public byte[] Snapshot() => Write(exchange.Standing, []);

    /// <summary>Takes in a batch of any link with the same fingerprint.</summary>
    /// <returns>Whether it brought a better solution or bound.</returns>
    /// <exception cref="InvalidDataException">It is refused, and nothing of it is taken.</exception>
    public bool Feed(ReadOnlySpan<byte> batch)
    {
        using var notStopping = StopSignal.Enter(null);
        var read = Batch.Read(batch, fingerprint, model);
        var theirs = Check(read);
        lock (feeding)
        {
            RequireAgreement(theirs, exchange.Standing);
            var isNews = false;
            void Take()
            {
                // Their solutions go first: a worker that has their clauses without those would prove too much.
                isNews = exchange.Absorb(theirs, Source);
                if (run is not null && read.Sender != id && read.Numbering == Numbering)
                {
                    foreach (var clause in read.Clauses)
                    {
                        exchange.Share(clause);
                    }

                    ClausesTaken += read.Clauses.Count;
                }
            }

            // An exception from the listener to progress is the solve's.
            (run is null ? step => step() : (Action<Action>)run.Guard)(Take);
            return isNews;
        }
    }

    /// <summary>The standing as the result of a solve that did no work.</summary>
    /// <param name="reason">Why it ended, unless it is finished.</param>
    public SolveResult ToResult(StopReason reason) => exchange.Standing.ToResult(reason, new(), []);

    /// <summary>Gives a solve all that is known so far, and from now on whatever is fed in.</summary>
    public void Attach(SolveRun solve)
    {
        lock (feeding)
        {
            if (run is not null || !IsFor(solve))
            {
                throw new InvalidOperationException(run is null
                    ? "The link was made for another model, or for other assumptions or tolerances."
                    : "The link is in use by another solve.");
            }

            solve.Exchange.Absorb(exchange.Standing, Source);
            (run, exchange) = (solve, solve.Exchange);
        }
    }

    /// <summary>Keeps the standing of a solve that has ended, and lets go of the rest.</summary>
    public void Detach(SolveRun solve)
    {
        lock (feeding)
        {
            if (run == solve)
            {
                var kept = new Exchange(ranking);
                kept.Absorb(exchange.Standing, Source);
                (run, exchange) = (null, kept);
            }
        }
    }

    /// <summary>A worker has built a state whose clauses it shares.</summary>
    public void NoteState(EngineState state) => engineVariables = state.SealedVariables;

    static IEnumerable<(long, double)> Tolerances(Ranking of) =>
        of.Options.Select(options => (options.AbsoluteTolerance, options.RelativeTolerance));

    /// <summary>Two standings of one problem never contradict each other, unless a node is faulty.</summary>
    static void RequireAgreement(Standing theirs, Standing ours)
    {
        if (Refutes(theirs, ours) || Refutes(ours, theirs))
        {
            throw new InvalidDataException(
                "The batch contradicts what is known: a solution beats a bound that was said to be proved.");
        }

        static bool Refutes(Standing finder, Standing prover) => finder.Leaders.Length > 0 && (prover.IsInfeasible
            || finder.Costs.Where((cost, stage) => cost < prover.Bounds[stage] && finder.IsWithin(prover, stage))
                .Any());
    }

    bool IsFor(SolveRun solve) =>
        solve.Model.Model == model.Model && solve.Model.Variables.Length == model.Variables.Length
        && solve.Model.Constraints.SequenceEqual(model.Constraints)
        && solve.Model.Objectives.SequenceEqual(model.Objectives)
        && Tolerances(solve.Ranking).SequenceEqual(Tolerances(ranking));

    byte[] Write(Standing standing, List<SharedClause> clauses)
    {
        var leaders = Array.ConvertAll(standing.Leaders, leader => new Leader(leader.Costs, leader.Solution.Values));
        return new Batch(id, standing.IsInfeasible, standing.Bounds, leaders, Numbering, clauses).ToBytes(fingerprint);
    }

    /// <summary>The sender's standing, with solutions that have passed the checkers here.</summary>
    Standing Check(Batch batch)
    {
        var known = exchange.Standing.Leaders.ToList();
        var leaders = Array.ConvertAll(batch.Leaders, Accept);
        long[] costs = leaders.Length == 0 ? [] : [.. batch.Bounds.Select((_, stage) => leaders[stage].Costs[stage])];
        var theirs = new Standing(ranking, leaders, costs, batch.Bounds) { IsInfeasible = batch.IsInfeasible };
        var isInOrder = leaders.Length == 0
            || ranking.Leaders([.. leaders]).Zip(leaders)
                .All(pair => pair.First.Costs.SequenceEqual(pair.Second.Costs));
        return isInOrder && !costs.Where((cost, stage) => cost < batch.Bounds[stage]).Any()
            ? theirs
            : throw new InvalidDataException("The batch contradicts itself.");

        // Most batches repeat the best solution, or tie with it. One that is at hand then stands in, and saves a check.
        RankedSolution Accept(Leader leader)
        {
            if (known.Find(other => other.Costs.SequenceEqual(leader.Costs)) is { } equal)
            {
                return equal;
            }

            var solution = Checker.Accept(model, leader.Values) ?? throw new InvalidDataException(
                $"The batch has a solution that is none: {Checker.Violations(model, leader.Values).FirstOrDefault()}");
            known.Add(ranking.Rank(solution));
            return known[^1].Costs.SequenceEqual(leader.Costs)
                ? known[^1]
                : throw new InvalidDataException("The batch misstates the value of its solution.");
        }
    }

    /// <summary>How far the news of an exchange has been drained.</summary>
    sealed record Mark(Exchange Exchange, long Cursor, Standing Standing);
}
