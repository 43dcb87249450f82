using CpEngine.Cluster.Jobs;
using CpEngine.Extending;
using CpEngine.Linking;
using CpEngine.Models;

namespace CpEngine.Cluster.Travel;

/// <summary>A job as it is submitted and stored. It never changes.</summary>
/// <param name="Owner">Whose share of the cores it uses.</param>
/// <param name="Model">A model file, with the start and the assumptions.</param>
/// <param name="Settings">The other options.</param>
/// <param name="Scores">The objectives' names and units.</param>
/// <param name="Recipe">For a ready-made model, how to build it again.</param>
/// <param name="Note">What the submitter wants back with the result. The tool keeps a file's notation here.</param>
[GenerateSerializer]
[Immutable]
[Alias("cpengine.spec")]
internal sealed record JobSpec(
    string Owner, byte[] Model, JobSettings Settings, Score[] Scores, string? Recipe = null, string? Note = null)
{
    /// <summary>Orleans takes messages of up to 100 MB.</summary>
    const int MostBytes = 64 << 20;

    /// <exception cref="NotSupportedException">Something cannot travel.</exception>
    public static JobSpec Of(Model model, SolveOptions options, string owner, IReadOnlyList<Codec> codecs)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(owner);
        options.Prepare(model);
        var settings = JobSettings.Of(options);
        using var file = new MemoryStream();
        new ModelFile(model) { Start = options.Start, Assumptions = options.Assumptions }.Save(file, WithOurs(codecs));
        var count = model.Objectives.Count;
        var scores = Enumerable.Range(1, count)
            .Select(rank => new Score(count == 1 ? "objective" : $"objective {rank}", 0, IsTime: false)).ToArray();
        return new JobSpec(owner, file.ToArray(), settings, scores).IfItFits();
    }

    /// <exception cref="NotSupportedException">Something cannot travel.</exception>
    public static JobSpec Of(SchedulingModel model, SolveOptions options, string owner, IReadOnlyList<Codec> codecs)
    {
        ArgumentNullException.ThrowIfNull(model);
        var own = model.Configure(options);
        var hasOwnSearch = options.Search is null && own.Search is not null;
        var spec = Of(model.Model, hasOwnSearch ? own with { Search = null, Workers = 1 } : own, owner, codecs);
        spec = spec with
        {
            Settings = spec.Settings with { HasOwnSearch = hasOwnSearch },
            Scores = Array.ConvertAll(model.Definitions(), aim => new Score(aim.Name, aim.Scale.Decimals, aim.IsTime)),
            Recipe = Travel.Recipe.Write(model),
        };
        return hasOwnSearch && (own.Assumptions.Count > 0 || !AreEqual(spec.Rebuild()!.Model, model.Model, codecs))
            ? throw new NotSupportedException(
                "The documented search runs on a cluster only for the model as it was built, without assumptions.")
            : spec.IfItFits();
    }

    public static Codec[] WithOurs(IReadOnlyList<Codec> codecs) => [.. SchedulingModel.Codecs.Union(codecs)];

    public static bool AreEqual(Model first, Model second, IReadOnlyList<Codec> codecs) =>
        new SolveLink(first, new(), codecs: WithOurs(codecs)).Fingerprint
        == new SolveLink(second, new(), codecs: WithOurs(codecs)).Fingerprint;

    public ModelFile Open(IReadOnlyList<Codec> codecs) => ModelFile.Load(new MemoryStream(Model), WithOurs(codecs));

    /// <summary>The ready-made model without what its user added; null for any other model.</summary>
    public SchedulingModel? Rebuild() => Recipe is null ? null : Travel.Recipe.Build(Recipe);

    JobSpec IfItFits() => Model.LongLength + (Recipe?.Length ?? 0) is var size and > MostBytes
        ? throw new NotSupportedException(
            $"The model takes {size >> 20} MB, but a job may take only {MostBytes >> 20}.")
        : this;
}
