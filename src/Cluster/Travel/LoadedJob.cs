using CpEngine.Extending;
using CpEngine.Linking;

namespace CpEngine.Cluster.Travel;

/// <summary>A job's model on a node, with the options of one worker.</summary>
internal sealed class LoadedJob
{
    readonly SolveLink pattern;

    LoadedJob(Model model, SolveOptions options, IReadOnlyList<Codec> codecs) =>
        (Model, Options, pattern) = (model, options, new(model, options, codecs: JobSpec.WithOurs(codecs)));

    public Model Model { get; }

    public SolveOptions Options { get; }

    public static LoadedJob ToCheck(JobSpec spec, IReadOnlyList<Codec> codecs)
    {
        var file = spec.Open(codecs);
        var options = spec.Settings.ToOptions() with { Start = file.Start, Assumptions = file.Assumptions };
        return new(file.Model, options, codecs);
    }

    /// <summary>A ready-made model's own search is in no file, so that model is built again.</summary>
    public static LoadedJob ToSearch(JobSpec spec, IReadOnlyList<Codec> codecs)
    {
        var saved = ToCheck(spec, codecs);
        if (!spec.Settings.HasOwnSearch)
        {
            return saved;
        }

        var built = spec.Rebuild()!;
        var start = saved.Options.Start?.ToValues(saved.Model.VariableCount);
        var options = saved.Options with { Start = start is null ? null : new(built.Model, start) };
        return new(built.Model, built.Configure(options), codecs);
    }

    /// <summary>A link that knows nothing yet.</summary>
    public SolveLink NewLink(int worker) => new(pattern, worker);
}
