using System.Runtime.Intrinsics;

namespace CpEngine.Improving;

/// <summary>Up to four cumulative resources side by side, so that one vector operation serves them all.</summary>
/// <param name="Members">Each resource's capacity: a level, plus a profile whose pieces cover all of time.</param>
internal sealed record Pool(List<(Quantity Level, (long Start, long Value)[] Profile)> Members)
{
    public const int Width = 4;

    /// <summary>Whether a level is chosen by the search, so that a task may not fit at all.</summary>
    public bool HasChosenLevel => Members.Exists(member => member.Level is not Quantity.Constant);
}

/// <summary>What a mode takes of the resources of a pool: constants, and those that depend on choices.</summary>
internal readonly record struct PoolUse(int Pool, Vector256<long> Fixed, (int Member, Quantity Demand)[] Chosen)
{
    public Vector256<long> Demands(Plan plan) => Chosen.Length == 0 ? Fixed : WithChosen(plan);

    Vector256<long> WithChosen(Plan plan)
    {
        var demands = Fixed;
        foreach (var (member, demand) in Chosen)
        {
            demands = demands.WithElement(member, demands[member] + demand.Of(plan));
        }

        return demands;
    }
}

/// <summary>A level that may not fall below 0. An upper limit is another stock, of the room that is left.</summary>
/// <param name="Initial">The level at first.</param>
/// <param name="Deliveries">The changes at constant times.</param>
internal sealed record Stock(long Initial, List<(long Time, long Change)> Deliveries);
