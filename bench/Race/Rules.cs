using CpEngine.Models;

namespace CpEngine.Race;

/// <summary>The terms that both solvers run under.</summary>
/// <param name="TimeLimit">For each solver on each file.</param>
/// <param name="Workers">The number of threads.</param>
/// <param name="Seed">The random seed.</param>
/// <param name="CpSatParameters">The user's parameters for CP-SAT, if any.</param>
internal sealed record Rules(TimeSpan TimeLimit, int Workers, int Seed, string? CpSatParameters)
{
    /// <summary>With fewer workers than this CP-SAT leaves out parts of its portfolio that sums need, even on two cores.</summary>
    const int FullPortfolio = 8;

    /// <summary>CP-SAT at its best on two cores, of the settings tried. Its default is several times slower on shop proofs.</summary>
    public string ParametersFor(ProblemKind? kind) => kind switch
    {
        _ when CpSatParameters is { } given => $"{given}{WorkersUnlessIn(given)}",
        null or ProblemKind.SingleMachine => $"num_workers:{Math.Max(Workers, FullPortfolio)}",
        ProblemKind.Deadlines => $"num_workers:{Workers}",
        _ => $"num_workers:{Workers} subsolvers:\"no_lp\" linearization_level:0",
    };

    string WorkersUnlessIn(string given) =>
        given.Contains("num_workers", StringComparison.Ordinal) ? "" : $" num_workers:{Workers}";
}
