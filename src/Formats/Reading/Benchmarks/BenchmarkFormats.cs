using CpEngine.Models;

namespace CpEngine.Formats.Reading;

/// <summary>Chooses among the benchmark formats: by the option, a label, the extension, or else by which of them the numbers fit.</summary>
internal static class BenchmarkFormats
{
    const string PsplibLabel = "PRECEDENCE RELATIONS";

    /// <summary>Reads the text, or returns null if it is to be read as a table.</summary>
    public static SchedulingProblem? TryRead(string text, Source source)
    {
        var first = new Scanner(text, source);
        if (!first.HasMore())
        {
            throw source.Error("The file is empty: expected a header, and then the jobs.", first.Line);
        }

        if (TimeLagFormat.Is(first, text))
        {
            source.RefuseInstance();
            return source.Options.Model is { } other and not ProblemKind.Plant
                ? throw source.Error($"This is ProGen/max's layout: use --model plant, not {ModelNames.Of(other)}.")
                : TimeLagFormat.Read(text, source);
        }

        if (source.Options.Model == ProblemKind.Plant)
        {
            source.RefuseInstance();
            return text.Contains(PsplibLabel, StringComparison.Ordinal) ? PsplibFormat.Read(new Scanner(text, source))
                : first.IsAtNumbers && !DelimitedReader.HasHeader(text, source) ? throw source.Error(
                    "Of the benchmark formats, the plant model reads .sm, .mm and .sch. Leave --model out.", first.Line)
                : null;
        }

        if (((SchedulingProblem?)WeightedTardinessFormat.TryRead(text, source) ?? TaillardFormat.TryRead(text, source))
            is { } published)
        {
            return published;
        }

        var model = source.Options.Model;
        if (model is ProblemKind.SingleMachine or ProblemKind.Deadlines or ProblemKind.Batching)
        {
            return null;
        }

        if (!first.IsAtNumbers && BannerFormat.TryOpen(text, source) is { } instance)
        {
            var shop = Read(model ?? ProblemKind.JobShop, instance, isPsplib: false);
            BannerFormat.WarnOfFlowShop(shop, source);
            return shop;
        }

        if (!first.IsAtNumbers && !text.Contains(PsplibLabel, StringComparison.Ordinal)
            && DelimitedReader.HasHeader(text, source))
        {
            return null;
        }

        model ??= IsPsplib(text) ? ProblemKind.Project
            : first.TrySkip("NOP") ? ProblemKind.Capacity
            : ByExtension(source.Name);
        var problem = model is { } known ? Read(known, new Scanner(text, source), IsPsplib(text))
            : char.IsAsciiDigit(first.Next) ? ReadWhicheverFits(text, source)
            : null;
        if (problem is not null)
        {
            source.RefuseInstance();
        }

        return problem;
    }

    static bool IsPsplib(string text) =>
        text.AsSpan().TrimStart().StartsWith("****") || text.Contains(PsplibLabel, StringComparison.Ordinal);

    static ProblemKind? ByExtension(string name) =>
        Path.GetExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name).ToLowerInvariant() switch
        {
            ".fjs" => ProblemKind.Flexible,
            ".sm" or ".rcp" => ProblemKind.Project,
            ".jss" or ".jsp" => ProblemKind.JobShop,
            _ => null,
        };

    static SchedulingProblem Read(ProblemKind model, Scanner scanner, bool isPsplib) => model switch
    {
        ProblemKind.JobShop =>
            TaillardFormat.IsUnlabelled(scanner) ? TaillardFormat.ReadUnlabelled(scanner) : JobShopFormat.Read(scanner),
        ProblemKind.OpenShop => OpenShopFormat.Read(scanner),
        ProblemKind.Flexible => FlexibleFormat.Read(scanner),
        ProblemKind.Project => isPsplib ? PsplibFormat.Read(scanner) : PattersonFormat.Read(scanner),
        ProblemKind.Capacity => CapacityFormat.Read(scanner),
        ProblemKind.Qualification => QualificationFormat.Read(scanner),
        _ => throw new ArgumentOutOfRangeException(nameof(model), model, "There is no such model."),
    };

    static SchedulingProblem ReadWhicheverFits(string text, Source source)
    {
        var fits = new List<(SchedulingProblem Problem, Source Trial)>();
        var misfits = new List<(ProblemKind Model, ProblemFormatException Error)>();
        var candidates = Candidates(text, source);
        foreach (var model in candidates)
        {
            try
            {
                var trial = new Source(source.Name, source.Options);
                fits.Add((Read(model, new Scanner(text, trial), isPsplib: false), trial));
            }
            catch (ProblemFormatException error)
            {
                misfits.Add((model, error));
            }
        }

        if (fits is [var only])
        {
            source.Warnings.AddRange(only.Trial.Warnings);
            return only.Problem;
        }

        if (fits.Count > 1)
        {
            throw source.Error($"The numbers fit several models. {ModelNames.Choice(fits.Select(fit => fit.Problem.Kind))}");
        }

        var (closest, fault) = misfits.MaxBy(misfit => misfit.Error.Line ?? int.MaxValue);
        throw source.Error(
            $"{fault.Reason} (It was read as {ModelNames.Of(closest)}, the closest fit. {ModelNames.Choice(candidates)})", fault.Line);
    }

    /// <summary>Two numbers head most formats. A third is the qualification model's families, or the flexible shop's mean.</summary>
    static ProblemKind[] Candidates(string text, Source source)
    {
        var header = new Scanner(text, source);
        header.NextNumber("the number of jobs");
        header.Number("the number of machines or resources");
        return header.HasMoreOnLine()
            ? TaillardFormat.IsUnlabelled(new Scanner(text, source))
                ? [ProblemKind.Qualification, ProblemKind.Flexible, ProblemKind.JobShop]
                : [ProblemKind.Qualification, ProblemKind.Flexible]
            : [ProblemKind.JobShop, ProblemKind.OpenShop, ProblemKind.Flexible, ProblemKind.Project];
    }
}
