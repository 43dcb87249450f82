namespace CpEngine.Cluster.Travel;

/// <summary>Those of the <see cref="SolveOptions"/> that are plain data.</summary>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.settings")]
internal sealed record JobSettings(
    int Workers,
    int Seed,
    bool Learning,
    TimeSpan? TimeLimit,
    TimeSpan? StallLimit,
    double? GapLimit,
    long? TargetValue,
    long? SolutionLimit,
    long? WorkLimit,
    long? MemoryLimit,
    ObjectiveSettings[] Objectives,
    bool HasOwnSearch = false)
{
    /// <exception cref="NotSupportedException">An option cannot hold on a cluster.</exception>
    public static JobSettings Of(SolveOptions options)
    {
        var workers = options.IsAutomatic ? options.Workers : 1;
        if (options.Search is not null)
        {
            throw new NotSupportedException("A search of your own is code, so it cannot travel to a cluster.");
        }

        if (options.IsDeterministic && workers > 1)
        {
            throw new NotSupportedException(
                "Workers on a cluster do not keep in lockstep. A deterministic job has one.");
        }

        return new(
            workers,
            options.Seed,
            options.Learning,
            options.TimeLimit,
            options.StallLimit,
            options.GapLimit,
            options.TargetValue,
            options.SolutionLimit,
            options.WorkLimit,
            options.MemoryLimit,
            [.. options.Objectives.Select(ObjectiveSettings.Of)]);
    }

    /// <summary>The options of one worker.</summary>
    public SolveOptions ToOptions() => new()
    {
        Workers = 1,
        IsDeterministic = Workers == 1,
        Seed = Seed,
        Learning = Learning,
        TimeLimit = TimeLimit,
        StallLimit = StallLimit,
        GapLimit = GapLimit,
        TargetValue = TargetValue,
        SolutionLimit = SolutionLimit,
        WorkLimit = WorkLimit,
        MemoryLimit = MemoryLimit,
        Objectives = Array.ConvertAll(Objectives, own => own.ToOptions()),
    };
}

[GenerateSerializer]
[Immutable]
[Alias("cpengine.objective")]
internal sealed record ObjectiveSettings(
    TimeSpan? TimeLimit, long? WorkLimit, long AbsoluteTolerance, double RelativeTolerance)
{
    public static ObjectiveSettings Of(ObjectiveOptions options) =>
        new(options.TimeLimit, options.WorkLimit, options.AbsoluteTolerance, options.RelativeTolerance);

    public ObjectiveOptions ToOptions() => new()
    {
        TimeLimit = TimeLimit,
        WorkLimit = WorkLimit,
        AbsoluteTolerance = AbsoluteTolerance,
        RelativeTolerance = RelativeTolerance,
    };
}
