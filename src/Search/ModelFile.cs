using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Saving;

namespace CpEngine;

/// <summary>A model, perhaps with a start and assumptions, on its way to or from a <c>.cpm</c> file.</summary>
/// <remarks>
/// The file holds the whole model with its names, and opens in every later release. Solved with the same options on one
/// worker under a work limit, a loaded model repeats the original's run. Other options are not saved.
/// </remarks>
/// <example><code>
/// new ModelFile(model).SaveFile("shop.cpm");
/// var file = ModelFile.LoadFile("shop.cpm");
/// var start = file.Model.Solve().Best[file.Interval("cut").Start];
/// </code></example>
/// <param name="model">The model.</param>
public sealed class ModelFile(Model model)
{
    const int DefaultMaxBytes = 1 << 30;

    /// <summary>The names, and the number of variables or intervals that the model had when they were listed.</summary>
    Tuple<int, ILookup<string, IntVar>>? variables;
    Tuple<int, ILookup<string, IntervalVar>>? intervals;

    /// <summary>The model.</summary>
    public Model Model { get; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>Values to pass on as <see cref="SolveOptions.Start"/>, complete or partial.</summary>
    public Assignment? Start { get; init; }

    /// <summary>Constraints to pass on as <see cref="SolveOptions.Assumptions"/>.</summary>
    public IReadOnlyList<Constraint> Assumptions
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Assumptions));
    } = [];

    /// <summary>
    /// Of a loaded model: the names of the original's heuristics that had no codec, and so are missing.
    /// </summary>
    public IReadOnlyList<string> OmittedHeuristics { get; private init; } = [];

    /// <summary>Reads a stream to its end. No code runs but that of the codecs.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="codecs">Those of your own constraints and heuristics.</param>
    /// <param name="maxBytes">
    /// A larger file is refused from its header. A model takes many times its file in memory.
    /// </param>
    /// <exception cref="InvalidDataException">
    /// It is no model file, or is too new, too large or damaged, or has a word without a codec.
    /// </exception>
    public static ModelFile Load(Stream stream, IEnumerable<Codec>? codecs = null, int maxBytes = DefaultMaxBytes)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentOutOfRangeException.ThrowIfNegative(maxBytes);
        var table = BuiltInCodecs.With(codecs);
        var decoder = new ModelDecoder(Seal.OfModels.Open(stream, maxBytes), table);
        var omitted = decoder.Records.OfType<SavedHeuristic>().Where(heuristic => heuristic.Source is null);
        return new(decoder.Model)
        {
            Start = decoder.Records.OfType<Assignment>().LastOrDefault(),
            Assumptions = [.. decoder.Records.OfType<Assumption>().Select(assumed => assumed.Constraint)],
            OmittedHeuristics = [.. omitted.Select(heuristic => heuristic.Name)],
        };
    }

    /// <summary>Reads a file, as <see cref="Load"/> does a stream. An error names the path.</summary>
    public static ModelFile LoadFile(string path, IEnumerable<Codec>? codecs = null, int maxBytes = DefaultMaxBytes)
    {
        using var stream = File.OpenRead(path);
        try
        {
            return Load(stream, codecs, maxBytes);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error.InnerException ?? error);
        }
    }

    /// <summary>Writes the model as it is now. If it is refused, nothing is written.</summary>
    /// <param name="stream">Where to.</param>
    /// <param name="codecs">Those of your own constraints and heuristics.</param>
    /// <returns>The names of the heuristics that have no codec. They are left out, which changes no answer.</returns>
    /// <exception cref="NotSupportedException">
    /// A constraint has no codec, or its codec writes what could not be read. The message names it.
    /// </exception>
    public IReadOnlyList<string> Save(Stream stream, IEnumerable<Codec>? codecs = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(Encode(codecs, out var omitted));
        return omitted;
    }

    /// <summary>Writes a file, as <see cref="Save"/> does a stream. An older one is replaced in one step.</summary>
    public IReadOnlyList<string> SaveFile(string path, IEnumerable<Codec>? codecs = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var bytes = Encode(codecs, out var omitted);
        AtomicFile.Write(path, stream => stream.Write(bytes));
        return omitted;
    }

    /// <summary>
    /// The one of <see cref="Model.Variables"/> that has a name. A Boolean is a <see cref="BoolVar"/>.
    /// </summary>
    /// <exception cref="KeyNotFoundException">None has it, or several do.</exception>
    public IntVar Variable(string name) =>
        Find(ref variables, Model.VariableCount, Model.Variables, name, "variable");

    /// <summary>The one of <see cref="Model.Intervals"/> that has a name.</summary>
    /// <exception cref="KeyNotFoundException">None has it, or several do.</exception>
    public IntervalVar Interval(string name) =>
        Find(ref intervals, Model.Intervals.Count, Model.Intervals, name, "interval");

    static T Find<T>(
        ref Tuple<int, ILookup<string, T>>? index, int count, IEnumerable<T> items, string name, string noun)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(name);
        var known = index = index?.Item1 == count ? index : new(count, items.ToLookup(item => item.ToString()!));
        return known.Item2[name].Count() switch
        {
            1 => known.Item2[name].First(),
            0 => throw new KeyNotFoundException($"The model has no {noun} '{name}'."),
            var several => throw new KeyNotFoundException($"The model has {several} {noun}s named '{name}'."),
        };
    }

    byte[] Encode(IEnumerable<Codec>? codecs, out string[] omitted)
    {
        Start?.CheckModel(Model);
        var (snapshot, table) = (Model.Snapshot(), BuiltInCodecs.With(codecs));
        var encoder = new ModelEncoder(snapshot, table);
        var heuristics = snapshot.Heuristics.Select(create => create())
            .ToLookup(heuristic => table.For(heuristic.GetType()) is not null);
        omitted = [.. OmittedHeuristics, .. heuristics[false].Select(heuristic => heuristic.Name)];
        foreach (var heuristic in heuristics[true])
        {
            encoder.Add(new SavedHeuristic(heuristic.Name, heuristic));
        }

        Array.ForEach(omitted, name => encoder.Add(new SavedHeuristic(name, Source: null)));
        foreach (var assumed in Assumptions)
        {
            Model.Validate(assumed, "assumption");
            encoder.Add(new Assumption(assumed));
        }

        if (Start is not null)
        {
            encoder.Add(Start);
        }

        return Seal.OfModels.Close(encoder.Body);
    }
}
